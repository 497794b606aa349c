"""The folders that repeat: their list, and the selected pair side by side."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from dupfinder.gui import wording
from dupfinder.gui.actions import Actions
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.comparison.tabs import TabRow
from dupfinder.gui.controls import STRETCH, ShortLabel, across, button, down, frame, label, literal
from dupfinder.gui.folders.pair_list import PairList
from dupfinder.gui.folders.sides_table import Facing, SidesTable
from dupfinder.gui.review import Review
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.gui.thumbnails import Thumbnails
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.wording.translation import later, tr, trn

if TYPE_CHECKING:
    from dupfinder.queries.folders import Survey

_PARTS = (
    later("In both ({count:,})"),
    later("Only left ({count:,})"),
    later("Only right ({count:,})"),
    later("Different versions ({count:,})"),
)
_MOST_TELLING_FIRST = (1, 3, 0, 2)


class RepeatsPage(QWidget):
    side_kept = Signal(object, bool)  # a pair, and whether its left side is the one to keep
    unmarked = Signal(str)

    def __init__(
        self, review: Review, tasks: Tasks, actions: Actions, thumbnails: Thumbnails
    ) -> None:
        super().__init__()
        self._review, self._tasks = review, tasks
        self._shown: tuple[Survey | None, FolderPair | None] = (None, None)
        self._listing: Task | None = None
        self._parts: list[list[Facing]] = []
        self.list, self.notice = PairList(), NoticeBox()
        self.table = SidesTable(tr("The files of the two folders"), thumbnails)
        self.tabs = TabRow(tr("Which files to show"), [""] * len(_PARTS))
        self._names = ShortLabel(look="strong"), ShortLabel(look="strong")
        self.keep = [
            button(tr("Keep this side"), partial(self._keep, left)) for left in (True, False)
        ]
        self.keep[0].setAccessibleName(tr("Keep the left side"))
        self.keep[1].setAccessibleName(tr("Keep the right side"))
        self._unmark = button(tr("Unmark the folder"), self._ask_to_unmark)
        self.notice.add(self._unmark)
        self.nothing = label(look="muted", wrap=True, centred=True)
        self._build()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        actions.give_list_keys_to(self)
        self.list.moved.connect(self._show_pair)
        self.tabs.chosen.connect(self._show_part)
        review.surveyed.connect(self._show_list)
        review.folders_marked.connect(self._describe)
        self._show_list()

    def _build(self) -> None:
        heads = across(spacing=16)
        for name, keep in zip(self._names, self.keep, strict=True):
            heads.addLayout(down(name, across(keep, STRETCH), spacing=3), 1)
        pair = down(self.notice, heads, self.tabs, self.table, spacing=6)
        pair.setStretchFactor(self.table, 1)
        halves = QSplitter(childrenCollapsible=False, handleWidth=12)
        halves.addWidget(self.list)
        halves.addWidget(frame("", pair))
        halves.setSizes([7_000, 13_000])
        self._middle = QStackedWidget()
        self._middle.addWidget(halves)
        self._middle.addWidget(frame("card", down(self.nothing)))
        self.setLayout(down(self._middle))

    def _show_list(self) -> None:
        findings = self._review.findings
        self.nothing.setText(
            wording.on_no_folders(findings.survey is not None, findings.survey_problem)
        )
        self._middle.setCurrentIndex(0 if findings.pairs else 1)
        self.list.show_pairs(findings.pairs, findings.base)

    def _show_pair(self) -> None:
        survey, pair = self._review.findings.survey, self.list.current()
        self._describe()
        if survey is self._shown[0] and pair is self._shown[1]:
            return
        self._shown = survey, pair
        if self._listing:
            self._listing.abandon()
        self._take_parts([[] for _ in _PARTS])
        if survey and pair:
            self._listing = self._tasks.start(lambda _: _parts_of(survey, pair), self._take_parts)

    def _take_parts(self, parts: list[list[Facing]]) -> None:
        self._parts = parts
        self.tabs.rename(
            [literal(tr(title, count=len(part))) for title, part in zip(_PARTS, parts, strict=True)]
        )
        self._show_part(next((place for place in _MOST_TELLING_FIRST if parts[place]), 0))

    def _show_part(self, place: int) -> None:
        self.tabs.offer([*range(len(_PARTS))], place)
        pair = self.list.current()
        self.table.show_lines(
            self._parts[place], *((pair.path, pair.compared_to) if pair else ("", ""))
        )

    def _describe(self) -> None:
        findings = self._review.findings
        self.list.lines.marked = marked = findings.folder_marks.marked
        self.list.viewport().update()
        if not (pair := self.list.current()):
            return
        for name, path in zip(self._names, (pair.path, pair.compared_to), strict=True):
            name.setText(wording.short_path(path, findings.base))
        self._going = next((p for p in (pair.path, pair.compared_to) if p in marked), "")
        self._unmark.setVisible(bool(self._going))
        self.keep[0].setEnabled(not pair.is_archive)
        if self._going:
            text = tr(
                "{name} is marked, and goes to the trash as a whole.",
                name=wording.quoted_name(self._going),
            )
            self.notice.put("accent", text)
        else:
            self.notice.put(*_verdict(pair))

    def _keep(self, left: bool) -> None:
        if pair := self.list.current():
            self.side_kept.emit(pair, left)

    def _ask_to_unmark(self) -> None:
        self.unmarked.emit(self._going)


def _verdict(pair: FolderPair) -> tuple[str, str]:
    if pair.only_here:
        return "warning", trn(
            "{n} file on the left has no copy as good on the right. "
            "It stays, whichever side you keep.",
            "{n} files on the left have no copy as good on the right. "
            "They stay, whichever side you keep.",
            pair.only_here,
        )
    if pair.relation is FolderRelation.IDENTICAL:
        said = tr("The two hold exactly the same files, under the same names.")
    else:
        said = tr("Every file on the left has a copy on the right that is at least as good.")
    if reason := pair.objection or pair.needed:
        why = tr("The left one is not marked for you: {reason}.", reason=wording.text_of(reason))
        return "accent", f"{said} {why}"
    return "good", said


def _parts_of(survey: "Survey", pair: FolderPair) -> list[list[Facing]]:
    sides, absent = survey.sides(pair), tr("Not in this folder")
    return [
        [Facing(left, right) for left, right, _ in sides.both],
        [Facing(file, None, absent) for file in sides.only_left],
        [Facing(None, file, absent) for file in sides.only_right],
        [Facing(left, right, wording.text_of(*said)) for left, right, said in sides.versions],
    ]
