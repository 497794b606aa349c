"""Keeps the list in step with the review and with the filter bar."""

import math
from collections.abc import Set
from functools import partial

from PySide6.QtCore import QObject, Signal

from dupfinder.files.identity import lies_in
from dupfinder.gui.listing.filter_bar import FilterBar
from dupfinder.gui.listing.model import Column
from dupfinder.gui.listing.selection import Order, Shown, arranged, select, space_to_win
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.review import Review
from dupfinder.model import Group
from dupfinder.review.change import Change

_ORDER_OF = {
    Column.FILE: Order.NAME,
    Column.MATCH: Order.SIMILARITY,
    Column.SIZE: Order.SPACE,
    Column.DATE: Order.DATE,
}


class ShownGroups(QObject):
    updated = Signal()

    def __init__(self, review: Review, filters: FilterBar, view: GroupList) -> None:
        super().__init__(view)
        self._review, self._filters, self._view = review, filters, view
        self._rank: dict[str, float] = {}  # by the keeper's path
        self._roots: tuple[str, ...] = ()
        self.space = 0
        self.is_filtered = False
        self._visible: Set[str] | None = None
        review.opened.connect(self._open)
        review.changed.connect(self._follow)
        filters.changed.connect(partial(self.refresh, stay=False))
        view.horizontalHeader().sectionClicked.connect(self._sort_by_column)

    @property
    def groups(self) -> list[Shown]:
        return self._view.lines.shown

    def hidden_marks(self) -> Set[str]:
        """The marked files that the filter keeps out of the list."""
        marked = self._review.marks.marked
        if not (self.is_filtered and marked):
            return frozenset()
        if self._visible is None:
            self._visible = {row.file.path for _, rows in self.groups for row in rows}
        return marked - self._visible

    def markable(self) -> Set[str] | None:
        """The files that a rule may mark under the filter, or None for all."""
        folder = self._filters.wanted().folder
        if not (self.is_filtered or folder):
            return None
        paths = (row.file.path for _, rows in self.groups for row in rows)
        return {path for path in paths if not folder or lies_in(path, folder)}

    def refresh(self, stay: bool = True) -> None:
        filters = self._filters
        shown = self._select(self._review.marks.groups)
        self.space = sum([space_to_win(rows) for _, rows in shown])
        shown = arranged(shown, filters.sorting(), filters.reverse)
        self._rank = {rows[0].file.path: place for place, (_, rows) in enumerate(shown)}
        self._show(shown, stay)

    def _select(self, groups: tuple[Group, ...]) -> list[Shown]:
        findings = self._review.findings
        return select(groups, self._filters.wanted(), findings.marks.marked, findings.base)

    def _open(self) -> None:
        findings, lines = self._review.findings, self._view.lines
        lines.marked, lines.changed = findings.marks.marked, findings.changed
        lines.kept = findings.marks.kept
        lines.base = findings.base
        same, self._roots = findings.result.roots == self._roots, findings.result.roots
        if not same:
            self._filters.clear()
        self._filters.offer(findings.folders, findings.base, findings.options)
        self.refresh(stay=same)

    def _follow(self, change: Change) -> None:
        if change.added or change.removed:
            self._splice(change)
        else:
            self._view.viewport().update()
            self.updated.emit()

    def _splice(self, change: Change) -> None:
        """A reshaped group stays where it was, so that the user does not lose their place."""
        rank = self._rank
        was = {r.path: rank.get(g.keeper.path, math.inf) for g in change.removed for r in g.rows}
        for group in change.added:
            places = (was[row.path] for row in group.rows if row.path in was)
            rank[group.keeper.path] = next(places, rank.get(group.keeper.path, math.inf))
        removed = set(map(id, change.removed))
        added = self._select(change.added)
        self.space += sum(space_to_win(rows) for _, rows in added)
        self.space -= sum(space_to_win(rows) for group, rows in self.groups if id(group) in removed)
        shown = [each for each in self.groups if id(each[0]) not in removed] + added
        shown.sort(key=lambda each: rank[each[1][0].file.path])
        self._show(shown, stay=True)

    def _show(self, shown: list[Shown], stay: bool) -> None:
        self._visible = None
        self.is_filtered = len(shown) < len(self._review.marks.groups) or any(
            rows is not group.rows for group, rows in shown
        )
        self._view.show_groups(shown, stay)
        self.updated.emit()

    def _sort_by_column(self, column: int) -> None:
        if order := _ORDER_OF.get(Column(column)):
            self._filters.sort_by(order)
