"""Paints one line of the list.

Above are the name, the match, the size and the date, each under its title. Below, the folder and
the note share the whole width, since among exact copies the folder is all there is to decide on.
"""

import os
from collections.abc import Sequence

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from dupfinder.gui import wording
from dupfinder.gui.icons import paint_icon
from dupfinder.gui.listing import contrast
from dupfinder.gui.listing.model import Column, Line, ListModel
from dupfinder.gui.painting import (
    BOX,
    PADDING,
    Parts,
    bold,
    chip_width,
    paint_box,
    paint_chip,
    small,
    width_of,
    write,
    write_parts,
)
from dupfinder.gui.theme import colours, tinted
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

FOLDER_SHARE = 0.6  # of the lower half, where a folder and a note do not both fit
GAP = 14


class LinePainter:
    def __init__(self, model: ListModel, thumbnails: Thumbnails) -> None:
        self._model, self._thumbnails = model, thumbnails

    def paint(
        self, painter: QPainter, cells: Sequence[QRect], line: Line, font: QFont, selected: bool
    ) -> None:
        """`cells` has a rectangle for each column, which is empty for a hidden one."""
        whole = QRect(
            0,
            cells[Column.FILE].y(),
            max(c.right() for c in cells) + 1,
            cells[Column.FILE].height(),
        )
        _paint_ground(painter, whole, line, selected, shaded=not self._model.is_series(line))
        if cells[Column.MARK].width():
            self._paint_mark(painter, cells[Column.MARK], line)
        height = whole.height() - 8
        picture = QRect(cells[Column.FILE].x() + 4, whole.y() + 4, height * 5 // 4, height)
        self._thumbnails.paint(painter, picture, line.row.file)
        text = QRect(whole)
        text.setLeft(picture.right() + 2)
        upper, lower = _halves(text)
        upper.setRight(cells[Column.FILE].right() - PADDING)
        self._paint_name(painter, upper, line, font)
        self._paint_facts(painter, cells, line, font)
        self._paint_lower(painter, lower, cells[Column.MATCH].x() + PADDING, line, font)

    def _paint_mark(self, painter: QPainter, rect: QRect, line: Line) -> None:
        box = QRect(0, 0, BOX, BOX)
        box.moveCenter(rect.center())
        box.translate(2, 0)
        if self._model.has_arrow(line):
            arrow = "down" if self._model.is_open(line.number) else "right"
            paint_icon(painter, box, arrow, colours().muted)
        else:
            paint_state(painter, box, self._model, line)

    def _paint_name(self, painter: QPainter, rect: QRect, line: Line, font: QFont) -> None:
        marked, face = line.row.path in self._model.marked, QFont(font)
        face.setStrikeOut(marked)
        colour = colours().muted if marked else colours().text
        write_parts(painter, rect, name_parts(line, self._model), face, colour)

    def _paint_facts(
        self, painter: QPainter, cells: Sequence[QRect], line: Line, font: QFont
    ) -> None:
        match, size, date = (_halves(cells[c])[0] for c in (Column.MATCH, Column.SIZE, Column.DATE))
        model, file, theme = self._model, line.row.file, colours()
        paint_chip(painter, match, model.relation_name(line), model.tone(line), font)
        best = file.size == model.best_size(line) and not model.is_series(line)
        colour = theme.good if best else theme.text
        if size.width() > 0:
            write(painter, size, size_text(file.size), bold(font) if best else font, colour)
        if date.width() > 0:
            write(painter, date, wording.date_of(contrast.second(file)), font, theme.text)

    def _paint_lower(
        self, painter: QPainter, rect: QRect, column: int, line: Line, font: QFont
    ) -> None:
        model, face = self._model, small(font)
        folder, note, badge = (
            folder_parts(line, model),
            model.remark(line),
            _badge(model, line),
        )
        note_width = QFontMetrics(face).horizontalAdvance(note) + 2 if note else 0
        note_width += chip_width(font, badge[0]) + PADDING if badge else 0
        room = rect.width() - (GAP if note_width else 0)
        folder_width = min(width_of(folder, face), max(room - note_width, int(room * FOLDER_SHARE)))
        write_parts(
            painter,
            QRect(rect.x(), rect.y(), folder_width, rect.height()),
            folder,
            face,
            colours().muted,
        )
        # The note stands under its column where it can, and moves aside for a long folder.
        place = QRect(rect)
        place.setLeft(max(rect.x() + folder_width + GAP, min(column, rect.right() - note_width)))
        if badge:
            place.adjust(paint_chip(painter, place, *badge, font) + PADDING, 0, 0, 0)
        colour = colours().danger if line.row.path in model.changed else colours().muted
        write(painter, place, note, face, colour)


def paint_state(painter: QPainter, box: QRect, model: ListModel, line: Line) -> None:
    """The tick box, or what stands in its place. A main copy has none until it is marked."""
    path = line.row.path
    if line.row.file.protected:
        paint_icon(painter, box, "lock", colours().muted)
    elif path in model.kept:
        paint_icon(painter, box, "pin", colours().good)
    elif model.has_box(line):
        paint_box(painter, box, path in model.marked)


def name_parts(line: Line, model: ListModel) -> Parts:
    name = wording.name_of(line.row.path)
    return contrast.differing_part(name, wording.name_of(_counterpart(line, model)))


def folder_parts(line: Line, model: ListModel) -> Parts:
    paths = (line.row.path, _counterpart(line, model))
    return contrast.differing_folders(
        *(wording.short_path(os.path.dirname(p), model.base) for p in paths)
    )


def _counterpart(line: Line, model: ListModel) -> str:
    """Return the path against which this line's own is set off."""
    if model.is_instalment(line):
        return line.row.path
    if line.row.compared_to:
        return line.row.compared_to
    return line.rows[1 - line.place].path if len(line.rows) == 2 else line.row.path


def _badge(model: ListModel, line: Line) -> tuple[str, str] | None:
    if line.row.file.protected:
        return tr("Protected"), "muted"
    if line.row.path in model.kept:
        return tr("Kept"), "good"
    return (tr("Needed"), "warning") if line.row.file.needed and not model.is_main(line) else None


def _paint_ground(painter: QPainter, rect: QRect, line: Line, selected: bool, shaded: bool) -> None:
    if selected:
        painter.fillRect(rect, QColor(colours().selected))
        painter.fillRect(rect.x(), rect.y(), 3, rect.height(), QColor(colours().accent))
    elif shaded and line.row is line.group.keeper:
        painter.fillRect(rect, tinted(colours().faint, 0.09))
    if line.place == 0 and line.number:
        painter.fillRect(rect.x(), rect.y(), rect.width(), 1, tinted(colours().faint, 0.7))


def _halves(rect: QRect) -> tuple[QRect, QRect]:
    inner = rect.adjusted(PADDING, 5, -2, -5)
    upper = QRect(inner.x(), inner.y(), inner.width(), inner.height() // 2)
    return upper, upper.translated(0, upper.height() + 1)
