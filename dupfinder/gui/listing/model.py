"""The list's model: the rows of the open groups, one after another.

A tree view asks its model about every group at each sort or filter, which takes seconds from
Python. A table asks only about the lines on screen, and those are found by bisection.
"""

import os
from bisect import bisect_right
from collections.abc import Collection, Container
from enum import IntEnum
from itertools import accumulate
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)

from dupfinder.files.identity import ancestors
from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.listing.chronologies import Chronologies
from dupfinder.gui.listing.contrast import best_size, second
from dupfinder.gui.listing.selection import Shown
from dupfinder.model import TWINS, Group, Row
from dupfinder.model.remarks import remarks_on
from dupfinder.wording.differences import Difference
from dupfinder.wording.display import printable, size_text
from dupfinder.wording.translation import tr, trn

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ItemRole = Qt.ItemDataRole


class Column(IntEnum):
    MARK = 0
    FILE = 1
    MATCH = 2
    SIZE = 3
    DATE = 4


_TITLES = ("", tr("File"), tr("Match"), tr("Size"), tr("Changed"))


class Line(NamedTuple):
    group: Group
    rows: tuple[Row, ...]  # those that pass the filter
    place: int  # in `rows`
    number: int  # of the group, in the list

    @property
    def row(self) -> Row:
        return self.rows[self.place]


