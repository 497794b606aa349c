"""A document as every reader hands it over: its text, and what else it holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple

import xxhash

from dupfinder.kinds.documents.text.decoding import clean, invisible_characters
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.model.errors import Unreadable
from dupfinder.wording.problems import Problem
from dupfinder.wording.terms import Message

_OFFICE = frozenset({"DOC", "DOCX", "ODT", "RTF", "XLS", "XLSX", "ODS", "PPT", "PPTX", "ODP"})
_EXPORTS = frozenset({"PDF", "EPUB", "MHT"})
_PLAIN = frozenset({"text", "CSV"})
_OLD_BINARY = frozenset({"DOC", "XLS", "PPT", "MSG"})
_SHEETS = frozenset({"CSV", "XLS", "XLSX", "ODS"})
_DIGEST_MARK = "\0"

COLUMN_GAP = "   "  # sets a figure apart in its column; less may be the space after a sentence


# Where the text differs, it goes without saying that these do. They hold nothing to read.
FOLLOW_THE_TEXT = frozenset({Extra.PRECISION, Extra.RULES, Extra.ALTERNATIVES})

FoundExtras = Iterable[tuple[Extra, str]]


class FormatRank(IntEnum):
    """How good a keeper a format makes, the best last."""

    PLAIN = 0  # bare text, which is often a dump of one of the others
    EXPORT = 1
    SOURCE = 2  # a web page, a mail or a notebook
    OFFICE = 3  # an office program's own file


class Typesetting(NamedTuple):
    """What printing a document adds to its text, or moves within it."""

    lists: bool = False  # bullets or numbers
    capitals: bool = False  # text that is shown in capitals
    page_numbers: bool = False
    title_page: bool = False  # the first page has headers and footers of its own, or none
    footnotes: int = 0  # each adds its number, in the body and before the note
    floats: tuple[str, ...] = ()  # passages printed out of order: footnotes and text boxes


@dataclass(frozen=True, slots=True)
class Document:
    """One file's content. Lines end in a line feed, and a tab separates the cells of a row."""

    format: str
    text: str
    # Each item is text to show, or the `digest_item` of something that is not text.
    extras: Mapping[Extra, tuple[str, ...]] = field(default_factory=dict)
    pages: int = 0
    typesetting: Typesetting = Typesetting()  # noqa: RUF009 (a named tuple is immutable)
    pictures: tuple[bytes, ...] = ()  # as they are stored, to check against those of an export
    is_scan: bool = False  # a PDF whose pages are mostly pictures
    is_stamped_scan: bool = False  # and whose text is no more than a stamp or a caption
    guessed_from: bytes = b""  # the file's bytes, where their code page had to be guessed
    # For `parts.account_for`: the parts that the reader has found on its way, and the bytes or
    # the markup in which to look for others.
    inner_parts: tuple[tuple[InnerPart, str], ...] = ()
    source: bytes = b""

    @property
    def master(self) -> bool:
        return self.format in _OFFICE

    @property
    def rank(self) -> FormatRank:
        if self.format in _OFFICE:
            return FormatRank.OFFICE
        if self.format in _EXPORTS:
            return FormatRank.EXPORT
        return FormatRank.PLAIN if self.format in _PLAIN else FormatRank.SOURCE

    @property
    def is_sheet(self) -> bool:
        return self.format in _SHEETS

    @property
    def is_old_binary(self) -> bool:
        """Whether only a part of what the format can hold is read."""
        return self.format in _OLD_BINARY

    @property
    def is_pdf(self) -> bool:
        return self.format == "PDF"


def normalise(document: Document, thorough: bool = True) -> Document:
    """Return the document with its text cleaned, and a record of the spaces that this changed."""
    text = clean(document.text)
    if text is document.text:
        return document
    parts = document.inner_parts
    if thorough and (invisible := invisible_characters(document.text.removeprefix("\ufeff"))):
        parts += ((InnerPart.SPECIAL_SPACES, invisible),)
    return replace(document, text=text, inner_parts=parts)


def group_extras(found: FoundExtras) -> dict[Extra, tuple[str, ...]]:
    """Group the items by kind, keeping their order and dropping the blank ones."""
    extras: dict[Extra, list[str]] = {}
    for kind, item in found:
        if words := (item if item.isascii() else clean(item)).split():
            extras.setdefault(kind, []).append(" ".join(words))
    return {kind: tuple(items) for kind, items in extras.items()}


def digest_item(data: bytes) -> str:
    return unshown(xxhash.xxh3_128_hexdigest(data))


def unshown(item: str) -> str:
    """Tag an item as one that is compared but left out of the preview."""
    return _DIGEST_MARK + item


def is_digest(item: str) -> bool:
    return _DIGEST_MARK in item


def locked() -> Unreadable:
    return Unreadable(Problem.LOCKED)


def damaged(detail: Message) -> Unreadable:
    return Unreadable(Problem.DAMAGED.of(detail=detail))
