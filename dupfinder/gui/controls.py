"""The small widgets that pages are built from. None of them takes its text for markup."""

import html
from collections.abc import Callable, Iterable

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QHideEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from dupfinder.gui.icons import icon, paint_icon
from dupfinder.gui.theme import colours

STRETCH = None  # among the parts of `across` or `down`: the room that is left over
Part = QWidget | QLayout | int | None


def tooltip(*lines: str) -> str:
    """Return the lines as escaped markup, since Qt would guess whether plain text is markup."""
    return "<qt>" + "<br>".join(html.escape(line) for line in lines if line) + "</qt>"


def literal(text: str) -> str:
    """Escape "&" for a button or a menu, where it would underline the next letter."""
    return text.replace("&", "&&")


def set_look(widget: QWidget, look: str) -> None:
    """Choose one of the looks of resources/window.qss."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", look: str = "", wrap: bool = False, centred: bool = False) -> QLabel:
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setProperty("look", look)
    result.setWordWrap(wrap)
    if centred:
        result.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return result


def button(text: str, clicked: Callable[[], object], look: str = "") -> QPushButton:
    result = QPushButton(literal(text))
    result.setProperty("look", look)
    result.setAutoDefault(False)
    # A click leaves the focus in the list, where the review's keys work.
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    result.clicked.connect(lambda: clicked())
    return result


def icon_button(name: str, meaning: str, clicked: Callable[[], object]) -> QPushButton:
    result = button("", clicked, "quiet")
    result.setIcon(icon(name))
    result.setAccessibleName(meaning)
    result.setToolTip(tooltip(meaning))
    return result


def action_button(action: QAction, text: str = "", look: str = "") -> QPushButton:
    """A button that does what a menu item does, and is enabled when that is."""
    result = button(text or action.iconText(), action.trigger, look)
    keys = action.shortcut().toString(action.shortcut().SequenceFormat.NativeText)
    result.setToolTip(tooltip(action.statusTip() or action.iconText(), keys))
    result.setEnabled(action.isEnabled())
    action.enabledChanged.connect(result.setEnabled)
    return result


def action_switch(action: QAction, text: str) -> QCheckBox:
    """A switch for a checkable menu item."""
    result = QCheckBox(text)
    result.setProperty("look", "switch")
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    result.setToolTip(tooltip(action.statusTip()))
    result.setEnabled(action.isEnabled())
    result.clicked.connect(action.trigger)
    action.toggled.connect(result.setChecked)
    action.enabledChanged.connect(result.setEnabled)
    return result


def choice(name: str, entries: Iterable[tuple[str, object]]) -> QComboBox:
    result = QComboBox()
    result.setAccessibleName(name)
    for text, value in entries:
        result.addItem(text, value)
    return result


def search_field(name: str) -> QLineEdit:
    result = QLineEdit(placeholderText=name, clearButtonEnabled=True)
    result.setAccessibleName(name)
    result.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
    return result


def popup_button(name: str, popup: "Popup") -> QPushButton:
    result = button(name, lambda: popup.open_under(result))
    result.setAccessibleName(name)
    result.setIcon(icon("down"))
    result.setLayoutDirection(Qt.LayoutDirection.RightToLeft)  # puts the arrow after the text
    popup.setParent(result, popup.windowFlags())
    popup.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    return result


def frame(look: str, layout: QLayout) -> QFrame:
    result = QFrame()
    result.setProperty("look", look)
    result.setLayout(layout)
    return result


def across(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing)


def down(*parts: Part, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing)


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _box(
    direction: QBoxLayout.Direction, parts: Iterable[Part], margin: int, spacing: int
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, int):
            box.addSpacing(part)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    return box


def scrolling_column(column: QWidget) -> QScrollArea:
    """Centre a column, as wide as it may get, in an area that scrolls where it is too tall."""
    middle = across(STRETCH, column, STRETCH)
    middle.setStretchFactor(column, 100)
    scroller = QScrollArea(widgetResizable=True)
    scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    scroller.setWidget(frame("", middle))
    return scroller


class ShortLabel(QLabel):
    """One line that gives up its middle where there is no room, and never widens the window."""

    _CUT = Qt.TextElideMode.ElideMiddle

    def __init__(self, text: str = "", look: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("look", look)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tooltip(text) if text else "")

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), self._CUT, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), text)


class ShortSentence(ShortLabel):
    """A `ShortLabel` that is cut at its end, since a sentence needs its middle."""

    _CUT = Qt.TextElideMode.ElideRight


class Glyph(QWidget):
    """An icon in one of the theme's colours."""

    def __init__(self, name: str, tone: str, size: int = 20) -> None:
        super().__init__()
        self.setFixedSize(QSize(size, size))
        self.change(name, tone)

    def change(self, name: str, tone: str) -> None:
        self._name, self._tone = name, tone
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_icon(painter, self.rect(), self._name, getattr(colours(), self._tone))


class Popup(QFrame):
    """A panel that drops from a button, and closes on Escape or a click elsewhere."""

    opening = Signal()
    closed = Signal()

    def __init__(self) -> None:
        super().__init__(None, Qt.WindowType.Popup)
        self.setProperty("look", "popup")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)

    def open_under(self, anchor: QWidget) -> None:
        self.opening.emit()
        self.adjustSize()
        place, window = anchor.mapToGlobal(QPoint(0, anchor.height() + 2)), anchor.window()
        place.setX(min(place.x(), window.geometry().right() - self.width()))
        self.move(place)
        self.show()

    def hideEvent(self, event: QHideEvent) -> None:
        self.closed.emit()
