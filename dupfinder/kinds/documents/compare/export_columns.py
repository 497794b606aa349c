"""Whether a PDF's figures stand in the columns in which its source has them.

A PDF has no cells. In a full row the order of the values settles their columns, but beside an
empty cell a figure could be a debit or a credit. It must then stand under one of a full row.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from dupfinder.kinds.documents.compare.layout import (
    VALUE_CELL,
    has_aligned_figures,
    has_open_columns,
)
from dupfinder.kinds.documents.document import COLUMN_GAP, Document, FormatRank

_PLACED_VALUE = re.compile(rf"(?<={COLUMN_GAP})\S+")
_DIGIT_WIDTH = 2.5  # of a page's 200 columns; a longer figure in a column may begin further left
_SLACK = 2  # columns; less than half of the narrowest cell


def can_confirm_columns(export: Document, source: Document) -> bool:
    if source.rank is FormatRank.PLAIN and all(
        map(has_aligned_figures, (source.text, export.text))
    ):
        return False
    if not has_open_columns(source.text):
        return True
    places = _places_of_values(export.text)
    for is_table, lines in groupby(source.text.split("\n"), key=lambda line: "\t" in line):
        if is_table and not _is_table_confirmed(list(lines), places):
            return False
    return True


def _places_of_values(text: str) -> defaultdict[str, list[int]]:
    """Return where on the page each value begins that stands apart, in reverse order."""
    places: defaultdict[str, list[int]] = defaultdict(list)
    for line in reversed(text.split("\n")):
        for value in reversed([*_PLACED_VALUE.finditer(line)]):
            places[value[0]].append(value.start())
    return places


def _is_table_confirmed(rows: list[str], places: defaultdict[str, list[int]]) -> bool:
    settled: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    doubtful = []
    for row in rows:
        is_open = has_open_columns(row)
        for column, value in _values(row):
            place = places[value].pop() if places[value] else None
            if is_open and column:  # the first column's values stand at the margin
                doubtful.append((column, place, len(value)))
            elif place is not None:
                settled[column].append((place, len(value)))
    return bool(doubtful or not any(map(has_open_columns, rows))) and all(
        place is not None
        and any(
            abs(place - at) <= _SLACK + _DIGIT_WIDTH * abs(size - other)
            for at, other in settled[column]
        )
        for column, place, size in doubtful
    )


def _values(row: str) -> Iterator[tuple[int, str]]:
    for column, cell in enumerate(row.split("\t")):
        if VALUE_CELL.fullmatch(cell):
            yield column, cell.split()[0]
