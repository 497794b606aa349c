"""What was scanned and reported, so that `apply` need not take a report's word for it."""

import json
import os
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import xxhash

from dupfinder.model import Group
from dupfinder.store.database import Database
from dupfinder.store.encoding import decode_group, encode_group

REPORT_SECONDS = 366 * 24 * 3600  # a report older than a year says little about today's files

_DATABASE = Database(
    "scans.sqlite",
    1,
    """CREATE TABLE IF NOT EXISTS folders (
        path BLOB, protected INTEGER, PRIMARY KEY (path, protected)) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS reported (id INTEGER PRIMARY KEY, written REAL, data TEXT);
    CREATE TABLE IF NOT EXISTS members (
        file INTEGER, id INTEGER, PRIMARY KEY (file, id)) WITHOUT ROWID""",
)


class Folders(NamedTuple):
    roots: tuple[str, ...]
    protected: tuple[str, ...]


class Reported(NamedTuple):
    """A group as it was when a report was written, with the roots of its scan."""

    group: Group
    roots: tuple[str, ...]
    written: float


def record_scan(roots: Iterable[str], protected: Iterable[str]) -> None:
    """Add to the recorded folders. A later scan takes nothing away: its reports and older ones
    can look alike, so only `lift_protection` ends a folder's protection.
    """
    rows = [(os.fsencode(path), False) for path in roots]
    rows += [(os.fsencode(path), True) for path in protected]
    with _DATABASE.transaction() as database:
        database.executemany("INSERT OR IGNORE INTO folders VALUES (?,?)", rows)


def recorded_folders() -> Folders:
    with _DATABASE.transaction() as database:
        rows = database.execute("SELECT path, protected FROM folders ORDER BY path").fetchall()
    return Folders(
        tuple(os.fsdecode(path) for path, protected in rows if not protected),
        tuple(os.fsdecode(path) for path, protected in rows if protected),
    )


def lift_protection(folder: str) -> bool:
    """Returns whether the folder was protected."""
    spellings = os.fsencode(os.path.abspath(folder)), os.fsencode(os.path.realpath(folder))
    with _DATABASE.transaction() as database:
        statement = "DELETE FROM folders WHERE protected AND path IN (?,?)"
        return database.execute(statement, spellings).rowcount > 0


def record_report(groups: Iterable[Group], roots: Sequence[str]) -> None:
    """Remember these groups. One that is reported again takes no more room."""
    now, reported, members = time.time(), [], []
    for group in groups:
        data = json.dumps([roots, encode_group(group)], separators=(",", ":"))
        number = _number(data)
        reported.append((number, now, data))
        members += [(_number(row.file.digest + row.path), number) for row in group.rows]
    with _DATABASE.transaction() as database:
        database.execute("PRAGMA cache_size = -64000")  # the keys arrive in no order
        database.executemany("REPLACE INTO reported VALUES (?,?,?)", reported)
        database.executemany("INSERT OR IGNORE INTO members VALUES (?,?)", members)
        expired = "DELETE FROM reported WHERE written < ?"
        if database.execute(expired, (now - REPORT_SECONDS,)).rowcount:
            database.execute("DELETE FROM members WHERE id NOT IN (SELECT id FROM reported)")


def reported_groups(files: Iterable[tuple[str, str]]) -> dict[str, list[Reported]]:
    """For each (path, digest), by path, the reported groups that hold it."""
    found: defaultdict[str, list[Reported]] = defaultdict(list)
    loaded: dict[int, Reported] = {}
    with _DATABASE.transaction() as database:
        for path, digest in files:
            key = (_number(digest + path),)
            for (number,) in database.execute("SELECT id FROM members WHERE file = ?", key):
                if number not in loaded:
                    query = "SELECT written, data FROM reported WHERE id = ?"
                    written, data = database.execute(query, (number,)).fetchone()
                    roots, rows = json.loads(data)
                    loaded[number] = Reported(decode_group(rows), tuple(roots), written)
                found[path].append(loaded[number])
    return dict(found)


def _number(text: str) -> int:
    return xxhash.xxh3_64_intdigest(text.encode(errors="surrogatepass")) >> 1
