"""Keypoints: the blobs of a picture, which stay where they are through crops, turns and resizing.

They are the strongest extrema of a difference-of-Gaussians pyramid. Those of several pictures are
worked out together, since on so few numbers a call costs more than its arithmetic.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.features.pyramid import BASE_SIGMA, STEPS, Pyramid
from dupfinder.kinds.pictures.rasters import Plane

IndexArray = NDArray[np.int64]

MAX_KEYPOINTS = 128  # a picture; a crop to a quarter then keeps some thirty
EDGE_RATIO = 12  # a blob this much longer than wide is an edge, and slides along it
SCALE_WEIGHT = 0.8  # large blobs survive shrinking, so they rank higher
EDGE_RANK = 1e-4  # edges rank below all blobs, and fill up a drawing that has little else
MOST_SHIFT = 0.8  # pixels; a refined place further off is a fault of the fit

# Places in the cube of responses around a peak. The neighbours are those along x, y and the levels.
_CENTRE, _AFTER, _BEFORE = 13, [14, 16, 22], [12, 10, 4]
_CORNERS = [17, 9, 15, 11]


class Keypoints(NamedTuple):
    """The keypoints of several pictures, ordered by picture and then by strength."""

    picture: IndexArray
    place: Plane  # a row of x and one of y, within a level of the pyramid
    sigma: Plane  # in the pixels of its octave
    level: IndexArray
    octave: IndexArray
    box: IndexArray  # rows of the left, top, width and height of its octave
    bright: NDArray[np.bool_]


def detect_keypoints(pyramids: Sequence[Pyramid]) -> Keypoints:
    """Pick the strongest extrema of each pyramid, and refine their places as SIFT does."""
    cubes = np.concatenate([pyramid.peaks.cubes for pyramid in pyramids], axis=1)
    sign = np.sign(cubes[_CENTRE])
    extreme = (cubes * sign).max(axis=0) <= np.abs(cubes[_CENTRE])
    picture = np.repeat(np.arange(len(pyramids)), [len(p.peaks.places) for p in pyramids])
    level, octave, x, y = np.concatenate([_locate(pyramid) for pyramid in pyramids], axis=1)
    centre, after, before, corners = (cubes[at] for at in (_CENTRE, _AFTER, _BEFORE, _CORNERS))
    gradient, curvature = (after - before) / 2, after + before - 2 * centre
    mixed = (corners[0] + corners[1] - corners[2] - corners[3]) / 4
    determinant = curvature[0] * curvature[1] - mixed * mixed
    blob = determinant * (EDGE_RATIO + 1) ** 2 > EDGE_RATIO * (curvature[0] + curvature[1]) ** 2
    rank = np.abs(centre) * np.exp2((octave + level / STEPS) * SCALE_WEIGHT)
    rank *= np.where(blob, 1, EDGE_RANK)
    best = _strongest(
        np.flatnonzero(extreme & (determinant > 0) & (curvature[2] != 0)), rank, picture
    )
    gradient, curvature, mixed, determinant = (
        gradient[:, best],
        curvature[:, best],
        mixed[best],
        determinant[best],
    )
    # The top of the parabola through the neighbours lies between the pixels.
    shift = ((mixed * gradient[1::-1] - curvature[1::-1] * gradient[:2]) / determinant).clip(
        -MOST_SHIFT, MOST_SHIFT
    )
    place = (np.stack([x[best], y[best]]) + shift).astype(np.float32)
    sigma = (BASE_SIGMA * np.exp2((level[best] - gradient[2] / curvature[2]) / STEPS)).astype(
        np.float32
    )
    picture, octave = picture[best], octave[best]
    boxes = [pyramid.layout.octaves for pyramid in pyramids]
    box = np.concatenate(boxes)[np.cumsum([0, *map(len, boxes)])[picture] + octave].T
    return Keypoints(picture, place, sigma, level[best], octave, box, sign[best] > 0)


def _locate(pyramid: Pyramid) -> IndexArray:
    """Return rows of each peak's level, octave, x and y."""
    layout = pyramid.layout
    level, within = np.divmod(pyramid.peaks.places, layout.floor.size)
    y, x = np.divmod(within, layout.floor.shape[1])
    return np.array([level, layout.octave_at[within], x, y])


def _strongest(peaks: IndexArray, rank: NDArray[np.floating], picture: IndexArray) -> IndexArray:
    ordered = peaks[np.lexsort((-rank[peaks], picture[peaks]))]
    owners = picture[ordered]
    return np.asarray(ordered[np.arange(len(owners)) - owners.searchsorted(owners) < MAX_KEYPOINTS])
