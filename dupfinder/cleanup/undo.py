"""Bringing back what a clean-up removed, also after a restart or a crash.

`store.journal.history()` lists the clean-ups, and `store.journal.entries(id)` the files of one.
"""

import os
import threading
from dataclasses import dataclass

from dupfinder.cleanup import journal, trash
from dupfinder.cleanup.carry_out import OnProgress
from dupfinder.cleanup.checks import Unsafe, holds, verified
from dupfinder.cleanup.journal import Cleanup, Entry, Journal, State
from dupfinder.cleanup.moving import discard_part, move_file
from dupfinder.model.errors import Cancelled, reason_of
from dupfinder.review.change import Refusal


@dataclass(frozen=True, slots=True)
class Restoration:
    restored: tuple[str, ...] = ()  # back in their places, those that already were included
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False
    cleanup: int | None = None  # None where there was nothing to undo


def undo(
    cleanup: int | None = None,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> Restoration:
    """Restore this clean-up, or the latest with files still away. Blocks; any thread may call it.

    A file whose name has been taken is refused, and can be tried again. Cancelling returns what
    was done. Raises `DupfinderError` if the journal is unusable or has no such clean-up.
    """
    try:
        with journal.writing(cancel) as book:
            chosen = _choose(cleanup)
            return _restore_all(chosen, book, progress, cancel) if chosen else Restoration()
    except Cancelled:
        return Restoration(cancelled=True)


def _choose(number: int | None) -> Cleanup | None:
    if number is not None:
        return journal.cleanup_numbered(number)
    return next((cleanup for cleanup in journal.history() if cleanup.restorable), None)


def _restore_all(
    cleanup: Cleanup, book: Journal, progress: OnProgress | None, cancel: threading.Event | None
) -> Restoration:
    away = [entry for entry in journal.entries(cleanup.id) if entry.state is not State.RESTORED]
    restored, refused = [], []
    for done, entry in enumerate(away, 1):
        if cancel and cancel.is_set():
            break
        try:
            _restore(entry, cleanup.folder, book)
            restored.append(entry.path)
        except Unsafe as error:
            refused.append(Refusal(entry.path, str(error)))
        if progress:
            progress(done, len(away))
    cancelled = len(restored) + len(refused) < len(away)
    return Restoration(tuple(restored), tuple(refused), cancelled, cleanup.id)


def _restore(entry: Entry, folder: str | None, book: Journal) -> None:
    location = entry.location
    if not holds(entry.path, entry.digest):
        location = location or trash.find_in_trash(entry.path, entry.size, entry.digest) or ""
        try:
            verified(location, entry.digest)  # an emptied trash gives its names to other files
        except Unsafe as error:
            in_place = os.path.lexists(entry.path) and not os.path.lexists(location)
            if in_place and entry.state is State.MOVING:  # it never left, and was edited since
                book.withdraw(entry.id)
                return
            book.settle(entry.id, State.MISSING, location)
            raise Unsafe(_why_missing(location, folder, error)) from error
        _move_back(location, entry)
    if location:
        discard_part(location)
        if not folder:
            trash.drop_entry(location)
    book.settle(entry.id, State.RESTORED, location)


def _move_back(location: str, entry: Entry) -> None:
    try:
        os.makedirs(os.path.dirname(entry.path), exist_ok=True)
        move_file(location, entry.path, entry.digest)
    except OSError as error:
        reason = "another file has taken its name" if os.path.lexists(entry.path) else ""
        raise Unsafe(f"{reason or str(reason_of(error))}; it is still at {location}") from error


def _why_missing(location: str, folder: str | None, error: Unsafe) -> str:
    if os.path.lexists(location):
        return f"{location} cannot be recognised as the file that was moved: {error}"
    return f"it is no longer in {folder or 'the trash'}"
