from itertools import combinations

import numpy as np
import pytest

from dupfinder.sketch import Banding, KHash, LSHIndex, OnePermutation


def test_it_proposes_what_is_alike_until_that_is_removed(kind):
    scheme = kind()
    index = LSHIndex(scheme, threshold=0.7)
    for name, start in ("draft", 0), ("other", 5000), (("any", "name"), 20):
        index.insert(name, scheme.sign(range(start, start + 500)))
    wanted = scheme.sign(range(10, 510))
    assert index.query(wanted) == ["draft", ("any", "name")]
    assert index.candidate_pairs() == [("draft", ("any", "name"))]
    index.remove("draft")
    assert (index.query(wanted), index.candidate_pairs()) == ([("any", "name")], [])
    assert (len(index), "draft" in index, "other" in index) == (2, False, True)


@pytest.mark.parametrize("banding", [Banding(4, 1), Banding(8, 4)])
def test_the_candidates_are_exactly_the_pairs_that_share_a_band(kind, banding):
    index, random = LSHIndex(kind(32), banding=banding), np.random.default_rng(3)
    signatures = [index.scheme.sign(random.integers(0, 12, 5)) for _ in range(30)]
    for number, signature in enumerate(signatures):
        index.insert(number, signature)
    for number in range(0, 30, 3):
        index.remove(number)
    pairs = list(combinations([number for number in range(30) if number % 3], 2))
    sharing = [
        (a, b) for a, b in pairs if signatures[a].band_agreement(signatures[b], banding).any()
    ]
    assert 0 < len(sharing) < len(pairs)
    assert index.candidate_pairs() == sharing


def test_empty_sets_match_nothing(kind):
    index, empty = LSHIndex(kind()), kind().sign([])
    index.insert(1, empty)
    index.insert(2, empty)
    assert index.query(empty) == index.candidate_pairs() == []


def test_its_bands_come_from_the_threshold_and_the_recall():
    assert LSHIndex(KHash(128), threshold=0.8, recall=0.9).banding == Banding(16, 8)


def test_a_name_is_there_once():
    index, signature = LSHIndex(KHash()), KHash().sign(["a"])
    index.insert("a", signature)
    with pytest.raises(ValueError, match="already"):
        index.insert("a", signature)
    index.remove("a")
    with pytest.raises(KeyError):
        index.remove("a")
    index.insert("a", signature)
    assert index.query(signature) == ["a"]


def test_a_signature_of_another_scheme_is_refused():
    index = LSHIndex(KHash())
    with pytest.raises(ValueError, match="the index is for"):
        index.insert("a", OnePermutation().sign(["a"]))
    with pytest.raises(ValueError, match="the index is for"):
        index.query(KHash(seed=2).sign(["a"]))
    assert len(index) == 0
