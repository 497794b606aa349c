"""The first page: a place to drop folders, the recent ones, and the few options that matter."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.controls import (
    STRETCH,
    Glyph,
    across,
    action_button,
    button,
    choice,
    clear,
    down,
    frame,
    label,
    scrolling_column,
    set_look,
    tooltip,
)
from dupfinder.gui.icons import icon
from dupfinder.gui.protection import Protection
from dupfinder.gui.start.folders import FolderList
from dupfinder.gui.start.missing import MissingForm
from dupfinder.gui.wording import name_of, short_path
from dupfinder.kinds.registry import SPECS
from dupfinder.model.options import ONLY
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import tr

WIDTH = 760
ROOMY_HEIGHT = 620  # below this, the logo leaves its room to the folders
RECENT_SHOWN = 4
RECENT_WIDTH = 110  # of each name
LOOK_FOR = (
    (tr("All files"), None),
    *((tr("{kind} only", kind=localised(SPECS[kind].label)), name) for name, kind in ONLY.items()),
)


class StartPage(QWidget):
    changed = Signal()  # the task, or its folders
    resumed = Signal()
    recent_chosen = Signal(str)

    def __init__(self, actions: Actions, protection: Protection) -> None:
        super().__init__()
        self.list, self._protection = FolderList(protection), protection
        self.protected = action_button(actions[Do.PROTECTED], look="link")
        protection.changed.connect(self._refresh)
        self.only = choice(tr("What to look at"), LOOK_FOR)
        self.across = QCheckBox(tr("Only between folders"))
        self.across.setToolTip(
            tooltip(tr("Leave out duplicates that are all in one of the folders."))
        )
        self.exact = QCheckBox(tr("Exact copies only"))
        self.exact.setToolTip(
            tooltip(tr("A much quicker scan, which misses smaller copies and other versions."))
        )
        self.missing = MissingForm(actions)
        self.asks_missing = False
        self._tasks = [
            button(title, partial(self.show_task, asks_missing), "task")
            for title, asks_missing in (
                (tr("Free up space"), False),
                (tr("Can I delete this?"), True),
            )
        ]
        self.scan = action_button(actions[Do.SCAN], tr("Find duplicates"), "primary")
        self.samples = action_button(actions[Do.SAMPLES], look="link")
        self.resume = button(tr("Back to the results"), self.resumed.emit, "link")
        self._recent: Sequence[str] = ()
        self._recent_row = across(spacing=2)
        self._settings = QWidget()
        more = action_button(actions[Do.OPTIONS], tr("More options…"), "link")
        self._settings.setLayout(
            down(
                across(self.only, 4, self.exact, self.across, STRETCH),
                across(more, self.protected, STRETCH, self.scan),
            )
        )
        self._build(actions)
        self.list.changed.connect(self._refresh)
        for signal in (self.list.changed, self.missing.changed):
            signal.connect(self.changed)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._refresh()
        self.show_task(asks_missing=False)

    def _build(self, actions: Actions) -> None:
        self._glyph = Glyph("folder", "accent", 44)
        self._invitation = label(look="heading", centred=True)
        self.choose = action_button(actions[Do.ADD_FOLDER], tr("Choose a folder…"))
        self._inside = down(
            across(STRETCH, self._glyph, STRETCH),
            across(STRETCH, self._invitation, 6, self.choose, STRETCH),
        )
        self._drop = frame("drop", self._inside)
        self._freeing = frame("", down(self._drop, self._recent_row, self.list, self._settings))
        self._logo = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._logo.setPixmap(icon("dupfinder").pixmap(QSize(64, 64)))
        self._title = label(look="title", wrap=True, centred=True)
        promise = tr(
            "Nothing moves until you say so, and it can be undone. No file leaves this computer."
        )
        greeting = down(self._logo, self._title, label(promise, "muted", True, True), spacing=4)
        for task in self._tasks:
            task.setCheckable(True)
        find = action_button(actions[Do.FIND], tr("Do I already have this file?"), "link")
        links = across(STRETCH, self.resume, self.samples, find, STRETCH, spacing=2)
        column = QWidget(maximumWidth=WIDTH)
        parts = (greeting, 2, across(*self._tasks), self._freeing, self.missing, 2, links)
        column.setLayout(down(STRETCH, *parts, STRETCH, spacing=10))
        self.setLayout(down(scrolling_column(column)))

    @property
    def is_ready(self) -> bool:
        """Whether the task that is showing has the folders that it needs."""
        return self.missing.is_complete if self.asks_missing else bool(self.list.folders)

    def show_task(self, asks_missing: bool) -> None:
        self.asks_missing = asks_missing
        for place, task in enumerate(self._tasks):
            task.setChecked(place == asks_missing)
        self._freeing.setVisible(not asks_missing)
        self.missing.setVisible(asks_missing)
        self._title.setText(
            tr("See what only one folder holds")
            if asks_missing
            else tr("Find the files that you have twice")
        )
        self.changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._logo.setVisible(self.height() >= ROOMY_HEIGHT)

    def show_recent(self, folders: Sequence[str]) -> None:
        self._recent = folders
        self._refresh()

    def show_dropping(self, dropping: bool) -> None:
        set_look(self._drop, "dropping" if dropping else "drop")

    def _refresh(self) -> None:
        chosen = self.list.folders
        self._invitation.setText(
            tr("Drop more folders here") if chosen else tr("Drop folders here")
        )
        self._glyph.setVisible(not chosen)
        names = ", ".join(map(name_of, self._protection.folders))
        shortened = self.fontMetrics().elidedText(names, Qt.TextElideMode.ElideRight, WIDTH // 4)
        self.protected.setText(tr("Protected: {names}", names=shortened))
        self.protected.setVisible(bool(names))
        self._inside.setContentsMargins(*[10 if chosen else 30] * 4)
        set_look(self.choose, "" if chosen else "primary")
        self.list.setVisible(bool(chosen))
        self._settings.setVisible(bool(chosen))
        self.across.setVisible(len(chosen) > 1)
        self._fill_recent([folder for folder in self._recent if folder not in chosen])

    def _fill_recent(self, folders: list[str]) -> None:
        clear(self._recent_row)
        if not folders:
            return
        self._recent_row.addWidget(label(tr("Recent:"), "muted"))
        for folder in folders[:RECENT_SHOWN]:
            name = self.fontMetrics().elidedText(
                name_of(folder), Qt.TextElideMode.ElideMiddle, RECENT_WIDTH
            )
            link = button(name, partial(self.recent_chosen.emit, folder), "link")
            link.setIcon(icon("folder"))
            link.setToolTip(tooltip(short_path(folder)))
            self._recent_row.addWidget(link)
        self._recent_row.addStretch()
