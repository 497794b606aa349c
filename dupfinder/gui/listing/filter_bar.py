"""The controls above the list that narrow it and put it in order."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QSlider, QWidget

from dupfinder.gui.controls import across, action_switch, choice, label
from dupfinder.gui.icons import icon
from dupfinder.gui.listing.selection import Filter, Order
from dupfinder.gui.wording import RELATION_NAMES, short_path
from dupfinder.kinds import registry
from dupfinder.model import Kind, Relation
from dupfinder.model.options import Options
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import tr

TYPING_PAUSE_MS = 60  # several quick changes cost one pass over a long list
_KINDS = (
    (tr("All kinds"), None),
    *((localised(spec.label), kind) for kind, spec in registry.SPECS.items()),
    (tr("Other files"), Kind.OTHER),
)
_MATCHES = (
    (tr("All matches"), None),
    *((name, relation) for relation, name in RELATION_NAMES.items() if relation != Relation.KEEPER),
    (tr("Marked"), True),
    (tr("Not marked"), False),
)
_ORDERS = (
    (tr("Sort by space"), Order.SPACE),
    (tr("Sort by name"), Order.NAME),
    (tr("Sort by folder"), Order.FOLDER),
    (tr("Sort by similarity"), Order.SIMILARITY),
    (tr("Sort by copies"), Order.COUNT),
    (tr("Sort by date"), Order.DATE),
)


class FilterBar(QWidget):
    changed = Signal()

    def __init__(self, look_alikes: QAction) -> None:
        super().__init__()
        self.text = QLineEdit(placeholderText=tr("Filter by name"), clearButtonEnabled=True)
        self.text.setAccessibleName(tr("Filter by name"))
        self.text.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.kind = choice(tr("Filter by kind"), _KINDS)
        self.match = choice(tr("Filter by match"), _MATCHES)
        self.folder = choice(tr("Filter by folder"), [(tr("All folders"), None)])
        self._folders = [""]
        self.folder.setMinimumContentsLength(9)
        self.folder.setSizeAdjustPolicy(
            self.folder.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.order = choice(tr("Order of the groups"), ((text, o.value) for text, o in _ORDERS))
        self.least = QSlider(Qt.Orientation.Horizontal)
        self.least.setMaximum(100)
        self.least.setMinimumWidth(70)
        self.least.setMaximumWidth(130)
        self.least.setAccessibleName(tr("Least similarity"))
        self.reverse = False
        self._look_alikes = look_alikes
        self._least_label = label()
        self._least_label.setMinimumWidth(self.fontMetrics().horizontalAdvance(_at_least(100)))
        switch = action_switch(look_alikes, tr("Look-alikes"))
        parts = (self.text, self.kind, self.match, self.folder, 6, self.least, self._least_label)
        self.setLayout(across(*parts, 6, switch, 6, self.order))
        self._connect()

    def _connect(self) -> None:
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self.changed)
        self.text.textChanged.connect(lambda: self._pause.start())
        self.least.valueChanged.connect(self._slid)
        self.order.currentIndexChanged.connect(lambda: setattr(self, "reverse", False))
        for box in (self.kind, self.match, self.folder, self.order):
            box.currentIndexChanged.connect(self.changed)

    def wanted(self) -> Filter:
        match = _MATCHES[self.match.currentIndex()][1]
        return Filter(
            text=self.text.text(),
            kind=_KINDS[self.kind.currentIndex()][1],
            folder=self._folders[self.folder.currentIndex()],
            relation=match if isinstance(match, Relation) else None,
            marked=match if isinstance(match, bool) else None,
            least=self.least.value() if self.least.value() > self.least.minimum() else 0,
            look_alikes=self._look_alikes.isChecked(),
        )

    def is_in_use(self) -> bool:
        return self.text.hasFocus() or replace(self.wanted(), look_alikes=True) != Filter()

    def sorting(self) -> Order:
        return _ORDERS[self.order.currentIndex()][1]

    def sort_by(self, order: Order) -> None:
        """Choosing the present order again reverses it."""
        if order is self.sorting():
            self.reverse = not self.reverse
            self.changed.emit()
        else:
            self.order.setCurrentIndex([each for _, each in _ORDERS].index(order))

    def clear(self) -> None:
        with QSignalBlocker(self):
            self.text.clear()
            self.least.setValue(self.least.minimum())
            for box in (self.kind, self.match, self.folder):
                box.setCurrentIndex(0)
        self._pause.stop()

    def settle(self) -> None:
        """Apply at once what has been typed."""
        if self._pause.isActive():
            self._pause.stop()
            self.changed.emit()

    def offer(self, folders: Sequence[str], base: str, options: Options) -> None:
        """Fit the choices to a scan, keeping those that still apply."""
        self._look_alikes.setChecked(options.look_alikes)
        threshold = int(options.threshold)
        chosen = self._folders[self.folder.currentIndex()]
        self._folders = ["", *folders]
        with QSignalBlocker(self):
            self.folder.clear()
            self.folder.addItems([tr("All folders"), *(short_path(f, base) for f in folders)])
            self.folder.setCurrentIndex(self._folders.index(chosen) if chosen in folders else 0)
            self.folder.view().setMinimumWidth(
                min(self.folder.view().sizeHintForColumn(0) + 30, 500)
            )
            lowest = self.least.value() == self.least.minimum()
            self.least.setMinimum(threshold)
            self.least.setValue(threshold if lowest else self.least.value())
        self._slid()
        self._pause.stop()

    def _slid(self) -> None:
        self._least_label.setText(_at_least(self.least.value()))
        if not self._pause.isActive():
            self._pause.start()


def _at_least(percent: int) -> str:
    return tr("At least {percent}% alike", percent=percent)
