"""Tiles: a small square around each anchor, turned and flipped to a standard pose and hashed.

A tile's hash is the signs of its lowest DCT coefficients. Since the tile follows its anchor,
the hash survives crops, turns, mirrors and resizing, which a fixed grid does not.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures import tile_statistics
from dupfinder.kinds.pictures.anchors import Anchors, find_anchors
from dupfinder.kinds.pictures.planes import Pixels, Plane
from dupfinder.kinds.pictures.pyramid import Pyramid, pyramid_of

SIDE = 12
RADIUS = 7.0  # in units of the anchor's sigma
# Bits of a tile that go into the MinHash set. Longer ones lose copies; with shorter ones the
# false candidates, which grow with the square of the collection, take over.
KEY_BITS = 32

TILE = np.dtype(
    [("hash", "<u8"), ("x", "<u2"), ("y", "<u2"), ("scale", "<f2"), ("angle", "u1"), ("flip", "u1")]
)
POSITION_STEPS = 65535  # across the picture
ANGLE_STEPS = 256
_AT_ONCE = 16  # pictures; each pyramid takes a megabyte


def _grid(side: int) -> tuple[Plane, Plane]:
    steps = ((np.arange(side) + 0.5) / side * 2 - 1).astype(np.float32)
    return np.tile(steps, side), np.repeat(steps, side)


_U, _V = _grid(SIDE)
_COARSE_U, _COARSE_V = (axis[np.hypot(*_grid(8)) <= 1] for axis in _grid(8))
_LEVER = np.stack([_COARSE_U, _COARSE_V], 1) * np.exp(-(_COARSE_U**2 + _COARSE_V**2))[:, None]
_FINE = np.stack([_U, _V, np.ones_like(_U)])
_COARSE = np.stack([_COARSE_U, _COARSE_V, np.ones_like(_COARSE_U)])


def _basis() -> tuple[Plane, NDArray[np.bool_]]:
    """The DCT, lowest frequencies first, and which coefficients a flip negates.

    The first is (1, 1), which decides the flip. The pose fixes the three below it.
    """
    order = sorted(np.ndindex(SIDE, SIDE), key=lambda uv: (uv[0] ** 2 + uv[1] ** 2, uv))[3:67]
    u, v = np.array(order).T
    waves = np.cos(np.outer(_U + 1, u) * np.pi / 2) * np.cos(np.outer(_V + 1, v) * np.pi / 2)
    return (waves / np.linalg.norm(waves, axis=0)).astype(np.float32), v % 2 == 1


_BASIS, _ODD = _basis()
_FLIPS = np.where([[False], [True]] & _ODD, -1, 1).astype(np.float32)
# Centred on its median, each bit is set half of the time, and so tells the most.
_MEDIANS = np.array([tile_statistics.DARK, tile_statistics.BRIGHT], np.float32) / 10_000
_SPREADS = np.array(tile_statistics.SPREADS, np.float32) / 10_000


class Tiles(NamedTuple):
    tiles: NDArray[np.void]  # of `TILE`
    elements: NDArray[np.uint64]  # the set that is signed


def tiles_of(pictures: Sequence[Pixels]) -> Iterator[Tiles]:
    """For each picture its tiles, which do not depend on the other pictures."""
    for start in range(0, len(pictures), _AT_ONCE):
        yield from _tiles_of([pyramid_of(pixels) for pixels in pictures[start : start + _AT_ONCE]])


def _tiles_of(pyramids: Sequence[Pyramid]) -> list[Tiles]:
    anchors = find_anchors(pyramids)
    if not len(anchors.picture):
        return [Tiles(np.zeros(0, TILE), np.zeros(0, np.uint64))] * len(pyramids)
    coefficients, angle, flip = posed_coefficients(pyramids, anchors)
    margins = (coefficients - _MEDIANS[anchors.bright.astype(np.intp)]) / _SPREADS
    bits = np.column_stack([anchors.bright, margins > 0])
    tiles = np.empty(len(angle), TILE)
    tiles["hash"] = np.packbits(bits, bitorder="little").view("<u8")
    size = np.array([pyramid.layout.size for pyramid in pyramids])[anchors.picture].T
    zoom = 1 << anchors.octave
    within = ((anchors.place - anchors.box[:2]) * zoom + 0.5) / size
    tiles["x"], tiles["y"] = within.clip(0, 1) * POSITION_STEPS
    tiles["scale"] = anchors.sigma * zoom / np.sqrt(size[0] * size[1])
    tiles["angle"] = np.round(angle * (ANGLE_STEPS / (2 * np.pi))).astype(np.int64) % ANGLE_STEPS
    tiles["flip"] = flip
    elements = _with_weak_bits_flipped(tiles["hash"], margins)
    return [Tiles(tiles[own], elements[:, own].ravel()) for own in _shares(pyramids, anchors)]


def posed_coefficients(
    pyramids: Sequence[Pyramid], anchors: Anchors
) -> tuple[Plane, Plane, NDArray[np.bool_]]:
    """Each tile's coefficients at unit length, with the turn and flip that posed it."""
    pull = _measured(pyramids, anchors, np.zeros_like(anchors.sigma), _COARSE, _LEVER)
    angle = np.arctan2(*pull.T[::-1].copy())
    coefficients = _measured(pyramids, anchors, angle, _FINE, _BASIS)
    flip = coefficients[:, 0] < 0
    coefficients *= _FLIPS[flip.astype(np.intp)]
    length = np.sqrt((coefficients * coefficients).sum(axis=1, keepdims=True)) + 1e-6
    return coefficients[:, 1:] / length, angle, flip


