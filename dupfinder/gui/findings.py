"""What one scan found, with its marks and all that is derived from it."""

import os
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from dupfinder.files.identity import ancestors, is_or_lies_in
from dupfinder.gui.wording import common_base
from dupfinder.model import Group, ScanResult
from dupfinder.model.folders import FolderPair
from dupfinder.model.options import Options
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.review.marks import Marks
from dupfinder.review.overview import overview_of
from dupfinder.review.series import is_series
from dupfinder.wording.terms import Message

if TYPE_CHECKING:
    from dupfinder.queries.folders import Survey


@dataclass
class Findings:
    """One scan under review. It is built off the main thread, since that reads every row."""

    result: ScanResult
    options: Options
    marks: Marks
    demo: bool = False
    survey: "Survey | None" = None  # of the folders; None until they have been looked at
    changed: dict[str, Message] = field(default_factory=dict)  # since the scan: path to reason

    def __post_init__(self) -> None:
        roots = self.result.roots
        outside = (f for f in self.options.protect if not any(is_or_lies_in(f, r) for r in roots))
        tops = (*roots, *outside)
        self.base = common_base(tops)
        self.folders = folders_of(self.result.groups, tops)
        self.series = {group.keeper.path for group in self.marks.groups if is_series(group)}
        self.overview = overview_of(self.marks.copy())
        self.survey_problem = ""
        self.folder_marks = FolderMarks(self.pairs)
        self.folders_to_mark: dict[str, str] = {}  # path to digest, once there is a survey again
        self.is_summed_up = True
        self.is_cleaned = False  # whether files have been moved since the scan
        self.marked_size = self.size_of(self.marks.marked)
        formats = {row.file.traits.format for group in self.result.groups for row in group.rows}
        self.formats = sorted(formats - {""}, key=str.casefold)

    @property
    def pairs(self) -> tuple[FolderPair, ...]:
        return self.survey.result.pairs if self.survey else ()

    @property
    def has_marks(self) -> bool:
        return bool(self.marks.marked or self.folder_marks.marked)

    def scope(self, protected: Container[str]) -> tuple[tuple[str, ...], Options]:
        """Return what to scan again. A folder is compared with only while it is protected."""
        references = tuple(folder for folder in self.options.protect if folder in protected)
        return self.result.roots, replace(self.options, protect=references)

    def spare_folders(self) -> list[FolderPair]:
        """Return the folders that a rule would mark, without those inside another of them."""
        marks, holding_kept = FolderMarks(self.pairs), folders_around(self.marks.kept)
        marks.mark_by_rule("same")
        return outermost(p for path, p in marks.marked.items() if path not in holding_kept)

    def tally(self) -> tuple[int, int]:
        """Return the number and the size of the marked files, those in marked folders included."""
        if not (folders := outermost(self.folder_marks.marked.values())):
            return len(self.marks.marked), self.marked_size
        starts = tuple(os.path.join(pair.path, "") for pair in folders)
        tops = self.folder_marks.marked
        inside = [path for path in self.marks.marked if path.startswith(starts) or path in tops]
        count = len(self.marks.marked) - len(inside) + sum(pair.files_on_disk for pair in folders)
        return count, self.marked_size - self.size_of(inside) + sum(pair.size for pair in folders)

    def marked_folders(self) -> dict[str, str]:
        """Return path and digest of each marked folder, to mark it again after a new survey."""
        marked = self.folder_marks.marked
        return self.folders_to_mark | {path: pair.digest for path, pair in marked.items()}

    def mark_folders_again(self, wanted: Mapping[str, str]) -> None:
        """Restore these marks, on the folders that are unchanged and still have their copies."""
        if not (wanted and self.survey):
            return
        turned = (self.survey.reversed(pair) for pair in self.pairs if pair.compared_to in wanted)
        for pair in (*self.pairs, *filter(None, turned)):
            if not pair.only_here and wanted.get(pair.path) == pair.digest:
                self.folder_marks.mark(pair)

    def size_of(self, paths: Iterable[str]) -> int:
        return sum([row.file.size for row in map(self.marks.row_of, paths) if row])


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


def outermost(pairs: Iterable[FolderPair]) -> list[FolderPair]:
    by_path = {pair.path: pair for pair in pairs}
    return [
        pair
        for path, pair in by_path.items()
        if not any(above in by_path for above in ancestors(os.path.dirname(path)))
    ]


def folders_around(paths: Iterable[str]) -> set[str]:
    """Return these paths, and every folder that holds one of them."""
    own = set(paths)
    return own | {above for folder in set(map(os.path.dirname, own)) for above in ancestors(folder)}
