"""What `scan`, `folders` and `missing` share: their progress, and writing their reports."""

import contextlib
import gc
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Collection, Iterator
from typing import BinaryIO

from dupfinder.cli import terminal
from dupfinder.cli.values import WrongCall, named, options_of
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.model.remarks import STAGE_NAMES
from dupfinder.reports.writing import NotAReport, check_target
from dupfinder.scanning.session import OnProgress
from dupfinder.scanning.workers.worker import OBJECTS_BETWEEN_COLLECTIONS
from dupfinder.system.paths import real_path
from dupfinder.wording.terms import Message, localised
from dupfinder.wording.translation import later, tr

STANDARD_OUTPUT = ("-", "/dev/stdout")
Targets = dict[str, str]  # by form: "csv" or "json"


def scan_options(call: Namespace) -> Options:
    options = options_of(call)
    if options.across and len({*map(real_path, (*call.folders, *options.protect))}) < 2:
        raise WrongCall(tr("--across needs two or more folders"))
    return options


@contextlib.contextmanager
def scanning() -> Iterator[OnProgress]:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle ones spin, at the workers' cost
    with terminal.progress() as show:
        yield lambda progress: show(tr(STAGE_NAMES[progress.stage]), progress.done, progress.total)


def targets(call: Namespace) -> Targets:
    """Return where each report goes, checked now so that a long scan is not wasted."""
    given = {"csv": call.csv, "json": call.json}
    found = {form: named(target) for form, target in given.items() if target is not None}
    if len(set(map(real_path, found.values()))) < len(found):
        raise WrongCall(tr("--csv and --json cannot go to the same place"))
    for target in found.values():
        try:
            if target not in STANDARD_OUTPUT:
                check_target(target, call.overwrite)
        except NotAReport as error:
            advice = later("{problem}; choose another name, or add --overwrite")
            raise DupfinderError(tr(advice, problem=localised(error.message))) from error
    return found


def takes_output(reports: Targets) -> bool:
    return any(target in STANDARD_OUTPUT for target in reports.values())


def write(
    reports: Targets, writer: Callable[[str | BinaryIO, str], tuple[Message, ...]]
) -> tuple[list[str], list[Message]]:
    """Return the failures and the warnings."""
    failures: list[str] = []
    warnings: list[Message] = []
    for form, target in reports.items():
        try:
            if target in STANDARD_OUTPUT:
                with terminal.results():
                    warnings += writer(sys.stdout.buffer, form)
            else:
                warnings += writer(target, form)
        except DupfinderError as error:
            failures.append(f"dupfinder: {localised(error.message)}")
    return failures, warnings


def next_steps(reports: Collection[str], found_any: bool) -> Iterator[str]:
    if len(reports) > 1:
        first, second = reports
        yield tr("Wrote {first} and {second}.", first=first, second=second)
    else:
        yield from (tr("Wrote {report}.", report=report) for report in reports)
    if found_any and reports:
        yield tr(
            "To clean up, edit the report's `action` column, then run `dupfinder apply REPORT`."
        )
    elif found_any:
        yield tr("To clean up, add --csv REPORT, then run `dupfinder apply REPORT`.")
