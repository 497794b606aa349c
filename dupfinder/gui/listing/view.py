"""The list of groups, and how the keys and the mouse move about in it."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from dupfinder.gui import wording
from dupfinder.gui.listing.chronologies import Chronologies
from dupfinder.gui.listing.lines import LinePainter
from dupfinder.gui.listing.model import Column, Index, Line, ListModel
from dupfinder.gui.listing.selection import Shown
from dupfinder.gui.painting import PADDING, chip_width
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.translation import tr

MARK_WIDTH = 30
# Where a name and its picture would have less room than so many letters, this column gives way.
NAME_LETTERS = {Column.DATE: 44, Column.SIZE: 27}
LONG_DATE = 3_736_000_000  # 21 May 2088


class GroupList(QTableView):
    moved = Signal()  # to another line, or to none
    box_clicked = Signal(object)  # with the line's Row

    def __init__(self, thumbnails: Thumbnails, head: str = "") -> None:
        super().__init__()
        self._was_pair = False
        self.chronologies = Chronologies(self, thumbnails.loader)
        self.lines = ListModel(self, self.chronologies, head)
        self.setModel(self.lines)
        self._painter = LinePainter(self.lines, thumbnails)
        self.setAccessibleName(tr("Groups of files that are alike"))
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setMinimumWidth(420)
        self._size_sections()
        thumbnails.arrived.connect(self.viewport().update)
        self.lines.touched.connect(self.viewport().update)

    def _size_sections(self) -> None:
        metrics, lines, header = self.fontMetrics(), self.verticalHeader(), self.horizontalHeader()
        lines.hide()
        lines.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        lines.setDefaultSectionSize(2 * metrics.height() + 12)
        self.verticalScrollBar().setSingleStep(metrics.height())
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        # A click on a title sorts; it must not select a column of 100,000 lines.
        header.sectionPressed.disconnect()
        header.sectionEntered.disconnect()
        # The header would ask every line whether it is selected, each time it is painted.
        header.setSelectionModel(QItemSelectionModel(self.lines, header))
        header.setSectionResizeMode(Column.FILE, QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(MARK_WIDTH)
        names = (*wording.RELATION_NAMES.values(), tr("In a series"), self.lines.head)
        self._widths = {
            Column.MARK: MARK_WIDTH,
            Column.MATCH: max(chip_width(self.font(), name) for name in names) + 2 * PADDING,
            Column.SIZE: metrics.horizontalAdvance("888 bytes") + 2 * PADDING,
            Column.DATE: metrics.horizontalAdvance(wording.date_of(LONG_DATE)) + 3 * PADDING,
        }
        for column, width in self._widths.items():
            header.resizeSection(column, max(width, header.sectionSizeHint(column) * bool(column)))

    def current(self) -> Line | None:
        index = self.currentIndex()
        return self.lines.line(index.row()) if index.isValid() else None

    def selected(self) -> list[Shown]:
        """The selected files, by group. A closed group stands for its copies."""
        spans = self.selectionModel().selection().toList()
        return [each for span in spans for each in self.lines.between(span.top(), span.bottom())]

    def selected_paths(self) -> list[str]:
        return [row.file.path for _, rows in self.selected() for row in rows]

    def selects_one_line(self) -> bool:
        return sum(span.height() for span in self.selectionModel().selection().toList()) == 1

    def is_selected(self, position: int) -> bool:
        spans = self.selectionModel().selection().toList()
        return any(span.top() <= position <= span.bottom() for span in spans)

    def selected_pair(self) -> tuple[Line, Line] | None:
        """Return the selected lines, the upper one first, if there are just two."""
        spans = self.selectionModel().selection().toList()
        if sum(span.height() for span in spans) != 2:
            return None
        upper, lower = sorted(p for span in spans for p in range(span.top(), span.bottom() + 1))
        return self.lines.line(upper), self.lines.line(lower)

    def reorder_group(self, number: int, shown: Shown) -> None:
        """Show a group's rows in another order. The selection stays with its file."""
        line = self.current()
        self.lines.shown[number] = shown
        if line and line.number == number and self.lines.is_open(number):
            self.go_to(self.lines.start_of(number) + shown[1].index(line.row))
        self.lines.touch()
        if line and line.number == number:
            self.moved.emit()

    def ask_for_order(self, line: Line) -> None:
        if not self.lines.head:
            self.chronologies.ask_for(line.group, self.lines.is_series(line))

    def show_groups(self, shown: list[Shown], stay: bool = True) -> None:
        """Show other groups: from the top, or at the same file or else the same place."""
        line, scrolled = self.current() if stay else None, self.verticalScrollBar().value()
        self.lines.show(shown)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled if stay else 0)
        if line and (position := self.lines.position_of(line.row.path)) is not None:
            self.go_to(position)
        elif shown:
            self.go_to_group(min(line.number if line else 0, len(shown) - 1))
        else:
            self.moved.emit()

    def go_to(self, position: int) -> None:
        if 0 <= position < self.lines.rowCount():
            flag = QItemSelectionModel.SelectionFlag
            index = self.lines.index(position, Column.FILE)
            self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
            self.scrollTo(index)

    def go_to_file(self, path: str) -> None:
        if (position := self.lines.position_of(path)) is not None:
            self.lines.set_open(self.lines.line(position).number, True)
            self.go_to(self.lines.position_of(path) or 0)

    def go_to_group(self, number: int) -> None:
        """Land on the first copy, which is the first thing to decide, with its group in view."""
        if 0 <= number < len(self.lines.shown):
            start, end = self.lines.start_of(number), self.lines.start_of(number + 1)
            for position in (end - 1, start):
                self.scrollTo(self.lines.index(position, Column.FILE))
            self.go_to(min(start + self.lines.is_main(self.lines.line(start)), end - 1))

    def step(self, by: int) -> None:
        self.go_to(self.currentIndex().row() + by)

    def go_on(self) -> None:
        """Select the next copy to decide on, in this group or the following one."""
        if line := self.current():
            following = range(self.currentIndex().row() + 1, self.lines.start_of(line.number + 1))
            copies = (p for p in following if not self.lines.is_main(self.lines.line(p)))
            if (position := next(copies, None)) is not None:
                self.go_to(position)
            else:
                self.step_group(1)

    def step_group(self, by: int) -> None:
        if line := self.current():
            self.go_to_group(line.number + by)

    def set_open(self, wanted: bool) -> None:
        if line := self.current():
            if not wanted:
                self.go_to(self.lines.start_of(line.number))
            self.lines.set_open(line.number, wanted)
            self.lines.touch()
            self.moved.emit()

    def set_all_open(self, wanted: bool) -> None:
        line = self.current()
        self.lines.set_all_open(wanted)
        self.updateGeometries()
        self.go_to_group(line.number if line else 0)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        """The mouse changes the selection after the current line, or without it."""
        super().selectionChanged(selected, deselected)
        self.lines.touch()
        is_pair = self.selected_pair() is not None
        if is_pair or self._was_pair:
            self._was_pair = is_pair
            self.moved.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Each line is painted in one piece, since its lower half runs across the columns."""
        first, last = self.rowAt(event.rect().top()), self.rowAt(event.rect().bottom())
        if first < 0:
            return
        columns = [(self.columnViewportPosition(c), self.columnWidth(c)) for c in Column]
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # Backwards, since the thumbnail that is asked for last is fetched first.
            for position in reversed(range(first, self.lines.rowCount() if last < 0 else last + 1)):
                line, top = self.lines.line(position), self.rowViewportPosition(position)
                cells = [QRect(x, top, width, self.rowHeight(position)) for x, width in columns]
                self._painter.paint(painter, cells, line, self.font(), self.is_selected(position))
                if len(line.group) > 2:
                    self.ask_for_order(line)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for_name = self.width() - sum(self._widths.values())
        for column, letters in NAME_LETTERS.items():
            wanted = letters * self.fontMetrics().horizontalAdvance("x")
            self.setColumnHidden(column, for_name < wanted)
            for_name += self._widths[column]
        super().resizeEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Letters are commands here, and Qt's search would read every line."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if plain and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.set_open(event.key() == Qt.Key.Key_Right)
        elif plain and event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.go_to(0 if event.key() == Qt.Key.Key_Home else self.lines.rowCount() - 1)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if index.column() != Column.MARK or event.button() != Qt.MouseButton.LeftButton:
            return
        line = self.lines.line(index.row())
        if self.lines.has_arrow(line):
            self.set_open(not self.lines.is_open(line.number))
        elif self.lines.has_box(line):
            self.box_clicked.emit(line.row)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.indexAt(event.position().toPoint()).column() == Column.MARK:
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)
