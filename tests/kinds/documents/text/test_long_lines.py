"""Texts that are longer than the blocks in which they are split."""

import json
import random
from collections import Counter

import numpy as np
import pytest

from dupfinder.kinds.documents.compare import trimming
from dupfinder.kinds.documents.compare.trimming import drop_common_stretches
from dupfinder.kinds.documents.features.shingles import words_of
from dupfinder.kinds.documents.text.characters import BLOCK
from dupfinder.kinds.documents.text.tokens import tokens_of
from tests.kinds.documents.makers import prose, relation, verdict


def one_line(records):
    rng = random.Random(1)
    rows = [{"id": n, "sum": rng.randrange(-(10**6), 10**6) / 100} for n in range(records)]
    return json.dumps(rows, separators=(",", ":"))


def test_json_on_one_line_is_the_same_after_a_line_feed():
    text = one_line(9000)
    assert relation("\n" + text, text) == "same-content"


@pytest.mark.parametrize("alphabet", ["ab1-$.,:", "1,", "ab", "กขค雨a1"])
@pytest.mark.parametrize("shift", [1, 2, 3, 777, BLOCK - 1])
def test_tokens_and_words_do_not_depend_on_their_offset(alphabet, shift):
    text = "".join(random.Random(shift).choices(alphabet, k=3 * BLOCK))
    shifted = " " * shift + text
    assert np.array_equal(tokens_of(text).hashes, tokens_of(shifted).hashes)
    assert np.array_equal(*words_of([text, shifted]))


def test_only_the_differing_part_of_very_long_texts_is_tokenised():
    text = one_line(50_000)
    other = text.replace('0000,"sum"', '01,"sum"')
    assert max(map(len, drop_common_stretches(text, other))) < len(text) / 5
    assert verdict(text, other) == ("similar", "4 numbers differ")


def test_an_addition_to_a_very_long_text_is_counted():
    text = prose(200_000)
    assert verdict(text, f"{text} {prose(7, 1)}") == ("contained", "7 words only in the other")


@pytest.mark.parametrize("seed", range(10))
def test_dropping_common_stretches_drops_the_same_from_both(seed, monkeypatch):
    monkeypatch.setattr(trimming, "_LONG_TEXT", 0)
    rng = random.Random(seed)
    first = prose(500).replace("ab", "\n") * rng.choice([1, 9]) + prose(9000, seed) + "."
    second = first
    for _ in range(4):
        place = rng.randrange(1, len(second) - 5000)
        second = (
            second[:place]
            + prose(rng.choice([0, 1, 900]), 99)
            + second[place + rng.choice([1, 4000]) :]
        )
    ours, theirs = drop_common_stretches(first, second)
    assert len(ours) < len(first)
    assert Counter(first) - Counter(ours) == Counter(second) - Counter(theirs)
    assert ours != theirs
