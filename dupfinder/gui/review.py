"""The review in progress: what was found, its marks, and the steps that can be undone."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from dupfinder.gui.wording import common_base
from dupfinder.model import Group, ScanResult
from dupfinder.model.options import Options
from dupfinder.review.change import Change
from dupfinder.review.marks import Marks
from dupfinder.review.saved import ReviewSaver, SavedReview
from dupfinder.wording.terms import Message

FOLDER_CHOICES = 200  # beyond these, a folder is found by typing its name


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
    stepped = Signal()  # what can be undone or redone is not the same as before

    def __init__(self, parent: QObject, failed: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.findings = Findings(ScanResult(()), Options(), Marks(()))
        self.done: list[Edit] = []
        self.undone: list[Edit] = []
        self._saver = ReviewSaver(failed)

    @property
    def marks(self) -> Marks:
        return self.findings.marks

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
        if change.removed:
            findings.marked_size = findings.size_of(self.marks.marked)
        else:
            findings.marked_size += findings.size_of(change.marked) - findings.size_of(
                change.unmarked
            )
        if not findings.demo:
            self._saver.record(change)
        self.changed.emit(change)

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


def folders_of(groups: Sequence[Group], roots: Sequence[str]) -> list[str]:
    """The folders to offer as filters: the topmost ones that hold a file of some group."""
    base = common_base(roots)
    found: set[str] = set()
    for folder in {row.file.path.rpartition(os.sep)[0] for group in groups for row in group.rows}:
        while folder not in found and len(folder) > len(base):
            found.add(folder)
            folder = folder.rpartition(os.sep)[0]
    topmost = sorted(found, key=lambda folder: (folder.count(os.sep), folder))[:FOLDER_CHOICES]
    return sorted(topmost, key=lambda folder: folder.casefold().split(os.sep))
