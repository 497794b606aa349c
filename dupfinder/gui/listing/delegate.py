"""Paints one line of the list: mark, thumbnail, name, relation and figures."""

import os

from PySide6.QtCore import QObject, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from dupfinder.gui import wording
from dupfinder.gui.icons import paint_icon
from dupfinder.gui.listing import contrast
from dupfinder.gui.listing.model import Column, Index, Line, ListModel
from dupfinder.gui.theme import colours, tinted
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

PADDING = 6
ARROW_WIDTH = 26  # the part of the first column that opens and closes a group
BOX = 18
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_Elide = Qt.TextElideMode


class LineDelegate(QStyledItemDelegate):
    def __init__(self, parent: QObject, model: ListModel, thumbnails: Thumbnails) -> None:
        super().__init__(parent)
        self._model, self._thumbnails = model, thumbnails
        self._painters = (self._mark, self._file, self._match, self._size, self._date)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line, rect = self._model.line(index.row()), option.rect
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(colours().selected))
            if index.column() == Column.MARK:
                painter.fillRect(rect.x(), rect.y(), 3, rect.height(), QColor(colours().accent))
        elif line.place == 0:
            painter.fillRect(rect, tinted(colours().faint, 0.09))
        if line.place == 0 and line.number:
            painter.fillRect(rect.x(), rect.y(), rect.width(), 1, QColor(colours().line))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(option.font)
        self._painters[index.column()](painter, rect, line)
        painter.restore()

    def _mark(self, painter: QPainter, rect: QRect, line: Line) -> None:
        box = QRect(rect.x() + ARROW_WIDTH + 2, rect.center().y() - BOX // 2, BOX, BOX)
        if line.place == 0:
            arrow = "down" if self._model.is_open(line.number) else "right"
            paint_icon(painter, box.translated(-ARROW_WIDTH + 3, 0), arrow, colours().muted)
        if line.row.file.protected:
            paint_icon(painter, box, "lock", colours().muted)
        elif line.row.path in self._model.kept:
            paint_icon(painter, box, "pin", colours().good)
        elif not self._model.head:
            paint_box(painter, box, line.row.path in self._model.marked)

    def _file(self, painter: QPainter, rect: QRect, line: Line) -> None:
        row, base = line.row, self._model.base
        height = rect.height() - 8
        picture = QRect(rect.x() + 2, rect.y() + 4, height * 5 // 4, height)
        self._thumbnails.paint(painter, picture, row.file)
        upper, lower = _halves(rect.adjusted(picture.width() + 4, 0, 0, 0))
        other = row.compared_to or line.rows[1 if len(line.rows) == 2 else 0].path
        marked = row.path in self._model.marked
        font = painter.font()
        font.setStrikeOut(marked)
        name = contrast.differing_part(wording.name_of(row.path), wording.name_of(other))
        _emphasised(painter, upper, name, font, colours().muted if marked else colours().text)
        folders = [wording.short_path(os.path.dirname(path), base) for path in (row.path, other)]
        font.setStrikeOut(False)
        _emphasised(
            painter, lower, contrast.differing_part(*folders), _small(font), colours().muted
        )

    def _match(self, painter: QPainter, rect: QRect, line: Line) -> None:
        upper, lower = _halves(rect)
        font = painter.font()
        tone = wording.RELATION_TONES[line.row.relation]
        width = paint_chip(painter, upper, self._model.relation_name(line), tone)
        if line.row.path in self._model.kept:
            width += 4 + paint_chip(painter, upper.adjusted(width + 4, 0, 0, 0), tr("Kept"), "good")
        share = wording.similarity_of(line.row)
        _write(
            painter, upper.adjusted(width + 5, 0, PADDING, 0), share, _small(font), colours().text
        )
        colour = colours().muted
        if line.row.path in self._model.changed:
            colour = colours().danger
            paint_icon(painter, QRect(lower.x(), lower.center().y() - 6, 14, 14), "warning", colour)
            lower.adjust(17, 0, 0, 0)
        _write(painter, lower, self._model.remark(line), _small(font), colour)

    def _size(self, painter: QPainter, rect: QRect, line: Line) -> None:
        (upper, lower), file, font = _halves(rect), line.row.file, painter.font()
        best, theme = self._model.facts(line)[0], colours()
        _figure(painter, upper, size_text(file.size), font, theme.text, file.size == best.size)
        most = contrast.extent(file) == best.extent
        _figure(painter, lower, wording.extent_of(file), _small(font), theme.muted, most)

    def _date(self, painter: QPainter, rect: QRect, line: Line) -> None:
        (upper, lower), second = _halves(rect), contrast.second(line.row.file)
        best, font = self._model.facts(line)[0], painter.font()
        _write(painter, upper, wording.date_of(second), font, colours().text)
        if second == best.second:
            word = tr("newest") if best.is_newest else tr("oldest")
            _figure(painter, lower, word, _small(font), colours().muted, best=True)


def paint_box(painter: QPainter, box: QRect, marked: bool) -> None:
    theme = colours()
    painter.setPen(QColor(theme.danger if marked else theme.faint))
    painter.setBrush(QColor(theme.danger if marked else theme.card))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
    if marked:
        paint_icon(painter, box.adjusted(1, 1, -1, -1), "trash", theme.card)


def paint_chip(painter: QPainter, rect: QRect, text: str, tone: str) -> int:
    """A word on a ground of its colour, at the left of `rect`. Returns its width."""
    colour, font = getattr(colours(), tone), _bold(_small(painter.font()))
    chip = QRect(rect)
    chip.setWidth(QFontMetrics(font).horizontalAdvance(text) + 2 * PADDING + 1)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours().amber) if tone == "warning" else tinted(colour))
    painter.drawRoundedRect(chip, 5, 5)
    _write(painter, chip.adjusted(PADDING, 0, 0, 0), text, font, colour)
    return chip.width()


