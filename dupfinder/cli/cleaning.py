"""`dupfinder apply`, `undo` and `history`."""

import contextlib
import functools
import os
import signal
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterator, Sequence

from dupfinder.cleanup.carry_out import OnCount, Outcome, carry_out, rehearse
from dupfinder.cleanup.emptied import remove_emptied
from dupfinder.cleanup.from_report import plan_from_report
from dupfinder.cleanup.plan import Plan
from dupfinder.cleanup.trash_room import shortfalls
from dupfinder.cleanup.undo import undo as restore
from dupfinder.cli import terminal, values
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.reports.reading import ReportLine, read_report
from dupfinder.review.change import Refusal
from dupfinder.store import journal
from dupfinder.wording.display import counted, size_text
from dupfinder.wording.losses import Loss
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import localised


def apply(call: Namespace) -> int:
    if call.report == "-" and not (call.yes or call.dry_run):
        raise values.WrongCall("a report on standard input needs --yes or --dry-run")
    if call.move_to and os.path.exists(call.move_to):
        values.folder(call.move_to)
    plan, refused = plan_from_report(_read(call.report))
    place = os.path.abspath(call.move_to) if call.move_to else "the trash"
    plan, without_room = (plan, []) if call.move_to else _fit_to_trash(plan)
    if call.dry_run:
        return _dry_run(plan, refused, place, call.move_to) or _status(without_room, False)
    _show(plan)
    _list_refusals("Refused", refused)
    refused += without_room
    if not plan:
        terminal.say("Nothing was moved." if refused else "No row is marked `delete`.")
        return _status(refused, False)
    if not call.yes and not terminal.ask(f"Move {_amount(plan.count, plan.size)} to {place}?"):
        terminal.say("Nothing was moved.")
        return terminal.FAILED
    with _interruptible("Moving") as (progress, cancel):
        outcome = carry_out(plan, call.move_to, progress, cancel)
    _report(outcome, place, len(refused))
    stayed = _offer_to_remove(outcome, call) if outcome.emptied else ()
    return _status([*refused, *outcome.refused, *stayed], outcome.cancelled)


def undo(call: Namespace) -> int:
    with _interruptible("Restoring") as (progress, cancel):
        done = restore(call.number, progress, cancel)
    terminal.say(*(f"restored  {path}" for path in done.restored))
    _list_refusals("Not restored", done.refused)
    if done.cleanup is not None:
        terminal.say(f"Restored {counted(done.count, 'file')} of clean-up {done.cleanup}.")
    elif not done.cancelled:
        terminal.say("There is nothing to undo.")
    if done.refused or (done.cancelled and done.cleanup):
        terminal.warn(
            "`dupfinder undo` tries the rest again. `dupfinder undo NUMBER` takes another clean-up."
        )
    return _status(done.refused, done.cancelled)


def history(call: Namespace) -> int:
    if call.number is not None:
        for entry in journal.entries(journal.cleanup_numbered(call.number).id):
            away = entry.location and entry.state is not journal.MoveState.RESTORED
            terminal.say(
                f"{entry.state:<10}{entry.path}{f'  ->  {entry.location}' if away else ''}"
            )
        return terminal.DONE
    cleanups = journal.history()
    terminal.say(*map(_history_line, cleanups) if cleanups else ["There has been no clean-up."])
    return terminal.DONE


def _history_line(cleanup: journal.Cleanup) -> str:
    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(cleanup.started))
    counts = {"can be restored": cleanup.restorable, "missing": cleanup.missing}
    state = ", ".join(f"{count:,} {text}" for text, count in counts.items() if count) or "undone"
    what = f"{_amount(cleanup.count, cleanup.size)} to {cleanup.folder or 'the trash'}"
    return f"{cleanup.id:>4}  {when}  {what}: {state}"


def _read(report: str) -> list[ReportLine]:
    if report == "-":
        return read_report(sys.stdin.buffer.read() if sys.stdin else b"", "standard input")
    try:
        with open(values.file(report), "rb") as file:
            return read_report(file.read(), report)
    except OSError as error:
        raise DupfinderError(f"{report} cannot be read: {reason_of(error)}") from error


