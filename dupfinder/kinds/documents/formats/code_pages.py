"""Trying other code pages for a text that has too few accents to guess its encoding from."""

from collections.abc import Iterator

from dupfinder.kinds.documents.document import Document, normalise
from dupfinder.kinds.documents.formats import plain
from dupfinder.kinds.documents.text.decoding import beyond_ascii, readings

_SHORT_BYTES = 16_000  # a longer text is guessed right
_LONGEST_BYTES = 1 << 20  # reading a file in two dozen ways takes too long beyond this


def other_readings(document: Document) -> Iterator[str]:
    """Yield a short text as each common code page would decode it."""
    if len(document.guessed_from) <= _SHORT_BYTES:
        yield from (reading.text for reading in _readings(document))


def in_one_code_page(first: Document, second: Document) -> tuple[Document, Document]:
    """Return the pair, with a guessed text decoded anew if that gives the other's characters."""
    if first.guessed_from and second.guessed_from and first.guessed_from > second.guessed_from:
        second, first = in_one_code_page(second, first)
        return first, second
    if (reading := _reading_like(first, second)) is not None:
        return reading, second
    return first, _reading_like(second, first) or second


def _reading_like(document: Document, other: Document) -> Document | None:
    if not 0 < len(document.guessed_from) <= _LONGEST_BYTES or other.text.isascii():
        return None
    wanted = _special_characters(other.text)
    if _special_characters(document.text) == wanted:
        return document
    return next(
        (one for one in _readings(document) if _special_characters(one.text) == wanted), None
    )


def _special_characters(text: str) -> set[str]:
    return set(beyond_ascii(text))


def _readings(document: Document) -> Iterator[Document]:
    for text in dict.fromkeys(readings(document.guessed_from)) if document.guessed_from else ():
        yield normalise(plain.read_again(document, text))
