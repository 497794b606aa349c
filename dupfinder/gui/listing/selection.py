"""Which groups and rows the list shows, and in what order."""

import os
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from dupfinder.files.identity import lies_in
from dupfinder.model import TWINS, Group, Kind, Relation, Row
from dupfinder.system.paths import composed

# A group, and those of its rows that pass the filter. The keeper is always among them, and comes
# first unless the rows are in the order in which they were written.
Shown = tuple[Group, tuple[Row, ...]]
_LOOK_ALIKE, _KEEPER = Relation.LOOK_ALIKE, Relation.KEEPER  # a look-up for every row is slow


class Order(StrEnum):
    SPACE = "space"
    NAME = "name"
    FOLDER = "folder"
    SIMILARITY = "similarity"
    COUNT = "count"
    DATE = "date"


class Showing(StrEnum):
    ALL = "all"
    EXACT = "exact"
    SAME_CONTENT = "same-content"
    TO_LOOK_AT = "to-look-at"
    SERIES = "series"
    LOOK_ALIKES = "look-alikes"
    MARKED = "marked"
    KEPT = "kept"
    UNDECIDED = "undecided"


@dataclass(frozen=True, slots=True)
class Filter:
    """Name, kind and folder choose whole groups. The others choose copies, under their keeper."""

    text: str = ""
    kind: Kind | None = None
    folder: str = ""
    showing: Showing = Showing.ALL
    least: int = 0  # per cent
    least_size: int = 0
    modified: tuple[int, int] | None = None  # from and before, in nanoseconds since the epoch
    look_alikes: bool = True


class ReviewState(NamedTuple):
    """What the review knows of its files, by path."""

    marked: Container[str] = ()
    kept: Container[str] = ()
    series: Container[str] = ()  # the keepers of the groups that are series


def space_to_free(shown: Shown, series: Container[str]) -> int:
    group, rows = shown
    space, copies_only = 0, group.rows[0].file.path in series
    for row in rows:  # twice as quick as `sum` for so few
        relation = row.relation
        if relation is _KEEPER or relation is _LOOK_ALIKE or row.file.protected or row.file.needed:
            continue
        if not copies_only or relation in TWINS:
            space += row.file.size
    return space


_KEYS: dict[Order, Callable[[Shown], Any]] = {
    Order.NAME: lambda shown: shown[1][0].file.path.rpartition(os.sep)[2].casefold(),
    Order.FOLDER: lambda shown: shown[1][0].file.path.casefold().rpartition(os.sep),
    Order.SIMILARITY: lambda shown: -min([row.similarity or 0 for row in shown[1][1:]], default=0),
    Order.COUNT: lambda shown: -len(shown[1]),
    Order.DATE: lambda shown: -shown[1][0].file.mtime_ns,
}


def select(
    groups: Iterable[Group], wanted: Filter, state: ReviewState, base: str = ""
) -> list[Shown]:
    """The groups that pass. The text is looked for in what follows `base` in each path."""
    if wanted.kind:
        groups = [g for g in groups if wanted.kind in [row.file.kind for row in g.rows]]
    if wanted.folder:
        groups = [g for g in groups if [r for r in g.rows if lies_in(r.file.path, wanted.folder)]]
    for word in composed(wanted.text).casefold().split():
        groups = [g for g in groups if word in _searched(g, base)]
    if wanted.showing in (Showing.SERIES, Showing.TO_LOOK_AT):
        in_series = wanted.showing is Showing.SERIES
        groups = [g for g in groups if (g.rows[0].file.path in state.series) == in_series]
    tests = _tests_of_copies(wanted, state)
    decided = {Showing.MARKED: state.marked, Showing.KEPT: state.kept}.get(wanted.showing, ())
    shown = []
    for group in groups:
        rows = group.rows
        copies = rows[1:]
        for passes in tests:
            copies = tuple(filter(passes, copies))
        if len(copies) + 1 == len(rows):
            shown.append((group, rows))
        elif copies or rows[0].file.path in decided:
            shown.append((group, (rows[0], *copies)))
    return shown


def arranged(
    shown: list[Shown], order: Order, reverse: bool, series: Container[str]
) -> tuple[list[Shown], int]:
    """Return the groups in this order, and the space that they could free."""
    spaces = [space_to_free(each, series) for each in shown]
    if order is not Order.SPACE:
        return sorted(shown, key=_KEYS[order], reverse=reverse), sum(spaces)
    places = sorted(range(len(shown)), key=spaces.__getitem__, reverse=not reverse)
    return [shown[place] for place in places], sum(spaces)


def _searched(group: Group, base: str) -> str:
    return composed("\0".join([row.path.removeprefix(base) for row in group.rows])).casefold()


def _tests_of_copies(wanted: Filter, state: ReviewState) -> list[Callable[[Row], bool]]:
    marked, kept, _ = state
    by_choice: dict[Showing, Callable[[Row], bool]] = {
        Showing.EXACT: lambda row: row.relation is Relation.IDENTICAL,
        Showing.SAME_CONTENT: lambda row: row.relation is Relation.SAME_CONTENT,
        Showing.TO_LOOK_AT: lambda row: row.relation not in TWINS or bool(row.advantages),
        Showing.LOOK_ALIKES: lambda row: row.relation is _LOOK_ALIKE,
        Showing.MARKED: lambda row: row.file.path in marked,
        Showing.KEPT: lambda row: row.file.path in kept,
        Showing.UNDECIDED: lambda row: row.file.path not in marked and row.file.path not in kept,
    }
    tests = [by_choice[wanted.showing]] if wanted.showing in by_choice else []
    if not wanted.look_alikes:
        tests.append(lambda row: row.relation is not _LOOK_ALIKE)
    if wanted.least:
        # The slider goes by the number that the list shows, which is rounded, but never up to 100.
        least = 1.0 if wanted.least >= 100 else (wanted.least - 0.5) / 100
        tests.append(lambda row: (row.similarity or 0) >= least)
    if wanted.least_size:
        tests.append(lambda row: row.file.size >= wanted.least_size)
    if wanted.modified:
        since, before = wanted.modified
        tests.append(lambda row: since <= row.file.mtime_ns < before)
    return tests
