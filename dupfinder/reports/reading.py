"""Reading a report as people save it: other separators, encodings, orders and letter case."""

import contextlib
import csv
import io
import json
import os
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.reports.cells import from_cell
from dupfinder.reports.decoding import readings
from dupfinder.reports.formats import JSON_NAME, JSON_VERSION
from dupfinder.store.migrations import refuse_newer
from dupfinder.wording.failures import BadReport

_NEEDED = ("group", "action", "path", "digest")
_USED = (*_NEEDED, "relation")
_SEPARATORS = ",;\t|"
_WHOLE_NUMBER = re.compile(r"0*(\d+)(?:[.,]0{1,2})?")

Rows = Iterator[tuple[int, list[str]]]  # each row with the line on which it ends


class ReportLine(NamedTuple):
    """What one row says. Nothing in it has been checked yet."""

    group: str
    action: str
    path: str
    digest: str
    relation: str = ""
    number: int = 0


def read_report(data: bytes, name: str) -> list[ReportLine]:
    """The rows of a CSV or JSON report. Raises `DupfinderError` with `name` and the cause."""
    best: tuple[int, list[ReportLine]] | None = None
    try:
        # No code page declares itself, but the right one gives names that are on the disk.
        for text in readings(data):
            lines = [_as_on_disk(line) for line in _lines(text.lstrip("\ufeff"), name)]
            lost = sum(not (line.path.isascii() or os.path.lexists(line.path)) for line in lines)
            if best is None or lost < best[0]:
                best = lost, lines
            if not lost:
                break
    except Unreadable as error:
        raise DupfinderError(BadReport.UNREADABLE.of(name=name, cause=error.message)) from error
    return best[1] if best else []


def _lines(text: str, name: str) -> list[ReportLine]:
    if not text.strip():
        raise Unreadable(BadReport.EMPTY)
    return _json_lines(text, name) if text.lstrip().startswith("{") else _csv_lines(text)


def _json_lines(text: str, name: str) -> list[ReportLine]:
    try:
        report = json.loads(text)
        if report["format"] != JSON_NAME:
            raise Unreadable(BadReport.NOT_OURS)
        refuse_newer(name, report["version"], JSON_VERSION)
        rows = ({**row, "group": g["group"]} for g in report["groups"] for row in g["rows"])
        return [_line(n, *(str(row[key]) for key in _USED)) for n, row in enumerate(rows, 1)]
    except KeyError as error:
        raise Unreadable(BadReport.NO_FIELD.of(field=str(error))) from error
    except (ValueError, TypeError, RecursionError) as error:
        raise Unreadable(BadReport.BAD_JSON.of(detail=str(error))) from error


def _csv_lines(text: str) -> list[ReportLine]:
    nearest: list[str] = []
    for source, separator in _dialects(text):
        with contextlib.suppress(Unreadable):  # as it may be with the wrong separator
            for _, row in _rows(source, separator):
                names = [_word(cell) for cell in row]
                nearest = max(nearest, [name for name in _NEEDED if name in names], key=len)
                if len(nearest) == len(_NEEDED):
                    break
        if len(nearest) == len(_NEEDED):
            return _lines_under(names, _rows(source, separator))
    if len(nearest) < 2:
        raise Unreadable(BadReport.NO_HEADER.of(columns=_NEEDED))
    missing = (name for name in _NEEDED if name not in nearest)
    raise Unreadable(BadReport.NO_COLUMN.of(columns=tuple(missing)))


def _dialects(text: str) -> Iterator[tuple[str, str]]:
    for separator in _SEPARATORS:
        yield text, separator
    # A spreadsheet that expects semicolons takes each line for one cell, and saves it so.
    yield "\n".join(row[0] for _, row in _rows(text, ";") if row), ","


def _rows(text: str, separator: str) -> Rows:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        yield from ((reader.line_num, row) for row in reader)
    except csv.Error as error:
        raise Unreadable(BadReport.BAD_CSV.of(line=reader.line_num, detail=str(error))) from error


def _lines_under(header: list[str], rows: Rows) -> list[ReportLine]:
    """Rows above the header count too, since sorting a sheet can move the header down."""
    if twice := [name for name in _USED if header.count(name) > 1]:
        raise Unreadable(BadReport.COLUMN_TWICE.of(column=twice[0]))
    lines = []
    for number, row in rows:
        cells = dict(zip(header, row, strict=False))
        line = _line(number, *(from_cell(cells.get(name, "")) for name in _USED))
        is_file = line.digest != "digest" and (line.digest or os.path.isabs(line.path))
        if is_file or "delete" in map(_word, row):  # not a title, a total or a header
            lines.append(line._replace(action=line.action or _stray_mark(row)))
    return lines


def _stray_mark(row: list[str]) -> str:
    """A mark in the wrong column is reported, and not passed over."""
    return "delete, in another column" if "delete" in map(_word, row) else ""


def _line(
    number: int, group: str, action: str, path: str, digest: str, relation: str
) -> ReportLine:
    whole = _WHOLE_NUMBER.fullmatch(group := _word(group))
    relation = _word(relation).replace(" ", "-")
    return ReportLine(
        whole[1] if whole else group, _word(action), path, _word(digest), relation, number
    )


def _word(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b'").lower()


def _as_on_disk(line: ReportLine) -> ReportLine:
    """Some programs compose or decompose accents when they save."""
    if line.path.isascii() or os.path.lexists(line.path):
        return line
    forms = unicodedata.normalize("NFC", line.path), unicodedata.normalize("NFD", line.path)
    return line._replace(path=next(filter(os.path.lexists, forms), line.path))
