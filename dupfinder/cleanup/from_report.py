"""From an edited report to a plan.

A report says only which files the user wants gone. What each is a copy of, and what is
protected, comes from the record that was made when the report was written.
"""

import functools
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence

from dupfinder.cleanup.from_folder_report import plan_from_folder_report
from dupfinder.cleanup.plan import Plan, moves_in
from dupfinder.files.identity import Folders, lies_in
from dupfinder.model import File, Group, Kind, Relation, Row
from dupfinder.model.errors import reason_of
from dupfinder.reports.formats import DELETE, KEEP
from dupfinder.reports.reading import ReportLine, can_name_a_file
from dupfinder.review.change import Refusal
from dupfinder.review.choices import load_choices
from dupfinder.review.marks import Marks
from dupfinder.store import scans
from dupfinder.store.scans import Reported
from dupfinder.wording.refusals import BadRow, Refused
from dupfinder.wording.terms import Message


def plan_from_report(lines: Sequence[ReportLine]) -> tuple[Plan, list[Refusal]]:
    """The plan, and the rows that are refused already. Raises `DupfinderError`."""
    if lines and lines[0].of_folders:
        return plan_from_folder_report(lines)
    roots = scans.scanned_roots()
    planner = _Planner(lines, roots)
    chosen = list(planner.chosen())
    going = {path for _, paths in chosen for path in paths}
    moves = [
        move
        for reported, paths in chosen
        for move in moves_in(reported.group, going, reported.roots)
        if move.file.path in paths
    ]
    # The order of the rows must not matter, and a spreadsheet may have changed it.
    moves.sort(key=lambda move: move.file.path)
    return Plan(tuple(moves), roots), sorted(set(planner.refused), key=lambda r: r.path)


class _Planner:
    def __init__(self, lines: Sequence[ReportLine], roots: Sequence[str]) -> None:
        self.refused: list[Refusal] = []
        self._root_paths = roots
        # Asked once a folder here, and afresh for each file just before it moves.
        self._is_scanned = functools.cache(Folders(roots).hold_folder)
        self._is_protected = functools.cache(Folders(scans.protected_folders()).hold_folder)
        self._kept_by_user = load_choices().kept
        self._groups: defaultdict[str, list[ReportLine]] = defaultdict(list)
        for line in lines:
            self._groups[line.group].append(line)
        self._kept = {line.path for line in lines if line.action != DELETE}
        self._wanted = {line.path: line for line in lines if self._is_wanted(line)}
        self._records = scans.reported_groups((w.path, w.digest) for w in self._wanted.values())

    def chosen(self) -> Iterator[tuple[Reported, set[str]]]:
        """Each recorded group with the paths in it that may go."""
        for lines in self._groups.values():
            kept = {line.path for line in lines if line.action != DELETE}
            for reported, paths in self._match(lines):
                if kept.isdisjoint(row.path for row in reported.group):
                    self.refused += [Refusal(path, BadRow.NONE_KEPT) for path in paths]
                    continue
                change = Marks([reported.group]).mark(paths)
                self.refused += change.refused
                yield reported, set(change.marked)

    def _is_wanted(self, line: ReportLine) -> bool:
        if line.action in (KEEP, ""):
            return False
        if reason := self._objection(line):
            self.refused.append(Refusal(line.path or f"line {line.number}", reason))
        return not reason

    def _objection(self, line: ReportLine) -> Message | None:
        if fault := line.fault():
            return fault
        if line.path in self._kept:
            return BadRow.LISTED_TWICE
        if self._is_protected(os.path.dirname(line.path)):
            return Refused.PROTECTED
        if line.path in self._kept_by_user:
            return Refused.KEPT
        if not self._is_scanned(os.path.dirname(line.path)) and os.path.lexists(line.path):
            return Refused.OUTSIDE
        return None if line.digest else BadRow.NO_DIGEST.of(line=line.number)

    def _match(self, lines: list[ReportLine]) -> list[tuple[Reported, list[str]]]:
        """Find the recorded groups that these rows mean: of several, the one most like them."""
        wanted = [line for line in lines if self._wanted.get(line.path) is line]
        found = {id(r): r for line in wanted for r in self._records.get(line.path, ())}
        left, said = {line.path: line for line in wanted}, {line.path: line for line in lines}
        matches = []
        for reported in sorted(found.values(), key=lambda r: _likeness(r, said), reverse=True):
            paths = [r.path for r in reported.group if r.path in left and _agrees(r, left[r.path])]
            if paths:
                matches.append((reported, paths))
                for path in paths:
                    del left[path]
        return matches + self._unrecorded(list(left.values()), lines)

    def _unrecorded(
        self, left: list[ReportLine], lines: list[ReportLine]
    ) -> list[tuple[Reported, list[str]]]:
        """Make groups of rows with equal digests. They need no record, as both get hashed."""
        kept: defaultdict[str, list[str]] = defaultdict(list)
        for line in lines if left else ():
            if line.action != DELETE and os.path.isabs(line.path) and can_name_a_file(line.path):
                kept[line.digest].append(line.path)
        copies: defaultdict[str, list[File]] = defaultdict(list)
        reason: Message | None
        for line in left:
            try:
                size = os.lstat(line.path).st_size
            except OSError as error:
                garbled = isinstance(error, FileNotFoundError) and line.path not in self._records
                reason = BadRow.ENCODING_LOST if garbled else reason_of(error)
            else:
                unproven = BadRow.EDITED if line.path in self._records else BadRow.NOT_REPORTED
                reason = None if line.digest in kept else unproven
            if reason:
                self.refused.append(Refusal(line.path, reason))
            else:
                copies[line.digest].append(File(line.path, size, 0, line.digest, Kind.OTHER))
        return [(self._as_record(kept[d], f), [c.path for c in f]) for d, f in copies.items()]

    def _as_record(self, kept: list[str], copies: list[File]) -> Reported:
        first = copies[0]
        staying = (File(path, first.size, 0, first.digest, Kind.OTHER) for path in sorted({*kept}))
        keeper, *others = (*staying, *copies)
        rows = (Row(file, Relation.IDENTICAL, 1.0, keeper.path) for file in others)
        roots = (root for root in self._root_paths if lies_in(first.path, root))
        return Reported(Group((Row(keeper, Relation.KEEPER), *rows)), tuple(roots), 0)


def _agrees(row: Row, line: ReportLine) -> bool:
    return row.file.digest == line.digest and line.relation in ("", row.relation)


def _likeness(reported: Reported, said: dict[str, ReportLine]) -> tuple[int, int, float]:
    agreeing = sum(row.path in said and _agrees(row, said[row.path]) for row in reported.group)
    return agreeing, -len(reported.group), reported.written
