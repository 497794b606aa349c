"""The small things that lists and grids paint: tick boxes, chips, and text that is cut to fit."""

import os
from collections.abc import Iterator

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter

from dupfinder.gui.icons import paint_icon
from dupfinder.gui.theme import colours, tinted

PADDING = 6
BOX = 18
NEVER_CUT = 4  # letters: "IMG" or ".jpg" takes hardly more room than "…"
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_Elide = Qt.TextElideMode

Parts = tuple[str, str, str]  # a text's start, the part that sets it apart, and its end


def small(font: QFont) -> QFont:
    result = QFont(font)
    result.setPointSizeF(font.pointSizeF() * 0.9)
    return result


def bold(font: QFont) -> QFont:
    result = QFont(font)
    result.setWeight(QFont.Weight.DemiBold)
    return result


def paint_box(painter: QPainter, box: QRect, marked: bool) -> None:
    theme = colours()
    painter.setPen(QColor(theme.danger if marked else theme.faint))
    painter.setBrush(QColor(theme.danger if marked else theme.card))
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
    if marked:
        paint_icon(painter, box.adjusted(1, 1, -1, -1), "trash", theme.card)


def chip_width(font: QFont, text: str) -> int:
    return QFontMetrics(bold(small(font))).horizontalAdvance(text) + 2 * PADDING + 1


def paint_chip(painter: QPainter, rect: QRect, text: str, tone: str, font: QFont) -> int:
    """A word on a ground of its colour, at the left of `rect`. Returns its width."""
    colour, chip = getattr(colours(), tone), QRect(rect)
    chip.setWidth(min(chip_width(font, text), rect.width()))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours().amber) if tone == "warning" else tinted(colour))
    painter.drawRoundedRect(chip, 5, 5)
    write(painter, chip.adjusted(PADDING, 0, 0, 0), text, bold(small(font)), colour)
    return chip.width()


def write(
    painter: QPainter,
    rect: QRect,
    text: str,
    font: QFont,
    colour: str,
    cut: Qt.TextElideMode = _Elide.ElideRight,
) -> None:
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(rect, _LEFT, QFontMetrics(font).elidedText(text, cut, rect.width()))


def width_of(parts: Parts, font: QFont) -> int:
    start, middle, end = parts
    plain, heavy = QFontMetrics(font), QFontMetrics(bold(font))
    return (
        plain.horizontalAdvance(start)
        + heavy.horizontalAdvance(middle)
        + plain.horizontalAdvance(end)
    )


def shortened(parts: Parts, font: QFont, room: int) -> Parts:
    """Cut a name or a path in its shared parts before the one that sets it apart."""
    for fewer in _without_shared_folders(parts):
        if width_of(fewer, font) <= room:
            return fewer
    (start, middle, end), plain, heavy = fewer, QFontMetrics(font), QFontMetrics(bold(font))
    if not middle:
        return plain.elidedText(start + end, _Elide.ElideMiddle, room), "", ""
    dots = plain.horizontalAdvance("…") + 1
    left = room - heavy.horizontalAdvance(middle)
    start_width, end_width = plain.horizontalAdvance(start) + 1, plain.horizontalAdvance(end) + 1
    if left - end_width >= dots and start_width >= end_width:
        return plain.elidedText(start, _Elide.ElideRight, left - end_width), middle, end
    if left - start_width >= dots:
        return start, middle, plain.elidedText(end, _Elide.ElideLeft, left - start_width)
    start, end = (text if len(text) <= NEVER_CUT else "…" for text in (start, end))
    room -= plain.horizontalAdvance(start + end)
    return start, heavy.elidedText(middle, _Elide.ElideMiddle, room), end


def _without_shared_folders(parts: Parts) -> Iterator[Parts]:
    """Yield a path with ever fewer of its shared folders, each left out whole.

    With "Backup" setting it apart: "Old/Backup/Photos/Italy", "…/Backup/Photos/Italy",
    "…/Backup/…/Italy", "…/Backup/…". A path with no such part keeps its last folder.
    """
    yield parts
    start, middle, end = parts
    if not middle:
        start, end = start + end, ""
    before = start.split(os.sep)
    for count in range(1, len(before)):
        start = os.sep.join(["…", *before[count:]])
        yield start, middle, end
    if not middle and len(before) > 1:
        yield before[-1], "", ""
    if os.sep in middle + end and end:
        lead = os.sep if end.startswith(os.sep) else ""
        after = end.removeprefix(lead).split(os.sep)
        for count in range(1, len(after) + 1):
            yield start, middle, lead + os.sep.join(["…", *after[count:]])


def write_parts(painter: QPainter, rect: QRect, parts: Parts, font: QFont, colour: str) -> None:
    """Three parts, the middle one bold."""
    painter.setPen(QColor(colour))
    place = rect.adjusted(0, 0, PADDING, 0)
    faces = (font, bold(font), font)
    for text, face in zip(shortened(parts, font, rect.width()), faces, strict=True):
        if text:
            painter.setFont(face)
            painter.drawText(place, _LEFT, text)
            place.setLeft(place.left() + QFontMetrics(face).horizontalAdvance(text))
