"""A document as every reader hands it over: its text, and what else it holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import xxhash

from dupfinder.kinds.documents.text.decoding import clean
from dupfinder.kinds.documents.wording import Extra
from dupfinder.model.errors import Unreadable
from dupfinder.wording.problems import Problem
from dupfinder.wording.terms import Message

_EDITABLE = frozenset({"DOC", "DOCX", "ODT", "RTF", "XLS", "XLSX", "ODS", "PPT", "PPTX", "ODP"})
_EXPORTS = frozenset({"PDF", "EPUB", "MHT"})
_SHEETS = frozenset({"CSV", "XLS", "XLSX", "ODS"})
_DIGEST_MARK = "\0"

COLUMN_GAP = "   "  # sets a figure apart in its column; less may be the space after a sentence


# Where the text differs, it goes without saying that these do. They hold nothing to read.
FOLLOW_THE_TEXT = frozenset({Extra.PRECISION, Extra.RULES, Extra.SLIDES, Extra.ALTERNATIVES})

FoundExtras = Iterable[tuple[Extra, str]]


@dataclass(frozen=True, slots=True)
class Document:
    """Lines end in a line feed, and a tab separates the cells of a table's row."""

    format: str
    text: str
    # Each item is text to show, or the `digest_item` of something that is not text.
    extras: Mapping[Extra, tuple[str, ...]] = field(default_factory=dict)
    pages: int = 0
    guessed_from: bytes = b""  # the file's bytes, where their code page had to be guessed

    @property
    def master(self) -> bool:
        return self.format in _EDITABLE

    @property
    def editability(self) -> int:
        """2 for an office program's own file, 0 for an export, and 1 for plain text between."""
        return 2 if self.master else int(self.format not in _EXPORTS)

    @property
    def is_sheet(self) -> bool:
        return self.format in _SHEETS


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
