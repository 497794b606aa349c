"""The selected file beside the one it is compared with, under a sentence on what it would lose."""

import os
from enum import Enum

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.comparison.details import DetailsView
from dupfinder.gui.comparison.documents import DocumentView
from dupfinder.gui.comparison.grid import Grid
from dupfinder.gui.comparison.pictures import PictureView, Way
from dupfinder.gui.comparison.tabs import TabRow
from dupfinder.gui.comparison.video import VideoView
from dupfinder.gui.controls import ShortLabel, across, down
from dupfinder.gui.listing.model import Line, ListModel
from dupfinder.gui.listing.view import GroupList
from dupfinder.gui.loader import Loader
from dupfinder.gui.thumbnails import Thumbnails, has_pages
from dupfinder.kinds.registry import previews_of
from dupfinder.model import TWINS, Row
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr

MANY = 3  # files, from which a group also has a grid
ROOMY_HEIGHT = 440  # below this, the headings leave their last line to the pictures


class View(Enum):
    SIDE_BY_SIDE = tr("Side by side")
    FLIP = tr("Flip")
    DIFFERENCES = tr("Differences")
    TEXT = tr("Text")
    PAGES = tr("Pages")
    FILMSTRIPS = tr("Filmstrips")
    DETAILS = tr("Details")
    GRID = tr("Whole group")


_WAYS = {View.FLIP: Way.FLIP, View.DIFFERENCES: Way.DIFFERENCES}


