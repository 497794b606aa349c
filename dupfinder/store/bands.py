"""The stored LSH index: band keys in sorted blocks, which a lookup searches without loading.

Each scan adds a segment that covers a range of fingerprints. A segment lists the first entry of
each of its blocks, so a lookup reads one block for each key.
"""

import sqlite3
from collections import defaultdict

import numpy as np

from dupfinder.store import band_keys as keys

BLOCK_ENTRIES = 1000  # four blocks fill a page
# A new segment absorbs the one before unless that is this much larger. So there are few
# segments, each key is rewritten only a few times, and those of dropped fingerprints go.
GROWTH = 3
MOST_IN_BUCKET = 2000  # a key that more files share tells little
_BLOCK_BITS = 32  # a block's id is its segment's, followed by its place in that
_NEWER = "FROM fingerprints WHERE id > ? AND +recipe = ?"


def update(database: sqlite3.Connection, recipe: int) -> None:
    """Index the new fingerprints in one segment, merged with the small ones before it."""
    query = "SELECT id, after, last, fingerprints FROM segments WHERE recipe = ? ORDER BY last"
    segments = database.execute(query, (recipe,)).fetchall()
    after = segments[-1][2] if segments else 0
    (count,) = database.execute(f"SELECT count(*) {_NEWER}", (after, recipe)).fetchone()
    for segment, start, _, held in reversed(segments):
        if held >= GROWTH * count:
            break
        after, count = start, count + held
        database.execute("DELETE FROM segments WHERE id = ?", (segment,))
        span = (_block_id(segment, 0), _block_id(segment + 1, 0))
        database.execute("DELETE FROM blocks WHERE id >= ? AND id < ?", span)
    _write_segment(database, recipe, after)


def _write_segment(database: sqlite3.Connection, recipe: int, after: int) -> None:
    query = f"SELECT count(*), max(id), sum(length(keys)) {_NEWER}"
    count, last, size = database.execute(query, (after, recipe)).fetchone()
    if not count:
        return
    if last > keys.NUMBER_MASK:
        raise ValueError("the cache has run out of fingerprint numbers")  # it is started anew
    rows = database.execute(f"SELECT id, keys {_NEWER}", (after, recipe))
    entries = keys.sorted_entries(rows, size)
    facts = (recipe, after, last, count, entries[::BLOCK_ENTRIES].tobytes())
    segment = database.execute("INSERT INTO segments VALUES (NULL,?,?,?,?,?)", facts).lastrowid or 0
    blocks = (
        (_block_id(segment, n), entries[start : start + BLOCK_ENTRIES].tobytes())
        for n, start in enumerate(range(0, len(entries), BLOCK_ENTRIES))
    )
    database.executemany("INSERT INTO blocks VALUES (?,?)", blocks)


def lookup(database: sqlite3.Connection, recipe: int, packed: bytes) -> dict[int, list[int]]:
    """Return, for each of these keys, the numbers of the fingerprints that have it."""
    wanted = keys.unpack(packed)
    buckets: defaultdict[int, list[int]] = defaultdict(list)
    query = "SELECT id, starts FROM segments WHERE recipe = ?"
    for segment, stored in database.execute(query, (recipe,)).fetchall():
        starts = keys.unpack(stored)
        firsts = np.maximum(np.searchsorted(starts, wanted) - 1, 0).tolist()
        lasts = (np.searchsorted(starts, wanted | keys.NUMBER_MASK, "right") - 1).tolist()
        for key, first, last in zip(wanted, firsts, lasts, strict=True):
            last = min(last, first + MOST_IN_BUCKET // BLOCK_ENTRIES)
            entries = _blocks(database, segment, first, last)
            bucket = entries[entries & ~keys.NUMBER_MASK == key] & keys.NUMBER_MASK
            buckets[int(key)] += bucket.tolist()
    return buckets


def _blocks(database: sqlite3.Connection, segment: int, first: int, last: int) -> keys.Keys:
    span = (_block_id(segment, first), _block_id(segment, last))
    rows = database.execute("SELECT entries FROM blocks WHERE id BETWEEN ? AND ?", span)
    return keys.unpack(b"".join(entries for (entries,) in rows))


def _block_id(segment: int, block: int) -> int:
    return (segment << _BLOCK_BITS) + block
