"""Which of two copies of a picture has more real detail. Neither pixels nor bytes can say."""

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from dupfinder.pictures import geometry
from dupfinder.pictures.bitmap import Bitmap
from dupfinder.pictures.pair import Pair
from dupfinder.pictures.planes import Pixels, Plane, Size, size_of
from dupfinder.pictures.side import Side

Waves = NDArray[np.complex128]

SAME_SIZE = 1.03  # ratio of areas
# An enlargement has next to nothing finer than its source's pixels, and just short of that its
# source holds up to it, as a reduced copy does not. Both must be so.
CLIFF, HOLDS_UP = 0.22, 0.96
BROAD, NEAR = (0.15, 0.35), (0.5, 0.8)  # frequencies; 1 is the finest that the smaller can hold
BEYOND = 1.5  # how much finer than the smaller picture the larger is examined
SAMPLE = 480  # pixels a side of the part that is examined
# Rounding to a JPEG's steps leaves errors of 0.29 steps, so a copy that stays far nearer to the
# JPEG than that was made from it.
FAITHFUL = 0.15
_LOSSLESS = ("PNG", "BMP", "TIFF", "RAW")
_BLOCK = np.asarray(cv2.dct(np.eye(8, dtype=np.float32), flags=cv2.DCT_ROWS))


def keeper_by_detail(pair: Pair) -> tuple[int, bool]:
    """The better copy (1 the base, -1 the other, 0 neither), and whether the worse lost detail."""
    base, other = pair.base, pair.other
    if max(base.area, other.area) > SAME_SIZE * min(base.area, other.area):
        larger = 1 if base.area > other.area else -1
        return -larger if is_enlargement(pair) else larger, True
    ours, theirs = (side.pixels(side.size) for side in (base, other))
    laid = geometry.posed(theirs, pair.matrix, base.size)
    if cv2.norm(ours, laid, cv2.NORM_INF) <= 1:
        return int(_is_lossless(other)) - int(_is_lossless(base)), False
    back = geometry.posed(ours, geometry.inverse(pair.matrix), other.size)
    source = int(_was_made_from(base, laid)) - int(_was_made_from(other, back))
    return (source, False) if source else (_less_compressed(base, other, ours, laid), True)


def is_enlargement(pair: Pair) -> bool:
    """Whether the larger of the two was blown up from the smaller, or from one like it."""
    small, large = sorted((pair.base, pair.other), key=lambda side: side.area)
    theirs, ours = large.subject.traits, small.subject.traits
    if theirs.master or theirs.camera_data > ours.camera_data:
        return False
    zoom = min(BEYOND, (large.area / small.area) ** 0.5)
    matrix = pair.matrix if small is pair.base else geometry.inverse(pair.matrix)
    # The middle of both at one size, finer than the smaller picture and no finer than the larger.
    share = np.minimum(1, SAMPLE / zoom / np.array(small.size))
    size = round(small.size[0] * share[0] * zoom), round(small.size[1] * share[1] * zoom)
    coarse = _middle(small.pixels(small.size), share, size)
    wanted = round(small.size[0] * zoom), round(small.size[1] * zoom)
    if abs(matrix[0, 1]) > 0.5:  # the larger lies on its side
        pixels = _middle(large.pixels_of_at_least(wanted[::-1]), share[::-1], size[::-1])
    else:
        pixels = _middle(large.pixels_of_at_least(wanted), share, size)
    fine = geometry.laid_over(pixels, geometry.Overlay(matrix), size)
    (source, frequency), (suspect, _) = _spectrum(coarse, zoom), _spectrum(fine, zoom)
    if not (frequency > 1.15).any():
        return False

    def power(first: Waves, second: Waves, low: float, high: float) -> float:
        band = (frequency > low) & (frequency < high)
        return float((first[band] * second[band].conj()).real.sum() / max(1, band.sum())) + 1e-9

    # Only what the two have in common counts, since the smaller has noise of its own.
    broad, near = (power(source, suspect, *b) / power(suspect, suspect, *b) for b in (BROAD, NEAR))
    cliff = power(suspect, suspect, 1.15, np.inf) / power(suspect, suspect, *NEAR)
    # A thumbnail that was sharpened is stronger too, but in its broad waves as well.
    return bool(near > HOLDS_UP * max(broad, 1) ** 3 and cliff < CLIFF**2)


def _middle(pixels: Pixels, share: NDArray[np.float64], size: Size) -> Pixels:
    """Resized with a filter that leaves fine detail at its full strength."""
    corners = np.r_[1 - share, 1 + share] / 2 * np.tile(size_of(pixels), 2)
    box = (corners[0], corners[1], corners[2], corners[3])
    return np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.LANCZOS, box))


def _spectrum(pixels: NDArray[np.generic], zoom: float) -> tuple[Waves, NDArray[np.float64]]:
    """The picture's waves, and their frequency; 1 is the finest before the zoom."""
    (height, width), part = pixels.shape, pixels.astype(np.float64)
    waves = np.fft.rfft2((part - part.mean()) * np.outer(np.hanning(height), np.hanning(width)))
    return waves, 2 * zoom * np.maximum(
        np.abs(np.fft.fftfreq(height))[:, None], np.fft.rfftfreq(width)
    )


def _is_lossless(side: Side) -> bool:
    return side.subject.traits.format in _LOSSLESS


def _steps(side: Side) -> Plane | None:
    """The steps to which a JPEG's brightness was rounded."""
    tables = (
        getattr(side.picture.header, "quantization", None)
        if isinstance(side.picture, Bitmap)
        else None
    )
    return np.array(tables[min(tables)], np.float32).reshape(8, 8) if tables else None


def _was_made_from(jpeg: Side, copy: Pixels) -> bool:
    steps = _steps(jpeg)
    if steps is None or not isinstance(jpeg.picture, Bitmap) or min(jpeg.size) < 8:
        return False
    ours = _blocks(jpeg.picture.as_stored(jpeg.pixels(jpeg.size)))
    theirs = _blocks(jpeg.picture.as_stored(copy))
    # Only coefficients that survived the rounding, and steps that dwarf a pixel's own, tell.
    telling = (np.abs(ours) > steps / 2) & (steps >= 4)
    errors = ((ours - theirs) / steps)[telling]
    return len(errors) > 100 and bool(np.sqrt(np.mean(errors * errors)) < FAITHFUL)


def _blocks(pixels: Pixels) -> Plane:
    """The DCT of the 8 x 8 blocks of every few rows of blocks."""
    rows, columns = len(pixels) // 8, pixels.shape[1] // 8
    blocks = pixels[: rows * 8, : columns * 8].reshape(rows, 8, columns, 8).swapaxes(1, 2)
    return np.asarray(_BLOCK.T @ blocks[:: 1 + rows * columns // 4000].astype(np.float32) @ _BLOCK)


def _less_compressed(base: Side, other: Side, ours: Pixels, laid: Pixels) -> int:
    if lossless := int(_is_lossless(base)) - int(_is_lossless(other)):
        return lossless
    steps = _steps(base), _steps(other)
    if steps[0] is not None and steps[1] is not None:
        return int(np.sign(steps[1].sum() - steps[0].sum()))
    # Dithering and ringing pass for fine detail, so within one format the bytes tell more.
    if base.subject.traits.format == other.subject.traits.format:
        return int(np.sign(len(base.data) - len(other.data)))
    fine = [cv2.norm(pixels, cv2.blur(pixels, (3, 3)), cv2.NORM_L1) for pixels in (ours, laid)]
    return int(np.sign(fine[0] - fine[1]))