class _Heading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.name, self.folder = ShortLabel(look="strong"), ShortLabel(look="muted")
        self.facts = ShortLabel(look="muted")
        self.setLayout(down(self.name, self.folder, self.facts, spacing=0))

    def describe(self, row: Row, role: str, base: str) -> None:
        name, file = wording.name_of(row.path), row.file
        self.name.setText(tr("{role}: {name}", role=role, name=name) if role else name)
        self.folder.setText(wording.short_path(os.path.dirname(row.path), base))
        facts = (
            size_text(file.size),
            wording.extent_of(file),
            wording.date_of(file.mtime_ns / 1e9),
        )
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
        self.details, self.videos = DetailsView(loader), VideoView(loader)
        self.tabs = TabRow(tr("How to compare"), [view.value for view in View])
        self.tab_row: QBoxLayout = across(self.tabs)
        self.tab_row.setStretch(0, 1)
        self.view = View.SIDE_BY_SIDE
        self.pair: tuple[Row, Row] | None = None
        self._groups = groups
        self._chosen: list[View] = []  # by the user, the latest first
        self._browsing: str | None = None  # the keeper of the group whose grid is in use
        self.offered: list[View] = []
        self._build()

    def _build(self) -> None:
        self._views = QStackedWidget()
        for widget in (self.pictures, self.documents, self.grid, self.details, self.videos):
            self._views.addWidget(widget)
        self.tabs.chosen.connect(lambda place: self.choose([*View][place]))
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
        chosen = self._groups.selected_pair()
        self.pair = pair_of(line, self._groups.lines) if line else None
        if chosen:
            self.pair = chosen[0].row, chosen[1].row
        if not (line and self.pair):
            self.grid.show_line(None)
            return
        if self._browsing != line.group.keeper.path:
            self._browsing = None
        self._groups.ask_for_order(line)
        self.offered = [*_views_of(*self.pair), View.DETAILS]
        if len(line.rows) >= MANY and not chosen:
            self.offered.append(View.GRID)
        if View.GRID in self.offered and (self._browsing or self._groups.lines.is_main(line)):
            self._show(View.GRID, line)
        else:
            self._show(self._preferred(), line)

    def choose(self, view: View) -> None:
        if not (line := self._groups.current()) or view not in self.offered:
            return
        self._browsing = line.group.keeper.path if view is View.GRID else None
        if view is not View.GRID:
            self._chosen = [view, *(other for other in self._chosen if other is not view)]
            if self._groups.lines.is_main(line) and self.pair and self._groups.selects_one_line():
                self._groups.go_to_file(self.pair[1].path)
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
        elif self.view is View.FILMSTRIPS:
            self.videos.step(by)
        elif self.view not in (View.GRID, View.DETAILS):
            self.pictures.turn(by)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._name_the_pair()

    def _show(self, view: View, line: Line) -> None:
        assert self.pair
        self.view = view
        first, second = (row.file for row in self.pair)
        places = [*View]
        self.tabs.offer([*map(places.index, self.offered)], places.index(view))
        if view is View.GRID:
            self.grid.show_line(line)
            self._views.setCurrentWidget(self.grid)
        elif view is View.TEXT:
            self.documents.show_pair(first, second)
            self._views.setCurrentWidget(self.documents)
        elif view is View.FILMSTRIPS:
            self.videos.show_pair(*self.pair)
            self._views.setCurrentWidget(self.videos)
        elif view is View.DETAILS:
            self.details.show_pair(first, second)
            self._views.setCurrentWidget(self.details)
        else:
            self.pictures.show_pair(first, second, _WAYS.get(view, Way.SIDE_BY_SIDE))
            self._views.setCurrentWidget(self.pictures)
        self._name_the_pair()
        self.shown.emit()

    def _name_the_pair(self) -> None:
        if not (self.pair and (line := self._groups.current())):
            return
        lines = self._groups.lines
        for side, (heading, row) in enumerate(zip(self.headings, self.pair, strict=True)):
            heading.describe(row, self._role(row, line), lines.base)
            is_listed = self.view is View.DETAILS
            heading.folder.setVisible(not is_listed)
            heading.facts.setVisible(not is_listed and self.height() >= ROOMY_HEIGHT)
            flipped_away = self.view is View.FLIP and side != self.pictures.front
            heading.setVisible(self.view is not View.GRID and not flipped_away)

    def _role(self, row: Row, line: Line) -> str:
        lines = self._groups.lines
        if row.path in lines.marked:
            return tr("Marked")
        if lines.is_series(line) or self._groups.selected_pair():
            return ""
        if row is line.group.keeper:
            return lines.head or tr("Main copy")
        return tr("This file") if row is line.row else ""

    def _browse(self, row: Row) -> None:
        if line := self._groups.current():
            self._browsing = line.group.keeper.path
            self._groups.go_to_file(row.path)

    def _leave_grid(self, row: Row) -> None:
        self.choose(self._preferred())

    def _preferred(self) -> View:
        return next(view for view in (*self._chosen, *self.offered) if view in self.offered)


def pair_of(line: Line, lines: ListModel) -> tuple[Row, Row] | None:
    """Return a file with the one that its relation speaks of; for a keeper, its first copy.

    A file of a series is shown with the one before it.
    """
    group, row = line.group, line.row
    if len(group) < 2:
        return None
    series = [each for each in line.rows if each.relation not in TWINS]
    if lines.is_instalment(line) and len(series) > 1:
        place = max(series.index(row), 1)
        return series[place - 1], series[place]
    if row is group.keeper:
        row = next((each for each in line.rows if each is not row), group.rows[1])
    other = next((each for each in group.rows if each.path == row.compared_to), None)
    return other or group.keeper, row


def _views_of(first: Row, second: Row) -> list[View]:
    files = (first.file, second.file)
    if all(previews_of(file).timeline for file in files):
        return [View.FILMSTRIPS]
    if all(map(has_pages, files)) and not all(file.traits.words for file in files):
        return [View.SIDE_BY_SIDE, View.FLIP, View.DIFFERENCES]
    can_draw = any(map(has_pages, files))
    if all(previews_of(file).text for file in files):
        return [View.TEXT, View.PAGES] if can_draw else [View.TEXT]
    return [View.SIDE_BY_SIDE] if can_draw else []
