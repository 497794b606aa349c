"""Bringing back what a clean-up removed, also after a restart or a crash.

`store.journal.history()` lists the clean-ups, and `store.journal.entries(id)` the files of one.
"""

import contextlib
import os
import threading
from collections.abc import Container
from dataclasses import dataclass

from dupfinder.cleanup import trash
from dupfinder.cleanup.carry_out import OnCount
from dupfinder.cleanup.moving import discard_part
from dupfinder.cleanup.sighting import Unsafe
from dupfinder.cleanup.tree_moving import discard_remains, holds_item, move_item, verify_item
from dupfinder.files.identity import ancestors, is_or_lies_in
from dupfinder.files.mounts import Mounts
from dupfinder.model.errors import Cancelled, reason_of
from dupfinder.review.change import Refusal
from dupfinder.store import journal
from dupfinder.store.journal import REMOVED_PREFIX, Cleanup, Journal, Moved, MoveState
from dupfinder.wording.refusals import NotRestored
from dupfinder.wording.terms import Message

_WHERE_DRIVES_APPEAR = ("/media", "/mnt", "/run/media", "/Volumes")


@dataclass(frozen=True, slots=True)
class Restoration:
    restored: tuple[str, ...] = ()  # back in their places, those that already were included
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False
    cleanup: int | None = None  # None where there was nothing to undo
    count: int = 0  # of the files that are back, those in whole folders included


def undo(
    cleanup: int | None = None,
    progress: OnCount | None = None,
    cancel: threading.Event | None = None,
    only: Container[str] | None = None,
) -> Restoration:
    """Restore this clean-up, or the one that is due: all of it, or the paths in `only`.

    Blocks; any thread may call it. A file whose name has been taken is refused, and can be tried
    again. Cancelling returns what was done. Raises `DupfinderError` if the journal is unusable or
    has no such clean-up.
    """
    try:
        with journal.writing(cancel) as book:
            chosen = _due() if cleanup is None else journal.cleanup_numbered(cleanup)
            return _restore_all(chosen, book, progress, cancel, only) if chosen else Restoration()
    except Cancelled:
        return Restoration(cancelled=True)


def _due() -> Cleanup | None:
    """Return the latest clean-up with files away, or one whose undo has failed since."""
    waiting = [c for c in journal.history() if c.restorable or (c.missing and c.undo_failed)]
    failed = max(waiting, key=lambda cleanup: cleanup.undo_failed or 0, default=None)
    if failed and (failed.undo_failed or 0) > waiting[0].started:
        return failed
    return waiting[0] if waiting else None


def _restore_all(
    cleanup: Cleanup,
    book: Journal,
    progress: OnCount | None,
    cancel: threading.Event | None,
    only: Container[str] | None,
) -> Restoration:
    away = [entry for entry in journal.entries(cleanup.id) if entry.state is not MoveState.RESTORED]
    away = [entry for entry in away if only is None or entry.path in only]
    restored, refused, mounts = [], [], Mounts()
    for done, entry in enumerate(away, 1):
        if cancel and cancel.is_set():
            break
        try:
            if drive := _absent_drive(entry, mounts):
                raise Unsafe(NotRestored.DRIVE_ABSENT.of(drive=drive))
            _restore(entry, cleanup.folder, book)
            restored.append(entry)
        except Unsafe as error:
            refused.append(Refusal(entry.path, error.message))
        if progress:
            progress(done, len(away))
    if len(restored) < len(away):
        book.note_failed_undo(cleanup.id)
    cancelled = len(restored) + len(refused) < len(away)
    paths, count = tuple(e.path for e in restored if e.files), sum(e.files for e in restored)
    return Restoration(paths, tuple(refused), cancelled, cleanup.id, count)


