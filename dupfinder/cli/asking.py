"""`dupfinder compare`, `find` and `watch`: questions about single files."""

import contextlib
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace

from dupfinder.cli import listing, summary, terminal
from dupfinder.cli.values import options_of
from dupfinder.model import Explanation, File, Group, Kind, Progress, Skipped
from dupfinder.model.options import Options
from dupfinder.model.remarks import STAGE_NAMES
from dupfinder.store.cache_file import cache_info
from dupfinder.wording.differences import Difference
from dupfinder.wording.display import clock_text, format_name, percent, size_text
from dupfinder.wording.problems import shortage_behind
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import later, tr, trn


def compare(call: Namespace) -> int:
    from dupfinder.queries.compare import explain

    options = options_of(call)
    found = explain(call.first, call.second, options)
    if call.in_full and Difference.SPOT_CHECKED in found.differences:
        found = _in_full(found, options)
    terminal.say(*listing.aligned([*_facts(found)], 13))
    return terminal.DONE


def _in_full(found: Explanation, options: Options) -> Explanation:
    from dupfinder.queries.in_full import compare_in_full

    with terminal.progress() as show:

        def report(share: float) -> None:
            show(tr("Comparing every frame"), round(100 * share), 100)

        full = compare_in_full(found.first.path, found.second.path, options, report).comparison
    if full is None:
        return found
    relation, similarity, differences, _ = full.second
    return replace(found, relation=relation, similarity=similarity, differences=differences)


def find(call: Namespace) -> int:
    from dupfinder.queries import find as lookup

    options = options_of(call)
    skipped: list[Skipped] = []
    with terminal.progress() as show:
        found = lookup.find(
            call.file,
            call.folders,
            options,
            lambda step: show(tr(STAGE_NAMES[step.stage]), step.done, step.total),
            skipped=skipped.append,
        )
    for item in skipped:
        _warn_of(item)
    if len(found) > 1:
        terminal.say(*_matches(found))
    elif call.folders:
        terminal.say(tr("No file in these folders is like {path}.", path=found.keeper.path))
    else:
        terminal.say(tr("No file scanned so far is like {path}.", path=found.keeper.path))
        if not cache_info().files:
            terminal.warn(
                tr("No file is remembered yet. Scan first, or name the folders to look in.")
            )
    if found.keeper.file.kind is Kind.OTHER:
        terminal.say(tr("Only exact copies can be found for this type of file."))
    lacking = any(shortage_behind(item.message) for item in skipped)
    return terminal.FAILED if lacking else terminal.DONE


def watch(call: Namespace) -> int:
    from dupfinder.queries import watch as watching

    options, cancel, watched = options_of(call), threading.Event(), threading.Event()

    def progress(step: Progress) -> None:
        if not watched.is_set():
            show(tr(STAGE_NAMES[step.stage]), step.done, step.total)

    def ready() -> None:
        watched.set()
        first_scan.close()
        folders = ", ".join(call.folders)
        terminal.warn(tr("Watching {folders}. Ctrl+C stops; nothing is moved.", folders=folders))

    def found(group: Group) -> None:
        first, *rest = _matches(group)
        terminal.say(f"{time.strftime('%H:%M:%S')}  {first}", *rest)
        if not terminal.flush():
            cancel.set()

    with contextlib.ExitStack() as first_scan:
        show = first_scan.enter_context(terminal.progress())
        watching.watch(call.folders, options, found, cancel, progress, ready, _warn_of)
    return terminal.DONE


def _warn_of(item: Skipped) -> None:
    terminal.warn(tr("Skipped {path}: {cause}", path=item.path, cause=localised(item.message)))


def _matches(group: Group) -> list[str]:
    heading = trn(
        "{path} is like {n} file:",
        "{path} is like {n} files:",
        len(group) - 1,
        path=group.keeper.path,
    )
    return [heading, *summary.row_lines(group)]


def _facts(found: Explanation) -> Iterator[tuple[str, str]]:
    yield "A", _described(found.first)
    yield "B", _described(found.second)
    if found.similarity is None:
        yield tr("Relation"), tr("not identical")
        yield tr("Note"), localised(*found.differences)
        return
    if found.relation:
        yield tr("Relation"), tr("{relation} (B, compared to A)", relation=found.relation)
    else:
        yield tr("Relation"), tr("unrelated")
    if found.differences:
        yield tr("Note"), localised(*found.differences)
    yield tr("Similarity"), tr("{share}, measured on the content", share=percent(found.similarity))
    yield from _method(found)


def _method(found: Explanation) -> Iterator[tuple[str, str]]:
    """Yield how the pair was found."""
    if found.jaccard is not None:
        yield "Jaccard", tr("{index:.3f}, exact, of the two sets of features", index=found.jaccard)
    if found.estimate is not None:
        text = later("estimate {estimate:.3f}, with a standard error of {error:.3f}")
        yield "MinHash", tr(text, estimate=found.estimate, error=found.standard_error or 0)
    if found.slots:
        yield tr("Slots"), tr("{some} of {all} agree", some=sum(found.slots), all=len(found.slots))
    if found.bands:
        agreeing = trn(
            "{some} of {all} agree, with {n} row in each",
            "{some} of {all} agree, with {n} rows in each",
            found.rows,
            some=found.bands_agreeing,
            all=found.bands,
        )
        yield tr("Bands"), agreeing


def _described(file: File) -> str:
    traits = file.traits
    facts = (
        format_name(traits.format),
        f"{traits.width} x {traits.height}" if traits.width else "",
        clock_text(traits.seconds) if traits.seconds else "",
        trn("{n} word", "{n} words", traits.words) if traits.words else "",
        size_text(file.size),
    )
    return f"{file.path}  ({', '.join(filter(None, facts))})"