def _fit_to_trash(plan: Plan) -> tuple[Plan, list[Refusal]]:
    """Say for which drives the trash has no room. Return the plan without those, and them."""
    refused = []
    for paths, reason in shortfalls(plan.paths):
        terminal.warn(f"{counted(len(paths), 'file')} cannot go to the trash: {localised(reason)}.")
        refused += [Refusal(path, reason, trash_failed=True) for path in paths]
    if not refused:
        return plan, []
    terminal.warn("--move-to FOLDER moves the files to a folder instead.")
    return plan.only(set(plan.paths) - {r.path for r in refused}), refused


def _dry_run(plan: Plan, refused: list[Refusal], place: str, folder: str | None) -> int:
    with terminal.progress() as show:
        outcome = rehearse(plan, functools.partial(show, "Checking"), folder=folder)
    passed, refused = plan.only(outcome.paths), [*refused, *outcome.refused]
    _show(passed)
    _list_refusals("Would be refused", refused)
    terminal.say(f"Would move {_amount(passed.count, passed.size)} to {place}. Nothing was moved.")
    return _status(refused, False)


def _offer_to_remove(outcome: Outcome, call: Namespace) -> Sequence[Refusal]:
    """Return the emptied folders that were to be removed, and could not be."""
    emptied = counted(len(outcome.emptied), "folder")
    if not call.remove_emptied:
        if call.yes or outcome.cancelled:
            terminal.say(f"This left {emptied} empty; --remove-emptied would have removed them.")
            return ()
        terminal.say(f"This left {emptied} empty:", *(f"  {path}" for path in outcome.emptied))
        if not terminal.ask("Remove them too?", unanswered=False):
            return ()
    removed, refused = remove_emptied(outcome)
    _list_refusals("Not removed", refused)
    terminal.say(f"Removed {counted(len(removed), 'empty folder')}.")
    return refused


def _show(plan: Plan) -> None:
    if plan.folders:
        terminal.say(f"Whole folders and archives that are copies ({len(plan.folders):,}):")
        for pair in plan.folders:
            terminal.say(f"  {pair.path} ({_amount(pair.files, pair.size)}), in {pair.compared_to}")
            if pair.needed:
                terminal.say(f"    but {localised(Loss.NEEDED.of(need=pair.needed))}")
        terminal.say("")
    if copies := [move for move in plan.moves if not move.losses]:
        terminal.say(f"Copies, of which one as good stays ({len(copies):,}):")
        terminal.say(*(f"  {move.file.path}" for move in copies), "")
    if losses := plan.losses:
        terminal.say(f"Files that hold something of their own, which is lost ({len(losses):,}):")
        terminal.say(
            *(f"  {move.file.path}: {localised(*move.losses, separator='; ')}" for move in losses),
            "",
        )


def _report(outcome: Outcome, place: str, refused_earlier: int) -> None:
    _list_refusals("Refused", outcome.refused)
    if any(refusal.trash_failed for refusal in outcome.refused):
        terminal.warn("Where the trash fails, --move-to FOLDER moves the files to a folder.")
    refused = refused_earlier + len(outcome.refused)
    rest = f", and refused {refused:,}" if refused else ""
    terminal.say(f"Moved {_amount(outcome.count, outcome.size)} to {place}{rest}.")
    if outcome.paths:
        terminal.say("`dupfinder undo` brings back what was moved.")


def _list_refusals(title: str, refused: Sequence[Refusal]) -> None:
    if refused:
        lines = (f"  {refusal.path}: {localised(refusal.reason)}" for refusal in refused)
        terminal.warn(f"{title} ({len(refused):,}):", *lines)
    if any(refusal.reason is Refused.PROTECTED for refusal in refused):
        terminal.warn("`dupfinder protected` lists the protected folders.")
    if any(refusal.reason is Refused.KEPT for refusal in refused):
        terminal.warn("`dupfinder kept` lists the files that were kept in the window.")


def _amount(count: int, size: int) -> str:
    return f"{counted(count, 'file')} ({size_text(size)})"


def _status(refused: Sequence[Refusal], cancelled: bool) -> int:
    if cancelled:
        terminal.warn("Interrupted.")
        return terminal.INTERRUPTED
    return terminal.FAILED if refused else terminal.DONE


@contextlib.contextmanager
def _interruptible(label: str) -> Iterator[tuple[OnCount, threading.Event]]:
    """Ctrl+C lets the file under way finish, so that what was done can be told. A second one
    stops at once, which the journal makes safe.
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
