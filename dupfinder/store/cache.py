"""The cache of readings, fingerprints and verdicts.

It may fail or be emptied at any moment, and then forgets what it has just been told. So a caller
asks it for what it has, and computes the rest.
"""

import contextlib
import functools
import json
import os
import sqlite3
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, Concatenate, ParamSpec, TypeVar

from dupfinder.kinds.protocol import Comparison, Recipe
from dupfinder.model import Kind
from dupfinder.model.errors import reason_of
from dupfinder.store import cache_file, reserve
from dupfinder.store import cache_values as values
from dupfinder.store.cache_file import STALE
from dupfinder.store.migrations import NewerFormat
from dupfinder.store.records import Fingerprints, Known, Reading, StoredFingerprint
from dupfinder.wording import terms
from dupfinder.wording.failures import Notice
from dupfinder.wording.terms import Message

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
DigestPair = tuple[str, str]

FLUSH_SECONDS = 1.0  # the most work that a killed scan has to do again
_AT_ONCE = 500  # values in one query
_FAILURES = (sqlite3.Error, OSError, ValueError, TypeError, KeyError, NewerFormat)
_KINDS = {kind.value: kind for kind in Kind}


def _failsafe(
    method: Callable[Concatenate["Cache", Arguments], Result],
) -> Callable[Concatenate["Cache", Arguments], Result]:
    """Run the method again on an empty cache if it fails. Its arguments are read twice."""

    @functools.wraps(method)
    def guarded(self: "Cache", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        while True:
            try:
                return method(self, *args, **kwargs)
            except _FAILURES as error:
                if self._in_memory:
                    raise
                self._database.close()
                self._database = self._replace(error)

    return guarded


class Cache:
    """Stores readings, fingerprints and verdicts between scans.

    Serves only what the same readers, and for fingerprints the same recipe, have stored.
    """

    def __init__(self, versions: Mapping[Kind, str], recipe: Recipe, stored: bool = True) -> None:
        self.warnings: list[Message] = []
        self._readers = values.ReaderVersions(versions)
        self._current = f"readers IN {self._readers.in_sql}"
        self._stored, self._storing, self._in_memory = stored, True, False
        self._pending: defaultdict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self._flushed = time.monotonic()
        try:
            self._database = cache_file.connect(cache_file.cache_path() if stored else "")
        except _FAILURES as error:
            self._database = self._replace(error)
        self.use(recipe)

    def close(self) -> None:
        self.flush()
        self._database.close()

    def has_room(self) -> bool:
        """Whether the disk allows storing more. Raises OSError."""
        if self._in_memory or not self._stored:
            return True
        return reserve.free_bytes(cache_file.cache_path()) >= reserve.CACHE_MARGIN_BYTES

    def use(self, recipe: Recipe) -> None:
        """Go on with the fingerprints of this recipe."""
        self.flush()
        self._recipe = recipe
        self._recipe_id = values.number_of(f"{recipe.scheme} {recipe.threshold}")

    @contextlib.contextmanager
    def unchanged(self) -> Iterator[None]:
        """Store nothing meanwhile, for files that are only being asked about."""
        self._storing = False
        try:
            yield
        finally:
            self._storing = True

    @_failsafe
    def files_under(self, root: str) -> dict[str, Known]:
        prefix = os.fsencode(os.path.join(root, ""))
        beyond = prefix[:-1] + bytes([prefix[-1] + 1])
        query = "SELECT * FROM files WHERE path >= ? AND path < ?"
        return dict(map(self._known, self._database.execute(query, (prefix, beyond))))

    @_failsafe
    def files_at(self, paths: Collection[str]) -> dict[str, Known]:
        query = "SELECT * FROM files WHERE path IN ({})"
        return dict(map(self._known, self._select(query, [*map(os.fsencode, paths)])))

    @_failsafe
    def files_with(self, digests: Collection[str]) -> dict[str, Known]:
        query = "SELECT * FROM files WHERE digest IN ({}) AND decoded"
        return dict(map(self._known, self._select(query, [*digests])))

    @_failsafe
    def undecoded_files_like(self, block: int, size: int) -> list[str]:
        """Return the files without a fingerprint that have this first block and size."""
        query = "SELECT path FROM files WHERE block = ? AND NOT decoded AND size = ?"
        return [os.fsdecode(path) for (path,) in self._database.execute(query, (block, size))]

    @_failsafe
    def stale_files(self) -> list[str]:
        """Return the known files that must be read again before they can be found."""
        rows = self._database.execute(f"SELECT path FROM files WHERE NOT {self._current}")
        return [os.fsdecode(path) for (path,) in rows]

    def put_file(
        self, path: str, known: Known, size: int, found: Fingerprints = (), stale: bool = False
    ) -> None:
        assert known.reading
        block, digest, kind, decodable, problem = known.reading
        readers = STALE if stale else self._readers.of((kind, *(one.matcher for one in found)))
        # sqlite3 binds the plain types at once, and looks for an adapter for any other.
        file = (bytearray(os.fsencode(path)), known.stamp, known.device, size, readers)
        cause = json.dumps([terms.encode(problem)]) if problem else ""
        row = (*file, block, digest, str(kind), int(decodable), cause)
        self._write("REPLACE INTO files VALUES (?,?,?,?,?,?,?,?,?,?)", row)

    @_failsafe
    def fingerprints(self, digests: Collection[str]) -> dict[str, Fingerprints]:
        query = f"""SELECT digest, id, matcher, traits, keys, profile FROM fingerprints
            WHERE digest IN ({{}}) AND recipe = ? AND +{self._current}"""
        found: dict[str, Fingerprints] = {}
        rows = sorted(self._select(query, sorted(digests), self._recipe_id))
        for digest, _, matcher, traits, keys, profile in rows:
            one = StoredFingerprint(
                _KINDS[matcher], values.decode_traits(traits), values.checked_keys(keys), profile
            )
            found[digest] = (*found.get(digest, ()), one)
        return found

    @_failsafe
    def fingerprinted_sizes(self, sizes: Collection[int]) -> set[int]:
        """Return those of these sizes that some fingerprinted content has."""
        query = f"""SELECT DISTINCT size FROM fingerprints
            WHERE size IN ({{}}) AND recipe = ? AND {self._current}"""
        return {size for (size,) in self._select(query, [*sizes], self._recipe_id)}

    def put_fingerprints(
        self, reading: Reading, size: int, found: Fingerprints, payloads: Sequence[bytes]
    ) -> None:
        readers = self._readers.of((reading.kind, *(one.matcher for one in found)))
        rows = []
        for one, payload in zip(found, payloads, strict=True):
            if payload:
                row = (reading.digest, str(one.matcher), readers, payload)
                self._write("REPLACE INTO payloads VALUES (?,?,?,?)", row)
            facts = (str(one.matcher), values.encode_traits(one.traits), one.keys, one.profile)
            rows.append((reading.digest, self._recipe_id, readers, size, *facts))
        self._write("INSERT OR IGNORE INTO fingerprints VALUES (NULL,?,?,?,?,?,?,?,?)", *rows)

    @_failsafe
    def payloads(self, digests: Collection[str]) -> dict[tuple[str, str], bytes]:
        """Return the payloads by digest and matcher. Without one, a matcher works from the file."""
        query = f"""SELECT digest, matcher, data FROM payloads
            WHERE digest IN ({{}}) AND {self._current}"""
        return {
            (digest, kind): bytes(data) for digest, kind, data in self._select(query, [*digests])
        }

    @_failsafe
    def verdicts(
        self, pairs: Mapping[DigestPair, Sequence[Kind]]
    ) -> dict[DigestPair, Comparison | None]:
        """Return the stored verdicts on these pairs, each by the matchers given for it."""
        query = "SELECT first, second, readers, comparison FROM verdicts WHERE first IN ({})"
        rows = self._select(query, sorted({first for first, _ in pairs}))
        return {
            (first, second): values.decode_comparison(text)
            for first, second, readers, text in rows
            if (first, second) in pairs and readers == self._readers.of(pairs[first, second])
        }

    def put_verdict(
        self, pair: DigestPair, matchers: Sequence[Kind], comparison: Comparison | None
    ) -> None:
        row = (*pair, self._readers.of(matchers), values.encode_comparison(comparison))
        self._write("REPLACE INTO verdicts VALUES (?,?,?,?)", row)

    @_failsafe
    def forget(self, paths: Sequence[str], digests: Collection[str]) -> None:
        """Drop these files, and those of the contents that no file has any more."""
        self.flush()
        with self._transaction() as database:
            gone = [(os.fsencode(path),) for path in paths]
            database.executemany("DELETE FROM files WHERE path = ?", gone)
            query = "SELECT digest FROM files WHERE digest IN ({}) AND decoded"
            unused = {(digest,) for digest in digests} - set(self._select(query, [*digests]))
            for table in ("fingerprints", "payloads"):
                database.executemany(f"DELETE FROM {table} WHERE digest = ?", unused)
            if unused:
                database.execute(
                    "DELETE FROM verdicts WHERE first NOT IN (SELECT digest FROM fingerprints)"
                    " OR second NOT IN (SELECT digest FROM fingerprints)"
                )

    @_failsafe
    def update_bands(self) -> None:
        """Add the band keys of the new fingerprints to the index that `buckets` searches."""
        self.flush()
        query = """SELECT 1 FROM fingerprints WHERE recipe = ?1
            AND id > (SELECT ifnull(max(last), 0) FROM segments WHERE recipe = ?1) LIMIT 1"""
        if self._database.execute(query, (self._recipe_id,)).fetchone():
            from dupfinder.store import bands

            with self._transaction() as database:
                bands.update(database, self._recipe_id)

    @_failsafe
    def buckets(self, keys: bytes) -> dict[int, list[int]]:
        """Return, for each of these band keys, the numbers of the fingerprints that have it."""
        from dupfinder.store import bands

        return bands.lookup(self._database, self._recipe_id, keys)

    @_failsafe
    def digests_numbered(self, numbers: Sequence[int]) -> list[str]:
        query = "SELECT id, digest FROM fingerprints WHERE id IN ({})"
        digests = dict(self._select(query, numbers))
        return [digests[number] for number in numbers if number in digests]

    @_failsafe
    def recipes(self) -> list[Recipe]:
        query = "SELECT scheme, threshold FROM recipes ORDER BY 1, 2"
        return [Recipe(*row) for row in self._database.execute(query)]

    @_failsafe
    def flush(self) -> None:
        if self._pending:
            with self._transaction() as database:
                self._register(database)
                for statement, rows in self._pending.items():
                    database.executemany(statement, rows)
            self._pending.clear()
        self._flushed = time.monotonic()

    def _write(self, statement: str, *rows: tuple[Any, ...]) -> None:
        if self._storing:
            self._pending[statement] += rows
        if time.monotonic() - self._flushed > FLUSH_SECONDS:
            self.flush()

    def _register(self, database: sqlite3.Connection) -> None:
        """Note the recipe and readers in use, and drop what other readers have left."""
        recipe = (self._recipe_id, *self._recipe)
        database.execute("INSERT OR IGNORE INTO recipes VALUES (?,?,?)", recipe)
        ours = self._readers.of(())
        database.execute("INSERT OR IGNORE INTO readers VALUES (?)", (ours,))
        if database.execute("DELETE FROM readers WHERE id != ?", (ours,)).rowcount:
            for table in ("fingerprints", "payloads", "verdicts"):
                database.execute(f"DELETE FROM {table} WHERE NOT {self._current}")
            database.execute(f"UPDATE files SET readers = {STALE} WHERE NOT {self._current}")

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        if not self.has_room():
            raise OSError(Notice.DISK_NEARLY_FULL)
        with self._database:
            self._database.execute("BEGIN IMMEDIATE")
            yield self._database

    def _select(self, query: str, wanted: Sequence[object], *more: object) -> Iterable[Any]:
        for start in range(0, len(wanted), _AT_ONCE):
            part = wanted[start : start + _AT_ONCE]
            yield from self._database.execute(
                query.format(",".join("?" * len(part))), (*part, *more)
            )

    def _known(self, row: Any) -> tuple[str, Known]:
        path, stamp, device, _, readers, block, digest, kind, decoded, cause = row
        reading = None
        if readers in self._readers.current:
            problem = terms.decode(json.loads(cause))[0] if cause else None
            reading = Reading(block, digest, _KINDS[kind], bool(decoded), problem)
        return os.fsdecode(path), Known(stamp, sys.intern(device), reading)

    def _replace(self, error: Exception) -> sqlite3.Connection:
        """Start a new file in place of a damaged one, once; otherwise a cache in memory."""
        path = cache_file.cache_path()
        if self._stored and cache_file.is_damage(error) and not self.warnings:
            with contextlib.suppress(*_FAILURES):
                cache_file.remove()
                database = cache_file.connect(path)
                self.warnings.append(Notice.CACHE_RESTARTED.of(path=str(path)))
                return database
        cause = reason_of(error) if isinstance(error, OSError) else str(error)
        self.warnings.append(Notice.CACHE_UNUSED.of(path=str(path), cause=cause))
        self._in_memory = True
        return cache_file.connect(":memory:")
