"""The fingerprint of a very long plain text, such as a log, taken a piece at a time.

Read whole, it would need eighteen times its size in memory. The pieces' signatures merge into that
of the whole, but for the two shingles at each seam.
"""

from collections.abc import Iterator

import numpy as np

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.features.keys import MOST_HINTS, excerpt_hints
from dupfinder.kinds.documents.features.shingles import shingles_of, words_of
from dupfinder.kinds.documents.formats.reading import read_document
from dupfinder.kinds.documents.sniff import HEAD_BYTES, FormatFamily, family_of, wide_encoding
from dupfinder.kinds.documents.text.characters import distinct
from dupfinder.kinds.documents.text.decoding import clean
from dupfinder.kinds.documents.text.wrapping import dehyphenate
from dupfinder.kinds.protocol import Fingerprint
from dupfinder.model import Traits
from dupfinder.sketch import Banding, Scheme

LONG_BYTES = 8 << 20
PIECE_BYTES = 1 << 20
_MARKUP_STARTS = (b"{", b"<")  # of a notebook or a page, which only its end shows to be one


def fingerprint_in_pieces(data: bytes, scheme: Scheme, banding: Banding) -> Fingerprint | None:
    """Return None unless it is a text or a table in UTF-8. Raises `Unreadable`."""
    if not (format := _plain_format(data)):
        return None
    signature, hints, count = scheme.sign(np.zeros(0, np.uint64)), np.zeros(0, np.uint64), 0
    for piece in _pieces(data):
        try:
            (words,) = words_of([dehyphenate(clean(piece.decode()))])
        except UnicodeDecodeError:
            return None
        shingles, count = shingles_of(words), count + len(words)
        signature = signature.merge(scheme.sign(shingles))
        found = excerpt_hints([words], shingles, np.array([0, len(shingles)]))
        hints = distinct(np.concatenate([hints, *found]))[:MOST_HINTS]
    (bands,) = scheme.band_keys(signature.values[None], banding)
    return Fingerprint(Traits(format, count), bands[bands != 0], hints)


def _plain_format(data: bytes) -> str | None:
    head = data[:HEAD_BYTES]
    if family_of(head) is not FormatFamily.TEXT or wide_encoding(head):
        return None
    if head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(_MARKUP_STARTS):
        return None
    start = read_document(next(_pieces(data)), thorough=False)
    return start.format if isinstance(start, Document) and start.format in ("text", "CSV") else None


def _pieces(data: bytes) -> Iterator[bytes]:
    """Cut it at the ends of lines."""
    start = 0
    while start < len(data):
        end = data.find(b"\n", start + PIECE_BYTES) + 1 or len(data)
        yield data[start:end]
        start = end
