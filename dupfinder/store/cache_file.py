"""The cache's SQLite file: its tables, opening it, measuring it and emptying it."""

import contextlib
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from dupfinder.files import locations
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.store.migrations import NewerFormat, migrate
from dupfinder.wording.failures import Failure

WAIT_SECONDS = 20  # for another copy of the app to finish a write
PAGE_BYTES = 32768  # large pages waste the least room between fingerprints of a few kilobytes
MEMORY_KILOBYTES = 32_000  # of pages that SQLite holds; its default is 64 pages of this size
STALE = 0  # in place of a version of the readers: the file must be read again

_FILES = """CREATE TABLE files (
        path BLOB PRIMARY KEY, stamp TEXT, device TEXT, size INTEGER, readers INTEGER,
        block INTEGER, digest TEXT, kind TEXT, decoded INTEGER, problem TEXT
    ) WITHOUT ROWID;
    CREATE INDEX files_by_digest ON files (digest) WHERE decoded;
    CREATE INDEX files_by_block ON files (block) WHERE NOT decoded"""
# Fingerprints can be computed again, so they are dropped. The files are not forgotten.
_FINGERPRINTS_BY_KIND = f"""UPDATE files SET readers = {STALE}, problem = '';
    DROP TABLE IF EXISTS recipes; DROP TABLE IF EXISTS prints; DROP TABLE IF EXISTS payloads;
    DROP TABLE IF EXISTS verdicts; DROP TABLE IF EXISTS segments; DROP TABLE IF EXISTS blocks;
    CREATE TABLE readers (id INTEGER PRIMARY KEY);
    CREATE TABLE recipes (id INTEGER PRIMARY KEY, scheme TEXT, threshold INTEGER);
    CREATE TABLE fingerprints (
        id INTEGER PRIMARY KEY AUTOINCREMENT, digest TEXT, recipe INTEGER, readers INTEGER,
        size INTEGER, matcher TEXT, traits TEXT, keys BLOB, profile BLOB,
        UNIQUE (digest, recipe, readers, matcher));
    CREATE INDEX fingerprints_by_size ON fingerprints (size);
    CREATE TABLE payloads (
        digest TEXT, matcher TEXT, readers INTEGER, data BLOB, PRIMARY KEY (digest, matcher));
    CREATE TABLE verdicts (
        first TEXT, second TEXT, readers INTEGER, comparison TEXT, PRIMARY KEY (first, second)
    ) WITHOUT ROWID;
    CREATE TABLE segments (
        id INTEGER PRIMARY KEY AUTOINCREMENT, recipe INTEGER,
        after INTEGER, last INTEGER, fingerprints INTEGER, starts BLOB);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, entries BLOB)"""
_STEPS = (_FILES, _FINGERPRINTS_BY_KIND)
FORMAT = len(_STEPS)


@dataclass(frozen=True, slots=True)
class CacheInfo:
    path: str
    size: int = 0  # bytes
    kinds: Mapping[str, int] = field(default_factory=dict)  # how many files of each
    verdicts: int = 0

    @property
    def files(self) -> int:
        return sum(self.kinds.values())


def cache_path() -> Path:
    return locations.cache_folder() / "cache.sqlite"


def connect(name: str | Path) -> sqlite3.Connection:
    """Open a cache; "" is a temporary one on disk, and ":memory:" one in memory."""
    if isinstance(name, Path):
        locations.private_file(name)
    database = sqlite3.connect(name, WAIT_SECONDS, isolation_level=None)
    try:
        database.execute(f"PRAGMA page_size = {PAGE_BYTES}")  # it applies to a new file only
        migrate(database, name, _STEPS)
        with contextlib.suppress(sqlite3.OperationalError):  # another copy is doing the same
            database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA synchronous = NORMAL")
        database.execute(f"PRAGMA cache_size = -{MEMORY_KILOBYTES}")
    except BaseException:
        database.close()
        raise
    return database


def is_damage(error: Exception) -> bool:
    """Whether the file itself is at fault, as opposed to a full disk or a lock."""
    passing = isinstance(error, sqlite3.OperationalError | OSError | NewerFormat)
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
        failure = Failure.CACHE_UNREADABLE.of(path=str(path), detail=str(error))
        raise DupfinderError(failure) from error
    size = sum(file.stat().st_size for file in _files() if file.exists())
    return CacheInfo(str(path), size, kinds, verdicts)


def clear_cache() -> None:
    """Forget every fingerprint and verdict. Decisions and the journal are in other files."""
    path = cache_path()
    try:
        if path.exists() and not _empty_in_place(path):
            remove()
    except OSError as error:
        failure = Failure.CANNOT_CLEAR.of(path=str(path), cause=reason_of(error))
        raise DupfinderError(failure) from error


def _empty_in_place(path: Path) -> bool:
    """Empty the tables, which a scan that is running survives. Returns whether that worked."""
    try:
        with contextlib.closing(connect(path)) as database:
            tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            deletes = "".join(f"DELETE FROM {table};" for (table,) in tables)
            database.executescript(f"BEGIN IMMEDIATE; {deletes} COMMIT; VACUUM;")
    except (sqlite3.Error, NewerFormat):
        return False
    return True


def _files() -> list[Path]:
    path = cache_path()
    return [path.with_name(path.name + ending) for ending in ("", "-wal", "-shm")]
