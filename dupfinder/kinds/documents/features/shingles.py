"""Text to words and shingles, with no regard to case, punctuation or wrapping."""

import re
import sys
from collections.abc import Iterator, Sequence
from itertools import accumulate
from threading import Lock
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from dupfinder.kinds.documents.text import characters
from dupfinder.kinds.documents.text.characters import BLOCK, IDEOGRAPH, LETTER, UNSPACED, SpanBlock
from dupfinder.sketch.hashing import Hashes

SHINGLE_WORDS = 3
# Thai and its like are cut after one pair of letters in this many, which makes pieces about as
# long as their words. Shingles of three single letters would be shared by any two long texts.
_UNSPACED_WORD = 4
_CACHED_BYTES = 32 << 20
_OVERHEAD_BYTES = 1000  # of the objects around a cached text

_ALPHABET = characters.Alphabet(folded=True)
_UNSPACED_CLASS = f"[{characters.UNSPACED_RANGES}]"
_UNSPACED_GAP = re.compile(rf"({_UNSPACED_CLASS})\s+(?={_UNSPACED_CLASS})")


def words_of(texts: Sequence[str]) -> list[Hashes]:
    """Return the hash of each word of each text. Short texts share the cost of one pass."""
    words: list[Hashes] = []
    for batch in _batches(texts):
        words += _words_of_batch(batch)
    return words


def shingles_of(words: Hashes) -> Hashes:
    """Return the shingles in order, with repeats. A text of one or two words is one shingle."""
    return characters.runs(words, max(1, min(SHINGLE_WORDS, len(words))))


def shingles_of_many(words: Sequence[Hashes]) -> list[Hashes]:
    """`shingles_of` each text, in one pass."""
    together, start, found = characters.runs(np.concatenate(words), SHINGLE_WORDS), 0, []
    for one in words:
        count = len(one) - SHINGLE_WORDS + 1
        found.append(together[start : start + count] if count > 0 else shingles_of(one))
        start += len(one)
    return found


class ShingledText(NamedTuple):
    text: str
    words: Hashes
    shingles: Hashes  # in order
    distinct: Hashes  # sorted


def _size_of(one: ShingledText) -> int:
    return sys.getsizeof(one.text) + 3 * one.words.nbytes + _OVERHEAD_BYTES


@cached(LRUCache(_CACHED_BYTES, _size_of), lock=Lock())
def shingled(text: str) -> ShingledText:
    """Take one text apart. The last ones are kept, since each is compared with several others."""
    (words,) = words_of([text])
    shingles = shingles_of(words)
    return ShingledText(text, words, shingles, characters.distinct(shingles))


def _batches(texts: Sequence[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    size = 0
    for text in texts:
        if batch and size + len(text) > BLOCK:
            yield batch
            batch, size = [], 0
        batch.append(text)
        size += len(text) + 1
    if batch:
        yield batch


def _words_of_batch(texts: list[str]) -> list[Hashes]:
    joined = "\n".join(texts)
    if len(joined) <= BLOCK:
        hashes, starts, _, classes = _words_of_block(joined)
        if joined.isascii() or not (classes == UNSPACED).any():
            edges = [*accumulate((len(text) + 1 for text in texts), initial=0)]
            cuts = starts.searchsorted(edges).tolist()
            return [hashes[cuts[n] : cuts[n + 1]] for n in range(len(texts))]
    return [_words_of_one(text) for text in texts]


def _words_of_one(text: str) -> Hashes:
    # A space between unspaced letters may be a wrapped line, even in the middle of a word.
    if not text.isascii():
        text = _UNSPACED_GAP.sub(r"\1", text)
    blocks = characters.split_in_blocks(text, _words_of_block)
    return np.concatenate([block.hashes for _, block in blocks])


def _words_of_block(text: str) -> SpanBlock:
    values = _ALPHABET.values(text)
    classes = values.astype(np.uint8)
    inside = classes >= LETTER
    if classes.max(initial=0) < UNSPACED:
        padded = np.zeros(len(inside) + 2, np.bool_)
        padded[1:-1] = inside
        (edges,) = (padded[1:] != padded[:-1]).nonzero()
        starts, ends = edges[::2].copy(), edges[1::2].copy()
    else:
        unspaced = classes == UNSPACED
        spaced = inside & ~unspaced & (classes != IDEOGRAPH)
        joined = spaced[:-1] & spaced[1:]
        if unspaced.any():
            cut = characters.runs(values, 2) % np.uint64(_UNSPACED_WORD) == 0
            joined |= unspaced[:-1] & unspaced[1:] & ~cut
        starts, ends = characters.spans(inside, joined)
    return SpanBlock(characters.hash_spans(values, starts, ends), starts, ends, classes[starts])
