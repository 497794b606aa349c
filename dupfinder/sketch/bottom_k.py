"""Bottom-k MinHash: the k least hashes of a set, in order."""

from itertools import pairwise
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from dupfinder.sketch.banding import Banding
from dupfinder.sketch.densify import densify, slots_of
from dupfinder.sketch.hashing import EMPTY, Elements, Hashes, Indices, Use, mix, salts
from dupfinder.sketch.scheme import CHUNK, Scheme, Signature

# For banding, each kept hash is dealt to this many slots. With fewer, slots stay empty in one set
# and not in a smaller one, which then seems less alike than it is. With more, the same few least
# hashes win everywhere, and the bands stop being independent.
_LAYERS = 3


class BottomKSignature(Signature):
    """A set's least hashes in rising order, padded with `EMPTY` if it has fewer than k."""

    __slots__ = ()

    def agreement(self, other: Signature) -> NDArray[np.bool_]:
        """Which of the union's k least hashes are in both sets; fewer if the union is smaller."""
        union = self.merge(other).values
        union = union[union != EMPTY]
        return _holds(self.values, union) & _holds(other.values, union)

    def standard_error(self, other: Signature) -> float:
        """As for the other schemes, but less as the sample nears the whole union, and then 0."""
        size, k = self.merge(other).cardinality(), self.scheme.k
        unseen = max(size - k, 0) / max(size - 1, 1) if k > 1 else 1
        return float(super().standard_error(other) * unseen**0.5)

    def cardinality(self) -> float:
        """The number of distinct elements: exact below k, else within about 1 / sqrt(k - 2)."""
        if self.values[-1] == EMPTY:
            return float(np.count_nonzero(self.values != EMPTY))
        k = self.scheme.k
        return max(float(k), (k - 1) * 2.0**64 / (int(self.values[-1]) + 1))

    def low_bits(self, bits: int) -> NoReturn:
        raise TypeError("bottom-k has no slots, and so no b-bit form; use OnePermutation or KHash")


class BottomK(Scheme):
    """One hash, of which the k least values are kept. Exact for small sets; can count a set."""

    name = "bottom-k"

    def sign(self, elements: Elements) -> BottomKSignature:
        return self.signature(super().sign(elements).values)

    def signature(self, values: Hashes) -> BottomKSignature:
        return BottomKSignature(self, values)

    def _sign(self, values: Hashes, offsets: Indices) -> Hashes:
        table = np.full((len(offsets) - 1, self.k), EMPTY)
        for row, (start, stop) in zip(table, pairwise(offsets.tolist()), strict=True):
            for at in range(start, stop, CHUNK):
                hashes = self._hash(values[at : min(at + CHUNK, stop)])
                row[:] = self._merge(row, hashes[hashes < row[-1]])
        return table

    def _merge(self, first: Hashes, second: Hashes) -> Hashes:
        both = np.concatenate([first, second])
        both.sort()
        is_new = np.ones(len(both), np.bool_)
        is_new[1:] = both[1:] != both[:-1]
        least = both[is_new][: self.k]
        row = np.full(self.k, EMPTY)
        row[: len(least)] = least
        return row

    def _slots(self, signatures: Hashes, banding: Banding) -> Hashes:
        # One more element shifts every later value along, so the columns cannot be banded as they
        # stand. Bands of one row are looked up by the element alone, and need no columns.
        if banding.rows == 1:
            return signatures
        width = -(-banding.bands * banding.rows // _LAYERS)
        layers = salts(self.seed, Use.LAYERS, _LAYERS)
        dealt = [_deal(signatures, width, salt) for salt in layers]
        return np.hstack(dealt)


def _deal(signatures: Hashes, width: int, salt: np.uint64) -> Hashes:
    """The kept hashes as a one-permutation signature of `width` slots."""
    table = np.full((len(signatures), width), EMPTY)
    places = slots_of(mix(signatures ^ salt), width) + np.arange(len(table))[:, None] * width
    np.minimum.at(table.reshape(-1), places.ravel(), signatures.ravel())
    densify(table, int(salt))
    return table


def _holds(ordered: Hashes, wanted: Hashes) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = ordered.take(ordered.searchsorted(wanted), mode="clip") == wanted
    return found
