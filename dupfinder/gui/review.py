"""The review in progress: its edits, the steps that can be undone, and saving them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from dupfinder.gui.findings import Findings, folders_around
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.model import ScanResult
from dupfinder.model.folders import FolderPair
from dupfinder.model.options import Options
from dupfinder.review.change import Change
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.review.marks import Marks
from dupfinder.review.overview import Overview, overview_of
from dupfinder.review.saved import ReviewSaver, SavedReview
from dupfinder.review.series import is_series

if TYPE_CHECKING:
    from dupfinder.queries.folders import Survey


class Edit(NamedTuple):
    name: str
    undo: Callable[[], object]
    redo: Callable[[], object] | None  # None for a clean-up, which must be confirmed again


class Review(QObject):
    opened = Signal()
    changed = Signal(object)  # with the Change
    summed_up = Signal()  # the findings have a new overview
    surveyed = Signal()  # the folders that repeat are others, or are not known
    folders_marked = Signal()
    stepped = Signal()  # what can be undone or redone is not the same as before

    def __init__(self, parent: QObject, tasks: Tasks) -> None:
        super().__init__(parent)
        self.findings = Findings(ScanResult(()), Options(), Marks(()))
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self._saver = ReviewSaver(tasks.report)
        self._tasks = tasks
        self._summing: Task | None = None

    @property
    def marks(self) -> Marks:
        return self.findings.marks

    @property
    def token(self) -> str:
        """What tells the saved form of this review from that of any other."""
        return self._saver.token

    @property
    def is_open(self) -> bool:
        return bool(self.findings.result.roots)

    def begin(self, findings: Findings, saved: SavedReview | None = None) -> None:
        """Start afresh on a new scan, or on the review that was saved."""
        self._open(findings, saved)
        self.forget_steps()

    def forget_steps(self) -> None:
        self.done, self.undone = [], []
        self.stepped.emit()

    def regroup(self, name: str, findings: Findings) -> None:
        """Go on with the same folders under other options, as a step that can be undone."""
        before = self.findings
        self._open(findings)
        self.push(Edit(name, lambda: self._open(before), lambda: self._open(findings)))

    def edit(self, name: str, change: Change) -> None:
        """Take note of a change that `marks` has just made."""
        if change:
            self.announce(change)
            self.push(Edit(name, lambda: self.apply(change.inverse()), lambda: self.apply(change)))

    def edit_with_folders(self, name: str, make: Callable[[], Change]) -> None:
        """Like `edit`, for a step that `make` takes, and that may mark or unmark folders too."""
        before = [*self.findings.folder_marks.marked.values()]
        change, survey = make(), self.findings.survey
        after = [*self.findings.folder_marks.marked.values()]

        def step(change: Change, pairs: list[FolderPair]) -> None:
            self.apply(change)
            if self.findings.survey is survey:
                self._mark_only(pairs)

        if change or before != after:
            self.announce(change)
            self.folders_marked.emit()
            self.push(
                Edit(name, partial(step, change.inverse(), before), partial(step, change, after))
            )

    def take_survey(self, survey: "Survey | None", problem: str = "") -> None:
        """Adopt a survey of the folders, keeping the marks that still hold.

        With neither a survey nor a problem, the folders are to be looked at again.
        """
        findings, wanted = self.findings, self.findings.marked_folders()
        findings.survey, findings.survey_problem = survey, problem
        findings.folder_marks = FolderMarks(findings.pairs)
        findings.folders_to_mark = {} if survey or problem else wanted
        findings.mark_folders_again(wanted)
        self.surveyed.emit()
        self.folders_marked.emit()

    def _mark_only(self, pairs: Iterable[FolderPair]) -> None:
        folder_marks = self.findings.folder_marks
        for path in [*folder_marks.marked]:
            folder_marks.unmark(path)
        for pair in pairs:
            folder_marks.mark(pair)
        self.folders_marked.emit()

    def _spare_folders_of(self, change: Change) -> None:
        """Unmark each folder that holds a file which this change keeps or unmarks."""
        findings = self.findings
        if not (findings.folder_marks.marked or findings.folders_to_mark):
            return
        staying = {*change.kept, *change.unmarked} - set(change.marked)
        spared = folders_around(path for path in staying if self.marks.row_of(path))
        for path in spared.intersection(findings.folders_to_mark):
            del findings.folders_to_mark[path]
        if not spared.isdisjoint(marked := findings.folder_marks.marked):
            self._mark_only([pair for path, pair in marked.items() if path not in spared])

    def apply(self, change: Change) -> None:
        self.announce(self.marks.apply(change))

    def announce(self, change: Change) -> None:
        findings = self.findings
        findings.series.difference_update(group.keeper.path for group in change.removed)
        findings.series.update(group.keeper.path for group in change.added if is_series(group))
        if change.removed:
            findings.marked_size = findings.size_of(self.marks.marked)
        else:
            findings.marked_size += findings.size_of(change.marked) - findings.size_of(
                change.unmarked
            )
        if change.added or change.removed or change.kept or change.released:
            findings.is_summed_up = False
        self._spare_folders_of(change)
        if not findings.demo:
            self._saver.record(change)
        self.changed.emit(change)

    def sum_up(self) -> None:
        """Bring the overview up to date, in the background: it reads every row."""
        findings = self.findings
        if findings.is_summed_up:
            return
        findings.is_summed_up, marks = True, findings.marks.copy()

        def done(overview: Overview) -> None:
            findings.overview = overview
            self.summed_up.emit()

        if self._summing:
            self._summing.abandon()
        self._summing = self._tasks.start(lambda _: overview_of(marks), done)

    def protect(self, folders: Iterable[str]) -> None:
        """Follow a change of the protected folders."""
        if change := self.marks.protect(folders):
            self.announce(change)
            if self.findings.pairs:
                self.take_survey(None)
            self.forget_steps()  # they would bring back rows as they were protected before

    def wait_until_saved(self) -> None:
        """Block until every edit is on the disk. Any thread may call it."""
        self._saver.wait()

    def push(self, edit: Edit) -> None:
        self.done.append(edit)
        self.undone.clear()
        self.stepped.emit()

    def undo(self) -> None:
        edit = self.done.pop()
        self.undone = [*self.undone, edit] if edit.redo else []
        edit.undo()
        self.stepped.emit()

    def redo(self) -> None:
        edit = self.undone.pop()
        self.done.append(edit)
        if edit.redo:
            edit.redo()
        self.stepped.emit()

    def close(self) -> None:
        self._saver.close()

    def _open(self, findings: Findings, saved: SavedReview | None = None) -> None:
        self.findings = findings
        self.opened.emit()  # first, so that filling the list does not compete with saving
        self.surveyed.emit()
        if saved:
            self._saver.resume(saved)
        elif not findings.demo:
            result = replace(findings.result, groups=findings.marks.groups)
            self._saver.start(result, findings.options, findings.marks.marked)
