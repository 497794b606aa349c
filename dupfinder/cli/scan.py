"""`dupfinder scan`."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Set

from dupfinder.cli import summary, terminal
from dupfinder.cli.values import WrongCall, named, options_of
from dupfinder.model import ScanResult
from dupfinder.model.errors import DupfinderError
from dupfinder.reports.writing import NotAReport, check_target, write_report
from dupfinder.review.choices import Choices
from dupfinder.review.marks import Marks
from dupfinder.scanning.pipeline import run_scan
from dupfinder.scanning.workers.worker import OBJECTS_BETWEEN_COLLECTIONS
from dupfinder.system.paths import real_path
from dupfinder.wording.display import counted
from dupfinder.wording.terms import Message, localised

GROUPS_BESIDE_A_REPORT = 10  # a screenful; the report has them all
STANDARD_OUTPUT = ("-", "/dev/stdout")


def scan(call: Namespace) -> int:
    options, targets = options_of(call), _targets(call)
    if (
        options.across
        and len({real_path(folder) for folder in (*call.folders, *options.protect)}) < 2
    ):
        raise WrongCall("--across needs two or more folders")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle ones spin, at the workers' cost
    with terminal.progress() as show:
        result = run_scan(call.folders, options, lambda p: show(p.stage, p.done, p.total))
    marks = Marks(result.groups, choices=Choices(frozenset(result.kept)))
    marks.mark_by_rule(call.mark)
    failures, warnings = _write(targets, result, marks.marked, call.overwrite)
    if any(target in STANDARD_OUTPUT for target in targets.values()):
        terminal.warn(*summary.skipped_lines(result.skipped, call.verbose))
    else:
        _summarise(result, marks.marked, [] if failures else [*targets.values()], call.verbose)
    terminal.warn(*map(localised, dict.fromkeys((*result.notices, *warnings))), *failures)
    return terminal.FAILED if failures or not result.complete else terminal.DONE


def _targets(call: Namespace) -> dict[str, str]:
    """Checked before the scan, which may take an hour."""
    given = {"csv": call.csv, "json": call.json}
    targets = {form: named(target) for form, target in given.items() if target is not None}
    if len(set(map(real_path, targets.values()))) < len(targets):
        raise WrongCall("--csv and --json cannot go to the same place")
    for target in targets.values():
        try:
            if target not in STANDARD_OUTPUT:
                check_target(target, call.overwrite)
        except NotAReport as error:
            raise DupfinderError(f"{error}; choose another name, or add --overwrite") from error
    return targets


def _write(
    targets: dict[str, str], result: ScanResult, marked: Set[str], overwrite: bool
) -> tuple[list[str], list[Message]]:
    failures: list[str] = []
    warnings: list[Message] = []
    for form, target in targets.items():
        try:
            if target in STANDARD_OUTPUT:
                with terminal.results():
                    warnings += write_report(sys.stdout.buffer, result, marked, form)
            else:
                warnings += write_report(target, result, marked, form, overwrite)
        except DupfinderError as error:
            failures.append(f"dupfinder: {error}")
    return failures, warnings


def _summarise(result: ScanResult, marked: Set[str], reports: list[str], verbose: bool) -> None:
    shown = result.groups[:GROUPS_BESIDE_A_REPORT] if reports and not verbose else result.groups
    terminal.say(*summary.group_lines(shown, marked))
    if hidden := len(result.groups) - len(shown):
        terminal.say(f"The report has {counted(hidden, 'more group')}.", "")
    terminal.say(*summary.skipped_lines(result.skipped, verbose))
    terminal.say(*summary.total_lines(result, marked))
    if reports:
        terminal.say(f"Wrote {' and '.join(reports)}.")
    if result.groups:
        first = "edit the report's `action` column" if reports else "add --csv REPORT"
        terminal.say(f"To clean up, {first}, then run `dupfinder apply REPORT`.")
