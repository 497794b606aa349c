"""`dupfinder compare`, `find` and `watch`: questions about single files."""

import contextlib
import threading
import time
from argparse import Namespace
from collections.abc import Iterator

from dupfinder.cli import summary, terminal
from dupfinder.cli.values import options_of
from dupfinder.model import Explanation, File, Group, Kind, Progress, Skipped
from dupfinder.store.cache_file import cache_info
from dupfinder.wording.display import clock_text, counted, percent, size_text
from dupfinder.wording.problems import shortage_behind
from dupfinder.wording.terms import localised


def compare(call: Namespace) -> int:
    from dupfinder.queries.compare import explain

    facts = _facts(explain(call.first, call.second, options_of(call)))
    terminal.say(*(f"{name + ':':<13}{value}" for name, value in facts))
    return terminal.DONE


def find(call: Namespace) -> int:
    from dupfinder.queries import find as lookup

    options = options_of(call)
    skipped: list[Skipped] = []
    with terminal.progress() as show:
        found = lookup.find(
            call.file,
            call.folders,
            options,
            lambda step: show(step.stage, step.done, step.total),
            skipped=skipped.append,
        )
    for item in skipped:
        _warn_of(item)
    if len(found) > 1:
        terminal.say(*_matches(found))
    else:
        where = "in these folders" if call.folders else "scanned so far"
        terminal.say(f"No file {where} is like {found.keeper.path}.")
        if not (call.folders or cache_info().files):
            terminal.warn("The index is empty. Scan first, or name the folders to look in.")
    if found.keeper.file.kind is Kind.OTHER:
        terminal.say("Its type is not read, so it was compared by its bytes alone.")
    lacking = any(shortage_behind(item.message) for item in skipped)
    return terminal.FAILED if lacking else terminal.DONE


def watch(call: Namespace) -> int:
    from dupfinder.queries import watch as watching

    options, cancel, watched = options_of(call), threading.Event(), threading.Event()

    def progress(step: Progress) -> None:
        if not watched.is_set():
            show(step.stage, step.done, step.total)

    def ready() -> None:
        watched.set()
        first_scan.close()
        terminal.warn(f"Watching {', '.join(call.folders)}. Ctrl+C stops; nothing is deleted.")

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
    terminal.warn(f"Skipped {item.path}: {localised(item.message)}")


def _matches(group: Group) -> list[str]:
    heading = f"{group.keeper.path} is like {counted(len(group) - 1, 'file')}:"
    return [heading, *summary.row_lines(group)]


def _facts(found: Explanation) -> Iterator[tuple[str, str]]:
    yield "A", _described(found.first)
    yield "B", _described(found.second)
    if found.similarity is None:
        yield "Relation", "not identical"
        yield "Note", localised(*found.differences)
        return
    yield "Relation", f"{found.relation} (B, compared to A)" if found.relation else "unrelated"
    if found.differences:
        yield "Note", localised(*found.differences)
    yield "Similarity", f"{percent(found.similarity)}, measured on the content"
    if found.jaccard is not None:
        yield "Jaccard", f"{found.jaccard:.3f}, exact, of the two sets of features"
    if found.estimate is not None:
        error = f"with a standard error of {found.standard_error or 0:.3f}"
        yield "MinHash", f"estimate {found.estimate:.3f}, {error}"
    if found.slots:
        yield "Slots", f"{sum(found.slots)} of {len(found.slots)} agree"
    if found.bands:
        each = counted(found.rows, "row")
        yield "Bands", f"{found.bands_agreeing} of {found.bands} agree, with {each} in each"


def _described(file: File) -> str:
    traits = file.traits
    facts = (
        traits.format,
        f"{traits.width} x {traits.height}" if traits.width else "",
        clock_text(traits.seconds) if traits.seconds else "",
        counted(traits.words, "word") if traits.words else "",
        size_text(file.size),
    )
    return f"{file.path}  ({', '.join(filter(None, facts))})"
