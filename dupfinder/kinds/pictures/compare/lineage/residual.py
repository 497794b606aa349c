"""What the difference between two pictures looks like: a filter, noise or compression."""

import io
import math
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from dupfinder.kinds.pictures.compare.lineage.quantisation import (
    LOWEST,
    gain_at_edges,
    rounding_error,
)
from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.rasters import Plane, Raster, blurred

Region = tuple[slice, slice]

SAMPLE = 512  # pixels a side of the part that is examined
_UNIT = 16  # pixels a side of a JPEG's largest unit of coding
_UPSAMPLING_RIM = 2  # pixels whose colour a decoder takes from the next unit
_SCALES = (0.7, 1.5, 3.5)  # sigmas, of the sharpening and softening that are recognised
# The share of the difference that a filter explains: under 0.2 for compression, and over 0.5 for
# sharpening that was saved at an ordinary quality.
FILTERED = 0.3
# Compression errs where there is detail. Added noise is as strong in the calmest quarter of a
# picture as in the busiest.
FOLLOWS_DETAIL = 1.4
# 1 if all that differs is missing from the copy, 0 if each has as much of its own.
LOST_DETAIL = 0.3
NOT_SMOOTHED = -0.2  # a source that is only its copy with the noise taken out gives under -0.45
MORE_THAN_NOISE = 1.3  # added noise gives 1 at the most
# At the lowest frequencies, busy blocks err so many times as much as calm ones: up to 1.13 for
# noise. And so many times as much as the source's rounding: up to 2.16 for a JPEG saved twice.
LOWEST_FOLLOW_DETAIL, BEYOND_ROUNDING = 1.18, 2.25
# Codecs drop weak detail and keep edges, to 1.02 at the most. Faint sharpening gives 1.06 or more.
SHARPENED = 1.035
_UNCLIPPED = 115  # grey levels from the middle; nearer to black or white, noise is cut off
_LEAST_ROUNDING = 0.9  # as at JPEG quality 87; a fainter error may be any gentle filter's
_FEWEST_BLOCKS = 200
_CELL = 8  # pixels a side


def busiest_region(pixels: Raster, side: int = SAMPLE) -> Region:
    """Return the square with the most detail. It begins on a JPEG's grid."""
    height, width = pixels.shape
    coarse = pixels[::_UNIT, ::_UNIT]
    cells = max(1, side // _UNIT)
    edges = np.abs(cv2.Laplacian(np.ascontiguousarray(coarse), cv2.CV_32F))
    sums = cv2.boxFilter(edges, -1, (cells, cells), anchor=(0, 0), borderType=cv2.BORDER_CONSTANT)
    fitting = sums[: max(0, height - side) // _UNIT + 1, : max(0, width - side) // _UNIT + 1]
    top, left = (_UNIT * int(at) for at in np.unravel_index(fitting.argmax(), fitting.shape))
    return np.s_[top : min(top + side, height), left : min(left + side, width)]


def saves_as(source: Raster, saved: Raster, jpeg: PictureFile) -> bool:
    """Check whether saving the source as that JPEG was saved gives its very pixels.

    Most programs share one encoder, so this proves a copy even at the source's own quality.
    Both are the same region in RGB, as the JPEG stores it.
    """
    assert jpeg.jpeg is not None
    encoded = io.BytesIO()
    settings = {"qtables": jpeg.jpeg.tables, "subsampling": jpeg.jpeg.subsampling}
    Image.fromarray(source).convert(jpeg.mode).save(encoded, "JPEG", **settings)
    inner = np.s_[_UPSAMPLING_RIM:-_UPSAMPLING_RIM, _UPSAMPLING_RIM:-_UPSAMPLING_RIM]
    again = np.asarray(Image.open(encoded).convert("RGB"))[inner]
    return bool(again.size) and np.array_equal(again, saved[inner])


def is_filtered_from(picture: Raster, other: Raster) -> bool:
    """Check whether the picture is largely the other sharpened, softened or shifted."""
    plane = other.astype(np.float32)
    effects = [plane - blurred(plane, sigma) for sigma in _SCALES]
    effects += [np.asarray(cv2.Sobel(plane, cv2.CV_32F, *axis)) for axis in ((1, 0), (0, 1))]
    columns = np.stack([effect[::2, ::2].ravel() for effect in effects]).astype(np.float64)
    change = (picture - plane)[::2, ::2].ravel()
    change -= change.mean()
    shared = columns @ change
    weights = np.linalg.lstsq(columns @ columns.T, shared)[0]
    return bool(weights @ shared > FILTERED * (change @ change))


def is_codecs_error(pixels: tuple[Raster, Raster], dct: tuple[Plane, Plane], steps: Plane) -> bool:
    """Check that a lossy source differs from its copy as by WebP, HEIC or AVIF compression.

    Each pair is the source and then the copy; `steps` are the source's, if it is a JPEG. What
    must be ruled out is that the source is the copy with some noise, saved as a JPEG. Its
    rounding follows the detail too, but hardly reaches the lowest frequencies.
    """
    source, copy = dct
    unclipped = np.abs(copy[:, 0] / 8 - 255 / 2) < _UNCLIPPED
    if np.count_nonzero(unclipped) < _FEWEST_BLOCKS:
        return False
    errors = np.square(source - copy)[unclipped][:, LOWEST].mean(axis=1)
    calm, busy = _by_detail(errors, np.square(copy[unclipped, 1:]).sum(axis=1))
    lost = lost_detail(*pixels)
    return (
        busy > BEYOND_ROUNDING * max(rounding_error(steps), _LEAST_ROUNDING)
        and lost > (NOT_SMOOTHED if steps.any() else LOST_DETAIL)
        and (busy > LOWEST_FOLLOW_DETAIL * calm or lost > MORE_THAN_NOISE)
        and gain_at_edges(source, copy) < SHARPENED
    )


def follows_detail(source: Raster, copy: Raster) -> bool:
    """Check whether two pictures differ far more where there is detail than where it is calm."""
    size = max(1, copy.shape[1] // _CELL), max(1, len(copy) // _CELL)
    plane = copy.astype(np.float32)
    difference = source - plane
    detail, error = (
        cv2.resize(np.square(each), size, interpolation=cv2.INTER_AREA).ravel()
        for each in (plane - blurred(plane, _SCALES[1]), difference - difference.mean())
    )
    calm, busy = _by_detail(error, detail)
    return busy > FOLLOWS_DETAIL * calm


def _by_detail(squared_errors: NDArray[Any], detail: NDArray[Any]) -> tuple[float, float]:
    """Return the root mean square error of the calmest quarter of the cells, and of the busiest."""
    ranked = squared_errors[np.argsort(detail, kind="stable")]
    quarter = max(1, len(ranked) // 4)
    return math.sqrt(ranked[:quarter].mean()), math.sqrt(ranked[-quarter:].mean())


def lost_detail(source: Raster, copy: Raster) -> float:
    """Return the source's surplus of fine detail, as a share of all that differs."""
    ours, theirs = (each - blurred(each, _SCALES[1]) for each in (source, copy))
    surplus = np.square(ours).sum(dtype=float) - np.square(theirs).sum(dtype=float)
    return float(surplus / (np.square(ours - theirs).sum(dtype=float) + 1e-9))
