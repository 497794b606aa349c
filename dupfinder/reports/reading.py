"""Reading a report as people save it: other separators, encodings, orders and letter case."""

import contextlib
import csv
import io
import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.reports.cells import from_cell
from dupfinder.reports.decoding import readings
from dupfinder.reports.folder_formats import (
    FOLDERS_NAME,
    MISSING_COLUMNS,
    MISSING_NAME,
    TABLE_VERSION,
)
from dupfinder.reports.formats import DELETE, JSON_NAME, JSON_VERSION
from dupfinder.store.migrations import refuse_newer
from dupfinder.wording.failures import BadReport
from dupfinder.wording.refusals import BadRow
from dupfinder.wording.terms import Message

_NEEDED = ("group", "action", "path", "digest")
_NEEDED_OF_FOLDERS = ("only_here", *_NEEDED[1:])
_USED = (*_NEEDED, "relation", "compared_to")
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
    compared_to: str = ""
    of_folders: bool = False  # whether it is from a report of folders

    def fault(self) -> Message | None:
        """Return what is wrong with a row that asks for more than to keep its file."""
        if self.action != DELETE:
            return BadRow.UNKNOWN_ACTION.of(line=self.number, action=self.action)
        if not os.path.isabs(self.path):
            return BadRow.NO_PATH.of(line=self.number)
        if not can_name_a_file(self.path):
            return BadRow.IMPOSSIBLE_NAME.of(encoding=sys.getfilesystemencoding())
        return None


def can_name_a_file(path: str) -> bool:
    try:
        return b"\0" not in os.fsencode(path)
    except UnicodeEncodeError:
        return False


def read_report(data: bytes, name: str) -> list[ReportLine]:
    """Return the rows of a CSV or JSON report. Raises `DupfinderError`, naming it."""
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
        if report["format"] == FOLDERS_NAME:
            refuse_newer(name, report["version"], TABLE_VERSION)
            return [
                _json_line(n, row | {"group": ""}, True) for n, row in enumerate(report["rows"], 1)
            ]
        if report["format"] == MISSING_NAME:
            raise Unreadable(BadReport.OF_MISSING)
        if report["format"] != JSON_NAME:
            raise Unreadable(BadReport.NOT_OURS)
        refuse_newer(name, report["version"], JSON_VERSION)
        rows = ({**row, "group": g["group"]} for g in report["groups"] for row in g["rows"])
        return [_json_line(n, row, False) for n, row in enumerate(rows, 1)]
    except KeyError as error:
        raise Unreadable(BadReport.NO_FIELD.of(field=str(error))) from error
    except (ValueError, TypeError, RecursionError) as error:
        raise Unreadable(BadReport.BAD_JSON.of(detail=str(error))) from error


def _json_line(number: int, row: dict[str, object], of_folders: bool) -> ReportLine:
    row = row | {"compared_to": row.get("compared_to") or ""}
    return _line(number, *(str(row[key]) for key in _USED))._replace(of_folders=of_folders)


def _csv_lines(text: str) -> list[ReportLine]:
    nearest: list[str] = []
    of_missing = False
    for source, separator in _dialects(text):
        with contextlib.suppress(Unreadable):  # as it may be with the wrong separator
            for _, row in _rows(source, separator):
                names = [_word(cell) for cell in row]
                of_missing |= set(MISSING_COLUMNS) <= set(names)
                if set(_NEEDED_OF_FOLDERS) <= set(names):
                    return _lines_under(names, _rows(source, separator))
                nearest = max(nearest, [name for name in _NEEDED if name in names], key=len)
                if len(nearest) == len(_NEEDED):
                    break
        if len(nearest) == len(_NEEDED):
            return _lines_under(names, _rows(source, separator))
    if of_missing:
        raise Unreadable(BadReport.OF_MISSING)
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
    """Parse the rows by this header, also those above it, where sorting a sheet can put them."""
    if twice := [name for name in _USED[:-1] if header.count(name) > 1]:
        raise Unreadable(BadReport.COLUMN_TWICE.of(column=twice[0]))
    lines, of_folders = [], "group" not in header
    for number, row in rows:
        cells = dict(zip(header, row, strict=False))
        line = _line(number, *(from_cell(cells.get(name, "")) for name in _USED))
        is_file = line.digest != "digest" and (line.digest or os.path.isabs(line.path))
        if is_file or "delete" in map(_word, row):  # not a title, a total or a header
            lines.append(
                line._replace(action=line.action or _stray_mark(row), of_folders=of_folders)
            )
    return lines


def _stray_mark(row: list[str]) -> str:
    """Look for a mark in the wrong column, so that it is reported and not passed over."""
    return "delete, in another column" if "delete" in map(_word, row) else ""


def _line(
    number: int, group: str, action: str, path: str, digest: str, relation: str, other: str
) -> ReportLine:
    whole = _WHOLE_NUMBER.fullmatch(group := _word(group))
    relation = _word(relation).replace(" ", "-")
    return ReportLine(
        whole[1] if whole else group, _word(action), path, _word(digest), relation, number, other
    )


def _word(cell: str) -> str:
    return cell.strip().strip("\ufeff\u200b'").lower()


def _as_on_disk(line: ReportLine) -> ReportLine:
    """Respell a path as the disk has it, since some programs recompose accents on saving."""
    other = _spelled_as_on_disk(line.compared_to) if line.of_folders else line.compared_to
    return line._replace(path=_spelled_as_on_disk(line.path), compared_to=other)


def _spelled_as_on_disk(path: str) -> str:
    if path.isascii() or os.path.lexists(path):
        return path
    forms = unicodedata.normalize("NFC", path), unicodedata.normalize("NFD", path)
    return next(filter(os.path.lexists, forms), path)
