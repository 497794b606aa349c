import numpy as np
import pytest

from dupfinder.sketch import Banding, KHash


def keys(scheme, elements, banding):
    return scheme.band_keys(scheme.sign(elements).values[None], banding)[0]


def test_the_curve():
    assert Banding(2, 3).chance(0.5) == 15 / 64
    assert (Banding(32, 4).chance(0), Banding(32, 4).chance(1)) == (0, 1)


@pytest.mark.parametrize(
    ("k", "threshold", "recall", "expected"),
    [
        (128, 0.6, 0.99, Banding(64, 2)),
        (128, 0.6, 0.98, Banding(32, 4)),
        (144, 0.6, 0.99, Banding(36, 4)),
        (128, 1.0, 0.99, Banding(1, 128)),
        (128, 0.01, 0.99, Banding(128, 1)),
        (127, 0.9, 0.99, Banding(127, 1)),
    ],
)
def test_the_strictest_cut_that_reaches_the_recall_is_chosen(k, threshold, recall, expected):
    assert Banding.for_threshold(k, threshold, recall) == expected


@pytest.mark.parametrize(("threshold", "recall"), [(0, 0.9), (60, 0.9), (0.6, 1), (0.6, 0)])
def test_an_impossible_threshold_or_recall_is_refused(threshold, recall):
    with pytest.raises(ValueError, match=r"threshold|recall"):
        Banding.for_threshold(128, threshold, recall)


def test_bands_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match="needs more"):
        keys(KHash(16), ["a"], Banding(5, 4))


@pytest.mark.parametrize("banding", [Banding(64, 1), Banding(16, 4), Banding(5, 7)])
def test_an_empty_set_has_no_keys(kind, banding):
    assert keys(kind(64), [], banding).tolist() == [0] * banding.bands


def test_with_one_row_a_key_depends_only_on_the_element(kind):
    def distinct(*elements):
        return set(keys(kind(256), elements, Banding(256, 1)).tolist()) - {0}

    assert len(distinct("a")) == 1
    assert distinct("a", "b", "c") == distinct("a") | distinct("b") | distinct("c")


def test_with_more_rows_each_band_has_keys_of_its_own(kind):
    assert len(set(keys(kind(128), ["a"], Banding(32, 4)).tolist()) - {0}) == 32


@pytest.mark.parametrize("banding", [Banding(512, 1), Banding(256, 2)])
def test_every_bit_of_the_keys_is_even(kind, banding):
    bits = np.unpackbits(keys(kind(512), np.arange(20_000), banding).view(np.uint8))
    assert abs(bits.reshape(-1, 64).mean(axis=0) - 0.5).max() < 0.13


def test_a_band_agrees_when_all_its_slots_do(slotted):
    first, second = slotted(128).sign(range(900)), slotted(128).sign(range(100, 1000))
    bands = first.band_agreement(second, Banding(32, 4))
    assert 0 < bands.sum() < 32
    assert np.array_equal(bands, first.agreement(second).reshape(32, 4).all(axis=1))
