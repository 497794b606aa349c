"""The results of a scan: tabs above, the chosen view, and below what is marked."""

from enum import Enum
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QActionGroup, QKeyEvent
from PySide6.QtWidgets import QBoxLayout, QPushButton, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.controls import (
    ShortSentence,
    across,
    action_button,
    action_switch,
    down,
    label,
    set_look,
)
from dupfinder.gui.folders.repeats_page import RepeatsPage
from dupfinder.gui.icons import icon
from dupfinder.gui.listing.selection import Showing
from dupfinder.gui.loader import Loader
from dupfinder.gui.results.files import FilesPage
from dupfinder.gui.results.overview import OverviewPage
from dupfinder.gui.review import Review
from dupfinder.gui.tasks import Tasks
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn


class Tab(Enum):
    OVERVIEW = Do.SHOW_OVERVIEW
    FOLDERS = Do.SHOW_FOLDERS
    FILES = Do.SHOW_FILES
    THUMBNAILS = Do.SHOW_THUMBNAILS


class ResultsPage(QWidget):
    switched = Signal()  # to another tab

    def __init__(self, review: Review, tasks: Tasks, actions: Actions) -> None:
        super().__init__()
        self._review, self._actions = review, actions
        self.thumbnails, self.loader = Thumbnails(self), Loader(self)
        self.overview = OverviewPage(actions)
        self.files = files = FilesPage(review, actions, self.thumbnails, self.loader)
        self.filters, self.list, self.shown, self.pane = (
            files.filters,
            files.list,
            files.shown,
            files.pane,
        )
        self.repeats = RepeatsPage(review, tasks, actions, self.thumbnails)
        self.tab = Tab.OVERVIEW
        self._views = QStackedWidget()
        for view in (self.overview, self.repeats, self.files):
            self._views.addWidget(view)
        column = down(self._header(), self._views, self._footer())
        column.setStretchFactor(self._views, 1)
        self.setLayout(column)
        self._connect()
        self.show_tab(Tab.OVERVIEW)

    def _header(self) -> QBoxLayout:
        back = action_button(self._actions[Do.FOLDERS], tr("First page"))
        back.setIcon(icon("left"))
        self._tabs: dict[Tab, QPushButton] = {}
        one_of = QActionGroup(self)
        for tab in Tab:
            one_of.addAction(self._actions[tab.value])
            self._tabs[tab] = action_button(self._actions[tab.value], look="page")
            self._tabs[tab].setCheckable(True)
        self.summary = ShortSentence(look="muted")
        watch = action_switch(self._actions[Do.WATCH], tr("Watch"))
        export = action_button(self._actions[Do.EXPORT], tr("Export…"))
        row = across(back, across(*self._tabs.values(), spacing=2), self.summary, watch, export)
        row.setStretchFactor(self.summary, 1)
        return row

    def _footer(self) -> QBoxLayout:
        actions = self._actions
        self.hint, self.tally = ShortSentence(look="muted"), label(look="strong")
        self.hidden = ShortSentence(look="caution")
        self._mark_safe = action_button(actions[Do.MARK_SAFE])
        clean_up = action_button(actions[Do.CLEAN_UP], tr("Move to the trash…"), "primary")
        row = across(self._mark_safe, self.hint, self.hidden, self.tally, 4, clean_up)
        for widget in (self.hint, self.hidden):
            row.setStretchFactor(widget, 1)
        return row

    def _connect(self) -> None:
        self._actions.bind({tab.value: partial(self.show_tab, tab) for tab in Tab})
        self.overview.show_files.connect(self.show_only)
        self.overview.show_folders.connect(partial(self.show_tab, Tab.FOLDERS))
        self._review.surveyed.connect(self._describe)
        self.overview.key_pressed.connect(self._pass_on)
        self.files.tiles.opened.connect(partial(self.show_tab, Tab.FILES))
        self.list.moved.connect(lambda: self.say(""))
        self.shown.updated.connect(self._summarise)
        self._review.summed_up.connect(self._describe)

    @property
    def shows_files(self) -> bool:
        return self.tab in (Tab.FILES, Tab.THUMBNAILS)

    def show_tab(self, tab: Tab) -> None:
        """Switch tabs. A filter is cleared when its bar is hidden, so nothing obeys it unseen."""
        self.tab = tab
        if self.shows_files:
            self.files.show_tiles(tab is Tab.THUMBNAILS)
        elif self.filters.narrows():
            self.files.clear_filter()
        view = {Tab.OVERVIEW: self.overview, Tab.FOLDERS: self.repeats}.get(tab, self.files)
        self._views.setCurrentWidget(view)
        self._actions[tab.value].setChecked(True)
        for each, tab_button in self._tabs.items():
            tab_button.setChecked(each is tab)
        self.setFocusProxy(view)
        if self.isVisible():
            self.setFocus()
        self._describe()
        self.switched.emit()

    def come_to_files(self) -> bool:
        """Show the files, and return whether they were not in sight before."""
        if came := not self.shows_files:
            self.show_tab(Tab.FILES)
        return came

    def show_only(self, showing: Showing) -> None:
        self.filters.show_only(showing)
        self.show_tab(Tab.FILES)

    def say(self, text: str, look: str = "muted") -> None:
        """A passing remark at the foot of the page, which moves nothing as a banner would."""
        set_look(self.hint, look)
        self.hint.setText(text)
        self.hint.setVisible(bool(text) or self.hidden.isHidden())

    def _pass_on(self, event: QKeyEvent) -> None:
        if self.shown.groups:
            self.come_to_files()
            self.list.keyPressEvent(event)

    def _summarise(self) -> None:
        self._count_marks()
        if self.shows_files and not self._review.marks.groups:
            self.show_tab(Tab.OVERVIEW)
        self._describe()

    def _describe(self) -> None:
        findings = self._review.findings
        if self.tab is Tab.OVERVIEW:
            self._review.sum_up()
            self.overview.describe(findings)
        # Of the two buttons below, the one that is the next step stands out.
        is_next = self.tab is Tab.OVERVIEW and not findings.has_marks
        has_spare = findings.overview.exact.paths or findings.overview.lesser.paths
        set_look(self._mark_safe, "primary" if is_next and has_spare else "")
        shown, total = len(self.shown.groups), len(findings.marks.groups)
        space, result = size_text(self.shown.space), findings.result
        if not self.shows_files:
            folders = ", ".join(map(wording.name_of, result.roots))
            text = trn(
                "{n} file scanned in {folders}",
                "{n} files scanned in {folders}",
                result.files,
                folders=folders,
            )
        elif shown == total:
            text = trn("{n} group", "{n} groups", total)
        else:
            text = trn("{some:,} of {n} group", "{some:,} of {n} groups", total, some=shown)
        if self.shows_files and self.shown.space:
            text += " · " + tr("up to {space} can be freed", space=space)
        self.summary.setText(text)

    def _count_marks(self) -> None:
        findings, hidden = self._review.findings, len(self.shown.hidden_marks())
        count, size = findings.tally()
        tally = trn(
            "{n} file marked, {size}", "{n} files marked, {size}", count, size=size_text(size)
        )
        self.tally.setText(tally if count else tr("Nothing marked"))
        set_look(self.tally, "strong" if count else "muted")
        self.hidden.setText(
            trn("{n} mark is hidden by the filter.", "{n} marks are hidden by the filter.", hidden)
        )
        self.hidden.setVisible(hidden > 0)
        self.say("")
