"""Matching the tiles of two pictures, and fitting the map that most of the matches agree on."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.geometry import Homography, Points
from dupfinder.kinds.pictures.features.descriptor import Descriptor
from dupfinder.kinds.pictures.features.tiles import ANGLE_STEPS, POSITION_STEPS
from dupfinder.kinds.pictures.rasters import median
from dupfinder.sketch.hashing import Hashes, Indices

MOST_BITS_APART = 15  # of 64; unrelated tiles are about 30 apart
MOST_MATCHES = 64  # the best are enough, and agreement costs the square of their number
FEWEST_MATCHES = 3  # any two fit some map
FOR_AFFINE, FOR_PERSPECTIVE = 6, 12  # matches that it takes to trust a freer map
# Each match implies a map. Another agrees with it if its own zoom and turn are this near...
POSE_TOLERANCE = 0.45
# ...and it lies where that map says, give or take this share of its distance.
PLACE_TOLERANCE = 0.3
CLOSE = 0.02  # of the picture's side, for a match to count in the final fit
NARROWING = (4, 2, 1, 0.6)  # times `CLOSE`, in the rounds that drop outliers
RANSAC_ROUNDS = 300  # find a map that two in five matches fit, 999 times in 1,000
OFF_A_LINE = 0.02  # determinant over squared trace of the points' scatter, which is 0 on a line
MOST_ZOOM = 5.0  # a smaller part has too few pixels in the thumbnail to be checked
MOST_SQUASH = 2.2  # a little more than 16:9 squeezed into a square
_NO_MATCHES = np.zeros(0, np.int64)


class FittedMap(NamedTuple):
    matrix: Homography  # from the second picture to the first
    first: Points  # the matched tiles' centres, in each picture's unit square
    second: Points


def fit_maps(first: Descriptor, second: Descriptor) -> Iterator[FittedMap]:
    """Yield the likely maps, the simplest first; none if the tiles agree on nothing."""
    # The few tiles look for their nearest among the many, or many would share one partner.
    if len(first.tiles) <= len(second.tiles):
        here, there = _match_tiles(first.hashes, second.hashes)
    else:
        there, here = _match_tiles(second.hashes, first.hashes)
    if len(here) < FEWEST_MATCHES:
        return
    ours, theirs = first.tiles.take(here), second.tiles.take(there)
    shapes = _shape(first), _shape(second)
    to, start = _centres(ours) * shapes[0], _centres(theirs) * shapes[1]
    agreeing, mirrored = _largest_agreement(ours, theirs, to, start)
    if np.count_nonzero(agreeing) < FEWEST_MATCHES:
        return
    for matrix, used in _refine(start, to, agreeing, mirrored):
        if _is_plausible(matrix, shapes[1]):
            in_units = matrix * [*shapes[1], 1] / [[shapes[0][0]], [shapes[0][1]], [1]]
            yield FittedMap(in_units, to[used] / shapes[0], start[used] / shapes[1])


def _match_tiles(first: Hashes, second: Hashes) -> tuple[Indices, Indices]:
    """Return the places of the best matches in each, the nearest first."""
    apart = np.bitwise_count(first[:, None] ^ second)
    if np.count_nonzero(apart <= MOST_BITS_APART) < FEWEST_MATCHES:
        return _NO_MATCHES, _NO_MATCHES
    nearest = apart.argmin(axis=1)
    distance = apart[np.arange(len(first)), nearest]
    best = distance.argsort(kind="stable")[:MOST_MATCHES]
    best = best[distance[best] <= MOST_BITS_APART]
    return best, nearest[best]


def _shape(descriptor: Descriptor) -> Points:
    """Return the picture's sides, scaled to an area of 1."""
    width, height = descriptor.size
    return np.asarray(np.array([width, height]) / (width * height) ** 0.5)


def _centres(tiles: NDArray[np.void]) -> Points:
    centres = np.empty((len(tiles), 2))
    centres[:, 0], centres[:, 1] = tiles["x"], tiles["y"]
    return centres / POSITION_STEPS


def _as_complex(points: Points) -> NDArray[np.complex128]:
    return np.ascontiguousarray(points, np.float64).view(np.complex128)[:, 0]


