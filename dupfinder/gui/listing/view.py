"""The list of groups, and how the keys and the mouse move about in it."""

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from dupfinder.gui.listing.delegate import ARROW_WIDTH, LineDelegate
from dupfinder.gui.listing.model import Column, Index, Line, ListModel
from dupfinder.gui.listing.selection import Shown
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.translation import tr

_WIDEST = {
    Column.MATCH: "Same content 100% mm",
    Column.SIZE: "8888 × 8888m",
    Column.DATE: "28 May 2088mii",
}
_MARK_WIDTH = 54
_MATCH_SHARE = 0.25  # of the width, so that a wide window shows more of each note


class GroupList(QTableView):
    moved = Signal()  # to another line, or to none
    box_clicked = Signal(object)  # with the line's Row

    def __init__(self, thumbnails: Thumbnails, head: str = "") -> None:
        super().__init__()
        self.lines = ListModel(self, head)
        self.setModel(self.lines)
        self.setItemDelegate(LineDelegate(self, self.lines, thumbnails))
        self.setAccessibleName(tr("Groups of files that are alike"))
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setMinimumWidth(520)
        self._size_sections()
        thumbnails.arrived.connect(self.viewport().update)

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
        header.resizeSection(Column.MARK, _MARK_WIDTH)
        for column, text in _WIDEST.items():
            header.resizeSection(column, metrics.horizontalAdvance(text))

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
            self.go_to(min(start + 1, end - 1))

    def step(self, by: int) -> None:
        self.go_to(self.currentIndex().row() + by)

    def go_on(self) -> None:
        """To the next file to decide: the next copy, in this group or the following one."""
        if line := self.current():
            if self.currentIndex().row() + 1 < self.lines.start_of(line.number + 1):
                self.step(1)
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
            self.viewport().update()
            self.moved.emit()

    def set_all_open(self, wanted: bool) -> None:
        line = self.current()
        self.lines.set_all_open(wanted)
        self.updateGeometries()
        self.go_to_group(line.number if line else 0)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        least = self.fontMetrics().horizontalAdvance(_WIDEST[Column.MATCH])
        self.setColumnWidth(Column.MATCH, max(least, int(self.width() * _MATCH_SHARE)))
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
        if event.position().x() >= ARROW_WIDTH:
            self.box_clicked.emit(line.row)
        elif line.place == 0:
            self.set_open(not self.lines.is_open(line.number))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.indexAt(event.position().toPoint()).column() == Column.MARK:
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)
