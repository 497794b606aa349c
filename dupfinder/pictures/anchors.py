"""Anchors: the blobs of a picture, which stay where they are through crops, turns and resizing.

They are the extrema of a difference-of-Gaussians pyramid. All octaves of a level lie side by
side in one array, so that each step is a single call however many octaves there are.
"""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.pictures.planes import Pixels, Plane

ANCHORS = 128
STEPS = 3  # levels an octave
BASE_SIGMA = 1.6
SMALLEST_OCTAVE = 12  # pixels a side
FAINTEST = 0.35  # grey levels of response; JPEG noise in a flat sky stays below
EDGE_RATIO = 12  # a blob this much longer than wide is an edge, and slides along it
SCALE_WEIGHT = 0.8  # large blobs survive shrinking, so they rank higher
MARGIN = 3  # pixels of an octave's rim in which no anchor lies

_SIGMAS = BASE_SIGMA * 2 ** (np.arange(STEPS + 3) / STEPS)
_BLURS = np.sqrt(np.diff(np.r_[0.5, _SIGMAS] ** 2))
_KERNELS = [cv2.getGaussianKernel(2 * round(2.7 * s) + 1, s, cv2.CV_32F) for s in _BLURS]
_SQUARE = np.ones((3, 3), np.uint8)


class Pyramid(NamedTuple):
    levels: Plane  # level, y, x
    octaves: NDArray[np.int64]  # left, top, width and height of each within a level


class Anchors(NamedTuple):
    x: Plane  # within a level of the pyramid
    y: Plane
    sigma: Plane  # in the pixels of its octave
    level: NDArray[np.int64]
    octave: NDArray[np.int64]
    bright: NDArray[np.bool_]


def pyramid_of(pixels: Pixels) -> Pyramid:
    height, width = pixels.shape
    levels = np.zeros((len(_SIGMAS), height, width + (width + 1) // 2), np.float32)
    octaves: list[tuple[int, int, int, int]] = []
    left, top, plane = 0, 0, _smooth(pixels.astype(np.float32), 0)
    while min(plane.shape) >= SMALLEST_OCTAVE and top + len(plane) <= height:
        octaves.append((left, top, plane.shape[1], plane.shape[0]))
        octave = levels[:, top : top + plane.shape[0], left : left + plane.shape[1]]
        octave[0] = plane
        for level in range(1, len(_SIGMAS)):
            octave[level] = plane = _smooth(plane, level)
        left, top = width, top + len(plane) if left else 0
        plane = np.ascontiguousarray(octave[STEPS, ::2, ::2])
    return Pyramid(levels, np.array(octaves, np.int64).reshape(-1, 4))


def find_anchors(pyramid: Pyramid) -> Anchors:
    differences = pyramid.levels[:-1] - pyramid.levels[1:]
    _, height, width = differences.shape
    places, octave = _extrema(differences, pyramid.octaves)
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


def _smooth(plane: Plane, level: int) -> Plane:
    kernel = _KERNELS[level]
    return np.asarray(cv2.sepFilter2D(plane, -1, kernel, kernel))


def _extrema(
    differences: Plane, octaves: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Where a response beats its 26 neighbours, as flat places, and the octave of each."""
    _, height, width = differences.shape
    strength = np.abs(differences[1:-1]).reshape(-1, width)
    peaks = strength >= np.maximum(cv2.dilate(strength, _SQUARE), FAINTEST)
    places = np.flatnonzero(peaks) + width * height
    y, x = np.divmod(places % (width * height), width)
    left, top, across, down = octaves.T[:, :, None]
    inside = (x >= left + MARGIN) & (x < left + across - MARGIN)
    inside &= (y >= top + MARGIN) & (y < top + down - MARGIN)
    octave, which = np.nonzero(inside)
    places, flat = places[which], differences.reshape(-1)
    around = (np.array([-width, 0, width])[:, None] + np.array([-1, 0, 1])).ravel()
    neighbours = np.r_[around - width * height, around + width * height][:, None]
    centre = flat[places]
    wins = (flat[places + neighbours] * np.sign(centre)).max(axis=0, initial=0) <= np.abs(centre)
    return places[wins], octave[wins]
