"""What the user has said is no duplicate. It goes by content, so it survives renames."""

import json
import time
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from dupfinder.model import Group, Relation
from dupfinder.store.database import Database

_DECISIONS = "CREATE TABLE decisions (id INTEGER PRIMARY KEY AUTOINCREMENT, made REAL, data TEXT)"
_CHOICES = "CREATE TABLE choices (path BLOB PRIMARY KEY, trace TEXT, keeper REAL) WITHOUT ROWID"
DATABASE = Database("decisions.sqlite", (_DECISIONS, _CHOICES))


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


class Decisions:
    """All the decisions together, as a scan needs them.

    Each content knows the decisions that name it, so that one on 2,000 files takes 2,000 entries
    and not two million pairs.
    """

    def __init__(self, decisions: Iterable[Decision] = ()) -> None:
        self.leaving: dict[str, set[int]] = {}
        self.among: dict[str, set[int]] = {}
        # How many byte-identical copies the user accepted. One more brings the group back.
        self.copies: dict[str, int] = {}
        for number, decision in enumerate(decisions):
            for digest in decision.leaving:
                self.leaving.setdefault(digest, set()).add(number)
            for digest in decision.among:
                self.among.setdefault(digest, set()).add(number)
            for digest, count in decision.copies.items():
                self.copies[digest] = max(count, self.copies.get(digest, 0))

    def are_apart(self, first: str, second: str) -> bool:
        return first in self.among and not self.constraints_on([first]).admit([second])

    def constraints_on(self, digests: Sequence[str]) -> "CannotLinks":
        constraints = CannotLinks(self)
        constraints.admit(digests)
        return constraints


class CannotLinks:
    """The cannot-link constraints that decisions put on a group which is being formed."""

    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        self._leaving: set[int] = set()
        self._among: set[int] = set()

    def admit(self, digests: Sequence[str]) -> bool:
        """Add these contents, unless one of them was declared unlike one that is here."""
        leaving = {n for digest in digests for n in self._decisions.leaving.get(digest, ())}
        among = {n for digest in digests for n in self._decisions.among.get(digest, ())}
        if leaving & self._among or among & self._leaving:
            return False
        self._leaving |= leaving
        self._among |= among
        return True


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
    with DATABASE.transaction() as database:
        row = time.time(), json.dumps(decision)
        return database.execute("INSERT INTO decisions VALUES (NULL,?,?)", row).lastrowid or 0


def forget(decision_id: int) -> bool:
    """Delete a decision, and return whether it was there."""
    with DATABASE.transaction() as database:
        return database.execute("DELETE FROM decisions WHERE id = ?", (decision_id,)).rowcount > 0


def clear_decisions() -> None:
    with DATABASE.transaction() as database:
        database.execute("DELETE FROM decisions")


def list_decisions() -> list[Remembered]:
    """Return the stored decisions, the latest first."""
    if not DATABASE.exists:
        return []
    with DATABASE.transaction() as database:
        rows = database.execute("SELECT id, made, data FROM decisions ORDER BY id DESC")
        return [Remembered(number, made, _decoded(data)) for number, made, data in rows]


def load_decisions() -> Decisions:
    return Decisions(decision for _, _, decision in list_decisions())


def _decoded(data: str) -> Decision:
    paths, leaving, among, copies = json.loads(data)
    return Decision(tuple(paths), tuple(leaving), tuple(among), dict(copies))
