"""Carrying out a plan: check, journal, move and check again, and at the end check once more."""

import functools
import os
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from dupfinder.cleanup import trash
from dupfinder.cleanup.checks import Checks
from dupfinder.cleanup.moving import move_file, names_like
from dupfinder.cleanup.plan import Move, Plan
from dupfinder.cleanup.sighting import Sighting, Unsafe
from dupfinder.cleanup.trash_room import TrashGate, has_gone
from dupfinder.files.identity import Folders
from dupfinder.files.mounts import Mounts
from dupfinder.model import File
from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.review.change import Refusal
from dupfinder.store import journal
from dupfinder.store.journal import Journal, MoveState
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message

OnCount = Callable[[int, int], None]  # files done, and in all


@dataclass(frozen=True, slots=True)
class Outcome:
    moved: tuple[File, ...] = ()
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False  # the files that are in neither list were not touched
    cleanup: int | None = None  # what `undo` takes; None where nothing is away

    @property
    def size(self) -> int:
        return sum(file.size for file in self.moved)


class _TrashFailed(Unsafe):
    """The file passed every check, and a folder may take it."""


class _Done(NamedTuple):
    move: Move
    seen: Sighting
    survivor: Sighting
    entry: int
    location: str


def carry_out(
    plan: Plan,
    folder: str | None = None,
    progress: OnCount | None = None,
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
            mover = _Mover(plan, folder and _make_folder(folder), book)
            outcome = _each(plan, mover.move, progress, cancel)
            late = {refusal.path: refusal for refusal in mover.check_again()}
    except Cancelled:
        return Outcome(cancelled=True)
    moved = tuple(file for file in outcome.moved if file.path not in late)
    cleanup = mover.cleanup if moved or mover.has_stranded else None
    refused = (*late.values(), *outcome.refused)
    return replace(outcome, moved=moved, refused=refused, cleanup=cleanup)


def rehearse(
    plan: Plan, progress: OnCount | None = None, cancel: threading.Event | None = None
) -> Outcome:
    """Make the same checks, and move nothing: `moved` holds the files that would."""
    return _each(plan, Checks(plan).check, progress, cancel)


def _each(
    plan: Plan,
    step: Callable[[Move], object],
    progress: OnCount | None,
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
            refused.append(Refusal(move.file.path, error.message, isinstance(error, _TrashFailed)))
        if progress:
            progress(done, plan.count)
    return Outcome(tuple(moved), tuple(refused))


def _make_folder(folder: str) -> str:
    try:
        os.makedirs(folder, exist_ok=True)
    except FileExistsError:
        raise DupfinderError(Failure.OF_PATH.of(path=folder, cause=Problem.IS_A_FILE)) from None
    except OSError as error:
        failure = Failure.CANNOT_CREATE.of(path=folder, cause=reason_of(error))
        raise DupfinderError(failure) from error
    return real_path(folder)


class _Mover:
    def __init__(self, plan: Plan, folder: str | None, book: Journal) -> None:
        self._checks, self._folder, self._book = Checks(plan), folder, book
        self._drive_of = functools.cache(Mounts().mount_point_of)
        self._gate = TrashGate(() if folder else (move.file.path for move in plan.moves))
        self.cleanup = book.begin(folder)
        self.has_stranded = False  # whether a file is away that should have been put back
        self._entry = 0  # of the move under way, once it is announced
        self._done: list[_Done] = []

    def move(self, move: Move) -> None:
        try:
            seen, survivor = self._checks.check(move)
            done = _Done(move, seen, survivor, *self._send(move, seen))
            self._book.settle(done.entry, MoveState.MOVED, done.location)
            if reason := self._take_back_if_alone(done):
                raise Unsafe(reason)
        except Unsafe:
            self._checks.refused.add(move.file.path)
            raise
        self._done.append(done)

    def check_again(self) -> Iterator[Refusal]:
        """Tell of each file that is not where it went, and put back each whose kept copy has gone.

        A slow drive may show either late.
        """
        for done in self._done:
            if reason := self._report_if_vanished(done) or self._take_back_if_alone(done):
                yield Refusal(done.move.file.path, reason)

    def _report_if_vanished(self, done: _Done) -> Message | None:
        if not has_gone(done.location):
            return None
        self._book.settle(done.entry, MoveState.MISSING, done.location)
        if self._folder:
            return Refused.VANISHED_FROM.of(location=done.location, path=done.survivor.path)
        return Refused.VANISHED.of(path=done.survivor.path)

    def _send(self, move: Move, seen: Sighting) -> tuple[int, str]:
        """Move the file, and return its entry in the journal and its new place."""
        path, self._entry = move.file.path, 0

        def announce(location: str) -> None:
            drive = self._drive_of(os.path.dirname(path))
            try:
                self._entry = self._book.announce(self.cleanup, move.file, location, drive)
            except DupfinderError as error:
                raise Unsafe(Refused.NO_JOURNAL.of(cause=error.message)) from error
            # Hashing the kept file and flushing the journal both take time.
            if not seen.is_unchanged():
                raise Unsafe(Refused.CHANGED)

        try:
            location = self._move_away(move, announce)
        except Unsafe:
            if self._entry and os.path.lexists(path):
                self._book.withdraw(self._entry)
            raise
        return self._entry, location

    def _move_away(self, move: Move, announce: Callable[[str], None]) -> str:
        try:
            if not self._folder:
                return self._move_to_trash(move.file.path, announce)
            target = _make_place(self._folder, move)
            announce(target)
            move_file(move.file.path, target, move.file.digest)
        except OSError as error:
            cause = reason_of(error)
            if not self._folder:
                raise _TrashFailed(Refused.TRASH_FAILED.of(cause=cause)) from error
            raise Unsafe(Refused.MOVE_FAILED.of(folder=self._folder, cause=cause)) from error
        return target

    def _move_to_trash(self, path: str, announce: Callable[[str], None]) -> str:
        drive = self._drive_of(os.path.dirname(path))
        self._gate.admit(path, drive)
        location = trash.move_to_trash(path, announce)
        self._gate.note(location, drive)
        return location

    def _take_back_if_alone(self, done: _Done) -> Message | None:
        """Put the file back if no kept copy is left, and return the reason.

        The kept copy may have been this very file, seen through another mount. Such a view can
        still be read after the move, and only its change time tells, so a changed copy never
        counts. Or another user's dupfinder, which shares no lock with ours, may have moved it.
        """
        if done.survivor.is_unchanged():
            return None
        file, gone = done.move.file, done.survivor.path
        try:
            self._checks.find_survivor(done.move, done.seen, besides=gone)
        except Unsafe:
            pass
        else:
            return None
        try:
            move_file(done.location, file.path, file.digest)
        except OSError as error:
            self.has_stranded = True
            cause = reason_of(error)
            return Refused.SURVIVOR_WENT_FOR_GOOD.of(path=gone, cause=cause, location=done.location)
        if not self._folder:
            trash.drop_entry(done.location)
            self._gate.forget(done.location)
        self._book.withdraw(done.entry)
        return Refused.SURVIVOR_WENT.of(path=gone)


def _make_place(folder: str, move: Move) -> str:
    """Make the folders that the file needs there, and return a name that is free."""
    parent, name = os.path.split(os.path.join(folder, move.relative))
    os.makedirs(parent, exist_ok=True)
    if Folders([parent]).include(os.path.dirname(move.file.path)):
        raise OSError(Refused.ALREADY_THERE)
    places = (os.path.join(parent, other) for other in names_like(name))
    return next(place for place in places if not os.path.lexists(place))
