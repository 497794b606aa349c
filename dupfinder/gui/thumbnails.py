"""Small pictures of files, fetched when they are first painted and then kept for a while."""

import math

from cachetools import LRUCache
from PySide6.QtCore import QObject, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPixmap

from dupfinder.gui import rendering
from dupfinder.gui.icons import kind_icon, paint_icon
from dupfinder.gui.loader import Loader, image_of
from dupfinder.gui.theme import colours
from dupfinder.kinds.registry import previews_of
from dupfinder.model import File
from dupfinder.wording.display import clock_text

KEPT_PIXELS = 20_000_000  # 80 MB
EDGE_STEP = 64  # so that resizing the window does not ask for a picture at every pixel
ICON_EDGE = 64  # the most for the icon that stands in for a picture

_ThumbnailKey = tuple[File, int]


def has_pages(file: File) -> bool:
    """Whether the file can be drawn: a picture, or a PDF."""
    return bool(previews_of(file).image)


def _paint_length(painter: QPainter, picture: QRect, room: QRect, seconds: float) -> None:
    """Write it in the picture's corner, and past its sides where that is too narrow."""
    text, font = clock_text(max(seconds, 1)), painter.font()
    painter.save()
    font.setPixelSize(min(max(room.height() // 5, 9), 13))
    painter.setFont(font)
    label = painter.fontMetrics().boundingRect(text).adjusted(-2, 0, 2, 0)
    label.moveBottomRight(picture.bottomRight())
    if label.width() > picture.width():
        label.moveLeft(picture.center().x() - label.width() // 2)
    painter.fillRect(label, QColor(0, 0, 0, 170))
    painter.setPen(QColor("white"))
    painter.drawText(label, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()


def _pixels_in(pixmap: QPixmap) -> int:
    return min(max(pixmap.width() * pixmap.height(), EDGE_STEP**2), KEPT_PIXELS)


class Thumbnails(QObject):
    arrived = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.loader = Loader(self, workers=2)
        self._kept: LRUCache[_ThumbnailKey, QPixmap] = LRUCache(KEPT_PIXELS, _pixels_in)

    def paint(self, painter: QPainter, rect: QRect, file: File) -> None:
        """Paint the file's picture in the middle of `rect`, or its kind's icon until that comes."""
        ratio = painter.device().devicePixelRatioF()
        edge = math.ceil(max(rect.width(), rect.height()) * ratio / EDGE_STEP) * EDGE_STEP
        pixmap = self._get(file, edge)
        if pixmap is None or pixmap.isNull():
            edge = min(rect.height() - 6, ICON_EDGE)
            place = QRect(0, 0, edge, edge)
            place.moveCenter(rect.center())
            paint_icon(painter, place, kind_icon(file.kind), colours().faint)
            return
        size = pixmap.size().scaled(rect.size(), Qt.AspectRatioMode.KeepAspectRatio)
        place = QRect(rect.topLeft(), size)
        place.moveCenter(rect.center())
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawPixmap(place, pixmap)
        painter.setPen(QColor(colours().line))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(place).adjusted(-0.5, -0.5, 0.5, 0.5))
        if file.traits.seconds:
            _paint_length(painter, place, rect, file.traits.seconds)

    def _get(self, file: File, edge: int) -> QPixmap | None:
        key = (file, edge)
        if key in self._kept:
            return self._kept[key]
        if (has_pages(file) or previews_of(file).timeline) and not self.loader.is_running(key):
            self.loader.request(
                key,
                rendering.thumbnail,
                (file, edge),
                lambda pixels: self._keep(key, QPixmap.fromImage(image_of(pixels))),
                lambda _: self._keep(key, QPixmap()),
            )
        return None

    def _keep(self, key: _ThumbnailKey, pixmap: QPixmap) -> None:
        self._kept[key] = pixmap
        self.arrived.emit()
