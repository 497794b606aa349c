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
from dupfinder.files.set_aside import SetAside, trace_of
from dupfinder.files.trees import TREE_PREFIX
from dupfinder.model import File
from dupfinder.model.errors import Cancelled, DupfinderError
from dupfinder.store import reserve
from dupfinder.store.database import Database
from dupfinder.wording.failures import Failure

_TABLES = """CREATE TABLE cleanups (
        id INTEGER PRIMARY KEY AUTOINCREMENT, started REAL, folder BLOB);
    CREATE TABLE moves (
        id INTEGER PRIMARY KEY, cleanup INTEGER, path BLOB, size INTEGER, digest TEXT,
        location BLOB, state TEXT);
    CREATE INDEX moves_by_cleanup ON moves (cleanup)"""
_DRIVES_AND_FAILURES = """ALTER TABLE cleanups ADD COLUMN undo_failed REAL;
    ALTER TABLE moves ADD COLUMN drive BLOB NOT NULL DEFAULT x'';
    ALTER TABLE moves ADD COLUMN trace TEXT NOT NULL DEFAULT '';
    ALTER TABLE moves ADD COLUMN files INTEGER NOT NULL DEFAULT 1"""
_DATABASE = Database("journal.sqlite", (_TABLES, _DRIVES_AND_FAILURES))
_LOCK = Database("journal.lock")
_LOG_PAGES = 64  # SQLite's write-ahead log would grow to 4 MB, which a full disk does not have
REMOVED_PREFIX = "removed:"  # and its permissions in octal: the digest of an emptied folder
_POLL_SECONDS = 0.1  # how soon a wait for the lock notices Cancel


class MoveState(StrEnum):
    MOVING = "moving"  # announced; after a crash only the disk knows whether it happened
    MOVED = "moved"
    RESTORED = "restored"
    MISSING = "missing"  # an undo did not find it


class Moved(NamedTuple):
    id: int
    path: str
    size: int
    digest: str
    location: str  # in the trash or the folder; empty if the trash never told
    state: MoveState
    drive: str  # the mount point that it was under; empty in format 1
    files: int = 1  # more for a whole folder; none for an emptied one, or for its litter

    @property
    def is_folder(self) -> bool:
        return self.digest.startswith((TREE_PREFIX, REMOVED_PREFIX))


@dataclass(frozen=True, slots=True)
class Cleanup:
    id: int
    started: float  # seconds since the epoch
    folder: str | None  # None for the trash
    count: int
    size: int
    restorable: int  # how many of the files are still away
    missing: int  # how many an undo could not find; it can be tried again
    undo_failed: float | None = None  # when an undo last left files away


class Journal:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def begin(self, folder: str | None) -> int:
        row = time.time(), folder and os.fsencode(folder)
        return self._write("INSERT INTO cleanups (started, folder) VALUES (?,?)", row)

    def announce(self, cleanup: int, file: File, location: str, drive: str, files: int = 1) -> int:
        """Put a move on the disk before it happens. Raises `DupfinderError`."""
        self._database.execute("PRAGMA synchronous = FULL")
        row = cleanup, os.fsencode(file.path), file.size, file.digest, os.fsencode(location)
        return self._write(
            "INSERT INTO moves VALUES (NULL,?,?,?,?,?,?,?,'',?)",
            (*row, MoveState.MOVING, os.fsencode(drive), files),
        )

    def settle(self, entry: int, state: MoveState, location: str) -> None:
        """Record what became of an announced move."""
        trace = None
        if state is MoveState.MOVED:
            with contextlib.suppress(OSError):
                trace = trace_of(location, os.lstat(location))
        self._afterwards(
            "UPDATE moves SET state = ?, location = ?, trace = ifnull(?, trace) WHERE id = ?",
            (state, os.fsencode(location), trace, entry),
        )

    def withdraw(self, entry: int) -> None:
        """Delete the entry of a move that was announced and did not happen."""
        self._afterwards("DELETE FROM moves WHERE id = ?", (entry,))

    def note_failed_undo(self, cleanup: int) -> None:
        self._afterwards("UPDATE cleanups SET undo_failed = ? WHERE id = ?", (time.time(), cleanup))

    def _afterwards(self, statement: str, row: tuple[object, ...]) -> None:
        # Undo can work this out from the disk, so it is worth neither a flush nor a failure.
        with contextlib.suppress(sqlite3.Error, DupfinderError):
            self._database.execute("PRAGMA synchronous = NORMAL")
            self._write(statement, row)

    def _write(self, statement: str, row: tuple[object, ...]) -> int:
        while True:
            try:
                with _DATABASE.explaining(), self._database:
                    return self._database.execute(statement, row).lastrowid or 0
            except DupfinderError:
                if not reserve.release():
                    raise


@contextlib.contextmanager
def writing(cancel: threading.Event | None = None) -> Iterator[Journal]:
    """Open the journal for one clean-up or undo at a time. Waits for any other to end."""
    reserve.release(only_if_needed=True)
    try:
        with _only_one(cancel), _DATABASE.open() as database:
            with contextlib.suppress(sqlite3.OperationalError):  # the default is only slower
                database.execute("PRAGMA journal_mode = WAL")
            database.execute(f"PRAGMA wal_autocheckpoint = {_LOG_PAGES}")
            yield Journal(database)
    finally:
        reserve.refill()  # whatever filled the disk would take what an undo needs


def history() -> list[Cleanup]:
    """Return the clean-ups that moved something, the latest first. Raises `DupfinderError`."""
    query = """SELECT cleanups.id, started, folder, sum(files), sum(size),
            sum(files * (state IN ('moving', 'moved'))), sum(files * (state = 'missing')),
            undo_failed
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
    raise DupfinderError(Failure.NO_SUCH_CLEANUP.of(number=number))


def entries(cleanup: int) -> list[Moved]:
    """Return the entries of one clean-up, in the order in which they moved."""
    query = """SELECT id, path, size, digest, location, state, drive, files FROM moves
        WHERE cleanup = ? ORDER BY id"""
    decode = os.fsdecode
    with _DATABASE.transaction() as database:
        rows = database.execute(query, (cleanup,))
        return [
            Moved(n, decode(path), size, digest, decode(at), MoveState(state), decode(drive), files)
            for n, path, size, digest, at, state, drive, files in rows
        ]


def set_aside() -> SetAside:
    """Return what clean-ups have moved to a folder or to the trash, and not restored."""
    if not _DATABASE.exists:
        return SetAside()
    query = "SELECT location, size, trace, digest FROM moves WHERE state != 'restored' AND files"
    files, folders = [], []
    with _DATABASE.transaction() as database:
        for place, size, trace, digest in database.execute(query):
            if digest.startswith(TREE_PREFIX):
                folders.append((os.fsdecode(place), trace))
            else:
                files.append((os.fsdecode(place), size, trace))
    return SetAside(files, folders)


@contextlib.contextmanager
def _only_one(cancel: threading.Event | None) -> Iterator[None]:
    """Hold the lock on clean-ups, waiting for it if need be.

    It is SQLite's, which works between threads too, on every system, and ends with its process.
    """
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
