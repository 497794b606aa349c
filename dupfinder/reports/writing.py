"""Writing a report: whole or not at all, and never over an unrelated file unasked."""

import os
import re
from collections.abc import Callable, Container, Iterable
from typing import BinaryIO

from dupfinder.model import ScanResult
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.model.folders import FolderResult, MissingResult
from dupfinder.reports.folder_formats import (
    FOLDERS_NAME,
    MISSING_COLUMNS,
    MISSING_NAME,
    folders_table,
    missing_table,
)
from dupfinder.reports.formats import JSON_NAME, csv_pieces, json_pieces
from dupfinder.store.atomic import replacing
from dupfinder.store.scans import record_pairs, record_report
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import BadReport, Failure, Notice
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message

_PIECES = {"csv": csv_pieces, "json": json_pieces}
_HEAD_BYTES = 4096  # room for a title above the header, in UTF-16 too
_OUR_COLUMNS = (
    {b"action", b"relation", b"compared_to", b"digest"},
    {*map(str.encode, MISSING_COLUMNS)},
)
_ORDER_MARKS = b"\xef\xbb\xbf\xfe\xff"  # their bytes, in UTF-8 and UTF-16
_OUR_JSON = re.compile(rf'\{{\s*"format":\s*"({JSON_NAME}|{FOLDERS_NAME}|{MISSING_NAME})"'.encode())


class NotAReport(DupfinderError):
    """The name belongs to a file that dupfinder did not write."""


def write_report(
    target: str | BinaryIO,
    result: ScanResult,
    marked: Container[str] = (),
    form: str = "csv",
    overwrite: bool = False,
) -> tuple[Message, ...]:
    """Write `result` as "csv" or "json", to a path or a stream. Blocks; returns any warnings.

    For a part of a scan pass `dataclasses.replace(result, groups=...)`. An earlier report is
    replaced; any other file only with `overwrite`, as after a file dialog has asked. Raises
    `DupfinderError`, and for a stream OSError.
    """
    warnings = _record(lambda: record_report(result.groups, result.roots))
    _write(target, _PIECES[form](result, marked), overwrite)
    return warnings


def write_folder_report(
    target: str | BinaryIO,
    result: FolderResult,
    marked: Container[str] = (),
    form: str = "csv",
    overwrite: bool = False,
) -> tuple[Message, ...]:
    """Like `write_report`, for the folders that repeat."""
    warnings = _record(lambda: record_pairs(result.pairs, result.scan.roots))
    _write(target, folders_table(result, marked).pieces(form), overwrite)
    return warnings


def write_missing_report(
    target: str | BinaryIO, result: MissingResult, form: str = "csv", overwrite: bool = False
) -> tuple[Message, ...]:
    """Like `write_report`, for what only one folder holds."""
    _write(target, missing_table(result).pieces(form), overwrite)
    return ()


def _write(target: str | BinaryIO, text: Iterable[str], overwrite: bool) -> None:
    pieces = (piece.encode() for piece in text)
    if not isinstance(target, str):
        target.writelines(pieces)
        target.flush()
        return
    check_target(target, overwrite)
    try:
        is_device = os.path.exists(target) and not os.path.isfile(target)
        with open(target, "wb") if is_device else replacing(target) as file:
            file.writelines(pieces)
    except OSError as error:
        raise _unwritable(target, reason_of(error)) from error


def check_target(path: str, overwrite: bool = False) -> None:
    """Raise now what writing would raise after a long scan."""
    folder = os.path.dirname(real_path(path))
    if os.path.isdir(path):
        raise _unwritable(path, Problem.IS_A_FOLDER)
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if not os.path.isdir(folder):
        raise _unwritable(path, BadReport.NO_FOLDER.of(folder=folder))
    if not os.access(folder, os.W_OK):
        raise _unwritable(path, Refused.READ_ONLY)
    if os.path.exists(path) and not overwrite and not _is_report_or_empty(path):
        raise NotAReport(BadReport.OTHER_FILE.of(path=path))


def _unwritable(path: str, cause: Message) -> DupfinderError:
    return DupfinderError(Failure.CANNOT_WRITE.of(path=path, cause=cause))


def _is_report_or_empty(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD_BYTES).replace(b"\0", b"").lower().lstrip(_ORDER_MARKS)
    except OSError:
        return False
    if not os.path.getsize(path) or _OUR_JSON.match(head):
        return True
    rows = (re.split(rb"[,;\t]", line.replace(b'"', b"")) for line in head.splitlines())
    return any(ours.issubset(cells) for cells in rows for ours in _OUR_COLUMNS)


def _record(record: Callable[[], None]) -> tuple[Message, ...]:
    """Store what is reported. Call it first: whoever reads a stream may apply it at once."""
    try:
        record()
    except DupfinderError as error:
        return (Notice.REPORT_NOT_RECORDED.of(cause=error.message),)
    return ()
