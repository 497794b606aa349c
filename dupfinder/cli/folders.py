"""`dupfinder folders` and `missing`."""

import functools
import os
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping

from dupfinder.cleanup.copy_over import check_destination, copy_over
from dupfinder.cli import listing, reporting, summary, terminal, values
from dupfinder.model.errors import DupfinderError
from dupfinder.model.folders import FolderPair, MissingResult
from dupfinder.model.remarks import missing_summary
from dupfinder.queries.folders import survey
from dupfinder.queries.missing import find_missing
from dupfinder.reports.writing import write_folder_report, write_missing_report
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.wording.display import percent, size_text
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import later, tr, trn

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
    faults = [item for item in result.scan.skipped if not item.by_default]
    skipped = summary.skipped_lines(faults, call.verbose)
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
    tell(*summary.skipped_lines(result.skipped, call.verbose))
    tell(localised(*missing_summary(result), separator=" "))
    terminal.warn(*map(localised, result.notices), *failures)
    copied = not call.copy_to or _copy(result, call.copy_to, tell, call.verbose)
    return terminal.DONE if copied and result.complete and not failures else terminal.FAILED


def _copy(
    result: MissingResult, destination: str, tell: Callable[..., None], verbose: bool
) -> bool:
    with terminal.progress() as show:
        done = copy_over(result, destination, progress=functools.partial(show, tr("Copying")))
    for source, copy in done.copied:
        if os.path.basename(source) != os.path.basename(copy):
            text = later("Another file has the name of {source}, so its copy is {copy}.")
            tell(tr(text, source=source, copy=copy))
    if refused := [(refusal.path, [refusal.reason]) for refusal in done.refused]:
        terminal.warn(listing.heading(tr("Not copied"), len(refused)))
        terminal.warn(*listing.explained(refused, verbose))
    files = listing.files_text(len(done.copied))
    tell(tr("Copied {files} to {folder}.", files=files, folder=destination))
    return not done.refused


def _pair_lines(pair: FolderPair, marked: Mapping[str, FolderPair]) -> Iterator[str]:
    action = "delete" if pair.path in marked else "keep"
    amount = f"{listing.files_text(pair.files)}, {size_text(pair.size)}"
    share = percent(pair.similarity, bool(pair.only_here))
    yield f"{action:<8}{pair.relation:<12}{share:>5}  {pair.path}  ({amount})"
    yield " " * 27 + tr("compared to {name}", name=pair.compared_to)
    yield f"{'':27}{localised(*pair.remarks, separator='; ')}"
    yield ""


def _folder_totals(files: int, pairs: int, marked: Mapping[str, FolderPair]) -> Iterator[str]:
    looked_at = listing.files_text(files)
    if not pairs:
        yield tr(
            "Looked at {files}, and found no folder with the files of another.", files=looked_at
        )
        return
    yield trn(
        "Looked at {files}, and found {n} folder with the files of another.",
        "Looked at {files}, and found {n} folders with the files of another.",
        pairs,
        files=looked_at,
    )
    size = size_text(sum(pair.size for pair in marked.values()))
    marks = f"{trn('{n} folder', '{n} folders', len(marked))} ({size})" if marked else tr("nothing")
    yield tr("Marked `delete`: {marks}. Nothing has been moved.", marks=marks)


def _missing_lines(result: MissingResult, verbose: bool) -> Iterator[str]:
    shown = result.rows if verbose else result.rows[:LINES_SHOWN]
    for row in shown:
        other = "; " + tr("compared to {name}", name=row.compared_to) if row.compared_to else ""
        yield f"{row.status:<15}{row.path}  ({localised(*row.remarks)}{other})"
    if len(shown) < len(result.rows):
        yield from _more(len(result.rows) - len(shown))
    elif shown:
        yield ""


def _more(count: int) -> list[str]:
    return [listing.more_line(count), ""] if count else []
