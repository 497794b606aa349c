"""The review in progress: what was found, its marks, and the steps that can be undone."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from dupfinder.files.identity import ancestors
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.gui.wording import common_base
from dupfinder.model import Group, ScanResult
from dupfinder.model.options import Options
from dupfinder.review.change import Change
from dupfinder.review.marks import Marks
from dupfinder.review.overview import Overview, overview_of
from dupfinder.review.saved import ReviewSaver, SavedReview
from dupfinder.review.series import is_series
from dupfinder.wording.terms import Message


@dataclass
class Findings:
    """One scan under review. It is built off the main thread, since that reads every row."""

    result: ScanResult
    options: Options
    marks: Marks
    demo: bool = False
    changed: dict[str, Message] = field(default_factory=dict)  # since the scan: path to reason

    def __post_init__(self) -> None:
        self.base = common_base(self.result.roots)
        self.folders = folders_of(self.result.groups, self.result.roots)
        self.series = {group.keeper.path for group in self.marks.groups if is_series(group)}
        self.overview = overview_of(self.marks.copy())
        self.is_summed_up = True
        self.is_cleaned = False  # whether files have been moved since the scan
        self.marked_size = self.size_of(self.marks.marked)
        formats = {row.file.traits.format for group in self.result.groups for row in group.rows}
        self.formats = sorted(formats - {""}, key=str.casefold)

    def size_of(self, paths: Iterable[str]) -> int:
        return sum([row.file.size for row in map(self.marks.row_of, paths) if row])


class Edit(NamedTuple):
    name: str
    undo: Callable[[], object]
    redo: Callable[[], object] | None  # None for a clean-up, which must be confirmed again


class Review(QObject):
    opened = Signal()
    changed = Signal(object)  # with the Change
    summed_up = Signal()  # the findings have a new overview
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
            self.forget_steps()  # they would bring back rows as they were protected before

    def wait_until_saved(self) -> None:
        """From any thread."""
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
        if saved:
            self._saver.resume(saved)
        elif not findings.demo:
            result = replace(findings.result, groups=findings.marks.groups)
            self._saver.start(result, findings.options, findings.marks.marked)


def folders_of(groups: Sequence[Group], roots: Sequence[str]) -> dict[str, int]:
    """Return each folder up to the roots, with the number of grouped files in and below it."""
    tops, below = set(roots), Counter[str]()
    own = Counter([row.file.path.rpartition(os.sep)[0] for group in groups for row in group.rows])
    for folder, count in own.items():
        for each in ancestors(folder):
            below[each] += count
            if each in tops:
                break
    return below
