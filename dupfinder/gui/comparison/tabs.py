"""A row of tabs that folds into a list where the window is too narrow for them."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from dupfinder.gui.controls import STRETCH, across, button, choice

SPACING = 2


class TabRow(QWidget):
    chosen = Signal(int)

    def __init__(self, name: str, titles: Sequence[str]) -> None:
        super().__init__()
        self.buttons = [self._tab(title, place) for place, title in enumerate(titles)]
        self.folded = choice(name, ())
        self.folded.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.folded.activated.connect(lambda: self.chosen.emit(self.folded.currentData()))
        self.folded.setSizeAdjustPolicy(self.folded.SizeAdjustPolicy.AdjustToContents)
        self._offered: list[int] = []
        self.setLayout(across(*self.buttons, self.folded, STRETCH, spacing=SPACING))

    def rename(self, titles: Sequence[str]) -> None:
        for tab, title in zip(self.buttons, titles, strict=True):
            tab.setText(title)
        self._offered = []

    def offer(self, places: list[int], current: int) -> None:
        if places != self._offered:
            self._offered = places
            self.folded.clear()
            for place in places:
                self.folded.addItem(self.buttons[place].text(), place)
            self._fold()
        self.folded.setCurrentIndex(places.index(current))
        for place, tab in enumerate(self.buttons):
            tab.setChecked(place == current)

    def minimumSizeHint(self) -> QSize:
        return QSize(100, self.folded.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold()

    def _tab(self, title: str, place: int) -> QPushButton:
        tab = button(title, lambda: self.chosen.emit(place), "tab")
        tab.setCheckable(True)
        return tab

    def _fold(self) -> None:
        needed = sum(self.buttons[place].sizeHint().width() + SPACING for place in self._offered)
        fits = needed <= self.width()
        self.folded.setVisible(not fits)
        for place, tab in enumerate(self.buttons):
            tab.setVisible(fits and place in self._offered)
