"""Keeps the list in step with the review and with the filter bar."""

import math
from collections.abc import Set
from functools import partial

from PySide6.QtCore import QObject, Signal

from dupfinder.files.identity import lies_in
from dupfinder.gui.listing.filter_bar import FilterBar
from dupfinder.gui.listing.model import Column
from dupfinder.gui.listing.selection import (
    Order,
    ReviewState,
    Shown,
    arranged,
    select,
    space_to_free,
)
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.review import Review
from dupfinder.model import Group
from dupfinder.queries.chronology import rows_in_order
from dupfinder.review.change import Change

REORDER_MIN_VERSIONS = 3  # of two, the keeper stays on top, and each row says which came first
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
        self._to_reorder: list[Group] = []
        review.opened.connect(self._open)
        review.folders_marked.connect(self._follow_folders)
        review.changed.connect(self._follow)
        filters.changed.connect(partial(self.refresh, stay=False))
        view.horizontalHeader().sectionClicked.connect(self._sort_by_column)
        view.chronologies.arrived.connect(self._reorder)
        view.moved.connect(self._reorder)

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
        filters, series = self._filters, self._review.findings.series
        shown = self._select(self._review.marks.groups)
        shown, self.space = arranged(shown, filters.sorting(), filters.reverse, series)
        self._rank = {rows[0].file.path: place for place, (_, rows) in enumerate(shown)}
        self._show([*map(self._as_written, shown)] if self._view.chronologies else shown, stay)

    def _select(self, groups: tuple[Group, ...]) -> list[Shown]:
        findings = self._review.findings
        state = ReviewState(findings.marks.marked, findings.marks.kept, findings.series)
        return select(groups, self._filters.wanted(), state, findings.base)

    def _as_written(self, shown: Shown) -> Shown:
        """Order a group's rows by date: a series from its first file, drafts from the latest."""
        group, rows = shown
        chronology = self._view.chronologies.of(group)
        if not chronology or len(chronology.versions) < REORDER_MIN_VERSIONS:
            return shown
        latest_first = group.keeper.path not in self._review.findings.series
        return group, tuple(rows_in_order(rows, chronology, latest_first))

    def _reorder(self, group: Group | None = None) -> None:
        """Queue this group for `_as_written`, and reorder the queued ones if that is safe.

        A selection of several lines goes by position, so no row moves while there is one.
        """
        self._to_reorder += [group] if group else []
        if not (self._to_reorder and self._view.selects_one_line()):
            return
        wanted, self._to_reorder = set(map(id, self._to_reorder)), []
        for number, shown in enumerate(self.groups):
            if id(shown[0]) in wanted:
                self._view.reorder_group(number, self._as_written(shown))

    def _open(self) -> None:
        findings, lines = self._review.findings, self._view.lines
        lines.marked, lines.kept = findings.marks.marked, findings.marks.kept
        lines.marked_folders = findings.folder_marks.marked
        lines.changed, lines.series, lines.base = findings.changed, findings.series, findings.base
        self._view.chronologies.forget()
        same, self._roots = findings.result.roots == self._roots, findings.result.roots
        if not same:
            self._filters.clear()
        self._filters.offer(findings.folders, findings.base, findings.options)
        self.refresh(stay=same)

    def _follow_folders(self) -> None:
        self._view.lines.marked_folders = self._review.findings.folder_marks.marked
        self._view.lines.touch()
        self.updated.emit()

    def _follow(self, change: Change) -> None:
        if change.added or change.removed:
            self._splice(change)
        else:
            self._view.lines.touch()
            self.updated.emit()

    def _splice(self, change: Change) -> None:
        """Update the list after a change. A reshaped group stays where it was."""
        rank, series = self._rank, self._review.findings.series
        was = {r.path: rank.get(g.keeper.path, math.inf) for g in change.removed for r in g.rows}
        for group in change.added:
            places = (was[row.path] for row in group.rows if row.path in was)
            rank[group.keeper.path] = next(places, rank.get(group.keeper.path, math.inf))
        removed = set(map(id, change.removed))
        shown = [each for each in self.groups if id(each[0]) not in removed]
        shown += map(self._as_written, self._select(change.added))
        shown.sort(key=lambda each: rank[each[0].rows[0].file.path])
        self.space = sum([space_to_free(each, series) for each in shown])
        self._show(shown, stay=True)

    def _show(self, shown: list[Shown], stay: bool) -> None:
        self._visible = None
        self.is_filtered = len(shown) < len(self._review.marks.groups) or any(
            len(rows) < len(group.rows) for group, rows in shown
        )
        self._view.show_groups(shown, stay)
        self.updated.emit()

    def _sort_by_column(self, column: int) -> None:
        if order := _ORDER_OF.get(Column(column)):
            self._filters.sort_by(order)
