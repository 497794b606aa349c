"""Where white space carries meaning: a table's cells, aligned figures, and indented lines."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.documents.compare.alignment import MatchingBlock, partners
from dupfinder.kinds.documents.document import COLUMN_GAP, Document
from dupfinder.kinds.documents.text.characters import Positions
from dupfinder.kinds.documents.text.tokens import Tokens
from dupfinder.kinds.documents.wording import TextDifference

_PDF_SLACK = 3  # of a page's 200 columns; two exports of one table differ by about so much
_PROBE = 20_000  # characters that are looked at to tell code from prose
_CODE_SHARE = 0.3  # of lines; prose in which a line ends in a colon or bracket stays far below
_CODE_LINE = re.compile(
    r"\w\(|\w\[| [-+:]?==? |^\s*[\w.$-]+=|[{}]\s*$|\);\s*$|^\s*[\w\"'-]+:(\s*|\s+\S+\s*)$|^#[!a-z]"
    r"|^\s*(def|class|if|elif|else|for|while|try|except|with)\b.*:\s*$|^\s*</?\w+[^>]*>"
    r"|^\s*(return|import|pass|break|continue|fi|done|end)\b[^,.]{0,30}$|^\s+[-*] "
)
_LINE_START = re.compile(r"^([ \t]*+)(?=\S)", re.MULTILINE)
_INDENTED = re.compile(r"\n[ \t]++\S")
_EMPTY_CELL = re.compile(r"\S *\t *(?:\t|$)|^ *\t[^\n]*\S *\t", re.MULTILINE)
VALUE_CELL = re.compile(r"(?:^|\t) *(?:[^\s\w]{0,2} ?\d[^\t]{0,20}|\S|[Yy]es|[Nn]o) *(?:\t|$)")
_ALIGNED = re.compile(COLUMN_GAP + r"(?=[^\s\w]{0,2}\d|[xX✓✔](?!\S))")
_LETTER = re.compile(r"[^\W\d]{2}")
_TAB_WIDTH = 1000  # a tab is not so many spaces: in a makefile, only the tab works
_SHORT_LINE = 30  # characters on average, as in a list; an indent there opens no paragraph
_LINE_PROBE = 200  # characters of a line; the patterns are slow on a very long one
_NOWHERE = -100  # the column of a token that has none; further from any than the slack

Places = NDArray[np.int32]  # rows of a character's offset, and its column or indentation


class Displacement(NamedTuple):
    tokens: Positions  # those of the first text that the second has in another place, sorted
    difference: TextDifference | None = None  # None where the layouts agree


class _LayoutCheck(NamedTuple):
    places: list[Places]
    difference: TextDifference
    slack: int = 0


def find_displaced(
    documents: tuple[Document, Document],
    tokens: tuple[Tokens, Tokens],
    matches: list[MatchingBlock],
) -> Displacement:
    """Compare the places of the tokens that two texts share."""
    texts, nothing = (tokens[0].text, tokens[1].text), np.zeros(0, np.intp)
    if texts[0] == texts[1] or not matches:
        return Displacement(nothing)
    pdfs = sum(document.is_pdf for document in documents)
    sheets = [document.is_sheet for document in documents]
    cells = [_array(_cells(text, is_sheet)) for text, is_sheet in zip(texts, sheets, strict=True)]
    aligned = [_array(_aligned(text)) for text in texts]
    has_cells, has_aligned = ([len(one) > 0 for one in both] for both in (cells, aligned))
    checks = []
    if not pdfs and not any(sheets) and (indents := _meaningful_indents(documents, texts)):
        checks.append(_LayoutCheck(indents, TextDifference.INDENTATION))
    if all(has_cells) or all(sheets):
        checks.append(_LayoutCheck(cells, TextDifference.CELLS))
    if pdfs == 2 or (all(has_aligned) and not pdfs):
        checks.append(_LayoutCheck(aligned, TextDifference.ALIGNMENT, _PDF_SLACK if pdfs else 0))
    for check in checks:
        if len(found := _differing(tokens, matches, check)):
            return Displacement(found, check.difference)
    if sum(has_cells) == 1 and has_open_columns(texts[has_cells[1]]):
        return Displacement(nothing, TextDifference.COLUMNS_UNKNOWN)
    return Displacement(nothing)


def has_open_columns(text: str) -> bool:
    """Whether a row has an empty cell beside a figure or a tick, which might stand in either."""
    rows = (row for _, row in _lines_with("\t", text))
    return any(_EMPTY_CELL.search(row) and VALUE_CELL.search(row) for row in rows)


def has_aligned_figures(text: str) -> bool:
    return any(_aligned(text))


def has_layout(document: Document) -> bool:
    """Whether something would be lost by running the text together."""
    text = document.text
    if any(chain(_cells(text, document.is_sheet), _aligned(text))):
        return True
    return bool(_INDENTED.search(text)) and is_code(text)


def is_plain(document: Document) -> bool:
    """Whether its white space is as it was typed."""
    return document.format in ("text", "notebook")


def is_code(text: str) -> bool:
    lines = [line[:_LINE_PROBE] for line in text[:_PROBE].split("\n") if line.strip()]
    if len(lines) < 2:
        return False
    hits = sum(1 for line in lines if _CODE_LINE.search(line))
    return hits >= _CODE_SHARE * len(lines) or "\n```" in text


def _meaningful_indents(
    documents: tuple[Document, Document], texts: tuple[str, str]
) -> list[Places]:
    """Return the indents of code, or the levels of an outline. Those of prose mean nothing."""
    are_plain = all(map(is_plain, documents))
    if (any if are_plain else all)(map(is_code, texts)):
        return [_array(_indents(text)) for text in texts]
    has_short_lines = all(len(text) < _SHORT_LINE * text.count("\n") for text in texts)
    if not are_plain or not (any if has_short_lines else all)(map(_INDENTED.search, texts)):
        return []
    indents = [_array(_indents(text)) for text in texts]
    for one in indents:
        one[:, 1] = np.unique(one[:, 1], return_inverse=True)[1]
    return indents if len(indents[0]) == len(indents[1]) else []


def _differing(
    tokens: tuple[Tokens, Tokens], matches: list[MatchingBlock], check: _LayoutCheck
) -> Positions:
    if not matches or not all(map(len, tokens)):
        return np.zeros(0, np.intp)
    there = partners(matches, len(tokens[0]))
    ours, theirs = map(_by_token, tokens, check.places)
    unequal = (np.abs(ours - theirs[there]) > check.slack) & (there >= 0)
    if (matches[0].first == 0) != (matches[0].second == 0):
        unequal[matches[0].first] = False  # an excerpt may begin in the middle of a line
    return np.flatnonzero(unequal)


def _by_token(tokens: Tokens, places: Places) -> NDArray[np.int32]:
    values = np.full(len(tokens), _NOWHERE, np.int32)
    values[np.searchsorted(tokens.ends, places[:, 0], "right")] = places[:, 1]
    return values


def _array(places: Iterator[tuple[int, int]]) -> Places:
    return np.fromiter(chain.from_iterable(places), np.int32).reshape(-1, 2)


def _indents(text: str) -> Iterator[tuple[int, int]]:
    for found in _LINE_START.finditer(text):
        yield found.end(), (len(found[1]) + _TAB_WIDTH * found[1].count("\t")) % (1 << 30)


def _cells(text: str, is_sheet: bool) -> Iterator[tuple[int, int]]:
    """Yield each cell's offset and a code: twice its column, plus 1 if it is its row's first."""
    for offset, line in _lines_with("\t", text):
        if not is_sheet and "\t" not in line.lstrip() and _LETTER.search(line):
            continue  # an indented paragraph
        is_first = True
        for column, cell in enumerate(line.split("\t")):
            if cell.strip():
                if column:  # so that empty cells at a row's end make no difference
                    yield offset, 2 * column + is_first
                is_first = False
            offset += len(cell) + 1


def _aligned(text: str) -> Iterator[tuple[int, int]]:
    for offset, line in _lines_with(COLUMN_GAP, text):
        indent = len(line) - len(line.lstrip()) if _LETTER.search(line) else 0
        for found in _ALIGNED.finditer(line, indent):
            yield offset + found.end(), found.end()


def _lines_with(mark: str, text: str) -> Iterator[tuple[int, str]]:
    end = 0
    while (found := text.find(mark, end)) >= 0:
        start = text.rfind("\n", 0, found) + 1
        end = text.find("\n", found) % (len(text) + 1)
        yield start, text[start:end]
