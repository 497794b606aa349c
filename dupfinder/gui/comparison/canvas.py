"""Two pictures under one magnifying glass: zooming or dragging either moves both."""

import math
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPolygonF,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from dupfinder.gui.theme import colours
from dupfinder.model import File

UNIT = QRectF(0, 0, 1, 1)
ZOOM_STEP = 1.3
WHEEL_NOTCH = 120
MOST_MAGNIFIED = 16  # screen pixels for a picture's pixel
SHARP_PIXELS = 3  # magnified further, pixels are drawn as the squares they are
KEY_STEP = 60  # screen pixels
CROP_SHARE = 0.95  # the other picture is outlined where it covers less of this one
_ARROWS = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


@dataclass
class Picture:
    """One side. Places in it run from 0 to 1, and `to_shared` maps them into the first side."""

    file: File
    page: int
    size: QSizeF  # at full resolution
    halvings: list[QImage]  # the preview, and smaller ones as they are needed
    to_shared: QTransform = field(default_factory=QTransform)
    detail: tuple[QRectF, QImage] | None = None

    @property
    def from_shared(self) -> QTransform:
        return self.to_shared.inverted()[0]

    @property
    def density(self) -> float:
        """Pixels along one unit of the shared frame."""
        return math.sqrt(self.size.width() * self.size.height() / _area(self.to_shared))

    def reduced(self, width: float) -> QImage:
        """Return the smallest halving of the picture that is at least this wide.

        QPainter skips pixels when it shrinks a picture to less than half.
        """
        while self.halvings[-1].width() > max(2 * width, 2):
            last = self.halvings[-1]
            smooth = Qt.TransformationMode.SmoothTransformation
            self.halvings.append(last.scaledToWidth(last.width() // 2, smooth))
        return next((i for i in reversed(self.halvings) if i.width() >= width), self.halvings[0])


class Lens(QObject):
    """How far the pair is zoomed, and on which place of the shared frame."""

    moved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.canvases: list[Canvas] = []
        self.zoom, self.centre = 1.0, UNIT.center()

    def look(self, zoom: float, centre: QPointF) -> None:
        self.zoom, self.centre = max(zoom, 1.0), centre
        self.moved.emit()

    def fit(self) -> None:
        self.look(1, UNIT.center())

    def scale(self) -> float:
        """Screen pixels along one unit of the shared frame. At zoom 1 both pictures fit."""
        shown = [(c, c.frame) for c in self.canvases if c.frame and not c.isHidden()]
        return self.zoom * min((c.fitting(frame) * frame.density for c, frame in shown), default=1)


class Canvas(QWidget):
    clicked = Signal()

    def __init__(self, lens: Lens, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(80, 50)
        self.frame: Picture | None = None  # decides size and position
        self.shown: Picture | None = None  # is drawn, aligned to `frame`
        self.other: Picture | None = None  # is outlined, if it is a part of `frame`
        self.highlights: QImage | None = None
        self.message = ""
        self._lens = lens
        self._pressed = self._last = QPointF()
        lens.canvases.append(self)
        lens.moved.connect(self.update)

    def fitting(self, picture: Picture) -> float:
        return min(self.width() / picture.size.width(), self.height() / picture.size.height())

    def magnification(self) -> float:
        """Screen pixels for each pixel of the frame, before the screen's own scaling."""
        if not self.frame:
            return 1
        return max(self.fitting(self.frame), self._lens.scale() / self.frame.density)

    def to_screen(self, picture: Picture) -> QTransform:
        return picture.to_shared * self._shared_to_screen()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        if not self.frame:
            return
        middle = QRectF(self.rect()).center()
        around = middle if around is None else around
        place = self._shared_to_screen().inverted()[0].map(around)
        if factor > 1:
            # The step starts from what this side shows, which may be more than the lens asks.
            wanted = min(self.magnification() * factor, max(MOST_MAGNIFIED, self.magnification()))
            factor = wanted * self.frame.density / self._lens.scale()
        self._lens.look(self._lens.zoom * factor, place)
        size = self.frame.size * self.magnification()
        spot, offset = self.frame.from_shared.map(place), middle - around
        spot += QPointF(offset.x() / size.width(), offset.y() / size.height())
        self._lens.look(self._lens.zoom, self.frame.to_shared.map(spot))

    def actual_size(self, around: QPointF | None = None) -> None:
        self.zoom_by(1 / (self.magnification() * self.devicePixelRatioF()), around)

    def pan_by(self, offset: QPointF) -> None:
        middle = QRectF(self.rect()).center() - offset
        self._lens.look(self._lens.zoom, self._shared_to_screen().inverted()[0].map(middle))

    def outline(self) -> QPolygonF | None:
        """Where the other picture lies on the screen, if it is a crop of this one."""
        if not (self.frame and self.other):
            return None
        if _area(self.other.to_shared) >= CROP_SHARE * _area(self.frame.to_shared):
            return None
        return self.to_screen(self.other).map(QPolygonF(UNIT))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours().accent if self.hasFocus() else colours().sunken))
            painter.setBrush(QColor(colours().sunken))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
            if self.frame and self.shown:
                self._paint_picture(painter, self.shown)
                self._paint_outline(painter, self.frame)
            else:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(16, 0, -16, 0), flags, self.message)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lens.moved.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / WHEEL_NOTCH), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pan_by(event.position() - self._last)
        self._last = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.position() == self._pressed:
            self.clicked.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._last = event.position()
        if self._lens.zoom > 1:
            self._lens.fit()
        else:
            self.actual_size(event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _ARROWS.get(Qt.Key(event.key())):
            self.pan_by(QPointF(*step) * KEY_STEP)
        else:
            super().keyPressEvent(event)

    def _shared_to_screen(self) -> QTransform:
        if not self.frame:
            return QTransform()
        size = self.frame.size * self.magnification()
        centre = self.frame.from_shared.map(self._lens.centre)
        left = _offset(size.width(), self.width(), centre.x())
        top = _offset(size.height(), self.height(), centre.y())
        return self.frame.from_shared * QTransform(size.width(), 0, 0, size.height(), left, top)

    def _paint_picture(self, painter: QPainter, picture: Picture) -> None:
        transform = self.to_screen(picture)
        width = math.hypot(transform.m11(), transform.m12()) * self.devicePixelRatioF()
        smooth = QPainter.RenderHint.SmoothPixmapTransform
        painter.setRenderHint(smooth)
        painter.setTransform(transform)
        painter.drawImage(UNIT, picture.reduced(width))
        if picture.detail and width > picture.halvings[0].width():
            painter.setRenderHint(smooth, width < SHARP_PIXELS * picture.size.width())
            painter.drawImage(*picture.detail)
        if self.highlights:
            painter.setClipRect(UNIT)
            painter.setTransform(self._shared_to_screen())
            painter.drawImage(UNIT, self.highlights)
            painter.setClipping(False)
        painter.resetTransform()

    def _paint_outline(self, painter: QPainter, frame: Picture) -> None:
        if (outline := self.outline()) is None:
            return
        outside = QPainterPath()
        outside.addPolygon(self.to_screen(frame).map(QPolygonF(UNIT)).subtracted(outline))
        painter.fillPath(outside, QColor(0, 0, 0, 80))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for pen in (QPen(QColor("black"), 2), QPen(QColor("white"), 2, Qt.PenStyle.DashLine)):
            painter.setPen(pen)
            painter.drawPolygon(outline)


def _offset(length: float, room: float, centre: float) -> float:
    """Where a picture starts so that `centre` is in the middle, with no gap at an edge."""
    if length <= room:
        return (room - length) / 2
    return min(0.0, max(room - length, room / 2 - centre * length))


def _area(transform: QTransform) -> float:
    """Return the area of the unit square after this transform."""
    a, b, c, d = (transform.map(QPointF(x, y)) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
    one, other = c - a, d - b
    return max(abs(one.x() * other.y() - one.y() * other.x()) / 2, 1e-9)
