"""Hashes of the whole frame. They find squashed copies, and pictures too plain for tiles."""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Plane, Raster, blurred
from dupfinder.sketch.hashing import mix

SIDE = 64  # pixels of the square to which a frame is squashed
DCT_SIDE = 6  # a side of the block of lowest DCT coefficients
DEAD_ZONE = 0.25  # of the typical coefficient; the sign of a smaller one is noise
# Grey levels of variation. Between the two a picture gets both kinds of key.
PATTERN_ABOVE, PLAIN_BELOW = 0.6, 1.5
PLAIN_STEP = 8  # grey levels
PROFILE_LENGTH = 256  # numbers
PROFILE_BLUR = 0.7  # sigma; hides how the frame was resampled
RULE = 7  # pixels; longer lines are left out of a profile, since resizing changes their weight

# The eight ways to turn and mirror a frame: transposed, then left to right, then upside down.
POSES = [(swap, x, y) for swap in (False, True) for x in (False, True) for y in (False, True)]

_COSINES = np.cos(np.outer(np.arange(DCT_SIDE), np.arange(SIDE) + 0.5) * np.pi / SIDE) / SIDE
_ODD = np.where(np.arange(DCT_SIDE) % 2, -1, 1)
# Photographs weaken with frequency, so this gives each coefficient a like say.
_EMPHASIS = np.hypot(*np.indices((DCT_SIDE, DCT_SIDE))).ravel()
_SIGNS = (mix(np.arange(SIDE * SIDE, dtype=np.uint64)) & np.uint64(2)).astype(np.float32) - 1


def _posed_places() -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    places = np.arange(DCT_SIDE * DCT_SIDE).reshape(DCT_SIDE, DCT_SIDE)
    order = [(places.T if swap else places).ravel() for swap, _, _ in POSES]
    signs = [np.outer(_ODD**y, _ODD**x).ravel() for _, x, y in POSES]
    return np.array(order), np.array(signs)


_ORDER, _POSE_SIGNS = _posed_places()
_SALTS = mix(np.arange(1, DCT_SIDE * DCT_SIDE + 1, dtype=np.uint64))
# Two halves of the coefficients, each its own mirror image, give two chances of a match.
_LOW_UP_TO, _HIGH_FROM = 5, 2.5  # frequencies
_HALVES = [np.indices((DCT_SIDE, DCT_SIDE)).sum(0).ravel() <= _LOW_UP_TO, _EMPHASIS > _HIGH_FROM]


def square_of(pixels: Raster) -> Plane:
    floats = pixels.astype(np.float32)
    return np.asarray(cv2.resize(floats, (SIDE, SIDE), interpolation=cv2.INTER_AREA))


def dct_of(square: Plane) -> Plane:
    """Return the lowest DCT coefficients; the first is the mean grey level."""
    return np.asarray(_COSINES @ square @ _COSINES.T, np.float32).ravel()


def variation(dct: Plane) -> float:
    """Return by about how many grey levels the broad shapes of the picture vary."""
    return 2 * math.sqrt(dct[1:] @ dct[1:])


def keys_of(dct: Plane) -> list[NDArray[np.uint64]]:
    """Return for each row of DCT coefficients the keys that no turn, mirror or squash changes."""
    varies = np.array([variation(row) for row in dct])[:, None]
    patterns = np.hstack([_pattern_keys(dct * _EMPHASIS, half) for half in _HALVES])
    steps = (dct[:, :1] / PLAIN_STEP + 0.5).astype(np.uint64) + np.array([1, 2], np.uint64)
    keys = mix(np.hstack([patterns * (varies > PATTERN_ABOVE), steps * (varies < PLAIN_BELOW)]))
    return [row[row != 0] for row in keys]


def correlation_by_pose(first: Plane, second: Plane) -> Plane:
    """Return how the first frame correlates with each of the `POSES` of the second."""
    ours, theirs = first * _EMPHASIS, second * _EMPHASIS
    scale = math.sqrt((ours @ ours) * (theirs @ theirs)) + 1e-6
    return np.asarray((theirs.take(_ORDER) * _POSE_SIGNS) @ ours / scale, np.float32)


def profile_of(square: Plane, dct: Plane) -> bytes:
    """Project the frame, in a standard pose, on a few numbers that keep its distance to others.

    Among bills of one layout, the ink of the figures is what moves these.
    """
    scores = (dct * _EMPHASIS)[_ORDER] * _POSE_SIGNS @ _SIGNS[: DCT_SIDE * DCT_SIDE]
    swap, x, y = POSES[int(scores.argmax())]
    posed = (square.T if swap else square)[:: -1 if y else 1, :: -1 if x else 1]
    detail = blurred(np.ascontiguousarray(posed), PROFILE_BLUR)
    for along in ((RULE, 1), (1, RULE)):
        detail = detail - cv2.blur(detail, along)
    return bytes(
        (detail.ravel() * _SIGNS).reshape(-1, PROFILE_LENGTH).sum(0).astype("<f2").tobytes()
    )


def _pattern_keys(dct: NDArray[np.floating], used: NDArray[np.bool_]) -> NDArray[np.uint64]:
    """Hash the coefficients as negative, small or positive, in the pose that hashes lowest.

    Each row gives four keys, with the two least certain coefficients taken both ways. A key is 0
    where all coefficients are.
    """
    size, rows = np.abs(dct), np.arange(len(dct))
    border = DEAD_ZONE * np.sqrt(np.mean(dct * dct, axis=1, keepdims=True))
    alive = np.repeat((size > border)[:, None], 4, axis=1)
    nearest = np.argsort(np.where(used, np.abs(size - border), np.inf), kind="stable")
    alive[rows, 1::2, nearest[:, 0]] ^= True
    alive[rows, 2:, nearest[:, 1]] ^= True
    digits = (alive & used) * np.sign(dct).astype(np.int64)[:, None]
    posed = (digits[..., _ORDER] * _POSE_SIGNS).astype(np.uint64)
    return np.asarray((posed @ _SALTS).min(axis=2))
