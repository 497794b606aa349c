"""Anchors: the blobs of a picture, which stay where they are through crops, turns and resizing.

They are the strongest extrema of a difference-of-Gaussians pyramid. Those of several pictures are
worked out together, since on so few numbers a call costs more than its arithmetic.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.planes import Plane
from dupfinder.kinds.pictures.pyramid import BASE_SIGMA, STEPS, Pyramid

Numbers = NDArray[np.int64]

ANCHORS = 128  # a picture
EDGE_RATIO = 12  # a blob this much longer than wide is an edge, and slides along it
SCALE_WEIGHT = 0.8  # large blobs survive shrinking, so they rank higher

# Places in the cube of responses around a peak. The neighbours are those along x, y and the levels.
_CENTRE, _AFTER, _BEFORE = 13, [14, 16, 22], [12, 10, 4]
_CORNERS = [17, 9, 15, 11]


class Anchors(NamedTuple):
    """By picture, and the strongest first."""

    picture: Numbers
    place: Plane  # a row of x and one of y, within a level of the pyramid
    sigma: Plane  # in the pixels of its octave
    level: Numbers
    octave: Numbers
    box: Numbers  # rows of the left, top, width and height of its octave
    bright: NDArray[np.bool_]


def find_anchors(pyramids: Sequence[Pyramid]) -> Anchors:
    cubes = np.concatenate([pyramid.peaks.cubes for pyramid in pyramids], axis=1)
    sign = np.sign(cubes[_CENTRE])
    extreme = (cubes * sign).max(axis=0) <= np.abs(cubes[_CENTRE])
    picture = np.repeat(np.arange(len(pyramids)), [len(p.peaks.places) for p in pyramids])
    level, octave, x, y = np.concatenate([_located(pyramid) for pyramid in pyramids], axis=1)
    centre, after, before, corners = (cubes[at] for at in (_CENTRE, _AFTER, _BEFORE, _CORNERS))
    slope, bend = (after - before) / 2, after + before - 2 * centre
    twist = (corners[0] + corners[1] - corners[2] - corners[3]) / 4
    spread = bend[0] * bend[1] - twist * twist
    blob = spread * (EDGE_RATIO + 1) ** 2 > EDGE_RATIO * (bend[0] + bend[1]) ** 2
    rank = np.abs(centre) * np.exp2((octave + level / STEPS) * SCALE_WEIGHT)
    rank *= np.where(blob, 1, 1e-4)  # a drawing of lines has little else, so edges fill up
    best = _strongest(np.flatnonzero(extreme & (spread > 0) & (bend[2] != 0)), rank, picture)
    slope, bend, twist, spread = slope[:, best], bend[:, best], twist[best], spread[best]
    # The top of the parabola through the neighbours lies between the pixels.
    shift = ((twist * slope[1::-1] - bend[1::-1] * slope[:2]) / spread).clip(-0.8, 0.8)
    place = (np.stack([x[best], y[best]]) + shift).astype(np.float32)
    sigma = (BASE_SIGMA * np.exp2((level[best] - slope[2] / bend[2]) / STEPS)).astype(np.float32)
    picture, octave = picture[best], octave[best]
    boxes = [pyramid.layout.octaves for pyramid in pyramids]
    box = np.concatenate(boxes)[np.cumsum([0, *map(len, boxes)])[picture] + octave].T
    return Anchors(picture, place, sigma, level[best], octave, box, sign[best] > 0)


def _located(pyramid: Pyramid) -> Numbers:
    """Rows of each peak's level, octave, x and y."""
    layout = pyramid.layout
    level, within = np.divmod(pyramid.peaks.places, layout.floor.size)
    y, x = np.divmod(within, layout.floor.shape[1])
    return np.array([level, layout.octave_at[within], x, y])


def _strongest(peaks: Numbers, rank: NDArray[np.floating], picture: Numbers) -> Numbers:
    ordered = peaks[np.lexsort((-rank[peaks], picture[peaks]))]
    owners = picture[ordered]
    return np.asarray(ordered[np.arange(len(owners)) - owners.searchsorted(owners) < ANCHORS])
