"""Dealing hashed elements out to slots, and filling the slots that got none."""

import math
from functools import lru_cache

import numpy as np

from dupfinder.sketch.hashing import EMPTY, Hashes, Indices, Use, salts

_HALF = np.uint64(32)
# Rows filled at once, which bounds the memory for the list of their empty slots.
_ROWS = 1024


def slots_of(hashes: Hashes, slots: int) -> Indices:
    """The slot of each hash, taken from its upper half without a division."""
    slot = hashes >> _HALF
    slot *= np.uint64(slots)
    slot >>= _HALF
    return slot.view(np.int64)


def densify(table: Hashes, seed: int) -> None:
    """Give each empty slot, in place, the value of a slot in its row that got an element.

    Every slot looks at the others in one shuffled order of distances, and copies the first that is
    filled. The order does not depend on the set, so the estimate stays unbiased, and all donors
    serve about equally often. The slots are then shuffled: otherwise two early distances that
    happen to lie close would put one donor twice into nearly every band.
    """
    k = table.shape[1]
    distances, turns, shuffle = _order(k, seed)
    for start in range(0, len(table), _ROWS):
        rows = table[start : start + _ROWS]
        filled = rows != EMPTY
        counts = filled.sum(axis=1)
        # With m donors, searching takes k / m steps a slot and asking each donor takes m.
        few = counts <= math.isqrt(k)
        for row in np.flatnonzero(few & (counts > 0)):
            _fill_from_few_donors(rows[row], turns)
        _fill_by_probing(rows, np.flatnonzero(~filled & ~few[:, None]), distances)
        rows[:] = rows.take(shuffle, axis=1)


@lru_cache(maxsize=16)
def _order(k: int, seed: int) -> tuple[Indices, Indices, Indices]:
    """The distances as they are tried, from 0; the turn of each distance; the final shuffle."""
    distances = np.append(0, 1 + np.argsort(salts(seed, Use.DONORS, k - 1)))
    return distances, np.argsort(distances), np.argsort(salts(seed, Use.SHUFFLE, k))


def _fill_from_few_donors(row: Hashes, turns: Indices) -> None:
    donors = np.flatnonzero(row != EMPTY)
    # A negative distance indexes from the end, which is the wrap-around that is wanted.
    row[:] = row[donors[turns[donors - np.arange(len(row))[:, None]].argmin(axis=1)]]


def _fill_by_probing(rows: Hashes, waiting: Indices, distances: Indices) -> None:
    if not len(waiting):
        return
    k = rows.shape[1]
    # Each row twice over, so that looking past its end needs no remainder.
    before = np.hstack([rows, rows]).ravel()
    places = waiting + waiting // k * k
    flat = rows.reshape(-1)
    for distance in distances[1:]:
        found = before[places + distance]
        flat[waiting] = found
        (missed,) = (found == EMPTY).nonzero()
        if not len(missed):
            return
        waiting, places = waiting[missed], places[missed]
