"""Writing a report: whole or not at all, and never over an unrelated file unasked."""

import os
import re
from collections.abc import Container
from typing import BinaryIO

from dupfinder.model import ScanResult
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.reports.formats import JSON_NAME, csv_pieces, json_pieces
from dupfinder.store.atomic import replacing
from dupfinder.store.scans import record_report
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import BadReport, Failure, Notice
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message

_PIECES = {"csv": csv_pieces, "json": json_pieces}
_HEAD_BYTES = 4096  # room for a title above the header, in UTF-16 too
_OUR_COLUMNS = {b"action", b"relation", b"compared_to", b"digest"}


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
    # First, because whoever reads the stream may apply it at once.
    warnings = _record(result)
    pieces = (piece.encode() for piece in _PIECES[form](result, marked))
    if not isinstance(target, str):
        target.writelines(pieces)
        target.flush()
        return warnings
    check_target(target, overwrite)
    try:
        is_device = os.path.exists(target) and not os.path.isfile(target)
        with open(target, "wb") if is_device else replacing(target) as file:
            file.writelines(pieces)
    except OSError as error:
        raise _unwritable(target, reason_of(error)) from error
    return warnings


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
            head = file.read(_HEAD_BYTES).replace(b"\0", b"").lower()
    except OSError:
        return False
    if not os.path.getsize(path) or re.match(rb'\{\s*"format":\s*"%b"' % JSON_NAME.encode(), head):
        return True
    rows = (re.split(rb"[,;\t]", line.replace(b'"', b"")) for line in head.splitlines())
    return any(_OUR_COLUMNS.issubset(cells) for cells in rows)


def _record(result: ScanResult) -> tuple[Message, ...]:
    try:
        record_report(result.groups, result.roots)
    except DupfinderError as error:
        return (Notice.REPORT_NOT_RECORDED.of(cause=error.message),)
    return ()
