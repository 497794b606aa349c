"""The list of folders that repeat another, the largest first."""

from collections.abc import Container, Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.icons import paint_icon
from dupfinder.gui.listing.model import Index
from dupfinder.gui.painting import BOX, PADDING, bold, paint_box, paint_chip, small, write
from dupfinder.gui.theme import colours
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.wording.translation import tr

FOLDER_RELATIONS = {
    FolderRelation.IDENTICAL: (tr("Exact copy"), "good"),
    FolderRelation.CONTAINED: (tr("All in the other"), "teal"),
    FolderRelation.OVERLAPPING: (tr("Mostly the same"), "warning"),
}
INDENT = 18
_ROOT = QModelIndex()
_MIDDLE = Qt.TextElideMode.ElideMiddle


class _Pairs(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.pairs: Sequence[FolderPair] = ()
        self.marked: Container[str] = ()
        self.base = ""

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.pairs)

    def texts(self, pair: FolderPair) -> tuple[str, str, str, str]:
        other = wording.short_path(pair.compared_to, self.base)
        is_other_marked = pair.compared_to in self.marked
        return (
            wording.short_path(pair.path, self.base),
            tr("repeats {folder}, which is marked", folder=other)
            if is_other_marked
            else tr("repeats {folder}", folder=other),
            FOLDER_RELATIONS[pair.relation][0],
            wording.files_and_size(pair.files, pair.size),
        )

    def data(self, index: Index, role: int = 0) -> Any:
        pair = self.pairs[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(*self.texts(pair))
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            state = [tr("Marked for the trash")] if pair.path in self.marked else []
            return ", ".join([*state, *self.texts(pair)])
        return None


class _PairDelegate(QStyledItemDelegate):
    def __init__(self, parent: QObject, model: _Pairs) -> None:
        super().__init__(parent)
        self._model = model

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, 3 * option.fontMetrics.height() + 16)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        pair, rect, theme = self._model.pairs[index.row()], option.rect, colours()
        name, other, relation, amount = self._model.texts(pair)
        marked, height = pair.path in self._model.marked, option.fontMetrics.height()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(theme.selected))
            painter.fillRect(rect.x(), rect.y(), 3, rect.height(), QColor(theme.accent))
        if index.row() and not pair.within:
            painter.fillRect(rect.x(), rect.y(), rect.width(), 1, QColor(theme.line))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        box = QRect(rect.x() + 10 + INDENT * bool(pair.within), rect.y() + 7, BOX, BOX)
        if marked:
            paint_box(painter, box, marked=True)
        else:
            paint_icon(painter, box, "other" if pair.is_archive else "folder", theme.accent)
        text = QRect(
            box.right() + 9, rect.y() + 7, rect.right() - box.right() - 9 - PADDING, height
        )
        face = bold(option.font)
        face.setStrikeOut(marked)
        write(painter, text, name, face, theme.muted if marked else theme.text, _MIDDLE)
        write(painter, text.translated(0, height), other, small(option.font), theme.muted, _MIDDLE)
        text.translate(0, 2 * height + 2)
        width = paint_chip(painter, text, relation, FOLDER_RELATIONS[pair.relation][1], option.font)
        write(
            painter, text.adjusted(width + PADDING, 0, 0, 0), amount, small(option.font), theme.text
        )
        painter.restore()


class PairList(QListView):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.lines = _Pairs(self)
        self.setModel(self.lines)
        self.setItemDelegate(_PairDelegate(self, self.lines))
        self.setAccessibleName(tr("Folders that repeat another"))
        self.setUniformItemSizes(True)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(260)
        self.selectionModel().currentRowChanged.connect(self.moved)

    def show_pairs(self, pairs: Sequence[FolderPair], base: str) -> None:
        """Each pair is followed by those inside it. The selection stays with its folder."""
        before = self.current()
        inside: dict[str | None, list[FolderPair]] = {}
        paths = {pair.path for pair in pairs}
        for pair in pairs:
            inside.setdefault(pair.within if pair.within in paths else None, []).append(pair)
        ordered, waiting = [], inside.get(None, [])[::-1]
        while waiting:
            ordered.append(pair := waiting.pop())
            waiting += inside.get(pair.path, [])[::-1]
        self.lines.beginResetModel()
        self.lines.pairs, self.lines.base = ordered, base
        self.lines.endResetModel()
        self.go_to(before.path if before else "")

    def go_to(self, path: str) -> None:
        place = next((n for n, pair in enumerate(self.lines.pairs) if pair.path == path), 0)
        self.setCurrentIndex(self.lines.index(place))
        self.moved.emit()

    def current(self) -> FolderPair | None:
        index = self.currentIndex()
        return self.lines.pairs[index.row()] if index.isValid() else None

    def keyboardSearch(self, search: str) -> None:
        """Letters are commands here."""
