"""The files that the user chose to keep, or made keepers. Every later scan honours them.

A choice belongs to a place, so it survives an edit. It also follows a file that is renamed or
moved on its disk, or reached through another mount, by its inode, size and date.
"""

import contextlib
import os
import time
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dupfinder.files.entry import Entry, entry_for
from dupfinder.files.views import is_one_file
from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.review.change import Change
from dupfinder.review.decisions import DATABASE


class Choices(NamedTuple):
    kept: frozenset[str] = frozenset()
    keepers: Mapping[str, float] = {}  # with when each was chosen; they are kept too


def record_choices(change: Change) -> None:
    """Store what this step of a review kept, released and made keeper."""
    if not (change.kept or change.released or change.promoted or change.demoted):
        return
    with DATABASE.transaction() as database:
        database.executemany("DELETE FROM choices WHERE path = ?", _rows(change.released))
        database.executemany(
            "INSERT OR IGNORE INTO choices VALUES (?,?,NULL)",
            ((os.fsencode(path), _trace_of_file(path)) for path in change.kept),
        )
        database.executemany(
            "UPDATE choices SET keeper = NULL WHERE path = ?", _rows(change.demoted)
        )
        promote = "UPDATE choices SET keeper = ?2 WHERE path = ?1"
        database.executemany(promote, ((*row, time.time()) for row in _rows(change.promoted)))


def load_choices() -> Choices:
    return _choices(_stored())


class KeptFiles:
    """The files that the user chose to keep, under whatever name or mount they are reached."""

    def __init__(self) -> None:
        self._stored = _stored()
        self._by_trace = {trace: path for path, (trace, _) in self._stored.items() if trace}

    def __contains__(self, path: str) -> bool:
        if path in self._stored or not self._stored:
            return path in self._stored
        try:
            entry = entry_for(path)
        except Unreadable:
            return False
        chosen = self._by_trace.get(_trace_of(entry))
        return entry.path in self._stored or (chosen is not None and _has_become(chosen, entry))


def choices_among(entries: Iterable[Entry]) -> Choices:
    """Return the choices that concern these files, and store the names that they have now."""
    if not (stored := _stored()):
        return Choices()
    listed = {entry.path: entry for entry in entries}
    away = {trace: path for path, (trace, _) in stored.items() if path not in listed}
    found = {path: listed[path] for path in stored if path in listed}  # by the stored name
    for entry in listed.values() if away else ():
        if (old := away.get(_trace_of(entry))) and _has_become(old, entry):
            found[old] = entry
    updates = [
        (os.fsencode(entry.path), _trace_of(entry), os.fsencode(old))
        for old, entry in found.items()
        if (old, stored[old][0]) != (entry.path, _trace_of(entry))
    ]
    # If this fails, the next scan follows the files again.
    with contextlib.suppress(DupfinderError), DATABASE.transaction() as database:
        statement = "UPDATE OR REPLACE choices SET path = ?, trace = ? WHERE path = ?"
        database.executemany(statement, updates)
    return _choices({entry.path: stored[old] for old, entry in found.items()})


def _has_become(chosen: str, entry: Entry) -> bool:
    """Whether an entry with the chosen file's trace is that file, and not its clone."""
    try:
        there = entry_for(chosen)
    except Unreadable:
        return True
    return _trace_of(there) != _trace_of(entry) or is_one_file(there, entry)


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


def _trace_of(entry: Entry) -> str:
    """Return what a file takes along when it is renamed or moved on its disk."""
    return f"{entry.inode} {entry.size} {entry.mtime_ns}"


def _trace_of_file(path: str) -> str:
    try:
        return _trace_of(entry_for(path))
    except Unreadable:
        return ""
