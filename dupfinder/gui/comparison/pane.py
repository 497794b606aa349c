"""The selected file beside the one it is compared with, under a sentence on what it would lose."""

import os
from enum import Enum
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.comparison.documents import DocumentView
from dupfinder.gui.comparison.grid import Grid
from dupfinder.gui.comparison.pictures import PictureView, Way
from dupfinder.gui.controls import STRETCH, Glyph, ShortLabel, across, button, down, frame, label
from dupfinder.gui.listing.model import Line
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.thumbnails import Thumbnails, has_pages
from dupfinder.kinds.registry import previews_of
from dupfinder.model import Row
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

MANY = 3  # files, from which a group also has a grid


class View(Enum):
    SIDE_BY_SIDE = tr("Side by side")
    FLIP = tr("Flip")
    DIFFERENCES = tr("Differences")
    TEXT = tr("Text")
    PAGES = tr("Pages")
    GRID = tr("Whole group")


_WAYS = {View.FLIP: Way.FLIP, View.DIFFERENCES: Way.DIFFERENCES}


class _Heading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.facts = ShortLabel(look="strong"), ShortLabel(look="muted")
        self.setLayout(down(self.name, self.facts, spacing=0))

    def describe(self, row: Row, role: str, base: str) -> None:
        self.name.setText(tr("{role}: {name}", role=role, name=wording.name_of(row.path)))
        folder = wording.short_path(os.path.dirname(row.path), base)
        facts = (size_text(row.file.size), wording.extent_of(row.file), folder)
        self.facts.setText(" · ".join(filter(None, facts)))


class ComparisonPane(QWidget):
    shown = Signal()  # another file, or the same in another way

    def __init__(self, groups: GroupList, thumbnails: Thumbnails, loader: Loader) -> None:
        super().__init__()
        self.notice = NoticeBox()
        self.notice.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 14)
        self.pictures, self.documents = PictureView(loader), DocumentView(loader)
        self.grid = Grid(groups.lines, thumbnails)
        self.headings = (_Heading(), _Heading())
        self.tabs = {view: button(view.value, partial(self.choose, view), "tab") for view in View}
        self.tab_row: QBoxLayout = across(*self.tabs.values(), STRETCH, spacing=2)
        self.view = View.SIDE_BY_SIDE
        self.pair: tuple[Row, Row] | None = None
        self._groups = groups
        self._chosen: list[View] = []  # by the user, the latest first
        self._browsing: str | None = None  # the keeper of the group whose grid is in use
        self.offered: list[View] = []
        self._build()

    def _build(self) -> None:
        why = tr("This kind of file has no preview. The two were compared by all their bytes.")
        glyph = across(STRETCH, Glyph("other", "faint", 56), STRETCH)
        words = label(why, "muted", wrap=True, centred=True)
        self._plain = frame("card", down(STRETCH, glyph, words, STRETCH, margin=20))
        self._views = QStackedWidget()
        for widget in (self.pictures, self.documents, self.grid, self._plain):
            self._views.addWidget(widget)
        for tab in self.tabs.values():
            tab.setCheckable(True)
        self.column = down(
            self.notice, self.tab_row, across(*self.headings), self._views, spacing=6
        )
        self.column.setStretchFactor(self._views, 1)
        self.setLayout(self.column)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.pictures.flipped.connect(self._name_the_pair)
        self.grid.chosen.connect(self._browse)
        self.grid.opened.connect(self._leave_grid)

    def refresh(self) -> None:
        line = self._groups.current()
        self.pair = pair_of(line) if line else None
        if not (line and self.pair):
            self.grid.show_line(None)
            return
        if self._browsing != line.group.keeper.path:
            self._browsing = None
        self.offered = _views_of(*self.pair) + [View.GRID] * (len(line.rows) >= MANY)
        if View.GRID in self.offered and (self._browsing or line.place == 0):
            self._show(View.GRID, line)
        else:
            self._show(self._preferred(), line)

    def choose(self, view: View) -> None:
        if not (line := self._groups.current()) or view not in self.offered:
            return
        self._browsing = line.group.keeper.path if view is View.GRID else None
        if view is not View.GRID:
            self._chosen = [view, *(other for other in self._chosen if other is not view)]
            if line.place == 0 and len(line.rows) > 1:
                self._groups.go_to_file(line.rows[1].path)
        self.refresh()

    def next_view(self) -> None:
        self.choose(self.offered[(self.offered.index(self.view) + 1) % len(self.offered)])

    def flip(self) -> None:
        if self.view is View.FLIP:
            self.pictures.flip()
        else:
            self.choose(View.FLIP)

    def step(self, by: int) -> None:
        if self.view is View.TEXT:
            self.documents.step(by)
        elif self.view is not View.GRID:
            self.pictures.turn(by)

    def _show(self, view: View, line: Line) -> None:
        assert self.pair
        self.view = view
        first, second = (row.file for row in self.pair)
        for each, tab in self.tabs.items():
            tab.setVisible(each in self.offered)
            tab.setChecked(each is view)
        if view is View.GRID:
            self.grid.show_line(line)
            self._views.setCurrentWidget(self.grid)
        elif view is View.TEXT:
            self.documents.show_pair(first, second)
            self._views.setCurrentWidget(self.documents)
        elif has_pages(first) or has_pages(second):
            self.pictures.show_pair(first, second, _WAYS.get(view, Way.SIDE_BY_SIDE))
            self._views.setCurrentWidget(self.pictures)
        else:
            self._views.setCurrentWidget(self._plain)
        self._name_the_pair()
        self.shown.emit()

    def _name_the_pair(self) -> None:
        if not (self.pair and (line := self._groups.current())):
            return
        lines = self._groups.lines
        for side, (heading, row) in enumerate(zip(self.headings, self.pair, strict=True)):
            role = (
                tr("This copy") if row is line.row else tr("Its twin") if side == 0 else tr("Copy")
            )
            if row is line.group.keeper:
                role = lines.head or tr("Keeper")
            if row.path in lines.marked:
                role = tr("{role}, marked", role=role)
            heading.describe(row, role, lines.base)
            flipped_away = self.view is View.FLIP and side != self.pictures.front
            heading.setVisible(self.view is not View.GRID and not flipped_away)

    def _browse(self, row: Row) -> None:
        if line := self._groups.current():
            self._browsing = line.group.keeper.path
            self._groups.go_to_file(row.path)

    def _leave_grid(self, row: Row) -> None:
        self.choose(self._preferred())

    def _preferred(self) -> View:
        return next(view for view in (*self._chosen, *self.offered) if view in self.offered)


def pair_of(line: Line) -> tuple[Row, Row] | None:
    """A file with the one that its relation speaks of; for a keeper, its first copy."""
    if len(line.group) < 2:
        return None
    row = line.row if line.place else (*line.rows, line.group.rows[1])[1]
    other = next((each for each in line.group.rows if each.path == row.compared_to), None)
    return other or line.group.keeper, row


def _views_of(first: Row, second: Row) -> list[View]:
    files = (first.file, second.file)
    if all(map(has_pages, files)) and not all(file.traits.words for file in files):
        return [View.SIDE_BY_SIDE, View.FLIP, View.DIFFERENCES]
    if all(previews_of(file).text for file in files):
        return [View.TEXT] + [View.PAGES] * any(map(has_pages, files))
    return [View.SIDE_BY_SIDE]
