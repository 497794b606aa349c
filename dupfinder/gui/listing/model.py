"""The list's model: the rows of the open groups, one after another.

A tree view asks its model about every group at each sort or filter, which takes seconds from
Python. A table asks only about the lines on screen, and those are found by bisection.
"""

from bisect import bisect_right
from collections.abc import Container
from enum import IntEnum
from itertools import accumulate
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.listing.contrast import Best, best_of, second
from dupfinder.gui.listing.selection import Shown, space_to_win
from dupfinder.model import Group, Row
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


_TITLES = (tr("Delete"), tr("File"), tr("Match"), tr("Size"), tr("Modified"))


class Line(NamedTuple):
    group: Group
    rows: tuple[Row, ...]  # those that pass the filter
    place: int  # in `rows`
    number: int  # of the group, in the list

    @property
    def row(self) -> Row:
        return self.rows[self.place]


class ListModel(QAbstractTableModel):
    def __init__(self, parent: QObject, head: str = "") -> None:
        """`head` names each group's first row, in a list that is not for marking."""
        super().__init__(parent)
        self.head = head
        self.shown: list[Shown] = []
        self.marked: Container[str] = ()
        self.kept: Container[str] = ()
        self.changed: Container[str] = ()
        self.base = ""
        self._closed: set[str] = set()
        self._starts = [0]
        self._facts: dict[int, tuple[Best, int]] = {}

    def show(self, shown: list[Shown]) -> None:
        self.beginResetModel()
        self.shown, self._facts = shown, {}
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
        if not self._closed:
            return part
        return [(g, rows[1:] if g.keeper.path in self._closed else rows) for g, rows in part]

    def start_of(self, number: int) -> int:
        return self._starts[number]

    def position_of(self, path: str) -> int | None:
        """The file's line, or its group's if that is closed."""
        for number, (_, rows) in enumerate(self.shown):
            for row in rows:
                if row.file.path == path:
                    return self._starts[number] + (rows.index(row) if self.is_open(number) else 0)
        return None

    def facts(self, line: Line) -> tuple[Best, int]:
        """The group's best figures, and the space to win in it."""
        if line.number not in self._facts:
            self._facts[line.number] = (best_of(line.group), space_to_win(line.rows))
        return self._facts[line.number]

    def is_open(self, number: int) -> bool:
        return self.shown[number][0].keeper.path not in self._closed

    def set_open(self, number: int, wanted: bool) -> None:
        group, rows = self.shown[number]
        if wanted == self.is_open(number) or len(rows) < 2:
            return
        first = self._starts[number] + 1
        (self.beginInsertRows if wanted else self.beginRemoveRows)(
            _ROOT, first, first + len(rows) - 2
        )
        self._closed ^= {group.keeper.path}
        shift = len(rows) - 1 if wanted else 1 - len(rows)
        self._starts[number + 1 :] = [start + shift for start in self._starts[number + 1 :]]
        (self.endInsertRows if wanted else self.endRemoveRows)()

    def set_all_open(self, wanted: bool) -> None:
        self._closed = set() if wanted else {rows[0].file.path for _, rows in self.shown}
        self.show(self.shown)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._starts[-1]

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == _ItemRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return "" if self.head and section == Column.MARK else _TITLES[section]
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
                relation = f"{self.relation_name(line)} {wording.similarity_of(row)}".strip()
                return relation, self.remark(line)
            case Column.SIZE:
                return size_text(file.size), wording.extent_of(file)
        return (wording.date_of(second(file), with_time=True),)

    def relation_name(self, line: Line) -> str:
        return (line.place == 0 and self.head) or wording.RELATION_NAMES[line.row.relation]

    def remark(self, line: Line) -> str:
        if line.row.path in self.changed:
            return tr("changed or gone")
        if line.place:
            twin = line.row.compared_to or ""
            aside = twin and twin != line.group.keeper.path
            to_twin = tr("to {name}", name=wording.name_of(twin)) if aside else ""
            # The label above it says "the same text" already.
            said = (each for each in remarks_on(line.row) if each is not Difference.SAME_TEXT)
            return ", ".join(filter(None, (to_twin, wording.text_of(*said))))
        if self.head:
            return trn("{n} file like it", "{n} files like it", len(line.rows) - 1)
        if not self.is_open(line.number) and (
            marked := sum(row.path in self.marked for row in line.rows[1:])
        ):
            return trn(
                "{marked} of {n} match marked",
                "{marked} of {n} matches marked",
                len(line.rows) - 1,
                marked=marked,
            )
        if not self.facts(line)[1]:
            return trn("{n} match", "{n} matches", len(line.rows) - 1)
        space = size_text(self.facts(line)[1])
        return trn("{n} match, {space}", "{n} matches, {space}", len(line.rows) - 1, space=space)

    def _state(self, row: Row) -> str:
        if self.head:
            return ""
        if row.file.protected:
            return tr("In a protected folder")
        if row.path in self.marked:
            return tr("Marked for deletion")
        return tr("Kept") if row.path in self.kept else tr("Undecided")

    def _count_lines(self) -> None:
        closed = self._closed
        lengths = [1 if rows[0].file.path in closed else len(rows) for _, rows in self.shown]
        self._starts = list(accumulate(lengths, initial=0))
