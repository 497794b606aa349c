"""What a clean-up would move, by folder. A folder opens to its files, and each can be unticked."""

import os
from collections.abc import Iterable, Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from dupfinder.cleanup.by_folder import FolderMoves, moves_by_folder
from dupfinder.cleanup.plan import Move, Plan
from dupfinder.files.trees import TreeListing, list_tree, relative_to
from dupfinder.gui import wording
from dupfinder.gui.controls import tooltip
from dupfinder.gui.icons import icon
from dupfinder.gui.painting import bold
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.model.folders import FolderPair
from dupfinder.wording import translation
from dupfinder.wording.display import printable, size_text
from dupfinder.wording.translation import tr, trn

LINES_SHOWN = 12
FILES_OF_A_WHOLE = 2000  # more would hold the window, and nobody reads them
STAYING_SHARE = 0.28  # of the width
_Check = Qt.CheckState


class PlanTree(QTreeWidget):
    changed = Signal()

    def __init__(self, base: str, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._listings: dict[str, Task] = {}  # of the whole folders that have been opened
        self.left_out: set[str] = set()
        self._base = base
        self._folders: list[FolderMoves] = []
        self._wholes: Sequence[FolderPair] = ()  # their lines come first
        self._totals: Mapping[str, int] = {}
        self.setAccessibleName(tr("What would be moved, by folder"))
        self.setHeaderLabels([tr("From"), tr("Files"), tr("Size"), tr("A copy stays in")])
        self.setUniformRowHeights(True)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header, width = self.header(), self.fontMetrics().horizontalAdvance
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, width(_share(888, 8888)) + 16)
        header.resizeSection(2, width("888 bytes") + 16)
        self.itemExpanded.connect(self._add_files)
        self.itemChanged.connect(self._ticked)

    @property
    def folders(self) -> list[str]:
        return [each.folder for each in self._folders]

    def show_plan(self, plan: Plan) -> None:
        self.stop_listing()
        self.clear()
        self._wholes, self._folders = plan.folders, moves_by_folder(plan)
        items = [*map(self._whole_item, self._wholes), *map(self._folder_item, self._folders)]
        self.addTopLevelItems(items)
        if self._wholes:
            widest = max(_whole(8888), _share(888, 8888), key=len)
            self.setColumnWidth(1, self.fontMetrics().horizontalAdvance(widest) + 12)
        self._update_all()
        if len(items) == len(self._folders) == 1:
            items[0].setExpanded(True)
        self.updateGeometry()

    def stop_listing(self) -> None:
        while self._listings:
            self._listings.popitem()[1].abandon()

    def show_totals(self, totals: Mapping[str, int]) -> None:
        self._totals = totals
        self._update_all()

    def leave_out(self, paths: Iterable[str]) -> None:
        self.left_out.update(paths)
        self._update_all()
        self.changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setColumnWidth(3, int(self.width() * STAYING_SHARE))
        super().resizeEvent(event)

    def sizeHint(self) -> QSize:
        lines = min(max(self.topLevelItemCount() + 1, 5), LINES_SHOWN)
        return QSize(
            0, lines * (self.fontMetrics().height() + 9) + self.header().sizeHint().height()
        )

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 6 * self.fontMetrics().height())

    def _whole_item(self, pair: FolderPair) -> QTreeWidgetItem:
        name, *places = (wording.short_path(p, self._base) for p in (pair.path, *pair.places))
        amount = "1" if pair.is_archive else _whole(pair.files)
        item = QTreeWidgetItem([name, amount, size_text(pair.size), ", ".join(places)])
        item.setIcon(
            0, icon("warning" if pair.needed else "other" if pair.is_archive else "folder")
        )
        item.setFont(0, bold(self.font()))
        item.setToolTip(0, tooltip(printable(pair.path)))
        if not pair.is_archive:
            item.setChildIndicatorPolicy(item.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _list_whole(self, parent: QTreeWidgetItem, top: str) -> None:
        """Show the files of a folder that goes or stays as a whole. They have no boxes."""

        def show(listing: TreeListing) -> None:
            files = [*listing.files, *(entry for entry, _ in listing.unchecked)]
            rows = [
                [printable(relative_to(top, entry.path)), "", size_text(entry.size)]
                for entry in files[:FILES_OF_A_WHOLE]
            ]
            if rest := len(files) - len(rows):
                rows.append([trn("and {n} more", "and {n} more", rest)])
            parent.addChildren([QTreeWidgetItem(row) for row in rows])

        if top not in self._listings:
            self._listings[top] = self._tasks.start(
                lambda task: list_tree(top, task.check_cancelled), show
            )

    def _place_of(self, item: QTreeWidgetItem) -> int:
        """Return the item's place in `_folders`, which is negative for a whole folder."""
        return self.indexOfTopLevelItem(item) - len(self._wholes)

    def _folder_item(self, each: FolderMoves) -> QTreeWidgetItem:
        name = wording.short_path(each.folder, self._base)
        item = QTreeWidgetItem([name, "", "", self._staying(each.moves)])
        has_losses = any(move.losses for move in each.moves)
        item.setIcon(0, icon("warning" if has_losses else "folder"))
        item.setToolTip(0, tooltip(printable(each.folder)))
        item.setChildIndicatorPolicy(item.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _staying(self, moves: Iterable[Move]) -> str:
        """Name the folder of the surviving copies. A file that is a loss has none."""
        kept = (move.survivors[0].path for move in moves if move.survivors and not move.losses)
        first, *others = [*dict.fromkeys(map(os.path.dirname, kept))] or [""]
        name = wording.short_path(first, self._base) if first else tr("No copy as good stays")
        if not others:
            return name
        return trn("{folder} and {n} other", "{folder} and {n} others", len(others), folder=name)

    def _add_files(self, parent: QTreeWidgetItem) -> None:
        if parent.childCount() or parent.parent():
            return
        if (place := self._place_of(parent)) < 0:
            self._list_whole(parent, self._wholes[place].path)
            return
        items = []
        for move in self._folders[place].moves:
            name, size = wording.name_of(move.file.path), size_text(move.file.size)
            items.append(item := QTreeWidgetItem([name, "", size, self._staying([move])]))
            item.setToolTip(0, tooltip(name, wording.text_of(*move.losses, separator="; ")))
            if move.losses:
                item.setIcon(0, icon("warning"))
        parent.addChildren(items)
        self._update(place)

    def _ticked(self, item: QTreeWidgetItem, column: int) -> None:
        parent = item.parent()
        if (place := self._place_of(parent or item)) < 0:
            paths = {self._wholes[place].path}
        else:
            moves = self._folders[place].moves
            paths = {m.file.path for m in ([moves[parent.indexOfChild(item)]] if parent else moves)}
        if item.checkState(0) == _Check.Unchecked:
            self.left_out |= paths
        else:
            self.left_out -= paths
        if place >= 0:
            self._update(place)
        self.changed.emit()

    def _update_all(self) -> None:
        with QSignalBlocker(self):
            for number, pair in enumerate(self._wholes):
                if item := self.topLevelItem(number):
                    stays = pair.path in self.left_out
                    item.setCheckState(0, _Check.Unchecked if stays else _Check.Checked)
        for place in range(len(self._folders)):
            self._update(place)

    def _update(self, place: int) -> None:
        (folder, moves), item = self._folders[place], self.topLevelItem(place + len(self._wholes))
        assert item
        going = [move for move in moves if move.file.path not in self.left_out]
        state = _Check.Checked if len(going) == len(moves) else _Check.PartiallyChecked
        with QSignalBlocker(self):
            item.setCheckState(0, state if going else _Check.Unchecked)
            item.setText(1, _share(len(going), self._totals.get(folder)))
            item.setText(2, size_text(sum(move.file.size for move in going)) if going else "")
            for number in range(item.childCount()):
                stays = moves[number].file.path in self.left_out
                if child := item.child(number):
                    child.setCheckState(0, _Check.Unchecked if stays else _Check.Checked)


def _share(some: int, total: int | None) -> str:
    return (
        translation.number(some)
        if total is None
        else tr("{some:,} of {all:,}", some=some, all=total)
    )


def _whole(files: int) -> str:
    return tr("whole folder ({count:,})", count=files)
