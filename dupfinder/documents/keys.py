"""What the index gets of a text beside its bands: keys for twins, and hints for excerpts."""

import math

import numpy as np
import xxhash

from dupfinder.documents.characters import Hashes, distinct, runs
from dupfinder.documents.code_pages import other_readings
from dupfinder.documents.decoding import as_bytes
from dupfinder.documents.document import Document
from dupfinder.documents.shingles import SHINGLE_WORDS

# Unrelated texts share runs of three words by the dozen, and now and then one of eight.
_PASSAGE_WORDS = 12
_NOTE_WORDS = 60  # up to this length, a text also gets hints of shorter passages
_NOTE_PASSAGE_WORDS = 4
_STEP = np.uint64(0xD6E8FEB86659FD93)  # any odd number with well-mixed bits
_FEWEST_HINTS = 48  # a fifth of a text then holds two of them 99 times in 100
_MOST_HINTS = 192  # with the bands, this fills the 4 kB that the cache has for a text
_WORDS_FOR_FEWEST = 1500  # longer texts get more hints, by the root of their length
_IGNORED = b" \t\n-"  # what wrapping and hyphenation add


def text_key(text: str) -> int:
    """Equal for all copies of one text, and for few others."""
    data = as_bytes(text)
    return xxhash.xxh3_64_intdigest(data.translate(None, _IGNORED))


def twin_keys(document: Document) -> list[int]:
    """Keys that put a true twin first among many forms of one template."""
    keys = [text_key(document.text)]
    # This one tells apart what the first cannot: signs, columns, form fields and attachments.
    exact = xxhash.xxh3_64(as_bytes(document.text.strip()), 1)
    for items in document.extras.values():
        exact.update(as_bytes("\n".join(items)))
    return list(dict.fromkeys([*keys, exact.intdigest(), *map(text_key, other_readings(document))]))


def excerpt_hints(words: Hashes, shingles: Hashes) -> Hashes:
    """The smallest hashes of the text's passages: those inside an excerpt are its smallest too."""
    wanted = int(_FEWEST_HINTS * math.sqrt(max(1.0, len(words) / _WORDS_FOR_FEWEST)))
    hints = _smallest(_passages(shingles), min(wanted, _MOST_HINTS))
    if len(words) <= _NOTE_WORDS:
        return np.concatenate((hints, distinct(runs(words, _NOTE_PASSAGE_WORDS))))
    return hints


def _passages(shingles: Hashes) -> Hashes:
    count = max(0, len(shingles) - _PASSAGE_WORDS + SHINGLE_WORDS)
    passages = shingles[:count].copy()
    for place in range(SHINGLE_WORDS, _PASSAGE_WORDS, SHINGLE_WORDS):
        passages *= _STEP
        passages += shingles[place : place + count]
    return passages


def _smallest(hashes: Hashes, count: int) -> Hashes:
    if len(hashes) > 2 * count:
        # Sorting a few is enough, unless the text repeats itself.
        few = distinct(hashes[hashes < np.uint64((1 << 64) // len(hashes) * 2 * count)])
        if len(few) >= count:
            return few[:count]
    return distinct(hashes)[:count].copy()
