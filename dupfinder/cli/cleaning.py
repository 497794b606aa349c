"""`dupfinder apply` and `undo`."""

import contextlib
import functools
import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence

from dupfinder.cleanup.carry_out import OnCount, Outcome, carry_out, rehearse
from dupfinder.cleanup.emptied import remove_emptied
from dupfinder.cleanup.from_report import plan_from_report
from dupfinder.cleanup.plan import Plan
from dupfinder.cleanup.trash_room import shortfalls
from dupfinder.cleanup.undo import Restoration
from dupfinder.cleanup.undo import undo as restore
from dupfinder.cli import listing, terminal, values
from dupfinder.cli.history import entry_line
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.reports.reading import ReportLine, read_report
from dupfinder.review.change import Refusal
from dupfinder.store import journal
from dupfinder.wording.display import size_text
from dupfinder.wording.failures import Failure
from dupfinder.wording.losses import Loss
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import later, tr, trn


def apply(call: Namespace) -> int:
    if call.report == "-" and not (call.yes or call.dry_run):
        raise values.WrongCall(tr("a report on standard input needs --yes or --dry-run"))
    if call.move_to and os.path.exists(call.move_to):
        values.folder(call.move_to)
    plan, refused = plan_from_report(_read(call.report))
    place = os.path.abspath(call.move_to) if call.move_to else tr("the trash")
    plan, without_room = (plan, []) if call.move_to else _fit_to_trash(plan)
    if call.dry_run:
        return _dry_run(plan, refused, place, call) or _status(without_room, False)
    _show(plan, call.verbose)
    _list_refusals(tr("Refused"), refused, call.verbose)
    refused += without_room
    if not plan:
        terminal.say(tr("Nothing was moved.") if refused else tr("No row is marked `delete`."))
        return _status(refused, False)
    amount = listing.amount(plan.count, plan.size)
    if not (call.yes or terminal.ask(tr("Move {amount} to {place}?", amount=amount, place=place))):
        terminal.say(tr("Nothing was moved."))
        return terminal.FAILED
    with _interruptible(tr("Moving")) as (progress, cancel):
        outcome = carry_out(plan, call.move_to, progress, cancel)
    _report(outcome, place, len(refused), call.verbose)
    stayed = _offer_to_remove(outcome, call) if outcome.emptied else ()
    return _status([*refused, *outcome.refused, *stayed], outcome.cancelled)


def undo(call: Namespace) -> int:
    with _interruptible(tr("Restoring")) as (progress, cancel):
        done = restore(call.number, progress, cancel)
    _show_restored(done, call.verbose)
    _list_refusals(tr("Not restored"), done.refused, call.verbose)
    if done.cleanup is not None:
        files = listing.files_text(done.count)
        terminal.say(tr("Restored {files} of clean-up {number}.", files=files, number=done.cleanup))
    elif not done.cancelled:
        terminal.say(tr("There is nothing to undo."))
    if done.refused or (done.cancelled and done.cleanup):
        terminal.warn(
            tr(
                "`dupfinder undo` tries the rest again. "
                "`dupfinder undo NUMBER` takes another clean-up."
            )
        )
    return _status(done.refused, done.cancelled)


def _show_restored(done: Restoration, verbose: bool) -> None:
    if done.cleanup is None:
        return
    paths = set(done.restored)
    back = [entry for entry in journal.entries(done.cleanup) if entry.path in paths]
    if not listing.is_long(len(back), verbose):
        terminal.say(*map(entry_line, back))
        return
    title = later("Restored, by folder (`dupfinder history {number}` lists every file):")
    sizes = {entry.path: entry.size for entry in back if entry.files}
    counts = {entry.path: entry.files for entry in back}
    terminal.say(tr(title, number=done.cleanup), *listing.folder_table(sizes, counts), "")


def _read(report: str) -> list[ReportLine]:
    if report == "-":
        return read_report(sys.stdin.buffer.read() if sys.stdin else b"", tr("standard input"))
    try:
        with open(values.file(report), "rb") as file:
            return read_report(file.read(), report)
    except OSError as error:
        raise DupfinderError(Failure.CANNOT_READ.of(path=report, cause=reason_of(error))) from error


def _fit_to_trash(plan: Plan) -> tuple[Plan, list[Refusal]]:
    """Warn of the drives whose trash has no room. Return the rest of the plan, and the refusals."""
    refused = []
    for paths, reason in shortfalls(plan.paths):
        files, cause = listing.files_text(len(paths)), localised(reason)
        terminal.warn(tr("{files} cannot go to the trash: {cause}.", files=files, cause=cause))
        refused += [Refusal(path, reason, trash_failed=True) for path in paths]
    if not refused:
        return plan, []
    terminal.warn(tr("--move-to FOLDER moves the files to a folder instead."))
    return plan.only(set(plan.paths) - {r.path for r in refused}), refused


