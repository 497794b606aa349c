"""Seeded, so they never flicker. Most tolerances are four standard errors of the measurement."""

import numpy as np
import pytest

from dupfinder.sketch import Banding, BottomK, KHash, LSHIndex, OnePermutation, hashes_needed
from tests.sketch.pairs import overlapping, signed_pairs

K = 128
TRIALS = 600
# Of a variance measured on so many trials, relative to it.
VARIANCE_TOLERANCE = 4 * (2 / TRIALS) ** 0.5


def estimates(scheme, union, jaccard, trials=TRIALS):
    return np.array([a.jaccard(b) for a, b in signed_pairs(scheme, union, jaccard, trials)])


def assert_centred_on(expected, measured):
    assert abs(np.mean(measured) - expected) <= 4 * np.std(measured) / len(measured) ** 0.5 + 1e-12


@pytest.mark.parametrize(("union", "jaccard"), [(2, 0.5), (10, 0.3), (150, 0.8), (2000, 0.1)])
def test_the_estimate_is_unbiased_on_consecutive_integers(kind, union, jaccard):
    assert_centred_on(jaccard, estimates(kind(K), union, jaccard))


@pytest.mark.parametrize("union", [5, 400])
def test_the_estimate_for_one_pair_of_word_sets_is_unbiased_over_seeds(kind, union):
    words = [f"word {n}" for n in range(union)]
    part = words[: union * 2 // 5]
    schemes = (kind(32, seed) for seed in range(200))
    assert_centred_on(0.4, [s.sign(words).jaccard(s.sign(part)) for s in schemes])


@pytest.mark.parametrize("jaccard", [0.2, 0.6])
def test_the_variance_on_large_sets_is_that_of_k_coin_tosses(kind, jaccard):
    variance = estimates(kind(K), 2500, jaccard).var()
    assert variance == pytest.approx(jaccard * (1 - jaccard) / K, rel=VARIANCE_TOLERANCE)


@pytest.mark.parametrize("union", [10, 100])
def test_small_sets_have_hardly_more_variance(kind, union):
    # In a tiny set, two elements that fall into one slot make a rare but large error. That adds
    # about a tenth to one-permutation's variance, and takes more trials to measure.
    assert estimates(kind(K), union, 0.6, 4 * TRIALS).var() < 1.25 * 0.6 * 0.4 / K


@pytest.mark.parametrize(("scheme", "union"), [(KHash(K), 200), (BottomK(K), 200)], ids=repr)
def test_the_standard_error_is_the_spread_of_the_estimates(scheme, union):
    stated = [a.standard_error(b) for a, b in signed_pairs(scheme, union, 0.5, 50)]
    spread = estimates(scheme, union, 0.5).std()
    assert np.mean(stated) == pytest.approx(spread, rel=VARIANCE_TOLERANCE / 2)


def test_hashes_needed_keeps_its_promise(kind):
    errors = estimates(kind(hashes_needed(0.1, 0.05)), 1000, 0.5) - 0.5
    assert np.mean(abs(errors) > 0.1) < 0.05


def test_the_cardinality_is_unbiased_and_as_close_as_stated():
    counts = [BottomK(K, seed).sign(np.arange(5000)).cardinality() for seed in range(TRIALS)]
    assert_centred_on(5000, counts)
    assert np.std(counts) / 5000 == pytest.approx((K - 2) ** -0.5, rel=VARIANCE_TOLERANCE / 2)


@pytest.mark.parametrize("bits", [1, 4])
@pytest.mark.parametrize(("union", "jaccard"), [(2, 0.0), (10, 0.3), (400, 0.7)])
def test_the_b_bit_estimate_is_corrected_for_chance(slotted, bits, union, jaccard):
    pairs = signed_pairs(slotted(K), union, jaccard, 2 * TRIALS)
    pairs = [(a.low_bits(bits), b.low_bits(bits)) for a, b in pairs]
    measured = [a.jaccard(b) for a, b in pairs]
    assert_centred_on(jaccard, measured)
    stated = np.mean([a.standard_error(b) for a, b in pairs[:50]])
    assert np.std(measured) == pytest.approx(stated, rel=VARIANCE_TOLERANCE / 2)


@pytest.mark.parametrize("union", [10, 400])
@pytest.mark.parametrize("jaccard", [0.2, 0.4, 0.6])
def test_the_recall_of_the_index_follows_the_curve(kind, union, jaccard):
    index = LSHIndex(kind(K), banding=Banding(32, 4))
    pairs = signed_pairs(index.scheme, union, jaccard, TRIALS)
    for number, (first, _) in enumerate(pairs):
        index.insert(number, first)
    answers = [index.query(second) for _, second in pairs]
    assert all(answer in ([], [number]) for number, answer in enumerate(answers))
    chance = index.banding.chance(jaccard)
    # Bottom-k's bands rest on one sample of the set, which flattens its curve a little.
    tolerance = 4 * (chance * (1 - chance) / TRIALS) ** 0.5 + (0.02 if kind is BottomK else 0)
    assert np.mean([bool(answer) for answer in answers]) == pytest.approx(chance, abs=tolerance)


def test_bottom_k_proposes_a_set_inside_a_larger_one_nearly_as_often():
    schemes = (BottomK(K, seed) for seed in range(200))
    signed = ((s.sign(np.arange(600)), s.sign(np.arange(1000))) for s in schemes)
    assert np.mean([a.band_agreement(b, Banding(32, 4)).any() for a, b in signed]) > 0.92


def test_a_long_signature_of_a_tiny_set_is_accurate():
    scheme = OnePermutation(hashes_needed(0.01, 0.01))
    first, second = map(scheme.sign, overlapping(4, 0.5))
    assert first.jaccard(second) == pytest.approx(0.5, abs=0.01)
