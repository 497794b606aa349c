"""Choosing a folder to filter by, from a tree that can be searched."""

import os
from collections.abc import Mapping

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from dupfinder.gui.controls import Popup, down, search_field, tooltip
from dupfinder.gui.icons import icon
from dupfinder.gui.wording import name_of, short_path
from dupfinder.system.paths import composed
from dupfinder.wording.translation import number, tr

MATCHES_SHOWN = 200  # beyond these, typing on is quicker than scrolling
_PLACE = Qt.ItemDataRole.UserRole


class FolderTree(Popup):
    chosen = Signal(str)  # empty for all folders

    def __init__(self) -> None:
        super().__init__()
        self.search = search_field(tr("Search the folders"))
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setHeaderHidden(True)
        self.tree.setUniformRowHeights(True)
        self.tree.setAccessibleName(tr("Folders, each with the number of its files in the list"))
        self.tree.setMinimumSize(400, 280)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        header = self.tree.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(1, self.fontMetrics().horizontalAdvance("888,888") + 16)
        self.setLayout(down(self.search, self.tree, margin=10))
        self._counts: Mapping[str, int] = {}
        self._children: dict[str, list[str]] = {}
        self._listed: list[str] = []  # Qt would spoil a path that is not valid text
        self._base = ""
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(lambda: self._choose(self.tree.currentItem()))
        self.search.installEventFilter(self)
        self.tree.itemExpanded.connect(self._add_children)
        self.tree.itemClicked.connect(self._choose)
        self.tree.itemActivated.connect(self._choose)
        self.opening.connect(self._start)

    def offer(self, counts: Mapping[str, int], base: str) -> None:
        self._counts, self._base, self._children = counts, base, {}

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Down:
            self.tree.setFocus()
        return False

    def _start(self) -> None:
        if not self._children:
            for folder in self._counts:
                parent = os.path.dirname(folder)
                is_top = parent == folder or parent not in self._counts
                self._children.setdefault("" if is_top else parent, []).append(folder)
        self.search.clear()
        self._fill()
        self.search.setFocus()

    def _fill(self) -> None:
        self.tree.clear()
        self._listed = []
        if words := composed(self.search.text()).casefold().split():
            items = [self._item(f, short_path(f, self._base)) for f in self._matches(words)]
            self.tree.addTopLevelItems(items)
        else:
            tops = self._branches("")
            self.tree.addTopLevelItems([self._item("", tr("All folders")), *tops])
            if len(tops) == 1:
                tops[0].setExpanded(True)
        self.tree.setRootIsDecorated(not words)
        if first := self.tree.topLevelItem(0):
            self.tree.setCurrentItem(first)

    def _matches(self, words: list[str]) -> list[str]:
        """Return the folders whose paths hold all the words, the topmost first."""
        texts = ((f, composed(short_path(f, self._base)).casefold()) for f in self._counts)
        found = [folder for folder, text in texts if all(word in text for word in words)]
        return sorted(found, key=lambda f: (f.count(os.sep), f.casefold()))[:MATCHES_SHOWN]

    def _branches(self, parent: str) -> list[QTreeWidgetItem]:
        items = []
        for folder in sorted(self._children.get(parent, ()), key=str.casefold):
            items.append(item := self._item(folder, name_of(folder)))
            if folder in self._children:
                item.setChildIndicatorPolicy(item.ChildIndicatorPolicy.ShowIndicator)
        return items

    def _item(self, folder: str, name: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem([name, number(self._counts[folder]) if folder else ""])
        item.setIcon(0, icon("folder"))
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        item.setToolTip(0, tooltip(short_path(folder) if folder else name))
        item.setData(0, _PLACE, len(self._listed))
        self._listed.append(folder)
        return item

    def _add_children(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            item.addChildren(self._branches(self._listed[item.data(0, _PLACE)]))

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and self.isVisible():
            self.hide()
            self.chosen.emit(self._listed[item.data(0, _PLACE)])
