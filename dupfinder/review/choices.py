"""The files that the user chose to keep, or made keepers. Every later scan honours them.

A choice belongs to a place, so it survives an edit. It also follows a file that is renamed or
moved on its disk, by the inode and the date.
"""

import contextlib
import os
import time
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dupfinder.files.entry import Entry
from dupfinder.model.errors import DupfinderError
from dupfinder.review.change import Change
from dupfinder.review.decisions import DATABASE


class Choices(NamedTuple):
    kept: frozenset[str] = frozenset()
    keepers: Mapping[str, float] = {}  # with when each was chosen; they are kept too


def record_choices(change: Change) -> None:
    """Store what this step of a review kept, released and made keeper."""
    if not (change.kept or change.released or change.crowned or change.deposed):
        return
    with DATABASE.transaction() as database:
        database.executemany("DELETE FROM choices WHERE path = ?", _rows(change.released))
        database.executemany(
            "INSERT OR IGNORE INTO choices VALUES (?,?,NULL)",
            ((os.fsencode(path), _trace_of_file(path)) for path in change.kept),
        )
        database.executemany(
            "UPDATE choices SET keeper = NULL WHERE path = ?", _rows(change.deposed)
        )
        crown = "UPDATE choices SET keeper = ?2 WHERE path = ?1"
        database.executemany(crown, ((*row, time.time()) for row in _rows(change.crowned)))


def load_choices() -> Choices:
    return _choices(_stored())


def choices_among(entries: Iterable[Entry]) -> Choices:
    """Return the choices that concern these files, having followed those that moved."""
    if not (stored := _stored()):
        return Choices()
    paths = {entry.path: entry for entry in entries}
    away = {trace: path for path, (trace, _) in stored.items() if path not in paths}
    moved = {
        entry.path: old
        for entry in (paths.values() if away else ())
        if (old := away.get(_trace(entry.inode, entry.size, entry.mtime_ns)))
        and not os.path.lexists(old)
    }
    # If this fails, the file is followed again by the next scan.
    with contextlib.suppress(DupfinderError), DATABASE.transaction() as database:
        renames = [(os.fsencode(new), os.fsencode(old)) for new, old in moved.items()]
        database.executemany("UPDATE OR REPLACE choices SET path = ? WHERE path = ?", renames)
    here = {path: choice for path, choice in stored.items() if path in paths}
    return _choices(here | {new: stored[old] for new, old in moved.items()})


def _choices(stored: Mapping[str, tuple[str, float | None]]) -> Choices:
    return Choices(frozenset(stored), {path: when for path, (_, when) in stored.items() if when})


def _stored() -> dict[str, tuple[str, float | None]]:
    if not DATABASE.exists:
        return {}
    with DATABASE.transaction() as database:
        rows = database.execute("SELECT path, trace, keeper FROM choices")
        return {os.fsdecode(path): (trace, keeper) for path, trace, keeper in rows}


def _rows(paths: Iterable[str]) -> Iterable[tuple[bytes]]:
    return ((os.fsencode(path),) for path in paths)


def _trace(inode: int, size: int, mtime_ns: int) -> str:
    return f"{inode} {size} {mtime_ns}"


def _trace_of_file(path: str) -> str:
    try:
        status = os.lstat(path)
    except OSError:
        return ""
    return _trace(status.st_ino, status.st_size, status.st_mtime_ns)
