"""`dupfinder folders` and `missing`."""

import functools
import os
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping

from dupfinder.cleanup.copy_over import check_destination, copy_over
from dupfinder.cli import reporting, summary, terminal, values
from dupfinder.model.errors import DupfinderError
from dupfinder.model.folders import FolderPair, MissingResult
from dupfinder.model.remarks import missing_summary
from dupfinder.queries.folders import survey
from dupfinder.queries.missing import find_missing
from dupfinder.reports.writing import write_folder_report, write_missing_report
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.wording.display import counted, percent, size_text
from dupfinder.wording.terms import localised

LINES_SHOWN = 30  # a screenful, unless --verbose


def folders(call: Namespace) -> int:
    options, targets = reporting.scan_options(call), reporting.targets(call)
    with reporting.scanning() as progress:
        result = survey(call.folders, options, progress).result
    marks = FolderMarks(result.pairs)
    marks.mark_by_rule(call.mark)
    failures, warnings = reporting.write(
        targets,
        lambda to, form: write_folder_report(to, result, marks.marked, form, call.overwrite),
    )
    skipped = summary.skipped_lines([s for s in result.scan.skipped if not s.by_default])
    if reporting.takes_output(targets):
        terminal.warn(*skipped)
    else:
        shown = result.pairs if call.verbose else result.pairs[:LINES_SHOWN]
        terminal.say(*(line for pair in shown for line in _pair_lines(pair, marks.marked)))
        terminal.say(*_more(len(result.pairs) - len(shown)), *skipped)
        terminal.say(*_folder_totals(result.scan.files, len(result.pairs), marks.marked))
        terminal.say(*reporting.next_steps([] if failures else targets.values(), bool(shown)))
    terminal.warn(*map(localised, dict.fromkeys((*result.scan.notices, *warnings))), *failures)
    return terminal.FAILED if failures or not result.scan.complete else terminal.DONE


def missing(call: Namespace) -> int:
    options, targets = values.options_of(call), reporting.targets(call)
    if call.copy_to:
        if os.path.exists(call.copy_to):
            values.folder(call.copy_to)
        try:
            check_destination(call.folder, call.copy_to)
        except DupfinderError as error:
            raise values.WrongCall(error.message) from error
    with reporting.scanning() as progress:
        result = find_missing(call.folder, call.others, options, progress)
    failures, _ = reporting.write(
        targets, lambda to, form: write_missing_report(to, result, form, call.overwrite)
    )
    tell = terminal.warn if reporting.takes_output(targets) else terminal.say
    if not reporting.takes_output(targets):
        tell(*_missing_lines(result, call.verbose))
    tell(*summary.skipped_lines(result.skipped), localised(*missing_summary(result), separator=" "))
    terminal.warn(*map(localised, result.notices), *failures)
    copied = not call.copy_to or _copy(result, call.copy_to, tell)
    return terminal.DONE if copied and result.complete and not failures else terminal.FAILED


def _copy(result: MissingResult, destination: str, tell: Callable[..., None]) -> bool:
    with terminal.progress() as show:
        done = copy_over(result, destination, progress=functools.partial(show, "Copying"))
    for source, copy in done.copied:
        if os.path.basename(source) != os.path.basename(copy):
            tell(f"Another file has the name of {source}, so its copy is {copy}.")
    if done.refused:
        lines = (f"  {refusal.path}: {localised(refusal.reason)}" for refusal in done.refused)
        terminal.warn(f"Not copied ({len(done.refused):,}):", *lines)
    tell(f"Copied {counted(len(done.copied), 'file')} to {destination}.")
    return not done.refused


def _pair_lines(pair: FolderPair, marked: Mapping[str, FolderPair]) -> Iterator[str]:
    action = "delete" if pair.path in marked else "keep"
    amount = f"{counted(pair.files, 'file')}, {size_text(pair.size)}"
    share = percent(pair.similarity, bool(pair.only_here))
    yield f"{action:<8}{pair.relation:<12}{share:>5}  {pair.path}  ({amount})"
    yield f"{'':27}compared to {pair.compared_to}"
    yield f"{'':27}{localised(*pair.remarks, separator='; ')}"
    yield ""


def _folder_totals(files: int, pairs: int, marked: Mapping[str, FolderPair]) -> Iterator[str]:
    found = counted(pairs, "folder") if pairs else "no folder"
    yield f"Looked at {counted(files, 'file')}, and found {found} with the files of another."
    if pairs:
        size = size_text(sum(pair.size for pair in marked.values()))
        marks = f"{counted(len(marked), 'folder')} ({size})" if marked else "nothing"
        yield f"Marked `delete`: {marks}. Nothing has been moved."


def _missing_lines(result: MissingResult, verbose: bool) -> Iterator[str]:
    shown = result.rows if verbose else result.rows[:LINES_SHOWN]
    for row in shown:
        other = f"; compared to {row.compared_to}" if row.compared_to else ""
        yield f"{row.status:<15}{row.path}  ({localised(*row.remarks)}{other})"
    yield from _more(len(result.rows) - len(shown)) or [""] * bool(shown)


def _more(count: int) -> list[str]:
    return [f"And {count:,} more, which --verbose lists.", ""] if count else []
