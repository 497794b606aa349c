"""The files of two folders, side by side, each with its thumbnail."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.listing.model import Index
from dupfinder.gui.painting import PADDING, paint_chip, small, write
from dupfinder.gui.theme import colours
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.model import File
from dupfinder.wording.display import printable, size_text

_ROOT = QModelIndex()
_MIDDLE = Qt.TextElideMode.ElideMiddle


class Facing(NamedTuple):
    """One line. Where a side has no file, the chip and the note stand in its place."""

    left: File | None
    right: File | None
    note: str = ""
    chip: str = ""
    tone: str = "muted"


class _Facings(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.lines: Sequence[Facing] = ()
        self.bases = ("", "")  # of the two sides: what their paths leave out

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 2

    def file_at(self, index: Index) -> File | None:
        line = self.lines[index.row()]
        return line.right if index.column() else line.left

    def data(self, index: Index, role: int = 0) -> Any:
        line, file = self.lines[index.row()], self.file_at(index)
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(printable(file.path) if file else "", line.chip, line.note)
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return None
        path = wording.short_path(file.path, self.bases[index.column()]) if file else ""
        return ", ".join(filter(None, (path, line.chip, line.note)))


class _FacingDelegate(QStyledItemDelegate):
    def __init__(self, parent: QObject, model: _Facings, thumbnails: Thumbnails) -> None:
        super().__init__(parent)
        self._model, self._thumbnails = model, thumbnails

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line, file, rect = self._model.lines[index.row()], self._model.file_at(index), option.rect
        theme, face = colours(), small(option.font)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(theme.selected))
        if index.column():
            painter.fillRect(rect.x(), rect.y(), 1, rect.height(), QColor(theme.line))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        inner = rect.adjusted(PADDING + 2, 4, -PADDING, -4)
        if file:
            picture = QRect(inner.x(), inner.y(), inner.height() * 5 // 4, inner.height())
            self._thumbnails.paint(painter, picture, file)
            inner.setLeft(picture.right() + PADDING + 2)
        upper = QRect(inner.x(), inner.y(), inner.width(), inner.height() // 2)
        lower = upper.translated(0, upper.height())
        if file:
            write(painter, upper, wording.name_of(file.path), option.font, theme.text, _MIDDLE)
            if index.column() and line.chip:
                lower.adjust(
                    paint_chip(painter, lower, line.chip, line.tone, option.font) + PADDING, 0, 0, 0
                )
            write(painter, lower, self._facts(file, index.column()), face, theme.muted, _MIDDLE)
        elif line.chip:
            paint_chip(painter, upper, line.chip, line.tone, option.font)
            write(painter, lower, line.note, face, theme.muted)
        else:
            write(painter, inner, line.note, face, theme.muted)
        painter.restore()

    def _facts(self, file: File, side: int) -> str:
        base, folder = self._model.bases[side], os.path.dirname(file.path)
        inside = "" if os.path.join(folder, "") == base else wording.short_path(folder, base)
        return " · ".join(filter(None, (size_text(file.size), inside)))


class SidesTable(QTableView):
    moved = Signal()
    opened = Signal(object)  # with the Facing, on a double click or Return

    def __init__(self, name: str, thumbnails: Thumbnails) -> None:
        super().__init__()
        self.facings = _Facings(self)
        self.setModel(self.facings)
        self.setItemDelegate(_FacingDelegate(self, self.facings, thumbnails))
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 14)
        self.selectionModel().currentRowChanged.connect(self.moved)
        self.doubleClicked.connect(self.open_current)
        thumbnails.arrived.connect(self.viewport().update)

    def show_lines(self, lines: Sequence[Facing], left: str, right: str) -> None:
        """Paths are shown from the folders `left` and `right`."""
        self.facings.beginResetModel()
        self.facings.lines = lines
        self.facings.bases = (os.path.join(left, ""), os.path.join(right, ""))
        self.facings.endResetModel()
        self.selectRow(0)
        self.moved.emit()

    def current(self) -> Facing | None:
        index = self.currentIndex()
        return self.facings.lines[index.row()] if index.isValid() else None

    def selected(self) -> list[Facing]:
        spans, lines = self.selectionModel().selection().toList(), self.facings.lines
        return [line for span in spans for line in lines[span.top() : span.bottom() + 1]]

    def open_current(self) -> None:
        if line := self.current():
            self.opened.emit(line)

    def keyboardSearch(self, search: str) -> None:
        """Qt's search would read every line."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.open_current()
        else:
            super().keyPressEvent(event)
