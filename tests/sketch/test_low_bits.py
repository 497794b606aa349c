import pytest

from dupfinder.sketch import BottomK, KHash, LowBits, OnePermutation


@pytest.mark.parametrize(("bits", "size"), [(1, 13), (3, 38), (64, 800)])
def test_it_takes_b_bits_a_slot_and_can_be_stored(slotted, bits, size):
    small = slotted(100).sign(range(500)).low_bits(bits)
    assert len(small.packed) == size
    assert LowBits(slotted(100), bits, small.packed).jaccard(small) == 1


def test_with_all_bits_it_is_the_plain_estimate(slotted):
    first, second = slotted().sign(range(500)), slotted().sign(range(200, 700))
    assert first.low_bits(64).jaccard(second.low_bits(64)) == pytest.approx(first.jaccard(second))


def test_empty_sets_match_nothing(slotted):
    empty = slotted().sign([]).low_bits(1)
    assert empty.jaccard(empty) == empty.jaccard(slotted().sign(["a"]).low_bits(1)) == 0


@pytest.mark.parametrize(
    ("scheme", "bits"), [(KHash(), 2), (KHash(seed=2), 1), (KHash(64), 1), (OnePermutation(), 1)]
)
def test_another_scheme_or_width_is_refused(scheme, bits):
    with pytest.raises(ValueError, match="do not go together"):
        KHash().sign(["a"]).low_bits(1).jaccard(scheme.sign(["a"]).low_bits(bits))


def test_a_full_signature_and_a_b_bit_one_are_not_compared():
    full = KHash().sign(["a"])
    for first, second in (full, full.low_bits(1)), (full.low_bits(1), full):
        with pytest.raises(TypeError, match="cannot be compared"):
            first.jaccard(second)


@pytest.mark.parametrize("bits", [0, 65])
def test_an_impossible_width_is_refused(bits):
    with pytest.raises(ValueError, match="1 to 64"):
        KHash().sign(["a"]).low_bits(bits)


def test_bottom_k_says_that_it_has_no_b_bit_form():
    with pytest.raises(TypeError, match="no slots"):
        BottomK().sign(["a"]).low_bits(1)
