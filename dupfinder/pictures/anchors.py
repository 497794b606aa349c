"""Anchors: the blobs of a picture, which stay where they are through crops, turns and resizing.

They are the extrema of a difference-of-Gaussians pyramid. All octaves of a level lie side by
side in one array, so that each step is a single call however many octaves there are.
"""

import functools
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.pictures.planes import Pixels, Plane

ANCHORS = 128
STEPS = 3  # levels an octave
BASE_SIGMA = 1.6
SMALLEST_OCTAVE = 16  # pixels a side
FAINTEST = 0.35  # grey levels of response; JPEG noise in a flat sky stays below
EDGE_RATIO = 12  # a blob this much longer than wide is an edge, and slides along it
SCALE_WEIGHT = 0.8  # large blobs survive shrinking, so they rank higher
MARGIN = 3  # pixels of an octave's rim in which no anchor lies

_SIGMAS = BASE_SIGMA * 2 ** (np.arange(STEPS + 3) / STEPS)
_BLURS = np.sqrt(np.diff(np.r_[0.5, _SIGMAS] ** 2))
_KERNELS = [cv2.getGaussianKernel(2 * round(2.5 * s) + 1, s, cv2.CV_32F) for s in _BLURS]
_SQUARE = np.ones((3, 3), np.uint8)


class Layout(NamedTuple):
    octaves: NDArray[np.int64]  # left, top, width and height of each within a level
    octave_at: NDArray[np.int8]  # for each pixel of a level
    floor: Plane  # the least response of an anchor there; infinite along the rims


class Pyramid(NamedTuple):
    levels: Plane  # level, y, x
    layout: Layout


class Anchors(NamedTuple):
    x: Plane  # within a level of the pyramid
    y: Plane
    sigma: Plane  # in the pixels of its octave
    level: NDArray[np.int64]
    octave: NDArray[np.int64]
    bright: NDArray[np.bool_]


def pyramid_of(pixels: Pixels) -> Pyramid:
    layout = _layout(*pixels.shape)
    levels = np.zeros((len(_SIGMAS), *layout.floor.shape), np.float32)
    source, first = pixels.astype(np.float32), 0
    for left, top, width, height in layout.octaves.tolist():
        octave = levels[:, top : top + height, left : left + width]
        if first:
            source = octave[0] = source[::2, ::2].copy()
        for level in range(first, len(_SIGMAS)):
            kernel = _KERNELS[level]
            source = np.asarray(cv2.sepFilter2D(source, -1, kernel, kernel, octave[level]))
        source, first = octave[STEPS], 1
    return Pyramid(levels, layout)


@functools.lru_cache(maxsize=32)
def _layout(height: int, width: int) -> Layout:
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
    return Layout(np.array(octaves, np.int64).reshape(-1, 4), octave_at.ravel(), floor)


def find_anchors(pyramid: Pyramid) -> Anchors:
    differences = pyramid.levels[:-1] - pyramid.levels[1:]
    _, height, width = differences.shape
    places = _extrema(differences, pyramid.layout.floor)
    octave = pyramid.layout.octave_at[places % (width * height)].astype(np.int64)
    flat = differences.reshape(-1)
    steps = np.array([1, width, width * height])[:, None]
    centre, after, before = flat[places], flat[places + steps], flat[places - steps]
    slope, bend = (after - before) / 2, after + before - 2 * centre
    corners = flat[places + np.array([width + 1, -width - 1, width - 1, 1 - width])[:, None]]
    twist = (corners[0] + corners[1] - corners[2] - corners[3]) / 4
    spread = bend[0] * bend[1] - twist * twist
    blob = spread * (EDGE_RATIO + 1) ** 2 > EDGE_RATIO * (bend[0] + bend[1]) ** 2
    level = places // (width * height)
    rank = np.abs(centre) * 2 ** ((octave + level / STEPS) * SCALE_WEIGHT)
    rank *= np.where(blob, 1, 1e-4)  # a drawing of lines has little else, so edges fill up
    best = np.flatnonzero((spread > 0) & (bend[2] != 0))
    best = best[np.argsort(-rank[best], kind="stable")[:ANCHORS]]
    slope, bend, twist, spread = slope[:, best], bend[:, best], twist[best], spread[best]
    # The top of the parabola through the neighbours lies between the pixels.
    shift_x = ((twist * slope[1] - bend[1] * slope[0]) / spread).clip(-0.8, 0.8)
    shift_y = ((twist * slope[0] - bend[0] * slope[1]) / spread).clip(-0.8, 0.8)
    sigma = BASE_SIGMA * 2 ** ((level[best] - slope[2] / bend[2]) / STEPS)
    y, x = np.divmod(places[best] % (width * height), width)
    position = ((x + shift_x).astype(np.float32), (y + shift_y).astype(np.float32))
    return Anchors(*position, sigma.astype(np.float32), level[best], octave[best], centre[best] > 0)


def _extrema(differences: Plane, floor: Plane) -> NDArray[np.int64]:
    """The flat places where a response beats its 26 neighbours."""
    _, height, width = differences.shape
    flat, plane = differences.reshape(-1), width * height
    found = []
    for level in range(1, len(differences) - 1):
        strength = np.abs(differences[level])
        around = np.asarray(cv2.dilate(strength, _SQUARE))
        found.append(
            np.flatnonzero(strength >= np.maximum(around, floor, out=around)) + level * plane
        )
    places = np.concatenate(found)
    square = (np.array([-width, 0, width])[:, None] + np.array([-1, 0, 1])).ravel()
    # The two nearest neighbours rule out most, which spares looking at the other sixteen.
    for offsets in (np.array([-plane, plane]), np.concatenate([square - plane, square + plane])):
        centre = flat[places]
        rivals = flat[places + offsets[:, None]] * np.sign(centre)
        places = places[rivals.max(axis=0, initial=0) <= np.abs(centre)]
    return places
