"""The review in progress, saved as it goes so that it is there after a restart or a crash.

Each group is a row of its own: a change writes only what it touches, and no single call holds
the interpreter for long.
"""

import json
import os
import sqlite3
import stat
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from dupfinder.files.digests import digest_of_file
from dupfinder.kinds import registry
from dupfinder.model import File, Group, ScanResult
from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.model.options import Options
from dupfinder.review.change import Change
from dupfinder.review.choices import record_choices
from dupfinder.store import encoding
from dupfinder.store.database import Database
from dupfinder.wording.failures import Notice
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message, localised


def _name_the_fields(database: sqlite3.Connection) -> None:
    for number, data in database.execute("SELECT rowid, data FROM groups").fetchall():
        upgraded = json.dumps(encoding.upgrade_group(json.loads(data)))
        database.execute("UPDATE groups SET data = ? WHERE rowid = ?", (upgraded, number))
    for (data,) in database.execute("SELECT data FROM review").fetchall():
        names = ("options", "roots", "protected", "files", "decoded")
        head = dict(zip(names, json.loads(data), strict=True))
        database.execute("UPDATE review SET data = ?", (json.dumps(head),))


_TABLES = """CREATE TABLE review (token TEXT, saved REAL, data TEXT);
    CREATE TABLE groups (keeper BLOB UNIQUE, data TEXT);
    CREATE TABLE skipped (data TEXT);
    CREATE TABLE marks (path BLOB PRIMARY KEY) WITHOUT ROWID"""
_DATABASE = Database("review.sqlite", (_TABLES, _name_the_fields))
_RESULT_FACTS = (
    *("roots", "protected", "files", "decoded"),
    *("by_bytes", "hidden_look_alikes", "complete"),
)
_SKIPPED_AT_ONCE = 1000  # a millisecond of JSON


@dataclass(frozen=True, slots=True)
class SavedReview:
    result: ScanResult  # with the groups as the review left them
    options: Options
    marked: frozenset[str]
    saved: float  # when the scan ended, in seconds since the epoch
    token: str
    outdated: bool = False  # whether another version compared its files


class ReviewSaver:
    """Writes in a thread of its own, in the order of the calls, each of which returns at once.

    There is one saved review. Where two windows are open it is that of the later scan, and the
    other's changes are not saved. `failed` is called, in the saver's thread, with a message.
    """

    def __init__(self, failed: Callable[[str], None]) -> None:
        self._failed = failed
        self.token = ""
        self._thread = ThreadPoolExecutor(1, "review")

    def start(self, result: ScanResult, options: Options, marked: Iterable[str] = ()) -> None:
        """Replace the saved review with this one."""
        self.token = os.urandom(8).hex()
        self._later(_replace, self.token, result, options, tuple(marked))

    def resume(self, review: SavedReview) -> None:
        """Go on with a review that `load_review` gave."""
        self.token = review.token

    def record(self, change: Change) -> None:
        """Save a change that was applied to the marks, an undone one's inverse included."""
        if change:
            self._later(_record, self.token, change)
            self._thread.submit(self._report_failure, record_choices, change)

    def clear(self) -> None:
        self._later(_clear)

    def wait(self) -> None:
        """Return once all that was asked for is on the disk."""
        self._thread.submit(int).result()

    def close(self) -> None:
        """Finish writing and end the thread."""
        self._thread.shutdown()

    def _later(self, write: Callable[..., None], *arguments: object) -> None:
        def run() -> None:
            with _DATABASE.transaction() as database:
                database.execute("BEGIN IMMEDIATE")
                write(database, *arguments)

        self._thread.submit(self._report_failure, run)

    def _report_failure(self, write: Callable[..., None], *arguments: object) -> None:
        try:
            write(*arguments)
        except DupfinderError as error:
            self._failed(localised(Notice.REVIEW_NOT_SAVED.of(cause=error.message)))


