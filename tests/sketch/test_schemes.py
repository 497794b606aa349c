import doctest
import pickle
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import dupfinder.sketch
from dupfinder.model.options import SCHEMES
from dupfinder.sketch import EMPTY, BottomK, KHash, OnePermutation, hashes_needed, scheme_named
from dupfinder.sketch.scheme import CHUNK


def test_order_and_repeats_do_not_count(kind):
    assert kind().sign(["a", "b", "c"]) == kind().sign(iter(["c", "a", "b", "a", "c"]))
    assert kind().sign(np.tile(np.arange(300), 70)) == kind().sign(np.arange(300))


def test_a_string_is_its_utf8_and_an_integer_is_its_value(kind):
    assert kind().sign(["café"]) == kind().sign(["café".encode()]) != kind().sign(["cafe"])
    assert kind().sign([1, 2, -1]) == kind().sign(np.array([1, 2, 2**64 - 1], np.uint64))
    assert kind().sign([1, 2, -1]) == kind().sign(np.array([1, 2, -1], np.int8))
    assert kind().sign(np.array(["a", "b"])) == kind().sign({"a", "b"})


def test_a_name_that_is_not_valid_text_can_be_signed(kind):
    assert kind().sign(["\udcff"]) != kind().sign(["\udcfe"])


@pytest.mark.parametrize("elements", ["one string", b"bytes", [1.5], [None], np.zeros(3)])
def test_what_is_not_a_set_of_elements_is_refused(elements):
    with pytest.raises(TypeError, match="elements"):
        OnePermutation().sign(elements)


def test_equal_sets_give_one_and_disjoint_sets_zero(kind):
    for size in 1, 20, 5000:
        first, second = kind().sign(np.arange(size)), kind().sign(np.arange(size) + size)
        assert (first.jaccard(first), first.jaccard(second)) == (1, 0)


def test_empty_sets_match_nothing(kind):
    empty = kind().sign([])
    assert empty.is_empty
    assert (empty.values == EMPTY).all()
    assert empty.jaccard(empty) == empty.jaccard(kind().sign(["a"])) == 0
    assert empty.standard_error(empty) == 0


def test_a_batch_gives_what_each_set_gives_alone(kind):
    scheme = kind(64)
    sizes = [0, 3, CHUNK - 3, 0, 0, 1, 2 * CHUNK + 5, 8, 9, 700, 0]
    offsets = np.cumsum([7, *sizes])
    values = np.random.default_rng(1).integers(0, 2**64, offsets[-1] + 7, np.uint64)
    untouched = values.copy()
    rows = scheme.sign_many(values, offsets)
    alone = [scheme.sign(values[start:stop]) for start, stop in pairwise(offsets)]
    assert [scheme.signature(row) for row in rows] == alone
    assert np.array_equal(values, untouched)


def test_a_batch_may_hold_no_sets(kind):
    assert kind(16).sign_many(np.zeros(0, np.uint64), np.array([0])).shape == (0, 16)


@pytest.mark.parametrize("offsets", [[0, 9], [-1, 2], [0, 3, 2], [[0, 1]]])
def test_wrong_offsets_are_refused(offsets):
    with pytest.raises(ValueError, match="offsets"):
        OnePermutation().sign_many(np.arange(5, dtype=np.uint64), np.array(offsets))


@pytest.mark.parametrize("k", [1, 7, 128])
def test_merging_pieces_gives_exactly_the_signature_of_the_whole(kind, k):
    scheme, random = kind(k), np.random.default_rng(k)
    for _ in range(40):
        pieces = [random.integers(0, 4000, random.choice([0, 1, 5, 30, 900])) for _ in range(3)]
        first, second, third = map(scheme.sign, pieces)
        assert first.merge(second).merge(third) == scheme.sign(np.concatenate(pieces))


@pytest.mark.parametrize("other", [OnePermutation(64, 2), OnePermutation(32), KHash(64)], ids=repr)
@pytest.mark.parametrize("method", ["jaccard", "merge", "agreement", "standard_error"])
def test_another_scheme_seed_or_length_is_refused(other, method):
    for scheme in OnePermutation(64), BottomK(64):
        with pytest.raises(ValueError, match="do not go together"):
            getattr(scheme.sign(["a"]), method)(other.sign(["a"]))


def test_the_estimate_is_the_share_of_agreeing_places(kind):
    first, second = kind(64).sign(range(900)), kind(64).sign(range(300, 1200))
    assert first.agreement(second).shape == (64,)
    assert 0 < first.agreement(second).mean() == first.jaccard(second) < 1


def test_a_signature_survives_storage_and_cannot_be_changed(kind):
    signature = kind().sign(range(500))
    assert pickle.loads(pickle.dumps(signature)) == signature
    assert {kind().signature(np.frombuffer(signature.values.tobytes(), np.uint64))} == {signature}
    with pytest.raises(ValueError, match="read-only"):
        signature.values[0] = 0
    with pytest.raises(ValueError, match="128 values"):
        kind().signature(signature.values[:5])


def test_bottom_k_is_exact_while_the_union_is_smaller_than_k():
    first, second = BottomK(128).sign(range(60)), BottomK(128).sign(range(30, 100))
    assert (first.jaccard(second), first.standard_error(second)) == (0.3, 0)
    assert (first.cardinality(), first.merge(second).cardinality()) == (60, 100)
    assert BottomK().sign([]).cardinality() == 0


def test_every_scheme_of_the_command_line_exists():
    assert [scheme_named(name, 32, 5) for name in SCHEMES] == [
        OnePermutation(32, 5),
        KHash(32, 5),
        BottomK(32, 5),
    ]
    with pytest.raises(ValueError, match="one-permutation, k-hash, bottom-k"):
        scheme_named("simhash", 32)


@pytest.mark.parametrize(("k", "seed"), [(0, 1), (8, -1), (8, 2**64)])
def test_a_wrong_length_or_seed_is_refused(kind, k, seed):
    with pytest.raises(ValueError, match=r"k is|seed is"):
        kind(k, seed)


def test_hashes_needed_is_hoeffdings_bound():
    assert (hashes_needed(0.05, 0.01), hashes_needed(0.1, 0.05)) == (1060, 185)
    with pytest.raises(ValueError, match="between 0 and 1"):
        hashes_needed(5, 0.01)


def test_the_example_in_the_package_is_true():
    assert doctest.testmod(dupfinder.sketch) == (0, 3)


def test_the_examples_in_the_manual_are_true():
    manual = Path(__file__).parents[2] / "docs" / "sketch.md"
    outcome = doctest.testfile(str(manual), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
