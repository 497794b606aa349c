"""Classic MinHash: every slot has a hash function of its own."""

from functools import cached_property

import numpy as np

from dupfinder.sketch.hashing import EMPTY, Hashes, Indices, Use, salts
from dupfinder.sketch.scheme import CHUNK, Scheme

# Products held at once. With more than this they fall out of the processor's cache.
_PRODUCTS = 4 * CHUNK


class KHash(Scheme):
    """k hash functions. The slots are independent, and signing costs k steps an element.

    Slot i orders the hashed elements by their product with an odd number of its own, modulo 2^64.
    """

    name = "k-hash"

    @cached_property
    def _multipliers(self) -> Hashes:
        return salts(self.seed, Use.MULTIPLIERS, self.k) | np.uint64(1)

    @cached_property
    def _inverses(self) -> Hashes:
        return np.array([pow(m, -1, 2**64) for m in self._multipliers.tolist()], np.uint64)

    def _sign(self, values: Hashes, offsets: Indices) -> Hashes:
        least = np.full((len(offsets) - 1, self.k), EMPTY)
        for hashes, sets, counts in self._chunks(values, offsets):
            least[sets] = np.minimum(least[sets], self._least_products(hashes, counts))
        # Undoing the product leaves the element that won, as in the other schemes.
        np.multiply(least, self._inverses, out=least, where=least != EMPTY)
        return least

    def _least_products(self, hashes: Hashes, counts: Indices) -> Hashes:
        starts = counts.cumsum() - counts
        least = np.empty((self.k, len(counts)), np.uint64)
        step = _PRODUCTS // len(hashes)
        for slot in range(0, self.k, step):
            products = self._multipliers[slot : slot + step, None] * hashes
            least[slot : slot + step] = np.minimum.reduceat(products, starts, axis=1)
        return least.T

    def _merge(self, first: Hashes, second: Hashes) -> Hashes:
        first_wins = first * self._multipliers < second * self._multipliers
        return np.where((first != EMPTY) & (first_wins | (second == EMPTY)), first, second)
