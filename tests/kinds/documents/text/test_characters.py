"""The array helpers give what sets and counters would, whatever the sizes of their two sides."""

from collections import Counter

import numpy as np
import pytest

from dupfinder.kinds.documents.compare.changes import _unpaired
from dupfinder.kinds.documents.text.characters import among, distinct, shared
from dupfinder.sketch.hashing import mix

SIZES = [(0, 0), (0, 5), (5, 0), (1, 1), (40, 50), (2000, 30), (30, 2000)]


def hashes(sizes):
    rng = np.random.default_rng(1)
    return [mix(rng.integers(1, 90, size).astype(np.uint64)) for size in sizes]


@pytest.mark.parametrize("sizes", SIZES)
def test_membership(sizes):
    ours, theirs = hashes(sizes)
    assert distinct(theirs).tolist() == sorted(set(theirs.tolist()))
    assert np.array_equal(among(ours, distinct(theirs)), np.isin(ours, theirs))
    assert np.array_equal(shared(ours, theirs), np.isin(ours, theirs))


@pytest.mark.parametrize("sizes", SIZES)
def test_of_equal_tokens_the_last_are_left_over(sizes):
    ours, theirs = hashes(sizes)
    partners, wanted = Counter(theirs.tolist()), []
    for place, token in enumerate(ours.tolist()):
        partners[token] -= 1
        if partners[token] < 0:
            wanted.append(place)
    assert sorted(_unpaired(ours, theirs).tolist()) == wanted
