"""The controls above the list that narrow it and put it in order."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QDate, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QWidget

from dupfinder.gui.controls import across, choice, literal, popup_button, search_field, set_look
from dupfinder.gui.listing.folder_tree import FolderTree
from dupfinder.gui.listing.more_filters import MoreFilters
from dupfinder.gui.listing.selection import Filter, Order, Showing
from dupfinder.gui.wording import name_of
from dupfinder.kinds import registry
from dupfinder.model import Kind
from dupfinder.model.options import Options
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import tr

TYPING_PAUSE_MS = 60  # several quick changes cost one pass over a long list
FOLDER_NAME_WIDTH = 120
NARROWEST_CHOICE = 110  # with long words in a small window, the choices give way
_KINDS = (
    (tr("All kinds"), None),
    *((localised(spec.label), kind) for kind, spec in registry.SPECS.items()),
    (tr("Other files"), Kind.OTHER),
)
_SHOWING = {
    Showing.ALL: tr("All matches"),
    Showing.EXACT: tr("Exact copies"),
    Showing.SAME_CONTENT: tr("Same content"),
    Showing.TO_LOOK_AT: tr("Need a look"),
    Showing.SERIES: tr("Series"),
    Showing.LOOK_ALIKES: tr("Look-alikes"),
    Showing.MARKED: tr("Marked"),
    Showing.KEPT: tr("Kept"),
    Showing.UNDECIDED: tr("Undecided"),
}
_ORDERS = (
    (tr("Sort by space"), Order.SPACE),
    (tr("Sort by name"), Order.NAME),
    (tr("Sort by folder"), Order.FOLDER),
    (tr("Sort by likeness"), Order.SIMILARITY),
    (tr("Sort by copies"), Order.COUNT),
    (tr("Sort by date"), Order.DATE),
)


class FilterBar(QWidget):
    changed = Signal()
    done = Signal()  # the user has finished with a control, so the list may have the focus back

    def __init__(self, look_alikes: QAction) -> None:
        super().__init__()
        self.text = search_field(tr("Filter by name"))
        self.kind = choice(tr("Filter by kind"), _KINDS)
        self.match = choice(tr("Filter by match"), ((t, s.value) for s, t in _SHOWING.items()))
        self.order = choice(tr("Order of the groups"), ((text, o.value) for text, o in _ORDERS))
        self.folders, self.more = FolderTree(), MoreFilters(look_alikes)
        self._folder_button = popup_button(tr("Filter by folder"), self.folders)
        self._more_button = popup_button(tr("More filters"), self.more)
        self.reverse = False
        self._folder = ""
        self._look_alikes = look_alikes
        parts = (self.text, self.match, self.kind, self._folder_button, self._more_button)
        self.setLayout(across(*parts, self.order, spacing=6))
        self._connect()
        self._name_buttons()

    def _connect(self) -> None:
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self.changed)
        self.text.textChanged.connect(lambda: self._pause.start())
        self.text.returnPressed.connect(self.settle)
        self.text.returnPressed.connect(self.done)
        self.more.changed.connect(lambda: self._pause.start())
        self.more.changed.connect(self._name_buttons)
        self.folders.chosen.connect(self.show_folder)
        self.order.currentIndexChanged.connect(lambda: setattr(self, "reverse", False))
        for box in (self.kind, self.match, self.order):
            box.setMinimumWidth(NARROWEST_CHOICE)
            box.currentIndexChanged.connect(self.changed)
            box.activated.connect(self.done)
        for popup in (self.folders, self.more):
            popup.closed.connect(self.done)

    def wanted(self) -> Filter:
        return Filter(
            text=self.text.text(),
            kind=_KINDS[self.kind.currentIndex()][1],
            folder=self._folder,
            showing=Showing(self.match.currentData()),
            least=self.more.least_similarity(),
            least_size=self.more.least_size.currentData(),
            modified=self.more.modified(),
            look_alikes=self._look_alikes.isChecked(),
        )

    def narrows(self) -> bool:
        return replace(self.wanted(), look_alikes=True) != Filter()

    def sorting(self) -> Order:
        return _ORDERS[self.order.currentIndex()][1]

    def sort_by(self, order: Order) -> None:
        """Sort in this order, or reverse the list if it is in that order already."""
        if order is self.sorting():
            self.reverse = not self.reverse
            self.changed.emit()
        else:
            self.order.setCurrentIndex([each for _, each in _ORDERS].index(order))

    def show_folder(self, folder: str) -> None:
        self._folder = folder
        self._name_buttons()
        self.changed.emit()

    def show_only(self, showing: Showing) -> None:
        self.match.setCurrentIndex(self.match.findData(showing.value))

    def clear(self) -> None:
        with QSignalBlocker(self):
            self.text.clear()
            self.more.clear()
            self.show_folder("")
            for box in (self.kind, self.match):
                box.setCurrentIndex(0)
        self._pause.stop()

    def settle(self) -> None:
        """Apply at once what has been typed."""
        if self._pause.isActive():
            self._pause.stop()
            self.changed.emit()

    def offer(self, folders: Mapping[str, int], base: str, options: Options) -> None:
        """Fit the choices to a scan, keeping those that still apply."""
        self._look_alikes.setChecked(options.look_alikes)
        self.folders.offer(folders, base)
        with QSignalBlocker(self):
            self.show_folder(self._folder if self._folder in folders else "")
            self.more.start_at(int(options.threshold))
        self._pause.stop()

    def state(self) -> dict[str, Any]:
        """Return the filter as plain values, for the next start."""
        more = self.more
        return {name: box.currentIndex() for name, box in self._choices().items()} | {
            "text": self.text.text(),
            "folder": self._folder,
            "least": more.least.value(),
            "days": [field.date().toJulianDay() for field in (more.first_day, more.last_day)],
            "reverse": self.reverse,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """Raises KeyError, TypeError or ValueError for values that make no sense."""
        more = self.more
        with QSignalBlocker(self):
            for name, box in self._choices().items():
                box.setCurrentIndex(state[name] if state[name] in range(box.count()) else 0)
            self.text.setText(state["text"])
            self.show_folder(str(state["folder"]))
            more.least.setValue(state["least"])
            for field, day in zip((more.first_day, more.last_day), state["days"], strict=True):
                field.setDate(QDate.fromJulianDay(day))
            self.reverse = bool(state["reverse"])
        self._pause.stop()
        if self.narrows() or self.reverse:
            self.changed.emit()

    def _choices(self) -> dict[str, QComboBox]:
        more = self.more
        return {
            "kind": self.kind,
            "match": self.match,
            "size": more.least_size,
            "period": more.period,
        }

    def _name_buttons(self) -> None:
        name = self.fontMetrics().elidedText(
            name_of(self._folder), Qt.TextElideMode.ElideMiddle, FOLDER_NAME_WIDTH
        )
        self._folder_button.setText(literal(name or tr("All folders")))
        count = self.more.in_use()
        self._more_button.setText(tr("More ({count})", count=count) if count else tr("More"))
        set_look(self._folder_button, "on" if self._folder else "")
        set_look(self._more_button, "on" if count else "")
