"""What the user has said is no duplicate. It goes by content, so it survives renames."""

import json
import time
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from dupfinder.model import Group, Relation
from dupfinder.store.database import Database

_DATABASE = Database(
    "decisions.sqlite",
    1,
    """CREATE TABLE IF NOT EXISTS decisions (
        id INTEGER PRIMARY KEY AUTOINCREMENT, made REAL, data TEXT)""",
)


class Decision(NamedTuple):
    """One "not duplicates": each digest of `leaving` is unlike each other one of `among`."""

    paths: tuple[str, ...]  # as they were called at the time, for display only
    leaving: tuple[str, ...]
    among: tuple[str, ...]
    copies: Mapping[str, int]


class Remembered(NamedTuple):
    id: int
    made: float  # seconds since the epoch
    decision: Decision


@dataclass(frozen=True, slots=True)
class Decisions:
    """All the decisions together, as a scan needs them."""

    pairs: frozenset[tuple[str, str]] = frozenset()  # two digests, sorted
    # How many byte-identical copies the user accepted. One more brings the group back.
    copies: Mapping[str, int] = field(default_factory=dict)


def decision_on(group: Group, paths: Collection[str] = ()) -> Decision:
    """What "not duplicates" means for these rows of the group; no paths means all of them.

    An `identical` row accepts the copies of its bytes. Any other parts its content from the rest.
    """
    counts = Counter(row.file.digest for row in group)
    chosen = [row for row in group if not paths or row.path in paths]
    if len(counts) == 1:
        leaving, accepted = set(), set(counts)
    else:
        leaving = {row.file.digest for row in chosen if row.relation is not Relation.IDENTICAL}
        accepted = {row.file.digest for row in chosen if row.relation is Relation.IDENTICAL}
    named = [row for row in group if leaving or row.file.digest in accepted]
    return Decision(
        tuple(dict.fromkeys(row.path for row in (*chosen, *named))),
        tuple(sorted(leaving)),
        tuple(sorted(counts)),
        {digest: counts[digest] for digest in sorted(accepted)},
    )


def remember(decision: Decision) -> int:
    """Store it, and return the id that `forget` takes."""
    with _DATABASE.transaction() as database:
        row = time.time(), json.dumps(decision)
        return database.execute("INSERT INTO decisions VALUES (NULL,?,?)", row).lastrowid or 0


def forget(decision_id: int) -> bool:
    """Returns whether there was such a decision."""
    with _DATABASE.transaction() as database:
        return database.execute("DELETE FROM decisions WHERE id = ?", (decision_id,)).rowcount > 0


def clear_decisions() -> None:
    with _DATABASE.transaction() as database:
        database.execute("DELETE FROM decisions")


def list_decisions() -> list[Remembered]:
    """The latest first."""
    try:
        if not _DATABASE.path.exists():
            return []
    except OSError:  # a state folder that cannot be entered should not stop a scan
        return []
    with _DATABASE.transaction() as database:
        rows = database.execute("SELECT id, made, data FROM decisions ORDER BY id DESC")
        return [Remembered(number, made, _decoded(data)) for number, made, data in rows]


def load_decisions() -> Decisions:
    pairs: set[tuple[str, str]] = set()
    copies: dict[str, int] = {}
    for _, _, decision in list_decisions():
        pairs.update(
            (min(a, b), max(a, b)) for a in decision.leaving for b in decision.among if a != b
        )
        for digest, count in decision.copies.items():
            copies[digest] = max(count, copies.get(digest, 0))
    return Decisions(frozenset(pairs), copies)


def _decoded(data: str) -> Decision:
    paths, leaving, among, copies = json.loads(data)
    return Decision(tuple(paths), tuple(leaving), tuple(among), dict(copies))
