"""`dupfinder scan`."""

from argparse import Namespace
from collections.abc import Set

from dupfinder.cli import listing, reporting, summary, terminal
from dupfinder.model import ScanResult
from dupfinder.reports.writing import write_report
from dupfinder.review.choices import Choices
from dupfinder.review.marks import Marks
from dupfinder.scanning.pipeline import run_scan
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import trn

GROUPS_BESIDE_A_REPORT = 10  # a screenful; the report has them all


def scan(call: Namespace) -> int:
    options, targets = reporting.scan_options(call), reporting.targets(call)
    with reporting.scanning() as progress:
        result = run_scan(call.folders, options, progress)
    marks = Marks(result.groups, choices=Choices(frozenset(result.kept)))
    marks.mark_by_rule(call.mark)
    failures, warnings = reporting.write(
        targets, lambda to, form: write_report(to, result, marks.marked, form, call.overwrite)
    )
    if reporting.takes_output(targets):
        terminal.warn(*summary.skipped_lines(result.skipped, call.verbose))
    else:
        _summarise(result, marks.marked, [] if failures else [*targets.values()], call.verbose)
    terminal.warn(*map(localised, dict.fromkeys((*result.notices, *warnings))), *failures)
    return terminal.FAILED if failures or not result.complete else terminal.DONE


def _summarise(result: ScanResult, marked: Set[str], reports: list[str], verbose: bool) -> None:
    by_folder = listing.is_long(sum(map(len, result.groups)), verbose)
    if by_folder:
        terminal.say(*summary.folder_lines(result.groups, marked))
    else:
        shown = result.groups[:GROUPS_BESIDE_A_REPORT] if reports and not verbose else result.groups
        terminal.say(*summary.group_lines(shown, marked))
        if rest := len(result.groups) - len(shown):
            more = trn("The report has {n} more group.", "The report has {n} more groups.", rest)
            terminal.say(more, "")
    terminal.say(*summary.legend_lines(result.groups, with_keeper=not by_folder))
    terminal.say(*summary.skipped_lines(result.skipped, verbose))
    terminal.say(*summary.total_lines(result, marked))
    terminal.say(*reporting.next_steps(reports, bool(result.groups)))
