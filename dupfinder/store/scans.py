"""The stored record of protected folders, scanned folders and written reports.

`apply` checks a report against it, and so need not trust the report.
"""

import json
import os
import sqlite3
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dupfinder.model import Group
from dupfinder.model.folders import FolderPair
from dupfinder.store.cache_values import number_of
from dupfinder.store.database import Database
from dupfinder.store.encoding import (
    decode_group,
    decode_pair,
    encode_group,
    encode_pair,
    upgrade_group,
)
from dupfinder.system.paths import real_path

REPORT_SECONDS = 366 * 24 * 3600  # a report older than a year says little about today's files


def _upgrade_to_format_2(database: sqlite3.Connection) -> None:
    for number, data in database.execute("SELECT id, data FROM reported").fetchall():
        roots, rows = json.loads(data)
        upgraded = json.dumps([roots, upgrade_group(rows)])
        database.execute("UPDATE reported SET data = ? WHERE id = ?", (upgraded, number))
    database.execute("CREATE TABLE pairs (folder INTEGER, written REAL, data TEXT UNIQUE)")
    database.execute("CREATE INDEX pairs_by_folder ON pairs (folder)")


_TABLES = """CREATE TABLE folders (
        path BLOB, protected INTEGER, PRIMARY KEY (path, protected)) WITHOUT ROWID;
    CREATE TABLE reported (id INTEGER PRIMARY KEY, written REAL, data TEXT);
    CREATE TABLE members (file INTEGER, id INTEGER, PRIMARY KEY (file, id)) WITHOUT ROWID"""
_DATABASE = Database("scans.sqlite", (_TABLES, _upgrade_to_format_2))


class Reported(NamedTuple):
    """A group as it was when a report was written, with the roots of its scan."""

    group: Group
    roots: tuple[str, ...]
    written: float


def record_roots(folders: Iterable[str]) -> None:
    """Add to the scanned folders, outside which `apply` moves nothing."""
    _add_folders(folders, protected=False)


def scanned_roots() -> tuple[str, ...]:
    return _folders(protected=False)


def protect(folders: Iterable[str]) -> None:
    """Protect these folders for every client, until `lift_protection` ends it."""
    _add_folders(map(real_path, folders), protected=True)


def protected_folders() -> tuple[str, ...]:
    return _folders(protected=True)


def lift_protection(folder: str) -> bool:
    """End this folder's protection, and return whether it had any."""
    spellings = os.fsencode(os.path.abspath(folder)), os.fsencode(real_path(folder))
    with _DATABASE.transaction() as database:
        statement = "DELETE FROM folders WHERE protected AND path IN (?,?)"
        return database.execute(statement, spellings).rowcount > 0


def record_report(groups: Iterable[Group], roots: Sequence[str]) -> None:
    """Remember these groups. One that is reported again takes no more room."""
    now, reported, members = time.time(), [], []
    for group in groups:
        data = json.dumps([roots, encode_group(group)], separators=(",", ":"))
        number = number_of(data)
        reported.append((number, now, data))
        members += [(number_of(row.file.digest + row.path), number) for row in group.rows]
    with _DATABASE.transaction() as database:
        database.execute("PRAGMA cache_size = -64000")  # the keys arrive in no order
        database.executemany("REPLACE INTO reported VALUES (?,?,?)", reported)
        database.executemany("INSERT OR IGNORE INTO members VALUES (?,?)", members)
        expired = "DELETE FROM reported WHERE written < ?"
        if database.execute(expired, (now - REPORT_SECONDS,)).rowcount:
            database.execute("DELETE FROM members WHERE id NOT IN (SELECT id FROM reported)")


def reported_groups(files: Iterable[tuple[str, str]]) -> dict[str, list[Reported]]:
    """Return, by path, the reported groups that hold each (path, digest)."""
    found: defaultdict[str, list[Reported]] = defaultdict(list)
    loaded: dict[int, Reported] = {}
    with _DATABASE.transaction() as database:
        for path, digest in files:
            key = (number_of(digest + path),)
            for (number,) in database.execute("SELECT id FROM members WHERE file = ?", key):
                if number not in loaded:
                    query = "SELECT written, data FROM reported WHERE id = ?"
                    written, data = database.execute(query, (number,)).fetchone()
                    roots, rows = json.loads(data)
                    loaded[number] = Reported(decode_group(rows), tuple(roots), written)
                found[path].append(loaded[number])
    return dict(found)


def record_pairs(pairs: Iterable[FolderPair], roots: Sequence[str]) -> None:
    """Remember the rows of a report of folders."""
    now = time.time()
    rows = [(number_of(p.digest + p.path), now, json.dumps([roots, encode_pair(p)])) for p in pairs]
    with _DATABASE.transaction() as database:
        database.executemany("REPLACE INTO pairs VALUES (?,?,?)", rows)
        database.execute("DELETE FROM pairs WHERE written < ?", (now - REPORT_SECONDS,))


def reported_pairs(path: str, digest: str) -> list[tuple[FolderPair, list[str]]]:
    """Return the pairs that were reported of this folder, with their roots, the latest first."""
    query = "SELECT data FROM pairs WHERE folder = ? ORDER BY written DESC"
    with _DATABASE.transaction() as database:
        rows = (
            json.loads(data) for (data,) in database.execute(query, (number_of(digest + path),))
        )
        return [(decode_pair(pair), roots) for roots, pair in rows]


def _add_folders(folders: Iterable[str], protected: bool) -> None:
    if rows := [(os.fsencode(path), protected) for path in folders]:
        with _DATABASE.transaction() as database:
            database.executemany("INSERT OR IGNORE INTO folders VALUES (?,?)", rows)


def _folders(protected: bool) -> tuple[str, ...]:
    if not _DATABASE.exists:
        return ()
    with _DATABASE.transaction() as database:
        query = "SELECT path FROM folders WHERE protected = ? ORDER BY path"
        return tuple(os.fsdecode(path) for (path,) in database.execute(query, (protected,)))
