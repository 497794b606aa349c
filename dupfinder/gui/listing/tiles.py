"""The list as a wall of thumbnails, many groups to a screen.

It shows the list's own lines and selection, so every command means the same in both.
"""

from bisect import bisect_right
from itertools import groupby

from PySide6.QtCore import QEvent, QItemSelectionModel, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from dupfinder.gui.controls import tooltip
from dupfinder.gui.listing.lines import folder_parts, name_parts, paint_state
from dupfinder.gui.listing.model import Column, Line
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.painting import BOX, chip_width, paint_chip, small, write_parts
from dupfinder.gui.theme import colours, tinted
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.gui.wording import RELATION_NAMES
from dupfinder.wording.translation import tr

TILE_LETTERS = 16  # a tile is about this many letters wide
PICTURE_SHAPE = 0.56  # height to width
MARGIN = 8
CHIP_GAP = 3
BOX_REACH = 8  # a click this near to a tick box is meant for it


class ThumbnailWall(QAbstractScrollArea):
    opened = Signal()  # the current file, to be compared

    def __init__(self, groups: GroupList, thumbnails: Thumbnails) -> None:
        super().__init__()
        self._list, self._lines, self._thumbnails = groups, groups.lines, thumbnails
        self._starts: list[int] = []  # the first line of each row of tiles; empty while stale
        self._columns = 0
        self._widest_chip = max(chip_width(self.font(), name) for name in RELATION_NAMES.values())
        self.setAccessibleName(tr("The groups as thumbnails"))
        self.setFrameShape(self.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setAutoFillBackground(False)
        for signal in (self._lines.modelReset, self._lines.rowsInserted, self._lines.rowsRemoved):
            signal.connect(lambda *_: self._starts.clear())
        for signal in (thumbnails.arrived, self._lines.touched):
            signal.connect(self.viewport().update)
        groups.moved.connect(self._follow)

    def tile_of(self, position: int) -> QRect:
        row = bisect_right(self._rows(), position) - 1
        width, height = self._tile_size()
        top = row * height - self.verticalScrollBar().value()
        return QRect((position - self._starts[row]) * width, top, width, height)

    def box_of(self, position: int) -> QRect:
        tile = self.tile_of(position)
        return QRect(tile.right() - MARGIN - BOX, self._text_top(tile), BOX, BOX)

    def position_at(self, point: QPoint) -> int | None:
        (width, height), starts = self._tile_size(), self._rows()
        row = (point.y() + self.verticalScrollBar().value()) // height
        if not 0 <= row < len(starts) - 1:
            return None
        position = starts[row] + point.x() // width
        return position if starts[row] <= position < starts[row + 1] else None

    def paintEvent(self, event: QPaintEvent) -> None:
        starts, height = self._rows(), self._tile_size()[1]
        first = self.verticalScrollBar().value() // height
        last = min(first + self.viewport().height() // height + 2, len(starts) - 1)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # Backwards, since the thumbnail that is asked for last is fetched first.
            for row in reversed(range(first, last)):
                lines = [(p, self._lines.line(p)) for p in range(starts[row], starts[row + 1])]
                for _, part in groupby(reversed(lines), key=lambda each: each[1].number):
                    self._paint_group(painter, list(part))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rows()
        self._size_scroll_bar()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if (position := self.position_at(point)) is None:
            return
        line, reach = self._lines.line(position), BOX_REACH
        on_box = self.box_of(position).adjusted(-reach, -reach, reach, reach).contains(point)
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            flag, index = (
                QItemSelectionModel.SelectionFlag,
                self._lines.index(position, Column.FILE),
            )
            self._list.selectionModel().setCurrentIndex(index, flag.Toggle | flag.Rows)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._list.go_to(position)
            if on_box and self._lines.has_box(line):
                self._list.box_clicked.emit(line.row)
        elif not self._list.is_selected(position):
            self._list.go_to(position)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if (position := self.position_at(point)) is None:
            return
        if point.y() >= self.box_of(position).top() - BOX_REACH:
            self.mousePressEvent(event)
        else:
            self.opened.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, page = Qt.Key, max(self.viewport().height() // self._tile_size()[1], 1)
        rows = {key.Key_Up: -1, key.Key_Down: 1, key.Key_PageUp: -page, key.Key_PageDown: page}
        if event.key() in (key.Key_Left, key.Key_Right):
            self._list.step(-1 if event.key() == key.Key_Left else 1)
        elif event.key() in rows:
            self._step_rows(rows[key(event.key())])
        elif event.key() in (key.Key_Return, key.Key_Enter):
            self.opened.emit()
        else:
            self._list.keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        if (position := self.position_at(event.pos())) is not None:
            line = self._lines.line(position)
            texts = (text for column in Column for text in self._lines.texts(line, column))
            QToolTip.showText(event.globalPos(), tooltip(*texts), self)
        return True

    def _tile_size(self) -> tuple[int, int]:
        width = self.viewport().width() // self._fitting_columns()
        text = 3 * self.fontMetrics().height()
        return width, int((width - 2 * MARGIN) * PICTURE_SHAPE) + text + 2 * MARGIN + 6

    def _fitting_columns(self) -> int:
        """Return how many columns fit, rounded down to even since most groups are pairs."""
        narrowest = TILE_LETTERS * self.fontMetrics().horizontalAdvance("x")
        narrowest = max(narrowest, self._widest_chip + BOX + CHIP_GAP + 2 * MARGIN)
        return max(self.viewport().width() // narrowest // 2 * 2, 2)

    def _rows(self) -> list[int]:
        """Return the first line of each row, and the end. A group is split only if it must be."""
        columns = self._fitting_columns()
        if self._starts and columns == self._columns:
            return self._starts
        starts, begin = [0], 0
        for end in map(self._lines.start_of, range(1, len(self._lines.shown) + 1)):
            if end - starts[-1] > columns and begin > starts[-1]:
                starts.append(begin)
            while end - starts[-1] > columns:
                starts.append(starts[-1] + columns)
            begin = end
        self._starts, self._columns = [*starts, begin], columns
        self._size_scroll_bar()
        return self._starts

    def _size_scroll_bar(self) -> None:
        bar, height = self.verticalScrollBar(), self._tile_size()[1]
        bar.setRange(0, max((len(self._starts) - 1) * height - self.viewport().height(), 0))
        bar.setPageStep(self.viewport().height())
        bar.setSingleStep(height // 4)

    def _step_rows(self, by: int) -> None:
        starts, position = self._rows(), max(self._list.currentIndex().row(), 0)
        row = bisect_right(starts, position) - 1
        wanted = max(min(row + by, len(starts) - 2), 0)
        self._list.go_to(min(starts[wanted] + position - starts[row], starts[wanted + 1] - 1))

    def _follow(self) -> None:
        if not self.isVisible():
            return
        if (index := self._list.currentIndex()).isValid():
            tile, bar = self.tile_of(index.row()), self.verticalScrollBar()
            below = max(tile.bottom() - self.viewport().height(), 0)
            bar.setValue(bar.value() + (tile.top() if tile.top() < 0 else below))
            self.setAccessibleDescription(index.data(Qt.ItemDataRole.AccessibleTextRole))
        self.viewport().update()

    def _text_top(self, tile: QRect) -> int:
        return tile.bottom() - MARGIN - 3 * self.fontMetrics().height()

    def _paint_group(self, painter: QPainter, lines: list[tuple[int, Line]]) -> None:
        card = self.tile_of(lines[0][0]).united(self.tile_of(lines[-1][0]))
        painter.setPen(tinted(colours().faint, 0.7))
        painter.setBrush(QColor(colours().card))
        painter.drawRoundedRect(card.toRectF().adjusted(3.5, 3.5, -3.5, -3.5), 8, 8)
        for position, line in lines:
            self._paint_tile(painter, position, line)

    def _paint_tile(self, painter: QPainter, position: int, line: Line) -> None:
        tile, model, theme = self.tile_of(position), self._lines, colours()
        marked, height = line.row.path in model.marked, self.fontMetrics().height()
        if self._list.is_selected(position):
            painter.setPen(QColor(theme.accent))
            painter.setBrush(QColor(theme.selected))
            painter.drawRoundedRect(tile.toRectF().adjusted(4.5, 4.5, -4.5, -4.5), 7, 7)
        picture = tile.adjusted(MARGIN, MARGIN, -MARGIN, 0)
        picture.setBottom(self._text_top(tile) - 5)
        painter.setOpacity(0.45 if marked else 1)
        self._thumbnails.paint(painter, picture, line.row.file)
        painter.setOpacity(1)
        text = QRect(picture.x(), self._text_top(tile), picture.width(), height)
        chip = text.adjusted(0, 1, -BOX - CHIP_GAP, 1)
        paint_chip(painter, chip, model.relation_name(line), model.tone(line), self.font())
        paint_state(painter, self.box_of(position), model, line)
        font = QFont(small(self.font()))
        folder = folder_parts(line, model)
        write_parts(painter, text.translated(0, 2 * height + 2), folder, font, theme.muted)
        font.setStrikeOut(marked)
        write_parts(
            painter, text.translated(0, height + 3), name_parts(line, model), font, theme.text
        )
