"""Tiles: a small square around each keypoint, turned and flipped to a standard pose and hashed.

A tile's hash is the signs of its lowest DCT coefficients. Since the tile follows its keypoint,
the hash survives crops, turns, mirrors and resizing, which a fixed grid does not.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.features import tile_statistics
from dupfinder.kinds.pictures.features.keypoints import Keypoints, detect_keypoints
from dupfinder.kinds.pictures.features.pyramid import Pyramid, build_pyramid
from dupfinder.kinds.pictures.rasters import Plane, Raster

SIDE = 12  # samples; enough for the 64 lowest DCT coefficients
RADIUS = 7.0  # in units of the keypoint's sigma
# Bits of a tile that go into the MinHash set. Longer ones lose copies; with shorter ones the
# false candidates, which grow with the square of the collection, take over.
KEY_BITS = 32
HASH_BITS = 64
_FIXED_BY_POSE = 3  # coefficients: the mean, and the two slopes
_POSING_SIDE = 8  # samples of the coarse grid on which a tile's bright side is found

TILE = np.dtype(
    [("hash", "<u8"), ("x", "<u2"), ("y", "<u2"), ("scale", "<f2"), ("angle", "u1"), ("flip", "u1")]
)
POSITION_STEPS = 65535  # across the picture
ANGLE_STEPS = 256
_AT_ONCE = 24  # pictures; each pyramid takes half a megabyte


def _grid(side: int) -> tuple[Plane, Plane]:
    steps = ((np.arange(side) + 0.5) / side * 2 - 1).astype(np.float32)
    return np.tile(steps, side), np.repeat(steps, side)


_U, _V = _grid(SIDE)
_COARSE_U, _COARSE_V = (axis[np.hypot(*_grid(_POSING_SIDE)) <= 1] for axis in _grid(_POSING_SIDE))
_LEVER = np.stack([_COARSE_U, _COARSE_V], 1) * np.exp(-(_COARSE_U**2 + _COARSE_V**2))[:, None]
_FINE = np.stack([_U, _V, np.ones_like(_U)])
_COARSE = np.stack([_COARSE_U, _COARSE_V, np.ones_like(_COARSE_U)])


def _basis() -> tuple[Plane, NDArray[np.bool_]]:
    """Return the DCT basis, lowest frequencies first, and which coefficients a flip negates.

    The first is (1, 1), which decides the flip. The pose fixes the three below it.
    """
    order = sorted(np.ndindex(SIDE, SIDE), key=lambda uv: (uv[0] ** 2 + uv[1] ** 2, uv))[
        _FIXED_BY_POSE : _FIXED_BY_POSE + HASH_BITS
    ]
    u, v = np.array(order).T
    cosines = np.cos(np.outer(_U + 1, u) * np.pi / 2) * np.cos(np.outer(_V + 1, v) * np.pi / 2)
    return (cosines / np.linalg.norm(cosines, axis=0)).astype(np.float32), v % 2 == 1


_BASIS, _ODD = _basis()
_FLIPS = np.where([[False], [True]] & _ODD, -1, 1).astype(np.float32)
# Centred on its median, each bit is set half of the time, and so tells the most.
_MEDIANS = np.array([tile_statistics.DARK, tile_statistics.BRIGHT], np.float32) / 10_000
_SPREADS = np.array(tile_statistics.SPREADS, np.float32) / 10_000


class Tiles(NamedTuple):
    tiles: NDArray[np.void]  # of `TILE`
    elements: NDArray[np.uint64]  # the set that is signed


def tiles_of(pictures: Sequence[Raster]) -> Iterator[Tiles]:
    """Yield each grey picture's tiles, which do not depend on the other pictures."""
    for start in range(0, len(pictures), _AT_ONCE):
        yield from _tiles_of(
            [build_pyramid(pixels) for pixels in pictures[start : start + _AT_ONCE]]
        )


