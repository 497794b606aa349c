"""From an edited report of folders to a plan. As for files, it says only what is to go."""

from collections.abc import Sequence
from dataclasses import replace

from dupfinder.cleanup.plan import Plan
from dupfinder.model.folders import FolderPair
from dupfinder.reports.formats import DELETE, KEEP
from dupfinder.reports.reading import ReportLine
from dupfinder.review.change import Refusal
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.store import scans
from dupfinder.wording.refusals import BadRow


def plan_from_folder_report(lines: Sequence[ReportLine]) -> tuple[Plan, list[Refusal]]:
    """Return the plan, and the rows that are refused already. Raises `DupfinderError`."""
    kept = {line.path for line in lines if line.action != DELETE}
    wanted = (line for line in lines if line.action not in (KEEP, ""))
    marks, roots, refused = FolderMarks(), set[str](), set[Refusal]()
    for line in sorted(wanted, key=lambda line: line.path):
        if (reason := line.fault() or (BadRow.LISTED_TWICE if line.path in kept else None)) is None:
            records = scans.reported_pairs(line.path, line.digest)
            agreeing = [(pair, its_roots) for pair, its_roots in records if _agrees(pair, line)]
            if agreeing:
                reason = marks.mark(_without_outdated(agreeing[0][0]))
                roots.update(agreeing[0][1])
            else:
                reason = BadRow.PAIR_EDITED if records else BadRow.NOT_REPORTED
        if reason:
            refused.add(Refusal(line.path or f"line {line.number}", reason))
    plan = Plan((), tuple(sorted(roots))).with_folders(marks.marked.values())
    return plan, sorted(refused, key=lambda refusal: refusal.path)


def _agrees(pair: FolderPair, line: ReportLine) -> bool:
    return line.relation in ("", pair.relation) and line.compared_to in ("", pair.compared_to)


def _without_outdated(pair: FolderPair) -> FolderPair:
    """Drop a recorded objection that may have ended. The checks before the move ask again."""
    return pair if pair.only_here else replace(pair, objection=None)
