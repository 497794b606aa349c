"""All the files of a group at once, as a grid of thumbnails."""

import math
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.listing.model import Column, Index, Line, ListModel
from dupfinder.gui.painting import BOX, paint_box, paint_chip
from dupfinder.gui.theme import colours
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

SMALLEST_CELL = QSize(170, 172)  # a few files get larger cells, as long as all of them fit
_MARGIN = 10
_ROOT = QModelIndex()


class _Cells(QAbstractListModel):
    def __init__(self, parent: QObject, lines: ListModel) -> None:
        super().__init__(parent)
        self.lines = lines
        self.line: Line | None = None

    def at(self, index: Index) -> Line:
        assert self.line
        return self.line._replace(place=index.row())

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.line.rows) if self.line and not parent.isValid() else 0

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (Qt.ItemDataRole.AccessibleTextRole, Qt.ItemDataRole.ToolTipRole):
            return None
        texts = [text for column in Column for text in self.lines.texts(self.at(index), column)]
        return tooltip(*texts) if role == Qt.ItemDataRole.ToolTipRole else ", ".join(texts)


class _CellDelegate(QStyledItemDelegate):
    def __init__(self, view: QListView, cells: _Cells, thumbnails: Thumbnails) -> None:
        super().__init__(view)
        self._view, self._cells, self._thumbnails = view, cells, thumbnails

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line, lines = self._cells.at(index), self._cells.lines
        file, metrics = line.row.file, option.fontMetrics
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.setPen(QColor(colours().accent if selected else colours().line))
        painter.setBrush(QColor(colours().selected if selected else colours().card))
        painter.drawRoundedRect(option.rect.toRectF().adjusted(3.5, 3.5, -3.5, -3.5), 7, 7)
        inner = option.rect.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        picture = inner.adjusted(0, 0, 0, -3 * metrics.height() - 8)
        self._thumbnails.paint(painter, picture, file)
        text = QRect(inner.x(), picture.bottom() + 7, inner.width(), metrics.height())
        if file.path in lines.marked:
            paint_box(painter, QRect(text.right() - BOX, text.y(), BOX, BOX), marked=True)
        paint_chip(painter, text, lines.relation_name(line), lines.tone(line), option.font)
        painter.setFont(option.font)
        figures = " · ".join(filter(None, (size_text(file.size), wording.extent_of(file))))
        for words, colour in (
            (wording.name_of(file.path), colours().text),
            (figures, colours().muted),
        ):
            text.translate(0, metrics.height() + 1)
            painter.setPen(QColor(colour))
            painter.drawText(
                text, 0, metrics.elidedText(words, Qt.TextElideMode.ElideMiddle, text.width())
            )
        painter.restore()


class Grid(QListView):
    chosen = Signal(object)  # a Row, clicked
    opened = Signal(object)  # a Row, to be compared

    def __init__(self, lines: ListModel, thumbnails: Thumbnails) -> None:
        super().__init__()
        self._cells = _Cells(self, lines)
        self.setModel(self._cells)
        self.setItemDelegate(_CellDelegate(self, self._cells, thumbnails))
        self.setAccessibleName(tr("All files of the group"))
        self.setProperty("look", "bare")
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setLayoutMode(self.LayoutMode.Batched)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the list's keys move in here too
        self.clicked.connect(lambda index: self.chosen.emit(self._cells.at(index).row))
        self.doubleClicked.connect(lambda index: self.opened.emit(self._cells.at(index).row))
        thumbnails.arrived.connect(self.viewport().update)

    def show_line(self, line: Line | None) -> None:
        if not (line and self._cells.line and line.rows is self._cells.line.rows):
            self._cells.beginResetModel()
            self._cells.line = line
            self._cells.endResetModel()
            self._size_cells()
        self._cells.line = line
        if line:
            self.setCurrentIndex(self._cells.index(line.place))
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_cells()
        super().resizeEvent(event)

    def _size_cells(self) -> None:
        room = self.width() - self.verticalScrollBar().sizeHint().width() - 4
        count, most = self._cells.rowCount(), max(room // SMALLEST_CELL.width(), 1)
        cell = QSize(room // most, SMALLEST_CELL.height())
        for columns in range(most, 1, -1):
            width = room // columns
            height = min((self.height() - 4) // max(math.ceil(count / columns), 1), width + 40)
            if height >= cell.height():
                cell = QSize(width, height)
        self.setGridSize(cell)