def _largest_agreement(
    ours: NDArray[np.void], theirs: NDArray[np.void], to: Points, start: Points
) -> tuple[NDArray[np.bool_], bool]:
    """Return the largest set of matches that imply one map, and whether it mirrors."""
    mirrored = ours["flip"] != theirs["flip"]
    turn = ours["angle"] + np.where(mirrored, 1.0, -1.0) * theirs["angle"]
    zoom = ours["scale"].astype(np.float64) / theirs["scale"]
    pose = zoom * np.exp(turn * (2j * np.pi / ANGLE_STEPS))
    z_to, z_start = _as_complex(to), _as_complex(start)
    z_start = np.where(mirrored, z_start.conj(), z_start)
    offset = z_to - z_to[:, None]
    miss = np.abs(pose[:, None] * (z_start - z_start[:, None]) - offset)
    agree = miss < CLOSE + PLACE_TOLERANCE * np.abs(offset)
    agree &= np.abs(pose - pose[:, None]) < POSE_TOLERANCE * zoom[:, None]
    agree &= mirrored == mirrored[:, None]
    best = agree.sum(axis=1).argmax()
    return agree[best], bool(mirrored[best])


def _refine(
    start: Points, to: Points, used: NDArray[np.bool_], mirrored: bool
) -> Iterator[tuple[Homography, NDArray[np.bool_]]]:
    def fit(chosen: NDArray[np.bool_]) -> tuple[Homography, Points]:
        """Return the map for these matches, and by how much it misses each of all."""
        matrix = _least_squares(start[chosen], to[chosen], mirrored)
        return matrix, np.hypot(*(geometry.transform(matrix, start) - to).T)

    agreeing = used
    if np.count_nonzero(used) < FOR_PERSPECTIVE:
        used = _drop_outliers(start, to, used, mirrored)
    matrix, misses = fit(used)
    for narrowing in NARROWING:
        near = misses < CLOSE * narrowing
        if np.count_nonzero(near) < FEWEST_MATCHES:
            break
        if near.tobytes() != used.tobytes():
            used, (matrix, misses) = near, fit(near)
    yield matrix, used
    # Nearly all matches fit an affine map well unless the picture was seen at a slant.
    if np.count_nonzero(agreeing) >= FOR_PERSPECTIVE and median(misses[agreeing]) > CLOSE / 8:
        slanted, _ = cv2.findHomography(
            start[agreeing], to[agreeing], cv2.RANSAC, CLOSE / 2, maxIters=RANSAC_ROUNDS
        )
        if slanted is not None:
            yield np.asarray(slanted, np.float64), agreeing


def _drop_outliers(
    start: Points, to: Points, used: NDArray[np.bool_], mirrored: bool
) -> NDArray[np.bool_]:
    """Drop outliers by RANSAC: among few matches, one would spoil a least-squares fit."""
    flipped = start[used] * (1, -1 if mirrored else 1)
    matrix, kept = cv2.estimateAffinePartial2D(flipped, to[used], ransacReprojThreshold=CLOSE)
    if matrix is None or kept.sum() < FEWEST_MATCHES:
        return used
    narrowed = used.copy()
    narrowed[used] = kept.ravel()
    return narrowed


def _least_squares(start: Points, to: Points, mirrored: bool) -> Homography:
    middle, target = start.sum(axis=0) / len(start), to.sum(axis=0) / len(to)
    start, to = start - middle, to - target
    spread = start.T @ start
    (xx, xy), (_, yy) = spread.tolist()
    # Points along a line say nothing of the stretch across it.
    if len(start) >= FOR_AFFINE and xx * yy - xy * xy > OFF_A_LINE * (xx + yy) ** 2:
        linear = to.T @ start @ geometry.inverse(spread)
    else:
        flip = np.array([1, -1 if mirrored else 1])
        pose = np.vdot(_as_complex(start * flip), _as_complex(to)) / (xx + yy + 1e-12)
        linear = np.array([[pose.real, -pose.imag], [pose.imag, pose.real]]) * flip
    matrix = np.eye(3)
    matrix[:2, :2], matrix[:2, 2] = linear, target - linear @ middle
    return matrix


def _is_plausible(matrix: Homography, shape: Points) -> bool:
    depth = (geometry.CORNERS * shape) @ matrix[2, :2] + matrix[2, 2]
    if not np.isfinite(matrix).all() or depth.min() < depth.max() / 2:
        return False
    most, least = cv2.SVDecomp(matrix[:2, :2] * len(depth) / depth.sum())[0].ravel()
    return bool(least > 1 / MOST_ZOOM and most < MOST_ZOOM and most < MOST_SQUASH * least)
