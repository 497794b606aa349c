"""One-permutation MinHash with densification."""

import numpy as np

from dupfinder.sketch.densify import densify, slots_of
from dupfinder.sketch.hashing import EMPTY, Hashes, Indices
from dupfinder.sketch.scheme import Scheme


class OnePermutation(Scheme):
    """One hash deals the elements out to k slots, and each slot keeps its least.

    Signing costs one step an element, whatever k is. A slot that got nothing copies another.
    """

    name = "one-permutation"

    def _sign(self, values: Hashes, offsets: Indices) -> Hashes:
        table = np.full((len(offsets) - 1, self.k), EMPTY)
        flat = table.reshape(-1)
        for hashes, sets, counts in self._chunks(values, offsets):
            places = slots_of(hashes, self.k)
            places += (sets * self.k).repeat(counts)
            np.minimum.at(flat, places, hashes)
        densify(table, self.seed)
        return table

    def _merge(self, first: Hashes, second: Hashes) -> Hashes:
        # A value names its own slot, so dealing them out again sends every copy back to its donor.
        hashes = np.concatenate([first, second])
        row = np.full(self.k, EMPTY)
        np.minimum.at(row, slots_of(hashes, self.k), hashes)
        densify(row[None], self.seed)
        return row
