"""What the index gets of a text beside its bands: keys for twins, and hints for excerpts."""

import math

import xxhash

from dupfinder.documents.characters import Hashes, distinct, runs
from dupfinder.documents.code_pages import other_readings
from dupfinder.documents.decoding import as_bytes
from dupfinder.documents.document import Document

_PASSAGE_WORDS = 7  # unrelated texts share runs of three words by the dozen, but not of seven
_FEWEST_HINTS = 48  # a fifth of a text then holds two of them 997 times in 1,000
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


def excerpt_hints(words: Hashes) -> Hashes:
    """The smallest hashes of the text's passages: those inside an excerpt are its smallest too."""
    wanted = int(_FEWEST_HINTS * math.sqrt(max(1.0, len(words) / _WORDS_FOR_FEWEST)))
    return distinct(runs(words, _PASSAGE_WORDS))[: min(wanted, _MOST_HINTS)].copy()
