"""The journal of clean-ups. Each move is on the disk here before the file is touched."""

import contextlib
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from dupfinder.files import locations
from dupfinder.model import File
from dupfinder.model.errors import Cancelled, DupfinderError
from dupfinder.store.database import Database

_DATABASE = Database(
    "journal.sqlite",
    1,
    """CREATE TABLE IF NOT EXISTS cleanups (
        id INTEGER PRIMARY KEY AUTOINCREMENT, started REAL, folder BLOB);
    CREATE TABLE IF NOT EXISTS moves (
        id INTEGER PRIMARY KEY, cleanup INTEGER, path BLOB, size INTEGER, digest TEXT,
        location BLOB, state TEXT);
    CREATE INDEX IF NOT EXISTS moves_by_cleanup ON moves (cleanup)""",
)
_LOCK = Database("journal.lock", 1, "")
_POLL_SECONDS = 0.1  # how soon a wait for the lock notices Cancel


class State(StrEnum):
    MOVING = "moving"  # announced; after a crash only the disk knows whether it happened
    MOVED = "moved"
    RESTORED = "restored"
    MISSING = "missing"  # an undo did not find it


class Entry(NamedTuple):
    id: int
    path: str
    size: int
    digest: str
    location: str  # in the trash or the folder; empty if the trash never told
    state: State


@dataclass(frozen=True, slots=True)
class Cleanup:
    id: int
    started: float  # seconds since the epoch
    folder: str | None  # None for the trash
    count: int
    size: int
    restorable: int  # how many of the files are still away
    missing: int  # how many an undo could not find; it can be tried again


class Journal:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def begin(self, folder: str | None) -> int:
        row = time.time(), folder and os.fsencode(folder)
        return self._write("INSERT INTO cleanups VALUES (NULL,?,?)", row)

    def announce(self, cleanup: int, file: File, location: str) -> int:
        self._database.execute("PRAGMA synchronous = FULL")
        row = cleanup, os.fsencode(file.path), file.size, file.digest, os.fsencode(location)
        return self._write("INSERT INTO moves VALUES (NULL,?,?,?,?,?,?)", (*row, State.MOVING))

    def settle(self, entry: int, state: State, location: str) -> None:
        self._afterwards(
            "UPDATE moves SET state = ?, location = ? WHERE id = ?",
            (state, os.fsencode(location), entry),
        )

    def withdraw(self, entry: int) -> None:
        """The announced move did not happen."""
        self._afterwards("DELETE FROM moves WHERE id = ?", (entry,))

    def _afterwards(self, statement: str, row: tuple[object, ...]) -> None:
        # Undo can work this out from the disk, so it is worth neither a flush nor a failure.
        with contextlib.suppress(sqlite3.Error, DupfinderError):
            self._database.execute("PRAGMA synchronous = NORMAL")
            self._write(statement, row)

    def _write(self, statement: str, row: tuple[object, ...]) -> int:
        with _DATABASE.explaining(), self._database:
            return self._database.execute(statement, row).lastrowid or 0


@contextlib.contextmanager
def writing(cancel: threading.Event | None = None) -> Iterator[Journal]:
    """The journal, for one clean-up or undo at a time. Waits for any other to end."""
    with _only_one(cancel), _DATABASE.open() as database:
        with contextlib.suppress(sqlite3.OperationalError):  # the default is slower, and as safe
            database.execute("PRAGMA journal_mode = WAL")
        yield Journal(database)


def history() -> list[Cleanup]:
    """The clean-ups that moved something, the latest first. Raises `DupfinderError`."""
    query = """SELECT cleanups.id, started, folder, count(*), sum(size),
            sum(state IN ('moving', 'moved')), sum(state = 'missing')
        FROM cleanups JOIN moves ON cleanup = cleanups.id GROUP BY 1 ORDER BY 1 DESC"""
    with _DATABASE.transaction() as database:
        return [
            Cleanup(number, started, folder and os.fsdecode(folder), *counts)
            for number, started, folder, *counts in database.execute(query)
        ]


def cleanup_numbered(number: int) -> Cleanup:
    for cleanup in history():
        if cleanup.id == number:
            return cleanup
    raise DupfinderError(f"there is no clean-up {number}")


def entries(cleanup: int) -> list[Entry]:
    """The files of one clean-up, in the order in which they moved."""
    query = "SELECT id, path, size, digest, location, state FROM moves WHERE cleanup=? ORDER BY id"
    with _DATABASE.transaction() as database:
        return [
            Entry(number, os.fsdecode(path), size, digest, os.fsdecode(location), State(state))
            for number, path, size, digest, location, state in database.execute(query, (cleanup,))
        ]


@contextlib.contextmanager
def _only_one(cancel: threading.Event | None) -> Iterator[None]:
    """SQLite's lock works between threads too, on every system, and ends with its process."""
    with _LOCK.explaining():
        lock = sqlite3.connect(locations.private_file(_LOCK.path), _POLL_SECONDS)
    with contextlib.closing(lock):
        while not _acquired(lock):
            if cancel and cancel.is_set():
                raise Cancelled
        yield


def _acquired(lock: sqlite3.Connection) -> bool:
    with _LOCK.explaining():
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            return False
    return True