def _absent_drive(entry: Moved, mounts: Mounts) -> str | None:
    """Return the file's drive if it is not mounted: the file would land under the mount point."""
    if entry.drive:
        mounted = mounts.is_mount_point(entry.drive) and os.path.isdir(entry.drive)
        return None if mounted else entry.drive
    # Format 1 recorded no drive. What an absent one leaves is an empty folder, or no folder.
    above = list(ancestors(os.path.dirname(entry.path)))
    place = next((n for n, folder in enumerate(above) if os.path.isdir(folder)), None)
    if place is None:
        return above[-1]
    nearest = above[place]
    if mounts.is_mount_point(nearest) and nearest not in _WHERE_DRIVES_APPEAR:
        return None
    usual = [top for top in _WHERE_DRIVES_APPEAR if is_or_lies_in(nearest, top)]
    if usual and mounts.mount_point_of(nearest) == mounts.mount_point_of(usual[0]):
        return nearest if _is_empty(nearest) else above[place - 1] if place else None
    return nearest if place and _is_empty(nearest) else None


def _is_empty(folder: str) -> bool:
    try:
        return not os.listdir(folder)
    except OSError:
        return False


def _restore(entry: Moved, folder: str | None, book: Journal) -> None:
    location = entry.location
    if entry.digest.startswith(REMOVED_PREFIX):
        _make_again(entry)
    elif not (holds_item(entry.path, entry.digest) or _is_litter_made_again(entry)):
        location = location or _find_in_trash(entry) or ""
        try:
            verify_item(location, entry.digest)  # an emptied trash gives its names to other files
        except Unsafe as error:
            in_place = os.path.lexists(entry.path) and not os.path.lexists(location)
            if in_place and entry.state is MoveState.MOVING:  # it never left, and was edited since
                book.withdraw(entry.id)
                return
            if not folder and trash.is_closed(entry.path, location):
                home = os.path.dirname(entry.path)
                raise Unsafe(NotRestored.TRASH_CLOSED.of(folder=home)) from error
            book.settle(entry.id, MoveState.MISSING, location)
            raise Unsafe(_why_missing(location, folder, error)) from error
        _move_back(location, entry)
    if location:
        if entry.is_folder:
            discard_remains(location, entry.path)
            discard_remains(entry.path, entry.path)
        else:
            discard_part(location)
        if not folder:
            trash.drop_entry(location)
    book.settle(entry.id, MoveState.RESTORED, location)


def _find_in_trash(entry: Moved) -> str | None:
    if not entry.is_folder:
        return trash.find_in_trash(entry.path, entry.size, entry.digest)
    return trash.search(entry.path, lambda item: holds_item(item, entry.digest))


def _is_litter_made_again(entry: Moved) -> bool:
    return not entry.files and os.path.lexists(entry.path)


def _make_again(entry: Moved) -> None:
    """Bring back a folder that was removed when it was empty."""
    try:
        os.makedirs(entry.path, exist_ok=True)
    except OSError as error:
        taken = os.path.lexists(entry.path)
        raise Unsafe(NotRestored.NAME_TAKEN if taken else reason_of(error)) from error
    with contextlib.suppress(OSError):  # a FAT drive has no permissions to set
        os.chmod(entry.path, int(entry.digest.removeprefix(REMOVED_PREFIX), 8))


def _move_back(location: str, entry: Moved) -> None:
    try:
        os.makedirs(os.path.dirname(entry.path), exist_ok=True)
        move_item(location, entry.path, entry.digest)
    except OSError as error:
        cause = NotRestored.NAME_TAKEN if os.path.lexists(entry.path) else reason_of(error)
        raise Unsafe(NotRestored.STILL_AT.of(cause=cause, location=location)) from error


def _why_missing(location: str, folder: str | None, error: Unsafe) -> Message:
    if os.path.lexists(location):
        return NotRestored.STRANGER.of(location=location, cause=error.message)
    return NotRestored.NOT_IN_FOLDER.of(folder=folder) if folder else NotRestored.NOT_IN_TRASH
