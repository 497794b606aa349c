"""Where white space carries meaning: a table's cells, aligned figures, and indented code."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dupfinder.documents.alignment import Match, partners
from dupfinder.documents.characters import Indices
from dupfinder.documents.document import Document
from dupfinder.documents.tokens import Tokens

COLUMN_GAP = "   "  # less may be the space after a sentence
_PDF_SLACK = 3  # of a page's 200 columns; two exports of one table differ by about so much
_PROBE = 20_000  # characters that are looked at to tell code from prose
_CODE_SHARE = 0.3  # of lines; prose in which a line ends in a colon or bracket stays far below
_CODE_LINE = re.compile(
    r"\w\(|\w\[| [-+:]?==? |^\s*[\w.$-]+=|[{}]\s*$|\);\s*$|^\s*[\w\"'-]+:(\s*|\s+\S+\s*)$|^#[!a-z]"
    r"|^\s*(def|class|if|elif|else|for|while|try|except|with)\b.*:\s*$|^\s*</?\w+[^>]*>"
    r"|^\s*(return|import|pass|break|continue|fi|done|end)\b[^,.]{0,30}$|^\s+[-*] "
)
_LINE_START = re.compile(r"^([ \t]*)(?=\S)", re.MULTILINE)
_EMPTY_CELL = re.compile(r"\S *\t *(?:\t|$)|^ *\t[^\n]*\S *\t", re.MULTILINE)
_ALIGNED = re.compile(COLUMN_GAP + r"(?=[^\s\w]{0,2}\d|[xX✓✔](?!\S))")
_LETTER = re.compile(r"[^\W\d]{2}")

Places = dict[int, int]  # a character's offset to its column or indentation


class Displaced(NamedTuple):
    tokens: Indices  # those of the first text that the second has in another place, sorted
    note: str = ""  # empty where the layouts agree


_NOTHING = Displaced(np.zeros(0, np.intp))


def displaced(
    documents: tuple[Document, Document], tokens: tuple[Tokens, Tokens], matches: list[Match]
) -> Displaced:
    """Compare the places of the tokens that two texts share."""
    texts = tokens[0].text, tokens[1].text
    formats = {document.format for document in documents}

    def differing(ours: Places, theirs: Places, note: str, slack: int = 0) -> Displaced:
        found = _differing(tokens, matches, ours, theirs, slack)
        return Displaced(found, note) if len(found) else _NOTHING

    found = _NOTHING
    if formats == {"text"} and any(map(is_code, texts)):
        found = differing(*map(_indents, texts), note="indented or broken into lines otherwise")
    cells = [_cells(text, doc.is_sheet) for text, doc in zip(texts, documents, strict=True)]
    if not found.note and (all(cells) or all(document.is_sheet for document in documents)):
        found = differing(*cells, note="values stand in other columns")
    aligned = [_aligned(text) for text in texts]
    comparable = formats == {"PDF"} or "PDF" not in formats
    if not found.note and comparable and (all(aligned) or formats == {"PDF"}):
        slack = _PDF_SLACK if "PDF" in formats else 0
        found = differing(*aligned, note="figures stand in other columns", slack=slack)
    if not found.note and _is_unconfirmed(texts, cells, aligned, comparable):
        return _NOTHING._replace(note="the columns could not be compared")
    return found


def has_layout(document: Document) -> bool:
    """Whether something would be lost by running the text together."""
    text = document.text
    return bool(_cells(text, document.is_sheet) or _aligned(text)) or (
        document.format == "text" and is_code(text)
    )


def is_code(text: str) -> bool:
    lines = [line[:200] for line in text[:_PROBE].split("\n") if line.strip()]
    if len(lines) < 2:
        return False
    hits = sum(1 for line in lines if _CODE_LINE.search(line))
    return hits >= _CODE_SHARE * len(lines) or "\n```" in text


def _is_unconfirmed(
    texts: tuple[str, str], cells: list[Places], aligned: list[Places], comparable: bool
) -> bool:
    """Whether a figure could stand in another column without our seeing it.

    In a full table the order of the values settles their cells. With empty cells it does not.
    """
    if all(aligned) and not comparable:
        return True
    return any(cells) and not all(cells) and bool(_EMPTY_CELL.search(texts[bool(cells[1])]))


def _differing(
    tokens: tuple[Tokens, Tokens], matches: list[Match], ours: Places, theirs: Places, slack: int
) -> Indices:
    if not ours and not theirs:
        return _NOTHING.tokens
    there = partners(matches, len(tokens[0]))
    here = np.flatnonzero(there >= 0)
    places, other_places = _by_token(tokens[0], ours)[here], _by_token(tokens[1], theirs)
    unequal = np.abs(places - other_places[there[here]]) > slack
    # An excerpt may begin in the middle of a line.
    return here[unequal & ((here == 0) == (there[here] == 0))]


def _by_token(tokens: Tokens, places: Places) -> Indices:
    values = np.full(len(tokens) + 1, -100, np.intp)
    values[np.searchsorted(tokens.starts, list(places))] = list(places.values())
    return values


def _indents(text: str) -> Places:
    # A tab is not so many spaces: in a makefile, only the tab works.
    return {
        found.end(): len(found[1]) + 1000 * found[1].count("\t")
        for found in _LINE_START.finditer(text)
    }


def _cells(text: str, is_sheet: bool) -> Places:
    places: Places = {}
    for offset, line in _lines_with("\t", text):
        if not is_sheet and "\t" not in line.lstrip() and _LETTER.search(line):
            continue  # an indented paragraph
        column = 0
        for cell in line.split("\t"):
            if cell.strip():
                places[offset] = column
            offset, column = offset + len(cell) + 1, column + 1
    return places


def _aligned(text: str) -> Places:
    places: Places = {}
    for offset, line in _lines_with(COLUMN_GAP, text):
        indent = len(line) - len(line.lstrip()) if _LETTER.search(line) else 0
        for found in _ALIGNED.finditer(line, indent):
            places[offset + found.end()] = found.end()
    return places


def _lines_with(mark: str, text: str) -> Iterator[tuple[int, str]]:
    end = 0
    while (found := text.find(mark, end)) >= 0:
        start = text.rfind("\n", 0, found) + 1
        end = text.find("\n", found) % (len(text) + 1)
        yield start, text[start:end]