def _tiles_of(pyramids: Sequence[Pyramid]) -> list[Tiles]:
    keypoints = detect_keypoints(pyramids)
    if not len(keypoints.picture):
        return [Tiles(np.zeros(0, TILE), np.zeros(0, np.uint64))] * len(pyramids)
    coefficients, angle, flip = posed_coefficients(pyramids, keypoints)
    margins = (coefficients - _MEDIANS[keypoints.bright.astype(np.intp)]) / _SPREADS
    bits = np.column_stack([keypoints.bright, margins > 0])
    tiles = np.empty(len(angle), TILE)
    tiles["hash"] = np.packbits(bits, bitorder="little").view("<u8")
    size = np.array([pyramid.layout.size for pyramid in pyramids])[keypoints.picture].T
    zoom = 1 << keypoints.octave
    within = ((keypoints.place - keypoints.box[:2]) * zoom + 0.5) / size
    tiles["x"], tiles["y"] = within.clip(0, 1) * POSITION_STEPS
    tiles["scale"] = keypoints.sigma * zoom / np.sqrt(size[0] * size[1])
    tiles["angle"] = np.round(angle * (ANGLE_STEPS / (2 * np.pi))).astype(np.int64) % ANGLE_STEPS
    tiles["flip"] = flip
    elements = _with_weak_bits_flipped(tiles["hash"], margins)
    return [Tiles(tiles[own], elements[:, own].ravel()) for own in _slices(pyramids, keypoints)]


def posed_coefficients(
    pyramids: Sequence[Pyramid], keypoints: Keypoints
) -> tuple[Plane, Plane, NDArray[np.bool_]]:
    """Return each tile's DCT coefficients at unit length, with the turn and flip that posed it."""
    heights = np.array([pyramid.levels.shape[1] for pyramid in pyramids])[keypoints.picture]
    # The levels are read as one tall picture, and each keypoint one level sharper than its own.
    down = np.outer((0, 1), (keypoints.level - 1) * heights).astype(np.float32)
    least = (keypoints.box[:2] + down).astype(np.float32)[..., None]
    most = least + (keypoints.box[2:] - 1).astype(np.float32)[..., None]
    reach = keypoints.sigma * RADIUS
    poses = np.zeros((2, len(reach), 3), np.float32)
    poses[0, :, 0], poses[1, :, 1], poses[..., 2] = reach, reach, keypoints.place + down
    found = [
        _turned_tiles(pyramid.levels, poses[:, own], least[:, own], most[:, own])
        for pyramid, own in zip(pyramids, _slices(pyramids, keypoints), strict=True)
        if own.start < own.stop
    ]
    coefficients, angle = map(np.concatenate, zip(*found, strict=True))
    flip = coefficients[:, 0] < 0
    coefficients *= _FLIPS[flip.astype(np.intp)]
    length = np.sqrt((coefficients * coefficients).sum(axis=1, keepdims=True)) + 1e-6
    return coefficients[:, 1:] / length, angle, flip


def _turned_tiles(levels: Plane, poses: Plane, least: Plane, most: Plane) -> tuple[Plane, Plane]:
    """Turn each tile's bright side to the right, and return the DCT coefficients and the angles.

    `poses` map an upright tile to its x and y in the levels, which stay within `least` and `most`.
    """
    tall = levels.reshape(-1, levels.shape[2])
    _prefetch(tall)

    def sample(grid: Plane) -> Plane:
        places = poses @ grid
        np.minimum(np.maximum(places, least, out=places), most, out=places)
        return np.asarray(cv2.remap(tall, places[0], places[1], cv2.INTER_LINEAR))

    across, down = (sample(_COARSE) @ _LEVER).T.copy()
    angle, reach = np.arctan2(down, across), poses[0, :, 0]
    cos, sin = reach * np.cos(angle), reach * np.sin(angle)
    poses[0, :, 0], poses[0, :, 1], poses[1, :, 0], poses[1, :, 1] = cos, -sin, sin, cos
    return sample(_FINE) @ _BASIS, angle


def _prefetch(plane: Plane) -> None:
    """Load an array into the processor's cache, which reading in order does the fastest."""
    plane.max()


def _slices(pyramids: Sequence[Pyramid], keypoints: Keypoints) -> list[slice]:
    """Return the slice of the keypoints that belongs to each picture."""
    edges = keypoints.picture.searchsorted(np.arange(len(pyramids) + 1)).tolist()
    return [slice(*pair) for pair in itertools.pairwise(edges)]


def _with_weak_bits_flipped(
    hashes: NDArray[np.uint64], margins: NDArray[np.floating]
) -> NDArray[np.uint64]:
    """Return four rows of keys: as they are, and with either or both of two bits flipped.

    The two bits nearest to flipping are the likeliest to differ in a copy (multi-probe hashing).
    """
    nearness, rows = np.abs(margins[:, : KEY_BITS - 1]), np.arange(len(hashes))
    keys = hashes & np.uint64((1 << KEY_BITS) - 1)
    variants = keys[None]
    for _ in range(2):
        weakest = nearness.argmin(axis=1)
        nearness[rows, weakest] = np.inf
        variants = np.vstack([variants, variants ^ np.uint64(2) << weakest.astype(np.uint64)])
    return variants
