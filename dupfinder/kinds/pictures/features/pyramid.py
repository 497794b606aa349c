"""The Gaussian pyramid of a picture, and the peaks of its differences of Gaussians.

All octaves of a level lie side by side in one array, so that each step after the blurring is a
single call however many octaves there are.
"""

import functools
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, size_of, square

STEPS = 3  # levels an octave
# The first blur leaves nothing that needs every pixel. At this size the work is halved, and
# hard edits share a tenth fewer tiles. Below it they lose more, for less.
SHRINK = 0.72
BASE_SIGMA = 1.6 * SHRINK  # 1.6 as in SIFT
SMALLEST_OCTAVE = 12  # pixels a side
FAINTEST = 0.35  # grey levels of response; JPEG noise in a flat sky stays below
MARGIN = 2  # pixels of an octave's rim in which no peak lies

_SIGMAS = BASE_SIGMA * 2 ** (np.arange(STEPS + 3) / STEPS)
_PRESENT = 1 / 4 + 1 / 6  # the variance of the blur that the pixels have, and that shrinking adds
_BLURS = np.sqrt(np.r_[(BASE_SIGMA / SHRINK) ** 2 - _PRESENT, np.diff(_SIGMAS**2)])
_KERNEL_REACH = 2.6  # sigmas, which hold 99% of a Gaussian
_KERNELS = [cv2.getGaussianKernel(2 * round(_KERNEL_REACH * s) + 1, s, cv2.CV_32F) for s in _BLURS]


class OctaveLayout(NamedTuple):
    """Where the octaves lie in a level: the first on the left, the rest stacked on its right."""

    size: Size  # of the first octave
    octaves: NDArray[np.int64]  # left, top, width and height of each within a level
    octave_at: NDArray[np.int8]  # for each pixel of a level
    floor: Plane  # the least response of a peak there; infinite along the rims
    around: NDArray[np.int64]  # from a flat place to its 3 x 3 neighbours in four levels


class Peaks(NamedTuple):
    """The responses that beat those beside, above and below them."""

    places: NDArray[np.int64]  # flat, within the levels
    cubes: Plane  # a column of 27 responses for each


class Pyramid(NamedTuple):
    levels: Plane  # level, y, x; only the first `STEPS`, from which tiles are taken
    layout: OctaveLayout
    peaks: Peaks


def build_pyramid(pixels: Raster) -> Pyramid:
    width, height = (max(1, round(side * SHRINK)) for side in size_of(pixels))
    layout = _layout(width, height)
    levels = np.empty((len(_SIGMAS), *layout.floor.shape), np.float32)
    levels[:, :, width if len(layout.octaves) else 0 :] = 0
    source = cv2.resize(cv2.sepFilter2D(pixels, cv2.CV_32F, _KERNELS[0], _KERNELS[0]), layout.size)
    for left, top, across, down in layout.octaves.tolist():
        octave = levels[:, top : top + down, left : left + across]
        octave[0] = source
        for level, kernel in enumerate(_KERNELS[1:], 1):
            cv2.sepFilter2D(octave[level - 1], -1, kernel, kernel, octave[level])
        source = octave[STEPS, ::2, ::2]
    return Pyramid(levels[:STEPS].copy(), layout, _peaks(levels, layout))


@functools.lru_cache(maxsize=32)
def _layout(width: int, height: int) -> OctaveLayout:
    floor = np.full((height, width + (width + 1) // 2), np.inf, np.float32)
    octave_at = np.zeros(floor.shape, np.int8)
    octaves: list[tuple[int, int, int, int]] = []
    left, top, across, down = 0, 0, width, height
    while min(across, down) >= SMALLEST_OCTAVE and top + down <= height:
        inner = np.s_[top + MARGIN : top + down - MARGIN, left + MARGIN : left + across - MARGIN]
        floor[inner], octave_at[inner] = FAINTEST, len(octaves)
        octaves.append((left, top, across, down))
        left, top = width, top + down if left else 0
        across, down = (across + 1) // 2, (down + 1) // 2
    around = (np.indices((4, 3, 3)).reshape(3, -1).T - 1) @ (floor.size, floor.shape[1], 1)
    boxes = np.array(octaves, np.int64).reshape(-1, 4)
    return OctaveLayout((width, height), boxes, octave_at.ravel(), floor, around[:, None])


def _peaks(levels: Plane, layout: OctaveLayout) -> Peaks:
    """A response is a level less the next. Those of the first and last level are only sampled."""
    flat, plane = levels.reshape(-1), layout.floor.size
    found = []
    for level in range(1, STEPS + 1):
        strength = cv2.absdiff(levels[level], levels[level + 1])
        around = np.asarray(cv2.dilate(strength, square(3)))
        np.maximum(around, layout.floor, out=around)
        found.append((strength >= around).ravel().nonzero()[0] + (level - 1) * plane)
    places = np.concatenate(found)
    column = [flat[step * plane :].take(places) for step in range(4)]
    below, centre, above = (column[step] - column[step + 1] for step in range(3))
    is_extreme = np.maximum((above - centre) * centre, (below - centre) * centre) <= 0
    places = places.compress(is_extreme) + plane
    cells = flat.take(places + layout.around)
    return Peaks(places, cells[:-9] - cells[9:])
