"""The cache of readings, fingerprints and verdicts. If it fails, the scan goes on without it."""

import contextlib
import functools
import json
import os
import sqlite3
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import xxhash

from dupfinder.kinds.protocol import Comparison, Recipe, Verdict
from dupfinder.model import Kind, Relation, Traits
from dupfinder.store import cache_file
from dupfinder.store.cache_file import CacheInfo, cache_info, clear_cache
from dupfinder.store.records import Print, Reading
from dupfinder.wording import terms

__all__ = ["Cache", "CacheInfo", "Known", "cache_info", "clear_cache"]

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

FLUSH_SECONDS = 1.0  # the most work that a killed scan has to do again
_AT_ONCE = 500  # values in one query
_FAILURES = (sqlite3.Error, OSError, ValueError, TypeError, KeyError, cache_file.NewerCache)
_KINDS = {kind.value: kind for kind in Kind}


class Known(NamedTuple):
    """A file as it was last seen."""

    stamp: str
    device: str
    reading: Reading | None  # None if other readers made it


def _failsafe(
    method: Callable[Concatenate["Cache", Arguments], Result],
) -> Callable[Concatenate["Cache", Arguments], Result]:
    @functools.wraps(method)
    def guarded(self: "Cache", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            return method(self, *args, **kwargs)
        except _FAILURES as error:
            self._give_up(error)
            return method(self, *args, **kwargs)

    return guarded


class Cache:
    """Serves only what the same readers, and for fingerprints the same recipe, have stored."""

    def __init__(self, readers: str, recipe: Recipe, stored: bool = True) -> None:
        self.warnings: list[str] = []
        self._readers = _number(readers)
        self._recipe = recipe
        self._recipe_id = _number(f"{readers} {recipe.scheme} {recipe.threshold}")
        self._stored = stored
        self._storing = True
        self._pending: defaultdict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self._flushed = time.monotonic()
        self._database = self._open()

    def close(self) -> None:
        self.flush()
        self._database.close()

    @_failsafe
    def files_under(self, root: str) -> dict[str, Known]:
        prefix = os.fsencode(os.path.join(root, ""))
        beyond = prefix[:-1] + bytes([prefix[-1] + 1])
        query = "SELECT * FROM files WHERE path >= ? AND path < ?"
        return dict(map(self._known, self._database.execute(query, (prefix, beyond))))

    @_failsafe
    def files_at(self, paths: Iterable[str]) -> dict[str, Known]:
        query = "SELECT * FROM files WHERE path IN ({})"
        return dict(map(self._known, self._select(query, [*map(os.fsencode, paths)])))

    @_failsafe
    def files_with(self, digests: Iterable[str]) -> dict[str, Known]:
        query = "SELECT * FROM files WHERE digest IN ({}) AND decoded"
        return dict(map(self._known, self._select(query, [*digests])))

    @_failsafe
    def undecoded_files_like(self, block: int, size: int) -> list[str]:
        """The files without a fingerprint that have this first block and size."""
        query = "SELECT path FROM files WHERE block = ? AND NOT decoded AND size = ?"
        return [os.fsdecode(path) for (path,) in self._database.execute(query, (block, size))]

    @contextlib.contextmanager
    def unchanged(self) -> Iterator[None]:
        """Store nothing meanwhile, for files that are only being asked about."""
        self._storing = False
        try:
            yield
        finally:
            self._storing = True

    def put_file(self, path: str, stamp: str, device: int, size: int, reading: Reading) -> None:
        block, digest, kind, decoded, problem = reading
        # A reason may quote a name that is not valid text, which SQLite would refuse.
        problem = problem and problem.encode(errors="replace").decode()
        # sqlite3 binds the plain types at once, and looks for an adapter for any other.
        file = (bytearray(os.fsencode(path)), stamp, str(device), size, self._readers)
        row = (*file, block, digest, str(kind), int(decoded), problem)
        self._write("REPLACE INTO files VALUES (?,?,?,?,?,?,?,?,?,?)", row)

    @_failsafe
    def prints(self, digests: Iterable[str]) -> dict[str, Print]:
        query = "SELECT digest, matcher, traits, keys, profile FROM prints"
        query += " WHERE digest IN ({}) AND recipe = ?"
        rows = self._select(query, sorted(digests), self._recipe_id)
        return {d: Print(_KINDS[m], _traits(t), _whole_keys(k), p) for d, m, t, k, p in rows}

    @_failsafe
    def digests_by_size(self, sizes: Iterable[int]) -> dict[int, tuple[str, ...]]:
        query = "SELECT size, digest FROM prints WHERE size IN ({}) AND recipe = ?"
        found = defaultdict(list)
        for size, digest in self._select(query, [*sizes], self._recipe_id):
            found[size].append(digest)
        return {size: tuple(digests) for size, digests in found.items()}

    def put_print(self, digest: str, size: int, found: Print, payload: bytes) -> None:
        facts = (size, str(found.matcher), _text_of(found.traits), found.keys, found.profile)
        if payload:
            self._write("REPLACE INTO payloads VALUES (?,?,?)", (digest, self._readers, payload))
        query = "INSERT OR IGNORE INTO prints VALUES (NULL,?,?,?,?,?,?,?)"
        self._write(query, (digest, self._recipe_id, *facts))

    @_failsafe
    def payload(self, digest: str) -> bytes:
        """Empty where there is none: a matcher then works from the file."""
        query = "SELECT data FROM payloads WHERE digest = ? AND readers = ?"
        row = self._database.execute(query, (digest, self._readers)).fetchone()
        return bytes(row[0]) if row else b""

    @_failsafe
    def verdicts(
        self, pairs: Collection[tuple[str, str]]
    ) -> dict[tuple[str, str], Comparison | None]:
        query = "SELECT first, second, comparison FROM verdicts WHERE first IN ({}) AND readers=?"
        rows = self._select(query, sorted({first for first, _ in pairs}), self._readers)
        return {(a, b): _comparison(text) for a, b, text in rows if (a, b) in pairs}

    def put_verdict(self, pair: tuple[str, str], comparison: Comparison | None) -> None:
        text = (
            json.dumps([*map(terms.encode, comparison[:2]), *comparison[2:]]) if comparison else ""
        )
        self._write("REPLACE INTO verdicts VALUES (?,?,?,?)", (*pair, self._readers, text))

    @_failsafe
    def forget(self, paths: Sequence[str], digests: Iterable[str]) -> None:
        """Drop these files, and those of the contents that no file has any more."""
        self.flush()
        with self._transaction() as database:
            database.executemany(
                "DELETE FROM files WHERE path=?", [(os.fsencode(p),) for p in paths]
            )
            unused = set(digests)
            unused -= {k.reading.digest for k in self.files_with(unused).values() if k.reading}
            for table in ("prints", "payloads"):
                database.executemany(f"DELETE FROM {table} WHERE digest=?", [(d,) for d in unused])
            if unused:
                database.execute(
                    "DELETE FROM verdicts WHERE first NOT IN (SELECT digest FROM prints)"
                    " OR second NOT IN (SELECT digest FROM prints)"
                )

    @_failsafe
    def update_bands(self) -> None:
        """Add the band keys of the new fingerprints to the index that `proposals` searches."""
        self.flush()
        query = """SELECT 1 FROM prints WHERE recipe = ?1
            AND id > (SELECT ifnull(max(last), 0) FROM segments WHERE recipe = ?1) LIMIT 1"""
        if self._database.execute(query, (self._recipe_id,)).fetchone():
            from dupfinder.store import bands

            with self._transaction() as database:
                self._register_recipe(database)
                bands.update(database, self._recipe_id)

    @_failsafe
    def proposals(self, found: Print, most: int) -> list[str]:
        """Digests of the stored contents that share the most band keys with this one."""
        from dupfinder.store import bands

        numbers = bands.lookup(self._database, self._recipe_id, found.keys, most)
        query = "SELECT id, digest FROM prints WHERE id IN ({}) AND matcher = ?"
        digests = dict(self._select(query, numbers, found.matcher.value))
        return [digests[number] for number in numbers if number in digests]

    @_failsafe
    def recipes(self) -> list[Recipe]:
        query = "SELECT scheme, threshold FROM recipes WHERE readers = ? ORDER BY 1, 2"
        return [Recipe(*row) for row in self._database.execute(query, (self._readers,))]

    @_failsafe
    def outdated_files(self) -> int:
        """How many known files must be scanned again before they can be found."""
        query = "SELECT count(*) FROM files WHERE readers != ?"
        return int(self._database.execute(query, (self._readers,)).fetchone()[0])

    @_failsafe
    def flush(self) -> None:
        if self._pending:
            with self._transaction() as database:
                self._register_recipe(database)
                for statement, rows in self._pending.items():
                    database.executemany(statement, rows)
            self._pending.clear()
        self._flushed = time.monotonic()

    def _write(self, statement: str, row: tuple[Any, ...]) -> None:
        if self._storing:
            self._pending[statement].append(row)
        if time.monotonic() - self._flushed > FLUSH_SECONDS:
            self.flush()

    def _register_recipe(self, database: sqlite3.Connection) -> None:
        """Note the recipe in use; the first time, drop what other readers have left."""
        row = (self._recipe_id, self._readers, *self._recipe)
        if not database.execute("INSERT OR IGNORE INTO recipes VALUES (?,?,?,?)", row).rowcount:
            return
        if database.execute("DELETE FROM recipes WHERE readers != ?", (self._readers,)).rowcount:
            for table in ("payloads", "verdicts"):
                database.execute(f"DELETE FROM {table} WHERE readers != ?", (self._readers,))
            for table in ("prints", "segments"):
                database.execute(
                    f"DELETE FROM {table} WHERE recipe NOT IN (SELECT id FROM recipes)"
                )
            database.execute("DELETE FROM blocks WHERE id >> 32 NOT IN (SELECT id FROM segments)")

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._database:
            self._database.execute("BEGIN IMMEDIATE")
            yield self._database

    def _select(self, query: str, values: Sequence[object], *more: object) -> Iterator[Any]:
        for start in range(0, len(values), _AT_ONCE):
            part = values[start : start + _AT_ONCE]
            yield from self._database.execute(
                query.format(",".join("?" * len(part))), (*part, *more)
            )

    def _known(self, row: Any) -> tuple[str, Known]:
        path, stamp, device, _, readers, block, digest, kind, decoded, problem = row
        reading = Reading(block, digest, _KINDS[kind], bool(decoded), problem)
        return os.fsdecode(path), Known(
            stamp, device, reading if readers == self._readers else None
        )

    def _open(self) -> sqlite3.Connection:
        try:
            return cache_file.connect(cache_file.cache_path() if self._stored else "")
        except _FAILURES as error:
            return self._replacement(error)

    def _give_up(self, error: Exception) -> None:
        self._database.close()
        self._database = self._replacement(error)

    def _replacement(self, error: Exception) -> sqlite3.Connection:
        """A new file in place of a damaged one, once; otherwise a cache in memory."""
        path = cache_file.cache_path()
        if self._stored and cache_file.is_damage(error) and not self.warnings:
            with contextlib.suppress(*_FAILURES):
                cache_file.remove()
                database = cache_file.connect(path)
                self.warnings.append(f"The cache {path} was damaged, and has been started anew.")
                return database
        self.warnings.append(f"The cache {path} could not be used, so nothing was saved: {error}")
        return cache_file.connect(":memory:")


def _number(text: str) -> int:
    return xxhash.xxh3_64_intdigest(text.encode()) >> 1


@functools.lru_cache(maxsize=4096)
def _traits(text: str) -> Traits:
    return Traits(*json.loads(text))


@functools.lru_cache(maxsize=4096)
def _text_of(traits: Traits) -> str:
    return json.dumps(traits)


def _whole_keys(keys: bytes) -> bytes:
    if len(keys) % 8:
        raise ValueError("a fingerprint is cut short")
    return keys


def _comparison(text: str) -> Comparison | None:
    if not text:
        return None
    *sides, better, only_surroundings = json.loads(text)
    first, second = (
        Verdict(Relation(r), s, terms.decode(d), terms.decode(a)) for r, s, d, a in sides
    )
    return Comparison(first, second, better, only_surroundings)
