"""The cache's SQLite file: its tables, opening it, measuring it and emptying it."""

import contextlib
import sqlite3
from dataclasses import dataclass
from pathlib import Path

from dupfinder.files import locations
from dupfinder.model import Kind
from dupfinder.model.errors import DupfinderError, reason_of

FORMAT = 1
WAIT_SECONDS = 20  # for another copy of the app to finish a write

# Large pages waste the least room between fingerprints of a few kilobytes.
_SCHEMA = f"""
PRAGMA page_size = 32768;
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS files (
    path BLOB PRIMARY KEY, stamp TEXT, device TEXT, size INTEGER, readers INTEGER,
    block INTEGER, digest TEXT, kind TEXT, decoded INTEGER, problem TEXT
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS files_by_digest ON files (digest) WHERE decoded;
CREATE INDEX IF NOT EXISTS files_by_block ON files (block) WHERE NOT decoded;
CREATE TABLE IF NOT EXISTS recipes (
    id INTEGER PRIMARY KEY, readers INTEGER, scheme TEXT, threshold INTEGER
);
CREATE TABLE IF NOT EXISTS prints (
    id INTEGER PRIMARY KEY AUTOINCREMENT, digest TEXT, recipe INTEGER, size INTEGER,
    matcher TEXT, traits TEXT, keys BLOB, profile BLOB, UNIQUE (digest, recipe)
);
CREATE INDEX IF NOT EXISTS prints_by_size ON prints (size);
CREATE TABLE IF NOT EXISTS payloads (digest TEXT PRIMARY KEY, readers INTEGER, data BLOB);
CREATE TABLE IF NOT EXISTS verdicts (
    first TEXT, second TEXT, readers INTEGER, comparison TEXT, PRIMARY KEY (first, second)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS segments (
    id INTEGER PRIMARY KEY AUTOINCREMENT, recipe INTEGER,
    after INTEGER, last INTEGER, prints INTEGER, starts BLOB
);
CREATE TABLE IF NOT EXISTS blocks (id INTEGER PRIMARY KEY, entries BLOB);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
TABLES = ("files", "recipes", "prints", "payloads", "verdicts", "segments", "blocks")


class NewerCache(DupfinderError):
    """The file was written by a later dupfinder."""


@dataclass(frozen=True, slots=True)
class CacheInfo:
    path: str
    size: int = 0  # bytes
    files: int = 0
    pictures: int = 0
    documents: int = 0
    verdicts: int = 0


def cache_path() -> Path:
    return locations.cache_folder() / "cache.sqlite"


def connect(name: str | Path) -> sqlite3.Connection:
    """Open a cache; "" is a temporary one on disk, and ":memory:" one in memory."""
    if isinstance(name, Path):
        locations.private_file(name)
    database = sqlite3.connect(name, WAIT_SECONDS, isolation_level=None)
    try:
        (found,) = database.execute("PRAGMA user_version").fetchone()
        if found > FORMAT:
            raise NewerCache(
                f"{name} was written by a newer dupfinder (format {found}; this one reads "
                f"{FORMAT}). Update dupfinder, or clear the cache."
            )
        if not found:
            database.executescript(_SCHEMA)
        with contextlib.suppress(sqlite3.OperationalError):  # another copy is doing the same
            database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = NORMAL")
        database.execute("PRAGMA cache_size = -32000")
    except BaseException:
        database.close()
        raise
    return database


def is_damage(error: Exception) -> bool:
    """Whether the file itself is at fault, as opposed to a full disk or a lock."""
    passing = isinstance(error, sqlite3.OperationalError | OSError | NewerCache)
    return not passing or str(error).startswith("no such ")


def remove() -> None:
    for path in _files():
        path.unlink(missing_ok=True)


def cache_info() -> CacheInfo:
    path = cache_path()
    if not path.exists():
        return CacheInfo(str(path))
    try:
        with contextlib.closing(connect(path)) as database:
            kinds = dict(database.execute("SELECT kind, count(*) FROM files GROUP BY kind"))
            (verdicts,) = database.execute("SELECT count(*) FROM verdicts").fetchone()
    except (sqlite3.Error, OSError) as error:
        raise DupfinderError(f"{path} cannot be read ({error}). Clearing it is safe.") from error
    size = sum(file.stat().st_size for file in _files() if file.exists())
    counts = sum(kinds.values()), kinds.get(Kind.PICTURE, 0), kinds.get(Kind.DOCUMENT, 0)
    return CacheInfo(str(path), size, *counts, verdicts)


def clear_cache() -> None:
    """Forget every fingerprint and verdict. Decisions and the journal are in other files."""
    path = cache_path()
    try:
        if path.exists() and not _emptied(path):
            remove()
    except OSError as error:
        raise DupfinderError(f"{path} cannot be cleared: {reason_of(error)}") from error


def _emptied(path: Path) -> bool:
    """Empty it in place, which a scan that is running survives."""
    try:
        with contextlib.closing(connect(path)) as database:
            deletes = "".join(f"DELETE FROM {table};" for table in (*TABLES, "sqlite_sequence"))
            database.executescript(f"BEGIN IMMEDIATE; {deletes} COMMIT; VACUUM;")
    except (sqlite3.Error, NewerCache):
        return False
    return True


def _files() -> list[Path]:
    path = cache_path()
    return [path.with_name(path.name + ending) for ending in ("", "-wal", "-shm")]
