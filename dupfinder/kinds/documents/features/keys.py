"""What the index gets of a text beside its bands: keys for twins, and hints for excerpts."""

import re
from collections.abc import Sequence

import numpy as np
import xxhash

from dupfinder.kinds.documents.document import Document, FormatRank
from dupfinder.kinds.documents.features.shingles import SHINGLE_WORDS
from dupfinder.kinds.documents.formats.code_pages import other_readings
from dupfinder.kinds.documents.formats.dates import regional_readings
from dupfinder.kinds.documents.text.characters import Positions, distinct, runs
from dupfinder.kinds.documents.text.decoding import as_bytes
from dupfinder.kinds.documents.wording import Extra
from dupfinder.sketch.hashing import Hashes

# Unrelated texts share runs of three words by the dozen, and now and then one of eight.
_PASSAGE_WORDS = 12
_NOTE_WORDS = 60  # up to this length, a text also gets hints of shorter passages
_NOTE_PASSAGE_WORDS = 4  # a short note has too few passages of the full length
_STEP = np.uint64(0xD6E8FEB86659FD93)  # any odd number with well-mixed bits
_FEWEST_HINTS = 48  # a fifth of a text then holds two of them 99 times in 100
MOST_HINTS = 192  # with the bands, this fills the 4 kB that the cache has for a text
_WORDS_FOR_FEWEST = 1500  # longer texts get more hints, by the root of their length
# So many bits of a hint give way to its text's number while a batch is sorted.
_OWNER_BITS, _HINT_BITS = np.uint64(20), np.uint64(44)
_SHORT_CHARACTERS = 1000  # a longer text shares enough shingles with its PDF
_LONGER_WORD = re.compile(r"[^\W\d_]{4,}")  # shorter ones may be list labels, as "iii" is
_IGNORED = b" \t\n-"  # what wrapping and hyphenation add


def text_key(text: str) -> int:
    """Hash a text without its white space and hyphens, so that wrapping makes no difference."""
    data = as_bytes(text)
    return xxhash.xxh3_64_intdigest(data.translate(None, _IGNORED))


def twin_keys(document: Document) -> list[int]:
    """Return keys that only copies share, which put a twin first among forms of one template."""
    keys = [text_key(document.text)]
    # This one tells apart what the first cannot: signs, columns, form fields and attachments.
    exact = xxhash.xxh3_64(as_bytes(document.text.strip()), 1)
    for items in document.extras.values():
        exact.update(as_bytes("\n".join(items)))
    keys.append(exact.intdigest())
    if document.guessed_from:
        keys += map(text_key, other_readings(document))
    if document.rank is not FormatRank.PLAIN and len(document.text) <= _SHORT_CHARACTERS:
        keys += _vocabulary_keys(document)
    if document.is_sheet:
        keys += dict.fromkeys(map(text_key, regional_readings(document)))
    return keys


def _vocabulary_keys(document: Document) -> list[int]:
    """Hash the set of a short text's longer words, with and without its headers and footers.

    Its PDF has the same set, though list numbers and a header may break most of its shingles.
    """
    margins = " ".join(document.extras.get(Extra.MARGINS, ()))
    texts = dict.fromkeys((document.text, f"{document.text} {margins}".removesuffix(" ")))
    vocabularies = (sorted(set(_LONGER_WORD.findall(text.casefold()))) for text in texts)
    return [
        xxhash.xxh3_64_intdigest(as_bytes(" ".join(words)), 2) for words in vocabularies if words
    ]


def excerpt_hints(words: Sequence[Hashes], shingles: Hashes, offsets: Positions) -> list[Hashes]:
    """Return a bottom-k sample of each text's passages, which an excerpt shares with its whole.

    A passage with one of the whole's smallest hashes has one of the excerpt's smallest too.
    The shingles of text n are `shingles[offsets[n] : offsets[n + 1]]`.
    """
    lengths = np.array([*map(len, words)])
    wanted = _FEWEST_HINTS * np.sqrt(np.maximum(1, lengths / _WORDS_FOR_FEWEST))
    found = _smallest(_passages(shingles), offsets, np.minimum(wanted, MOST_HINTS).astype(int))
    for n in np.flatnonzero(lengths <= _NOTE_WORDS).tolist():
        found[n] = np.concatenate((found[n], distinct(runs(words[n], _NOTE_PASSAGE_WORDS))))
    return found


def _passages(shingles: Hashes) -> Hashes:
    count = max(0, len(shingles) - _PASSAGE_WORDS + SHINGLE_WORDS)
    passages = shingles[:count].copy()
    for place in range(SHINGLE_WORDS, _PASSAGE_WORDS, SHINGLE_WORDS):
        passages *= _STEP
        passages += shingles[place : place + count]
    return passages


def _smallest(passages: Hashes, offsets: Positions, wanted: Positions) -> list[Hashes]:
    """Return the `wanted` smallest distinct hashes of each text, with one sort for the batch.

    Hashes are uniform, so a text of 1,000 passages that wants 48 keeps only those in the lowest
    9.6% of the range. These get the text's number as their top bits, and are sorted together.
    A text that repeats itself may have too few, and is then sorted whole.
    """
    ends = np.maximum(offsets[1:] - (_PASSAGE_WORDS - SHINGLE_WORDS), offsets[:-1])
    shares = np.minimum(1, 2 * wanted / np.maximum(1, ends - offsets[:-1]))
    limits = (shares * 2.0**_HINT_BITS).astype(np.uint64)
    passages >>= _OWNER_BITS
    places = np.flatnonzero(passages < limits.repeat(np.diff(offsets))[: len(passages)])
    owners = offsets.searchsorted(places, "right") - 1
    tagged = passages[places] | owners.astype(np.uint64) << _HINT_BITS
    few = distinct(tagged[places < ends[owners]])
    edges = (few >> _HINT_BITS).searchsorted(np.arange(len(offsets), dtype=np.uint64))
    few <<= _OWNER_BITS
    stops = np.minimum(edges[1:], edges[:-1] + wanted)
    found = [few[a:b] for a, b in zip(edges[:-1].tolist(), stops.tolist(), strict=True)]
    for n in np.flatnonzero((np.diff(edges) < wanted) & (shares < 1)).tolist():
        found[n] = distinct(passages[offsets[n] : ends[n]])[: wanted[n]] << _OWNER_BITS
    return found