def _measured(
    pyramids: Sequence[Pyramid], anchors: Anchors, angle: Plane, grid: Plane, weights: Plane
) -> Plane:
    """The weighted grey levels of a grid turned about each anchor; beyond a rim, the rim's."""
    heights = np.array([pyramid.levels.shape[1] for pyramid in pyramids])[anchors.picture]
    # The levels are read as one tall picture, and each anchor one level sharper than its own.
    down = np.outer((0, 1), (anchors.level - 1) * heights).astype(np.float32)
    least = (anchors.box[:2] + down).astype(np.float32)[..., None]
    most = least + (anchors.box[2:] - 1).astype(np.float32)[..., None]
    cos, sin = anchors.sigma * RADIUS * np.stack([np.cos(angle), np.sin(angle)])
    poses = np.stack([(cos, sin), (-sin, cos), anchors.place + down], axis=2)
    found = []
    for pyramid, own in zip(pyramids, _shares(pyramids, anchors), strict=True):
        if own.start < own.stop:
            places = poses[:, own] @ grid
            np.minimum(np.maximum(places, least[:, own], out=places), most[:, own], out=places)
            tall = pyramid.levels.reshape(-1, pyramid.levels.shape[2])
            found.append(cv2.remap(tall, places[0], places[1], cv2.INTER_LINEAR) @ weights)
    return np.concatenate(found)


def _shares(pyramids: Sequence[Pyramid], anchors: Anchors) -> list[slice]:
    """Which anchors are each picture's."""
    edges = anchors.picture.searchsorted(np.arange(len(pyramids) + 1)).tolist()
    return [slice(*pair) for pair in itertools.pairwise(edges)]


def _with_weak_bits_flipped(
    hashes: NDArray[np.uint64], margins: NDArray[np.floating]
) -> NDArray[np.uint64]:
    """Four rows of keys. The two bits nearest to flipping are the likeliest to differ in a copy."""
    nearness, rows = np.abs(margins[:, : KEY_BITS - 1]), np.arange(len(hashes))
    keys = hashes & np.uint64((1 << KEY_BITS) - 1)
    variants = keys[None]
    for _ in range(2):
        weakest = nearness.argmin(axis=1)
        nearness[rows, weakest] = np.inf
        variants = np.vstack([variants, variants ^ np.uint64(2) << weakest.astype(np.uint64)])
    return variants
