"""The filters that are needed less often: size, date, likeness and look-alikes."""

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDateEdit, QFormLayout, QSlider

from dupfinder.gui.controls import Popup, action_switch, choice, label
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

SIZES = (100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000)
_FOR_EVER = 100_000  # days
# Each period is from so many days ago to so many days ago.
_PERIODS = (
    (tr("At any time"), None),
    (tr("In the last week"), (7, -_FOR_EVER)),
    (tr("In the last month"), (31, -_FOR_EVER)),
    (tr("In the last year"), (365, -_FOR_EVER)),
    (tr("More than a year ago"), (_FOR_EVER, 366)),
    (tr("More than five years ago"), (_FOR_EVER, 1827)),
    (tr("Between two dates"), None),
)
BETWEEN = len(_PERIODS) - 1


class MoreFilters(Popup):
    changed = Signal()

    def __init__(self, look_alikes: QAction) -> None:
        super().__init__()
        sizes = ((tr("{size} or more", size=size_text(size)), size) for size in SIZES)
        self.least_size = choice(tr("Filter by size"), [(tr("Any size"), 0), *sizes])
        self.period = choice(tr("Filter by date"), ((text, None) for text, _ in _PERIODS))
        today = QDate.currentDate()
        self.first_day = _date_field(tr("First day"), today.addYears(-1))
        self.last_day = _date_field(tr("Last day"), today)
        self.least = QSlider(Qt.Orientation.Horizontal)
        self.least.setMaximum(100)
        self.least.setAccessibleName(tr("How alike the files must be"))
        self._least_label = label()
        self._least_label.setMinimumWidth(self.fontMetrics().horizontalAdvance(_at_least(100)))
        self._form = form = QFormLayout(horizontalSpacing=14, verticalSpacing=8)
        form.setContentsMargins(14, 14, 14, 14)
        form.addRow(label(tr("Size")), self.least_size)
        form.addRow(label(tr("Last changed")), self.period)
        form.addRow(label(tr("First day")), self.first_day)
        form.addRow(label(tr("Last day")), self.last_day)
        form.addRow(self._least_label, self.least)
        form.addRow(action_switch(look_alikes, tr("Show look-alikes")))
        self.setLayout(form)
        look_alikes.triggered.connect(self.hide)  # it may start a scan
        for signal in (
            self.least_size.currentIndexChanged,
            self.period.currentIndexChanged,
            self.first_day.dateChanged,
            self.last_day.dateChanged,
            self.least.valueChanged,
        ):
            signal.connect(self._update)
        self._update()

    def least_similarity(self) -> int:
        return self.least.value() if self.least.value() > self.least.minimum() else 0

    def modified(self) -> tuple[int, int] | None:
        """Return the chosen days, both whole, in nanoseconds since the epoch."""
        if self.period.currentIndex() == BETWEEN:
            days = self.first_day.date(), self.last_day.date()
            first, last = sorted(days, key=QDate.toJulianDay)
        elif ages := _PERIODS[self.period.currentIndex()][1]:
            first, last = (QDate.currentDate().addDays(-age) for age in ages)
        else:
            return None
        since, before = (day.startOfDay().toSecsSinceEpoch() for day in (first, last.addDays(1)))
        return since * 10**9, before * 10**9

    def in_use(self) -> int:
        return sum(
            map(bool, (self.least_size.currentData(), self.modified(), self.least_similarity()))
        )

    def clear(self) -> None:
        self.least.setValue(self.least.minimum())
        self.least_size.setCurrentIndex(0)
        self.period.setCurrentIndex(0)

    def start_at(self, threshold: int) -> None:
        """Start the likeness filter at the scan's threshold, under which nothing was found."""
        wanted = self.least_similarity()
        self.least.setMinimum(threshold)
        self.least.setValue(wanted)

    def _update(self) -> None:
        self._least_label.setText(_at_least(self.least.value()))
        for field in (self.first_day, self.last_day):
            self._form.setRowVisible(field, self.period.currentIndex() == BETWEEN)
        self.adjustSize()
        self.changed.emit()


def _date_field(name: str, day: QDate) -> QDateEdit:
    field = QDateEdit(day)
    field.setDisplayFormat(tr("d MMM yyyy"))
    field.setAccessibleName(name)
    return field


def _at_least(percent: int) -> str:
    return tr("At least {percent}% alike", percent=percent)
