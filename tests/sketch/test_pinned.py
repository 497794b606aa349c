"""Signatures and keys are stored, here and by users. A failure here means that theirs go stale."""

import numpy as np
import pytest
from xxhash import xxh3_64_hexdigest

from dupfinder.sketch import Banding, OnePermutation, scheme_named
from dupfinder.sketch.hashing import mix

# Digests of the signatures, of their keys in bands of four rows, and in bands of one.
PINNED = {
    "one-permutation": ("37568f1db5a50b50", "fc01c63d9715d68d", "eba61f049b48167b"),
    "k-hash": ("ad4d70b4951efd53", "d929cf94e041f10f", "2be20ce754495f3f"),
    "bottom-k": ("ea15a51dacee2ba6", "73932296b7b05d10", "8ad317b6a5057eac"),
}


@pytest.mark.parametrize("name", PINNED)
def test_signatures_and_keys_never_change(name):
    scheme = scheme_named(name, 128)
    sets = ([f"word {n}" for n in range(size)] for size in (3, 40, 5000))
    rows = np.stack([scheme.sign(words).values for words in sets])
    arrays = rows, scheme.band_keys(rows, Banding(32, 4)), scheme.band_keys(rows, Banding(128, 1))
    assert tuple(xxh3_64_hexdigest(a.astype("<u8").tobytes()) for a in arrays) == PINNED[name]


def test_the_b_bit_form_never_changes():
    signature = OnePermutation(32, seed=7).sign(range(100))
    assert signature.low_bits(2).packed.hex() == "a474064cc86831e9"


def test_the_mixer_is_that_of_splitmix64():
    assert mix(np.array([0x9E3779B97F4A7C15], np.uint64)).tolist() == [0xE220A8397B1DCDAF]