class ListModel(QAbstractTableModel):
    touched = Signal()  # the lines are the same, and look different

    def __init__(self, parent: QObject, chronologies: Chronologies, head: str = "") -> None:
        """`head` names each group's first row, in a list that is not for marking."""
        super().__init__(parent)
        self.head, self._chronologies = head, chronologies
        self.shown: list[Shown] = []
        self.marked: Container[str] = ()
        self.kept: Container[str] = ()
        self.changed: Container[str] = ()
        self.series: Container[str] = ()  # by their keepers' paths
        self.marked_folders: Collection[str] = ()
        self.base = ""
        self.closed: set[str] = set()
        self._starts = [0]
        self._best_sizes: dict[int, int | None] = {}

    def show(self, shown: list[Shown]) -> None:
        self.beginResetModel()
        self.shown, self._best_sizes = shown, {}
        self._count_lines()
        self.endResetModel()

    def line(self, position: int) -> Line:
        number = bisect_right(self._starts, position) - 1
        return Line(*self.shown[number], position - self._starts[number], number)

    def between(self, top: int, bottom: int) -> list[Shown]:
        """The files of these lines, both included. A closed group's line gives its copies."""
        first, last = self.line(top), self.line(bottom)
        part = self.shown[first.number : last.number + 1]
        if self.is_open(last.number):
            part[-1] = (last.group, last.rows[: last.place + 1])
        part[0] = (first.group, part[0][1][first.place :])
        if not self.closed:
            return part
        return [
            self._copies(*each) if each[0].keeper.path in self.closed else each for each in part
        ]

    def _copies(self, group: Group, rows: tuple[Row, ...]) -> Shown:
        if group.keeper.path in self.series:
            return group, tuple(row for row in rows if row.relation in TWINS)
        return group, tuple(row for row in rows if row is not group.keeper)

    def touch(self) -> None:
        self.touched.emit()

    def is_series(self, line: Line) -> bool:
        return line.group.keeper.path in self.series

    def is_instalment(self, line: Line) -> bool:
        """Whether the file is one of a series, and not a copy of one."""
        return self.is_series(line) and line.row.relation not in TWINS

    def is_main(self, line: Line) -> bool:
        """Whether the file is its group's main copy. A series has none."""
        return line.row is line.group.keeper and not self.is_series(line)

    def has_box(self, line: Line) -> bool:
        """Whether the line has a tick box. One on the main copy would seem to mark the group."""
        return not self.head and (line.row.path in self.marked or not self.is_main(line))

    def has_arrow(self, line: Line) -> bool:
        """Whether the line has its group's open-and-close arrow, which a tick box replaces."""
        return line.place == 0 and not (self.is_open(line.number) and self.has_box(line))

    def start_of(self, number: int) -> int:
        return self._starts[number]

    def position_of(self, path: str) -> int | None:
        """The file's line, or its group's if that is closed."""
        for number, (_, rows) in enumerate(self.shown):
            for row in rows:
                if row.file.path == path:
                    return self._starts[number] + (rows.index(row) if self.is_open(number) else 0)
        return None

    def best_size(self, line: Line) -> int | None:
        if line.number not in self._best_sizes:
            self._best_sizes[line.number] = best_size(line.group)
        return self._best_sizes[line.number]

    def is_open(self, number: int) -> bool:
        return self.shown[number][0].keeper.path not in self.closed

    def set_open(self, number: int, wanted: bool) -> None:
        group, rows = self.shown[number]
        if wanted == self.is_open(number) or len(rows) < 2:
            return
        first = self._starts[number] + 1
        (self.beginInsertRows if wanted else self.beginRemoveRows)(
            _ROOT, first, first + len(rows) - 2
        )
        self.closed ^= {group.keeper.path}
        shift = len(rows) - 1 if wanted else 1 - len(rows)
        self._starts[number + 1 :] = [start + shift for start in self._starts[number + 1 :]]
        (self.endInsertRows if wanted else self.endRemoveRows)()

    def set_all_open(self, wanted: bool) -> None:
        self.close_only(set() if wanted else {group.rows[0].file.path for group, _ in self.shown})

    def close_only(self, keepers: set[str]) -> None:
        self.closed = keepers
        self.show(self.shown)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._starts[-1]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == _ItemRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return _TITLES[section]
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (_ItemRole.DisplayRole, _ItemRole.AccessibleTextRole, _ItemRole.ToolTipRole):
            return None
        line = self.line(index.row())
        if role == _ItemRole.ToolTipRole:
            return tooltip(*self.texts(line, Column(index.column()), whole=True))
        # A screen reader speaks only the current cell, so that one carries the whole line.
        spoken = role == _ItemRole.AccessibleTextRole and index.column() == Column.FILE
        columns = Column if spoken else [Column(index.column())]
        return ", ".join(text for column in columns for text in self.texts(line, column) if text)

    def texts(self, line: Line, column: Column, whole: bool = False) -> tuple[str, ...]:
        row, file = line.row, line.row.file
        match column:
            case Column.MARK:
                return (self._state(row),)
            case Column.FILE:
                return (printable(row.path) if whole else wording.short_path(row.path, self.base),)
            case Column.MATCH:
                return self.relation_name(line), self.remark(line)
            case Column.SIZE:
                return size_text(file.size), wording.extent_of(file)
        return (wording.date_of(second(file), with_time=True),)

    def relation_name(self, line: Line) -> str:
        if self.is_instalment(line):
            return tr("In a series")
        return (line.place == 0 and self.head) or wording.RELATION_NAMES[line.row.relation]

    def tone(self, line: Line) -> str:
        return "muted" if self.is_instalment(line) else wording.RELATION_TONES[line.row.relation]

    def remark(self, line: Line) -> str:
        if line.row.path in self.changed:
            return tr("changed or gone")
        if self.marked_folders and (folder := self._marked_folder_of(line.row.path)):
            return tr("goes with the folder {name}", name=wording.quoted_name(folder))
        if line.place == 0 and not self.is_open(line.number):
            return self._on_closed_group(line)
        if self.is_instalment(line):
            return self._on_place(line)
        if self.is_main(line):  # after "likely the latest", a reason would seem to be for that
            return self._on_place(line) or self._on_group(line)
        return ", ".join(filter(None, (self._on_place(line), *self._on_copy(line))))

    def _marked_folder_of(self, path: str) -> str | None:
        return next((f for f in ancestors(os.path.dirname(path)) if f in self.marked_folders), None)

    def _on_place(self, line: Line) -> str:
        """Say where the file stands in the order in which its group was written."""
        chronology = self._chronologies.of(line.group)
        if not chronology or line.row.relation in TWINS:
            return ""
        count = len(chronology.versions)
        place = next(n for n, paths in enumerate(chronology.versions, 1) if line.row.path in paths)
        if self.is_series(line):
            return tr("{place:,} of {count:,}", place=place, count=count)
        if place in (1, count):
            return tr("likely the earliest") if place == 1 else tr("likely the latest")
        return tr("version {place:,} of {count:,}", place=place, count=count)

    def _on_copy(self, line: Line) -> tuple[str, ...]:
        row, partner = line.row, line.row.compared_to or ""
        aside = partner and (partner != line.group.keeper.path or self.is_series(line))
        against = tr("compared with {name}", name=wording.name_of(partner)) if aside else ""
        # The chip above it says that already.
        unsaid = (Difference.SAME_TEXT, Difference.SAME_BYTES)
        said = wording.text_of(*(each for each in remarks_on(row) if each not in unsaid))
        return against, wording.likeness_of(row, line.group), said

    def _on_group(self, line: Line) -> str:
        others = len(line.rows) - 1
        if self.head:
            return trn("{n} file like it", "{n} files like it", others)
        if reason := line.group.reason:
            return tr("because {reason}", reason=wording.text_of(reason))
        return trn("{n} match", "{n} matches", others)

    def _on_closed_group(self, line: Line) -> str:
        count, marked = len(line.rows), sum(row.path in self.marked for row in line.rows)
        if marked:
            return trn(
                "{some:,} of {n} file marked", "{some:,} of {n} files marked", count, some=marked
            )
        return trn("{n} file in this group", "{n} files in this group", count)

    def _state(self, row: Row) -> str:
        if self.head:
            return ""
        if row.file.protected:
            return tr("In a protected folder")
        if row.path in self.marked:
            return tr("Marked for the trash")
        return tr("Kept") if row.path in self.kept else tr("Undecided")

    def _count_lines(self) -> None:
        closed = self.closed
        lengths = [1 if g.rows[0].file.path in closed else len(rows) for g, rows in self.shown]
        self._starts = list(accumulate(lengths, initial=0))
