"""Tiles: a small square around each anchor, turned and flipped to a standard pose and hashed.

A tile's hash is the signs of its lowest DCT coefficients. Since the tile follows its anchor,
the hash survives crops, turns, mirrors and resizing, which a fixed grid does not.
"""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.pictures import tile_statistics
from dupfinder.pictures.anchors import Anchors, Pyramid, find_anchors, pyramid_of
from dupfinder.pictures.planes import Pixels, Plane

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


def _grid(side: int) -> tuple[Plane, Plane]:
    steps = ((np.arange(side) + 0.5) / side * 2 - 1).astype(np.float32)
    return np.tile(steps, side), np.repeat(steps, side)


_U, _V = _grid(SIDE)
_COARSE_U, _COARSE_V = (axis[np.hypot(*_grid(8)) <= 1] for axis in _grid(8))
_LEVER = np.stack([_COARSE_U, _COARSE_V], 1) * np.exp(-(_COARSE_U**2 + _COARSE_V**2))[:, None]


def _basis() -> tuple[Plane, NDArray[np.bool_]]:
    """The DCT, lowest frequencies first, and which coefficients a flip negates.

    The first is (1, 1), which decides the flip. The pose fixes the three below it.
    """
    order = sorted(np.ndindex(SIDE, SIDE), key=lambda uv: (uv[0] ** 2 + uv[1] ** 2, uv))[3:67]
    u, v = np.array(order).T
    waves = np.cos(np.outer(_U + 1, u) * np.pi / 2) * np.cos(np.outer(_V + 1, v) * np.pi / 2)
    return (waves / np.linalg.norm(waves, axis=0)).astype(np.float32), v % 2 == 1


_BASIS, _ODD = _basis()
# Centred on its median, each bit is set half of the time, and so tells the most.
_MEDIANS = np.array([tile_statistics.DARK, tile_statistics.BRIGHT], np.float32) / 10_000
_SPREADS = np.array(tile_statistics.SPREADS, np.float32) / 10_000


class Tiles(NamedTuple):
    tiles: NDArray[np.void]  # of `TILE`
    elements: NDArray[np.uint64]  # the set that is signed


def tiles_of(pixels: Pixels) -> Tiles:
    pyramid = pyramid_of(pixels)
    anchors = find_anchors(pyramid)
    if not len(anchors.x):
        return Tiles(np.zeros(0, TILE), np.zeros(0, np.uint64))
    coefficients, angle, flip = posed_coefficients(pyramid, anchors)
    margins = (coefficients - _MEDIANS[anchors.bright.astype(np.intp)]) / _SPREADS
    bits = np.column_stack([anchors.bright, margins > 0])
    tiles = np.empty(len(angle), TILE)
    tiles["hash"] = np.packbits(bits, axis=1, bitorder="little").view("<u8")[:, 0]
    left, top = pyramid.layout.octaves[anchors.octave, :2].T
    zoom, (height, width) = 2.0**anchors.octave, pixels.shape
    tiles["x"] = (((anchors.x - left) * zoom + 0.5) / width).clip(0, 1) * POSITION_STEPS
    tiles["y"] = (((anchors.y - top) * zoom + 0.5) / height).clip(0, 1) * POSITION_STEPS
    tiles["scale"] = anchors.sigma * zoom / (width * height) ** 0.5
    tiles["angle"] = np.round(angle * (ANGLE_STEPS / (2 * np.pi))).astype(np.int64) % ANGLE_STEPS
    tiles["flip"] = flip
    return Tiles(tiles, _with_weak_bits_flipped(tiles["hash"], margins))


def posed_coefficients(
    pyramid: Pyramid, anchors: Anchors
) -> tuple[Plane, Plane, NDArray[np.bool_]]:
    """Each tile's coefficients at unit length, with the turn and flip that posed it."""
    reach = (anchors.sigma * RADIUS)[:, None]
    pull = _sample(pyramid, anchors, reach * _COARSE_U, reach * _COARSE_V) @ _LEVER
    angle = np.arctan2(pull[:, 1], pull[:, 0])
    cos, sin = reach * np.cos(angle)[:, None], reach * np.sin(angle)[:, None]
    coefficients = _sample(pyramid, anchors, cos * _U - sin * _V, sin * _U + cos * _V) @ _BASIS
    flip = coefficients[:, 0] < 0
    coefficients *= np.where(flip[:, None] & _ODD, np.float32(-1), np.float32(1))
    length = np.sqrt((coefficients * coefficients).sum(axis=1, keepdims=True)) + 1e-6
    return coefficients[:, 1:] / length, angle, flip


def _sample(pyramid: Pyramid, anchors: Anchors, x: Plane, y: Plane) -> Plane:
    """The grey levels at these offsets from each anchor; beyond the rim, those of the rim."""
    left, top, width, height = (
        pyramid.layout.octaves[anchors.octave].T[:, :, None].astype(np.float32)
    )
    x += anchors.x[:, None]
    y += anchors.y[:, None]
    x = np.minimum(np.maximum(x, left, out=x), left + width - 1, out=x)
    y = np.minimum(np.maximum(y, top, out=y), top + height - 1, out=y)
    # One level sharper than the anchor's own.
    y += ((anchors.level - 1) * pyramid.levels.shape[1]).astype(np.float32)[:, None]
    stacked = pyramid.levels.reshape(-1, pyramid.levels.shape[2])
    return np.asarray(cv2.remap(stacked, x, y, cv2.INTER_LINEAR))


def _with_weak_bits_flipped(
    hashes: NDArray[np.uint64], margins: NDArray[np.floating]
) -> NDArray[np.uint64]:
    """The two bits nearest to flipping are the likeliest to differ in a copy."""
    nearness, rows = np.abs(margins[:, : KEY_BITS - 1]), np.arange(len(hashes))
    keys = hashes & np.uint64((1 << KEY_BITS) - 1)
    variants = keys[None]
    for _ in range(2):
        weakest = nearness.argmin(axis=1)
        nearness[rows, weakest] = np.inf
        variants = np.vstack([variants, variants ^ np.uint64(2) << weakest.astype(np.uint64)])
    return variants.ravel()