def _dry_run(plan: Plan, refused: list[Refusal], place: str, call: Namespace) -> int:
    with terminal.progress() as show:
        outcome = rehearse(plan, functools.partial(show, tr("Checking")), folder=call.move_to)
    passed, refused = plan.only(outcome.paths), [*refused, *outcome.refused]
    _show(passed, call.verbose)
    _list_refusals(tr("Would be refused"), refused, call.verbose)
    amount = listing.amount(passed.count, passed.size)
    terminal.say(
        tr("Would move {amount} to {place}. Nothing was moved.", amount=amount, place=place)
    )
    return _status(refused, False)


def _offer_to_remove(outcome: Outcome, call: Namespace) -> Sequence[Refusal]:
    """Return the emptied folders that were to be removed, and could not be."""
    if not call.remove_emptied:
        emptied = trn("{n} folder", "{n} folders", len(outcome.emptied))
        if call.yes or outcome.cancelled:
            text = later("This left {folders} empty; --remove-emptied would have removed them.")
            terminal.say(tr(text, folders=emptied))
            return ()
        terminal.say(tr("This left {folders} empty:", folders=emptied))
        terminal.say(*listing.first([f"  {path}" for path in outcome.emptied], call.verbose))
        if not terminal.ask(tr("Remove them too?"), unanswered=False):
            return ()
    removed, refused = remove_emptied(outcome)
    _list_refusals(tr("Not removed"), refused, call.verbose)
    terminal.say(trn("Removed {n} empty folder.", "Removed {n} empty folders.", len(removed)))
    return refused


def _show(plan: Plan, verbose: bool) -> None:
    if plan.folders:
        _show_folders(plan, verbose)
    if copies := {move.file.path: move.file.size for move in plan.moves if not move.losses}:
        terminal.say(listing.heading(tr("Copies, of which one as good stays"), len(copies)))
        if listing.is_long(len(copies), verbose):
            terminal.say(*listing.folder_table(copies), tr("--verbose lists every file."), "")
        else:
            terminal.say(*(f"  {path}" for path in copies), "")
    if losses := plan.losses:
        title = tr("Files that hold something of their own, which is lost")
        terminal.say(listing.heading(title, len(losses)))
        if listing.is_long(len(losses), verbose):
            terminal.say(*listing.folder_table({m.file.path: m.file.size for m in losses}), "")
        terminal.say(*listing.explained([(m.file.path, m.losses) for m in losses], verbose), "")


def _show_folders(plan: Plan, verbose: bool) -> None:
    """Print the folders that would move. One whose going loses something is always named."""
    losses, copies = [], []
    for pair in plan.folders:
        amount = f"{listing.files_text(pair.files)}, {size_text(pair.size)}"
        line = "  " + tr(
            "{path} ({amount}), in {other}", path=pair.path, amount=amount, other=pair.compared_to
        )
        if pair.needed:
            loss = localised(Loss.NEEDED.of(need=pair.needed))
            losses += [line, "    " + tr("but {loss}", loss=loss)]
        else:
            copies.append(line)
    title = listing.heading(tr("Whole folders and archives that are copies"), len(plan.folders))
    terminal.say(title, *losses, *listing.first(copies, verbose), "")


def _report(outcome: Outcome, place: str, refused_earlier: int, verbose: bool) -> None:
    _list_refusals(tr("Refused"), outcome.refused, verbose)
    if any(refusal.trash_failed for refusal in outcome.refused):
        terminal.warn(tr("Where the trash fails, --move-to FOLDER moves the files to a folder."))
    if refused := refused_earlier + len(outcome.refused):
        text = later("Moved {amount} to {place}, and refused {count:,}.")
    else:
        text = later("Moved {amount} to {place}.")
    amount = listing.amount(outcome.count, outcome.size)
    terminal.say(tr(text, amount=amount, place=place, count=refused))
    if outcome.paths:
        terminal.say(tr("`dupfinder undo` brings back what was moved."))


def _list_refusals(title: str, refused: Sequence[Refusal], verbose: bool) -> None:
    if refused:
        lines = listing.explained([(each.path, [each.reason]) for each in refused], verbose)
        terminal.warn(listing.heading(title, len(refused)), *lines)
    if any(refusal.reason is Refused.PROTECTED for refusal in refused):
        terminal.warn(tr("`dupfinder protected` lists the protected folders."))
    if any(refusal.reason is Refused.KEPT for refusal in refused):
        terminal.warn(tr("`dupfinder kept` lists the files that were kept in the window."))


def _status(refused: Sequence[Refusal], cancelled: bool) -> int:
    if cancelled:
        terminal.warn(tr("Interrupted."))
        return terminal.INTERRUPTED
    return terminal.FAILED if refused else terminal.DONE


@contextlib.contextmanager
def _interruptible(label: str) -> Iterator[tuple[OnCount, threading.Event]]:
    """Show progress, and turn the first Ctrl+C into a request to stop.

    The file under way then finishes, so that what was done can be told. A second Ctrl+C stops at
    once, which the journal makes safe.
    """
    cancel = threading.Event()

    def stop(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, stop)
    try:
        with terminal.progress() as show:
            yield functools.partial(show, label), cancel
    finally:
        signal.signal(signal.SIGINT, previous)