def _halves(rect: QRect) -> tuple[QRect, QRect]:
    inner = rect.adjusted(PADDING, 5, -2, -5)
    upper = QRect(inner.x(), inner.y(), inner.width(), inner.height() // 2)
    return upper, upper.translated(0, upper.height())


def _small(font: QFont) -> QFont:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * 0.9)
    return small


def _bold(font: QFont) -> QFont:
    bold = QFont(font)
    bold.setWeight(QFont.Weight.DemiBold)
    return bold


def _write(painter: QPainter, rect: QRect, text: str, font: QFont, colour: str) -> None:
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(
        rect, _LEFT, QFontMetrics(font).elidedText(text, _Elide.ElideRight, rect.width())
    )


def _figure(
    painter: QPainter, rect: QRect, text: str, font: QFont, colour: str, best: bool
) -> None:
    _write(painter, rect, text, _bold(font) if best else font, colours().good if best else colour)


def _emphasised(
    painter: QPainter, rect: QRect, parts: tuple[str, str, str], font: QFont, colour: str
) -> None:
    """Three parts, the middle one bold. That one is the last to be cut short."""
    (start, middle, end), bold = parts, _bold(font)
    plain, heavy = QFontMetrics(font), QFontMetrics(bold)
    reserved = min(plain.horizontalAdvance(start + end) + 2, rect.width() // 5)
    middle = heavy.elidedText(middle, _Elide.ElideMiddle, rect.width() - reserved)
    room = rect.width() - heavy.horizontalAdvance(middle)
    if plain.horizontalAdvance(start + end) > room:
        end_room = max(room * 2 // 3, room - plain.horizontalAdvance(start))
        end = plain.elidedText(end, _Elide.ElideMiddle, end_room)
        start = plain.elidedText(start, _Elide.ElideRight, room - plain.horizontalAdvance(end))
    painter.setPen(QColor(colour))
    place = rect.adjusted(0, 0, PADDING, 0)
    for text, face, metrics in ((start, font, plain), (middle, bold, heavy), (end, font, plain)):
        painter.setFont(face)
        painter.drawText(place, _LEFT, text)
        place.setLeft(place.left() + metrics.horizontalAdvance(text))
