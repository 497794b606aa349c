"""From a report back to the groups that it was written from.

A report lacks what a review needs, such as what each copy holds of its own, and anyone may have
edited it. So the groups come from the record that was made when it was written.
"""

import os
from collections.abc import Sequence
from typing import NamedTuple

from dupfinder.model import Group, ScanResult
from dupfinder.reports.formats import DELETE
from dupfinder.reports.reading import ReportLine
from dupfinder.review.reshape import without
from dupfinder.store import scans
from dupfinder.store.scans import Reported


class Reopened(NamedTuple):
    result: ScanResult
    marked: tuple[str, ...]  # the rows that say `delete`
    unknown: tuple[str, ...]  # paths of which there is no record, as from another computer
    gone: tuple[str, ...]  # paths that are no longer there, and have left their groups


def reopen(lines: Sequence[ReportLine]) -> Reopened:
    """Return the recorded groups that a report lists. Raises `DupfinderError`."""
    said = {line.path: line for line in lines}
    records = scans.reported_groups((line.path, line.digest) for line in said.values())
    candidates = {id(each): each for found in records.values() for each in found}

    def agreement(reported: Reported) -> tuple[float, int, float]:
        agreeing = sum(
            row.path in said
            and said[row.path].digest == row.file.digest
            and said[row.path].relation in ("", row.relation)
            for row in reported.group
        )
        return agreeing / len(reported.group), agreeing, reported.written

    groups: list[Group] = []
    roots: dict[str, None] = {}
    placed: set[str] = set()
    gone = {path for path in records if not os.path.lexists(path)}
    # Several scans may have reported a file. The one most like this report is meant.
    for reported in sorted(candidates.values(), key=agreement, reverse=True):
        paths = {row.path for row in reported.group}
        own = {
            r.path
            for r in reported.group
            if r.path in said and said[r.path].digest == r.file.digest
        }
        if own & placed:
            continue
        placed |= own
        roots.update(dict.fromkeys(reported.roots))
        absent = (paths - own) | (paths & gone)
        groups += without(reported.group, absent) if absent else [reported.group]
    grouped = {row.path for group in groups for row in group}
    return Reopened(
        ScanResult(tuple(groups), roots=tuple(roots), files=len(grouped)),
        tuple(path for path, line in said.items() if line.action == DELETE and path in grouped),
        tuple(path for path in said if path not in placed),
        tuple(sorted(gone)),
    )
