"""The painted parts of the view of two videos: a frame, and the filmstrips that are its slider."""

from PySide6.QtCore import QPointF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QSlider, QWidget

from dupfinder.gui.comparison.video_axis import TimeAxis
from dupfinder.gui.rendering import HIGHLIGHT
from dupfinder.gui.theme import colours, tinted
from dupfinder.wording.translation import tr

CELLS = 10  # frames in a strip
TICKS = 1000  # of the slider, in a second
STEPS, PAGES = 200, 10  # presses of an arrow key, and of Page Down, from end to end
STRIP, MARK, GAP, KNOB = 30, 4, 3, 6  # pixels: the heights of a strip and a mark, and a radius


class FramePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image: QImage | None = None
        self.text = ""
        self.setMinimumSize(60, 40)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def put(self, image: QImage | None, text: str) -> None:
        """Show a frame with this in its corner, or only the text."""
        self.image, self.text = image, text
        self.setAccessibleName(text)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().sunken))
            if self.image is None:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(8, 0, -8, 0), flags, self.text)
                return
            place = _centred(QSizeF(self.image.size()), QRectF(self.rect()))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(place, self.image)
            corner = QRectF(self.fontMetrics().boundingRect(self.text)).adjusted(-5, -1, 5, 1)
            corner.moveBottomLeft(place.bottomLeft())
            painter.fillRect(corner, QColor(0, 0, 0, 170))
            painter.setPen(QColor("white"))
            painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, self.text)


class Filmstrips(QSlider):
    """The left file's strip lies above the right one's, and the marks lie between them."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(tr("The moment that both videos show"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedHeight(self.sizeHint().height())
        self.set_axis(TimeAxis((0, 0)))

    @property
    def place(self) -> float:
        return self.value() / TICKS

    def go_to(self, place: float) -> None:
        self.setValue(round(place * TICKS))

    def set_axis(self, axis: TimeAxis) -> None:
        self.axis, self._cells = axis, [*axis.cells(CELLS)]
        self.frames: list[dict[int, QImage]] = [{}, {}]  # of each side, by cell
        self.setRange(0, round(axis.length * TICKS))
        self.setSingleStep(max(1, self.maximum() // STEPS))
        self.setPageStep(max(1, self.maximum() // PAGES))
        self.update()

    def times_wanted(self, side: int) -> dict[int, float]:
        """Return the time of the frame for each cell in which this side plays."""
        middles = ((start + end) / 2 for start, end in self._cells)
        times = (self.axis.piece_at(middle).time_at(side, middle) for middle in middles)
        return {cell: time for cell, time in enumerate(times) if time is not None}

    def put_frames(self, side: int, frames: dict[int, QImage]) -> None:
        self.frames[side] = frames
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * (STRIP + GAP) + 2 * MARK + 2 * GAP)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            share = (event.position().x() - KNOB) / (self.width() - 2 * KNOB)
            self.go_to(share * self.axis.length)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for side in (0, 1):
                self._paint_strip(painter, side)
            self._paint_marks(painter)
            self._paint_handle(painter)

    def _x(self, place: float) -> float:
        return KNOB + place / self.axis.length * (self.width() - 2 * KNOB)

    def _band(self, start: float, end: float, top: float, height: float) -> QRectF:
        return QRectF(self._x(start), top, max(2.0, self._x(end) - self._x(start)), height)

    def _top(self, side: int) -> int:
        return self.height() - GAP - STRIP if side else GAP

    def _paint_strip(self, painter: QPainter, side: int) -> None:
        playing = self.times_wanted(side)
        for cell, (start, end) in enumerate(self._cells):
            place = self._band(start, end, self._top(side), STRIP)
            if cell not in playing:
                painter.fillRect(
                    place, QBrush(tinted(colours().faint, 0.6), Qt.BrushStyle.BDiagPattern)
                )
                continue
            place.adjust(0, 0, -1, 0)
            if (image := self.frames[side].get(cell)) is None:
                painter.fillRect(place, QColor(colours().sunken))
            else:
                painter.drawImage(place, image, _centred(place.size(), QRectF(image.rect())))

    def _paint_marks(self, painter: QPainter) -> None:
        """A part that only one file has is marked on its side, and a changed part on both."""
        middle, colour = self.height() / 2, QColor(*HIGHLIGHT)
        track = self._band(0, self.axis.length, middle - 1, 2)
        painter.fillRect(track, QColor(colours().line))
        for start, end, spans, shared in self.axis.pieces if self.axis.is_aligned else ():
            for side in (0, 1):
                if spans[side] and not shared:
                    painter.fillRect(
                        self._band(start, end, middle - MARK * (1 - side), MARK), colour
                    )
        for start, end in self.axis.differing:
            painter.fillRect(self._band(start, end, middle - MARK, 2 * MARK), colour)

    def _paint_handle(self, painter: QPainter) -> None:
        x, theme = self._x(self.place), colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for colour, width in ((theme.card, 4), (theme.button, 2)):
            painter.setPen(QPen(QColor(colour), width))
            painter.drawLine(QPointF(x, 0), QPointF(x, self.height()))
        painter.setPen(QPen(QColor(theme.text if self.hasFocus() else theme.card), 1.5))
        painter.setBrush(QColor(theme.button))
        painter.drawEllipse(QPointF(x, self.height() / 2), KNOB - 0.5, KNOB - 0.5)


def _centred(shape: QSizeF, room: QRectF) -> QRectF:
    """Return the largest rectangle of this shape in the middle of the room."""
    place = QRectF(room.topLeft(), shape.scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
    place.moveCenter(room.center())
    return place
