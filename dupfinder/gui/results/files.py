"""The groups of files: as a list beside a comparison, or as a wall of thumbnails."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QBoxLayout,
    QMenu,
    QPushButton,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from dupfinder.gui.actions import CONTEXT_MENU, Actions, Do
from dupfinder.gui.comparison.pane import ComparisonPane
from dupfinder.gui.controls import STRETCH, Glyph, across, action_button, button, down, frame, label
from dupfinder.gui.icons import icon
from dupfinder.gui.listing.filter_bar import FilterBar
from dupfinder.gui.listing.shown import ShownGroups
from dupfinder.gui.listing.tiles import ThumbnailWall
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.results.verdicts import verdict_on
from dupfinder.gui.review import Review
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.translation import tr

FIRST_SHARES = [10_600, 9_400]  # of the list and of the comparison


class FilesPage(QWidget):
    def __init__(
        self, review: Review, actions: Actions, thumbnails: Thumbnails, loader: Loader
    ) -> None:
        super().__init__()
        self._review, self._actions = review, actions
        self.filters = FilterBar(actions[Do.LOOK_ALIKES])
        self.list = GroupList(thumbnails)
        self.tiles = ThumbnailWall(self.list, thumbnails)
        self.shown = ShownGroups(review, self.filters, self.list)
        self.pane = ComparisonPane(self.list, thumbnails, loader)
        self.pane.tab_row.addWidget(action_button(actions[Do.WHY], look="link"))
        self.menu = actions.fill(QMenu(self), CONTEXT_MENU)
        self._groups = QStackedWidget()
        self._groups.addWidget(self.list)
        self._groups.addWidget(self.tiles)
        self.halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        self.halves.addWidget(frame("", down(self._groups, self._decisions(), spacing=6)))
        self.halves.addWidget(self.pane)
        self.halves.setSizes(FIRST_SHARES)
        self._middle = QStackedWidget()
        self._middle.addWidget(self.halves)
        self._middle.addWidget(self._empty_state())
        column = down(self.filters, self._middle)
        column.setStretchFactor(self._middle, 1)
        self.setLayout(column)
        self.show_tiles(False)
        self._connect()

    def _decisions(self) -> QBoxLayout:
        actions = self._actions
        delete = action_button(actions[Do.DELETE], tr("Mark"))
        delete.setIcon(icon("trash"))
        more = QPushButton(tr("More"))
        more.setProperty("look", "menu")
        more.setAccessibleName(tr("More actions for this file"))
        more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        more.setMenu(self.menu)
        parting = action_button(actions[Do.NOT_DUPLICATES])
        return across(action_button(actions[Do.KEEP]), delete, parting, more, STRETCH, spacing=6)

    def _empty_state(self) -> QWidget:
        glyph = across(STRETCH, Glyph("search", "faint", 52), STRETCH)
        self.nothing = label(tr("No group matches the filter"), "heading", centred=True)
        advice = label(tr("The groups are all still there."), "muted", centred=True)
        unfilter = across(STRETCH, button(tr("Show everything"), self.clear_filter), STRETCH)
        return frame("card", down(STRETCH, glyph, self.nothing, advice, 6, unfilter, STRETCH))

    def _connect(self) -> None:
        self._actions.give_list_keys_to(self.list)
        self.tiles.addAction(self._actions[Do.TOGGLE])
        for view in (self.list, self.tiles):
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(partial(self._show_menu, view))
        self._actions[Do.ENLARGE].toggled.connect(self.enlarge)
        self.list.moved.connect(self.compare)
        self.shown.updated.connect(self._follow)
        self.filters.done.connect(self.setFocus)

    def show_tiles(self, wanted: bool) -> None:
        view = self.tiles if wanted else self.list
        if wanted:
            self._actions[Do.ENLARGE].setChecked(False)
        self._groups.setCurrentWidget(view)
        self.pane.setVisible(not wanted)
        self.setFocusProxy(view)
        self.compare()

    def enlarge(self, wanted: bool) -> None:
        """Give the comparison the whole width, or take that back.

        The list is squeezed away and not hidden, so that it keeps the focus and its keys.
        """
        if wanted:
            self._widths = self.halves.sizes()
        self.halves.setCollapsible(0, wanted)
        self.halves.setSizes([0, sum(self._widths)] if wanted else self._widths)

    def clear_filter(self) -> None:
        self.filters.clear()
        if self._review.findings.options.look_alikes and not self.shown.groups:
            self._actions[Do.LOOK_ALIKES].setChecked(True)
        self.shown.refresh()
        self.setFocus()

    def compare(self) -> None:
        self.pane.refresh()
        if line := self.list.current():
            self.pane.notice.put(*verdict_on(line, self.list, self._review.findings))

    def _show_menu(self, view: QAbstractScrollArea, place: QPoint) -> None:
        if self.list.current():
            self.menu.popup(view.viewport().mapToGlobal(place))

    def _follow(self) -> None:
        typing = self.filters.isAncestorOf(self.window().focusWidget() or self)
        was_empty = self._middle.currentIndex() == 1
        self._middle.setCurrentIndex(0 if self.shown.groups else 1)
        if self.shown.groups and was_empty and self.isVisible() and not typing:
            self.setFocus()
        self.compare()
