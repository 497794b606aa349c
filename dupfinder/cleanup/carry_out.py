"""Carrying out a plan: check, journal, move, and check again, one file at a time."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

from dupfinder.cleanup import journal, trash
from dupfinder.cleanup.checks import CHANGED, Checks, Seen, Unsafe
from dupfinder.cleanup.journal import Journal, State
from dupfinder.cleanup.moving import move_file, names_like
from dupfinder.cleanup.plan import Move, Plan
from dupfinder.model import File
from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.review.change import Refusal

OnProgress = Callable[[int, int], None]  # files done, and in all


@dataclass(frozen=True, slots=True)
class Outcome:
    moved: tuple[File, ...] = ()
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False  # the files that are in neither list were not touched
    cleanup: int | None = None  # what `undo` takes; None where nothing moved

    @property
    def size(self) -> int:
        return sum(file.size for file in self.moved)


class _TrashFailed(Unsafe):
    """The file passed every check, and a folder may take it."""


def carry_out(
    plan: Plan,
    folder: str | None = None,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> Outcome:
    """Move the files to the trash, or into `folder`. Blocks; any thread may call it.

    A file that fails a check is refused, and the rest go on. Cancelling returns what was done.
    Raises `DupfinderError`, before anything has moved, if the journal or folder is unusable.
    """
    if not plan.moves:
        return Outcome()
    try:
        with journal.writing(cancel) as book:
            mover = _Mover(plan, folder and _prepared(folder), book)
            outcome = _each(plan, mover.move, progress, cancel)
    except Cancelled:
        return Outcome(cancelled=True)
    return replace(outcome, cleanup=mover.cleanup if outcome.moved else None)


def rehearse(
    plan: Plan, progress: OnProgress | None = None, cancel: threading.Event | None = None
) -> Outcome:
    """The same checks, and nothing moves: `moved` holds the files that would."""
    return _each(plan, Checks(plan).passed, progress, cancel)


def _each(
    plan: Plan,
    step: Callable[[Move], object],
    progress: OnProgress | None,
    cancel: threading.Event | None,
) -> Outcome:
    moved: list[File] = []
    refused: list[Refusal] = []
    for done, move in enumerate(plan.moves, 1):
        if cancel and cancel.is_set():
            return Outcome(tuple(moved), tuple(refused), cancelled=True)
        try:
            step(move)
            moved.append(move.file)
        except Unsafe as error:
            refused.append(Refusal(move.file.path, str(error), isinstance(error, _TrashFailed)))
        if progress:
            progress(done, plan.count)
    return Outcome(tuple(moved), tuple(refused))


def _prepared(folder: str) -> str:
    try:
        os.makedirs(folder, exist_ok=True)
    except FileExistsError:
        raise DupfinderError(f"{folder}: it is a file, not a folder") from None
    except OSError as error:
        raise DupfinderError(f"{folder} cannot be created: {reason_of(error)}") from error
    return os.path.realpath(folder)


class _Mover:
    def __init__(self, plan: Plan, folder: str | None, book: Journal) -> None:
        self._checks, self._folder, self._book = Checks(plan), folder, book
        self.cleanup = book.begin(folder)
        self._entry = 0  # of the move under way, once it is announced

    def move(self, move: Move) -> None:
        seen, kept = self._checks.passed(move)
        self._entry = 0
        try:
            location = self._send(move, seen)
        except Unsafe:
            self._checks.refused.add(move.file.path)
            if self._entry and os.path.lexists(move.file.path):
                self._book.withdraw(self._entry)
            raise
        self._book.settle(self._entry, State.MOVED, location)
        if not kept.is_unchanged() and self._taken_back(move.file, location):
            raise Unsafe(f"the kept copy {kept.path} went or changed at the same moment")

    def _send(self, move: Move, seen: Seen) -> str:
        def announce(location: str) -> None:
            try:
                self._entry = self._book.announce(self.cleanup, move.file, location)
            except DupfinderError as error:
                raise Unsafe(f"the journal cannot be written: {error}") from error
            # Hashing the kept file and flushing the journal both take time.
            if not seen.is_unchanged():
                raise Unsafe(CHANGED)

        try:
            if not self._folder:
                return trash.move_to_trash(move.file.path, announce)
            target = _free_place(self._folder, move)
            announce(target)
            move_file(move.file.path, target, move.file.digest)
        except OSError as error:
            if not self._folder:
                raise _TrashFailed(f"the trash cannot take it: {reason_of(error)}") from error
            raise Unsafe(f"it cannot be moved to {self._folder}: {reason_of(error)}") from error
        return target

    def _taken_back(self, file: File, location: str) -> bool:
        """Another user's dupfinder shares no lock with ours, and may just have moved the twin."""
        try:
            move_file(location, file.path, file.digest)
        except OSError:
            return False
        if not self._folder:
            trash.drop_entry(location)
        self._book.withdraw(self._entry)
        return True


def _free_place(folder: str, move: Move) -> str:
    parent, name = os.path.split(os.path.join(folder, move.relative))
    os.makedirs(parent, exist_ok=True)
    if os.path.samefile(parent, os.path.dirname(move.file.path)):
        raise OSError("it is there already")
    places = (os.path.join(parent, other) for other in names_like(name))
    return next(place for place in places if not os.path.lexists(place))
