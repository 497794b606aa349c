"""Which groups and rows the list shows, and in what order."""

import os
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from dupfinder.files.identity import lies_in
from dupfinder.model import Group, Kind, Relation, Row
from dupfinder.system.paths import composed

Shown = tuple[Group, tuple[Row, ...]]  # a group, and those of its rows that pass the filter
_LOOK_ALIKE = Relation.LOOK_ALIKE  # looking it up in the enum for every row is slow


class Order(StrEnum):
    SPACE = "space"
    NAME = "name"
    FOLDER = "folder"
    SIMILARITY = "similarity"
    COUNT = "count"
    DATE = "date"


@dataclass(frozen=True, slots=True)
class Filter:
    """Name, kind and folder choose whole groups. The others choose copies, under their keeper."""

    text: str = ""
    kind: Kind | None = None
    folder: str = ""
    relation: Relation | None = None
    marked: bool | None = None
    least: int = 0  # per cent
    look_alikes: bool = True


def space_to_win(rows: tuple[Row, ...]) -> int:
    space = 0
    for row in rows[1:]:  # twice as quick as `sum` for so few
        if row.relation is not _LOOK_ALIKE and not row.file.protected:
            space += row.file.size
    return space


_KEYS: dict[Order, Callable[[Shown], Any]] = {
    Order.SPACE: lambda shown: -space_to_win(shown[1]),
    Order.NAME: lambda shown: shown[1][0].file.path.rpartition(os.sep)[2].casefold(),
    Order.FOLDER: lambda shown: shown[1][0].file.path.casefold().rpartition(os.sep),
    Order.SIMILARITY: lambda shown: -min([row.similarity or 0 for row in shown[1][1:]], default=0),
    Order.COUNT: lambda shown: -len(shown[1]),
    Order.DATE: lambda shown: -shown[1][0].file.mtime_ns,
}


def select(
    groups: Iterable[Group], wanted: Filter, marked: Container[str], base: str = ""
) -> list[Shown]:
    """The groups that pass. The text is looked for in what follows `base` in each path."""
    if wanted.kind:
        groups = [g for g in groups if wanted.kind in [row.file.kind for row in g.rows]]
    if wanted.folder:
        groups = [g for g in groups if [r for r in g.rows if lies_in(r.file.path, wanted.folder)]]
    for word in composed(wanted.text).casefold().split():
        groups = [g for g in groups if word in _searched(g, base)]
    passes = _test_of_copies(wanted, marked)
    shown = []
    for group in groups:
        rows = group.rows
        copies = list(filter(passes, rows[1:]))
        if len(copies) + 1 == len(rows):
            shown.append((group, rows))
        elif copies or (wanted.marked and rows[0].file.path in marked):
            shown.append((group, (rows[0], *copies)))
    return shown


def arranged(shown: list[Shown], order: Order, reverse: bool) -> list[Shown]:
    return sorted(shown, key=_KEYS[order], reverse=reverse)


def _searched(group: Group, base: str) -> str:
    return composed("\0".join([row.path.removeprefix(base) for row in group.rows])).casefold()


def _test_of_copies(wanted: Filter, marked: Container[str]) -> Callable[[Row], bool]:
    relations = {wanted.relation} if wanted.relation else set(Relation)
    if not wanted.look_alikes:
        relations.discard(Relation.LOOK_ALIKE)
    # The slider goes by the figure that the list shows, which is rounded, but never up to 100.
    least = 1.0 if wanted.least >= 100 else (wanted.least - 0.5) / 100

    def passes(row: Row) -> bool:
        return (
            row.relation in relations
            and (row.similarity or 0) >= least
            and (wanted.marked is None or (row.file.path in marked) == wanted.marked)
        )

    return passes
