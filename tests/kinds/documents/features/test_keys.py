"""The hints that propose excerpts."""

import random

import pytest

from dupfinder.files.source import Source
from dupfinder.kinds.documents.matcher import DocumentMatcher
from dupfinder.kinds.protocol import Recipe
from dupfinder.model.options import DEFAULT_THRESHOLD, SCHEMES


def hints_of(*texts):
    matcher = DocumentMatcher(Recipe(SCHEMES[0], DEFAULT_THRESHOLD))
    prints = matcher.fingerprint(
        [Source.of_bytes("a.txt", " ".join(text).encode()) for text in texts]
    )
    return [found.hints.tolist() for found in prints]


def words(count, seed=1):
    rng = random.Random(seed)
    return [f"w{rng.randrange(10**6)}" for _ in range(count)]


def test_hints_do_not_depend_on_the_batch():
    texts = [words(count, count) for count in (700, 1, 11, 12, 13, 61, 9000, 2, 130)]
    texts[2:2] = [["..."], words(40) * 30]
    assert hints_of(*texts) == [hints_of(text)[0] for text in texts]


@pytest.mark.parametrize(("count", "hints"), [(61, 48), (1500, 48), (6000, 96), (50_000, 192)])
def test_a_longer_text_has_more_hints(count, hints):
    assert len(set(*hints_of(words(count)))) == hints


def test_a_text_that_repeats_itself_has_all_its_hints():
    assert len(set(*hints_of(words(70) * 20))) == 48