def load_review() -> SavedReview | None:
    """Return the saved review, if any. Blocks; raises `DupfinderError`."""
    with _DATABASE.transaction() as database:
        database.execute("BEGIN")
        if (head := database.execute("SELECT token, saved, data FROM review").fetchone()) is None:
            return None
        token, saved, data = head
        facts = json.loads(data)
        rows = database.execute("SELECT data FROM groups ORDER BY rowid")
        groups = tuple(encoding.decode_group(json.loads(text)) for (text,) in rows)
        rows = database.execute("SELECT data FROM skipped ORDER BY rowid")
        skipped = tuple(
            encoding.decode_skipped(values) for (text,) in rows for values in json.loads(text)
        )
        marked = frozenset(os.fsdecode(path) for (path,) in database.execute("SELECT * FROM marks"))
        result = ScanResult(
            groups,
            skipped,
            tuple(facts["roots"]),
            tuple(facts["protected"]),
            facts["files"],
            facts["decoded"],
            by_bytes=tuple(map(tuple, facts.get("by_bytes", ()))),
            hidden_look_alikes=facts.get("hidden_look_alikes", 0),
            complete=facts.get("complete", True),
        )
        options, outdated = (
            encoding.decode_options(facts["options"]),
            facts.get("kinds") != _kinds(),
        )
        return SavedReview(result, options, marked, saved, token, outdated)


def saved_marks() -> list[str]:
    """Return the marked paths of the saved review, without loading it."""
    if not _DATABASE.exists:
        return []
    with _DATABASE.transaction() as database:
        return [os.fsdecode(path) for (path,) in database.execute("SELECT path FROM marks")]


def changed_files(
    groups: Iterable[Group], cancel: threading.Event | None = None
) -> dict[str, Message]:
    """The files that are not as they were scanned: path to reason. Blocks; raises `Cancelled`.

    Only a file whose date differs is read. The clean-up itself hashes every one.
    """
    changed = {}
    for group in groups:
        if cancel and cancel.is_set():
            raise Cancelled
        changed.update({row.path: reason for row in group if (reason := _difference(row.file))})
    return changed


def _difference(file: File) -> Message | None:
    try:
        status = os.lstat(file.path)
        same = (
            stat.S_ISREG(status.st_mode)
            and status.st_size == file.size
            and (status.st_mtime_ns == file.mtime_ns or digest_of_file(file.path) == file.digest)
        )
    except OSError as error:
        return reason_of(error)
    return None if same else Refused.CHANGED


def _kinds() -> dict[str, int]:
    return {kind: spec.version for kind, spec in registry.SPECS.items()}


def _clear(database: sqlite3.Connection) -> None:
    for table in ("review", "groups", "skipped", "marks"):
        database.execute(f"DELETE FROM {table}")


def _replace(
    database: sqlite3.Connection,
    token: str,
    result: ScanResult,
    options: Options,
    marked: Sequence[str],
) -> None:
    _clear(database)
    facts = {name: getattr(result, name) for name in _RESULT_FACTS}
    data = json.dumps({"options": encoding.encode_options(options), "kinds": _kinds(), **facts})
    database.execute("INSERT INTO review VALUES (?,?,?)", (token, time.time(), data))
    for start in range(0, len(result.skipped), _SKIPPED_AT_ONCE):
        part = result.skipped[start : start + _SKIPPED_AT_ONCE]
        data = json.dumps([*map(encoding.encode_skipped, part)])
        database.execute("INSERT INTO skipped VALUES (?)", (data,))
    _record(database, token, Change(marked=tuple(marked), added=result.groups))


def _record(database: sqlite3.Connection, token: str, change: Change) -> None:
    if not database.execute("SELECT 1 FROM review WHERE token = ?", (token,)).fetchone():
        return
    removed = ((os.fsencode(group.keeper.path),) for group in change.removed)
    database.executemany("DELETE FROM groups WHERE keeper = ?", removed)
    added = (
        (os.fsencode(group.keeper.path), json.dumps(encoding.encode_group(group)))
        for group in change.added
    )
    database.executemany("REPLACE INTO groups VALUES (?,?)", added)
    unmarked = ((os.fsencode(path),) for path in change.unmarked)
    database.executemany("DELETE FROM marks WHERE path = ?", unmarked)
    database.executemany(
        "REPLACE INTO marks VALUES (?)", ((os.fsencode(p),) for p in change.marked)
    )
