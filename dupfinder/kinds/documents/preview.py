"""A document's text, and two texts lined up, for the window. Call these in a worker process."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dupfinder.files.digests import read_file
from dupfinder.kinds.documents.compare.alignment import align
from dupfinder.kinds.documents.compare.export_text import is_list_marker
from dupfinder.kinds.documents.compare.layout import find_displaced
from dupfinder.kinds.documents.document import FOLLOW_THE_TEXT, Document, is_digest
from dupfinder.kinds.documents.formats.reading import read_document
from dupfinder.kinds.documents.text.tokens import Tokens, tokens_of
from dupfinder.kinds.documents.wording import DocumentProblem
from dupfinder.kinds.protocol import Declined
from dupfinder.model import Kind
from dupfinder.model.errors import Unreadable
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import number

_DIGIT = re.compile(r"\d")
_ESCAPE = re.compile("[\ud800-\udfff]")
_LINE_END_HYPHEN = re.compile(r"(?<=[^\W\d])- *\n *(?=[^\W\d])")


class DiffPiece(NamedTuple):
    """One stretch of both texts. Joined, the pieces give each text with its line breaks."""

    first: str
    second: str
    changed: bool
    figure: bool  # it is changed, and holds digits


def read_text(path: str) -> str:
    """Return the body, then comments and the like under headings. Raises `Unreadable`."""
    return _shown(_document(path))


def diff_files(first_path: str, second_path: str) -> list[DiffPiece]:
    """Return the texts of `read_text`, cut into what they share and what differs."""
    documents = _document(first_path), _document(second_path)
    first, second = (tokens_of(_shown(document)) for document in documents)
    pieces: list[DiffPiece] = []
    here = there = 0
    for start, end, other_start, other_end in _shared(documents, first, second):
        pieces += _between(first.text[here:start], second.text[there:other_start])
        here, there = end, other_end
        pieces.append(
            DiffPiece(first.text[start:end], second.text[other_start:there], False, False)
        )
    pieces += _between(first.text[here:], second.text[there:])
    for side, (export, source) in enumerate((documents, documents[::-1])):
        if export.is_pdf and source.typesetting.lists:
            pieces = [*_with_list_markers_unchanged(pieces, side)]
    return pieces


def _with_list_markers_unchanged(pieces: list[DiffPiece], side: int) -> Iterator[DiffPiece]:
    """Clear the bullets and list numbers with which the PDF on this side begins its lines."""
    opens_line = True
    for piece in pieces:
        shown, other = (piece.second, piece.first) if side else (piece.first, piece.second)
        is_marker = piece.changed and opens_line and not other and is_list_marker(shown)
        yield piece._replace(changed=False, figure=False) if is_marker else piece
        if text := shown.rstrip(" "):
            opens_line = text.endswith("\n")


def _document(path: str) -> Document:
    document = read_document(read_file(path))
    if document == Declined(Kind.PICTURE):
        raise Unreadable(DocumentProblem.ONLY_PICTURES)
    if isinstance(document, Declined):
        raise Unreadable(DocumentProblem.UNKNOWN_FORMAT)
    return document


def _shown(document: Document) -> str:
    sections = [document.text]
    for kind, items in document.extras.items():
        if kind in FOLLOW_THE_TEXT:
            continue
        lines = [item for item in items if not is_digest(item)]
        count = f": {number(len(items))}" if len(lines) < len(items) else ""
        name = localised(kind)
        sections.append("\n".join([f"[{name[:1].upper()}{name[1:]}{count}]", *lines]))
    return _ESCAPE.sub("\ufffd", "\n\n".join(sections))


def _shared(
    documents: tuple[Document, Document], first: Tokens, second: Tokens
) -> Iterator[tuple[int, int, int, int]]:
    """Yield the common stretches as ranges of characters, without displaced tokens."""
    matches = align(first.hashes, second.hashes)
    moved = find_displaced(documents, (first, second), matches).tokens
    for here, there, size in matches:
        shift, start = there - here, here
        breaks = moved[moved.searchsorted(here) : moved.searchsorted(here + size)].tolist()
        for end in [*breaks, here + size]:
            if end > start:
                yield (
                    int(first.starts[start]),
                    int(first.ends[end - 1]),
                    int(second.starts[start + shift]),
                    int(second.ends[end - 1 + shift]),
                )
            start = end + 1


def _between(first: str, second: str) -> list[DiffPiece]:
    """Return what lies between two common stretches, leaving the space around it unmarked."""
    ours, theirs = first.strip(), second.strip()
    if (not ours and not theirs) or _is_hyphenation(first, second):
        return [DiffPiece(first, second, False, False)] if first or second else []
    lead, other_lead = len(first) - len(first.lstrip()), len(second) - len(second.lstrip())
    return [
        *_between(first[:lead], second[:other_lead]),
        DiffPiece(ours, theirs, True, bool(_DIGIT.search(ours) or _DIGIT.search(theirs))),
        *_between(first[lead + len(ours) :], second[other_lead + len(theirs) :]),
    ]


def _is_hyphenation(first: str, second: str) -> bool:
    ours, theirs = (_LINE_END_HYPHEN.sub("", text).strip() for text in (first, second))
    return ours == theirs and first.strip() != second.strip()
