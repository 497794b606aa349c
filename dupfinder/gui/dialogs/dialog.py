"""What every dialog shares: a heading, a row of buttons, and tables of plain text."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPushButton,
    QTableView,
    QWidget,
)

from dupfinder.gui.controls import Part, button, down, label, tooltip
from dupfinder.gui.listing.model import Index
from dupfinder.wording.display import printable
from dupfinder.wording.translation import tr

_ROOT = QModelIndex()
_ButtonRole = QDialogButtonBox.ButtonRole


class Dialog(QDialog):
    """Opened with `open()`, never `exec()`, and gone once it is closed."""

    def __init__(self, parent: QWidget, title: str, width: int = 520) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(min(width, self._room().width()))
        self.heading = label(title, "heading", wrap=True)
        self.buttons = QDialogButtonBox()
        self.finished.connect(parent.activateWindow)

    def fill(self, *parts: Part, confirm: str = "", stretch: QWidget | None = None) -> None:
        """Lay out the parts. With `confirm` there is that button and Cancel, else Close."""
        self.main = button(confirm or tr("Close"), self.accept, "primary" if confirm else "")
        self.buttons.addButton(self.main, _ButtonRole.AcceptRole)
        if confirm:
            cancel = button(tr("Cancel"), self.reject)
            cancel.setAutoDefault(True)  # Return on Cancel must cancel
            self.buttons.addButton(cancel, _ButtonRole.RejectRole)
        column = down(self.heading, *parts, 4, self.buttons, margin=16, spacing=8)
        if stretch:
            column.setStretchFactor(stretch, 1)
        self.setLayout(column)
        self.main.setAutoDefault(True)
        self.main.setDefault(True)
        self.main.setFocus()

    def add_button(self, text: str, clicked: Callable[[], object]) -> QPushButton:
        extra = button(text, clicked)
        extra.setAutoDefault(True)
        self.buttons.addButton(extra, _ButtonRole.ResetRole)
        return extra

    def fit(self, more_height: int = 0) -> None:
        # Qt guesses the height of wrapped text for another width than the dialog gets.
        if layout := self.layout():
            layout.activate()
        if self.hasHeightForWidth():
            width = max(self.width(), self.minimumSizeHint().width())
            self.resize(width, min(self.heightForWidth(width) + more_height, self._room().height()))

    def _room(self) -> QSize:
        """Return the most that a dialog may take: its window's size, which fits the screen."""
        window = self.parentWidget()
        while window and (above := window.parentWidget()):
            window = above
        return window.size() if window else self.screen().availableSize()

    def showEvent(self, event: QShowEvent) -> None:
        self.fit()
        super().showEvent(event)


def ask(parent: QWidget, title: str, text: str, confirm: str, agreed: Callable[[], object]) -> None:
    question = Dialog(parent, title, width=460)
    question.fill(label(text, wrap=True), confirm=confirm)
    question.accepted.connect(agreed)
    question.open()


class _Texts(QAbstractTableModel):
    def __init__(self, parent: QObject, titles: Sequence[str]) -> None:
        super().__init__(parent)
        self.titles = titles
        self.rows: Sequence[Sequence[str]] = ()
        self.formats: Sequence[Callable[[str], str]] = [printable] * len(titles)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.titles[section] if wanted else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.formats[index.column()](self.rows[index.row()][index.column()])
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(*map(printable, self.rows[index.row()]))
        return None


class Table(QTableView):
    def __init__(
        self,
        name: str,
        titles: Sequence[str],
        lines: int,
        tall: bool = False,
        wished_lines: int = 0,
    ) -> None:
        """It has room for `lines`, and for `wished_lines` where the screen allows."""
        super().__init__()
        self.texts = _Texts(self, titles)
        self.setModel(self.texts)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setWordWrap(tall)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() * (1 + tall) + 12)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        line = self.verticalHeader().defaultSectionSize()
        self.setMinimumHeight(lines * line + self.fontMetrics().height() + 22)
        self._more_height = max(wished_lines - lines, 0) * line

    def narrow_column(self, column: int, widest: str) -> None:
        self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
        self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(widest) + 24)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.texts.beginResetModel()
        self.texts.rows = rows
        self.texts.endResetModel()

    def chosen(self) -> int | None:
        index = self.currentIndex()
        return index.row() if index.isValid() else None

    def sizeHint(self) -> QSize:
        return self.minimumSize() + QSize(0, self._more_height)
