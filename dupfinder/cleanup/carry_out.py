"""Carrying out a plan: check, journal, move and check again, and at the end check once more."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dupfinder.cleanup.checks import Checks
from dupfinder.cleanup.emptied import emptied_by
from dupfinder.cleanup.folder_checks import FolderChecks
from dupfinder.cleanup.plan import Move, Plan, relative_place
from dupfinder.cleanup.sending import Parcel, Sender, Sent, TrashFailed
from dupfinder.cleanup.sighting import Sighting, Unsafe
from dupfinder.cleanup.trash_room import has_gone
from dupfinder.files.identity import common_folder
from dupfinder.model import File, Kind
from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.model.folders import FolderPair
from dupfinder.review.change import Refusal
from dupfinder.store import journal
from dupfinder.store.journal import Journal, MoveState
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message

OnCount = Callable[[int, int], None]  # files done, and in all
_OnFile = Callable[[], None]  # hears of each file of a folder, and may raise `Cancelled`


@dataclass(frozen=True, slots=True)
class Outcome:
    moved: tuple[File, ...] = ()
    refused: tuple[Refusal, ...] = ()
    cancelled: bool = False  # what is in none of the lists was not touched
    cleanup: int | None = None  # what `undo` takes; None where nothing is away
    folders: tuple[FolderPair, ...] = ()  # those that moved whole
    emptied: tuple[str, ...] = ()  # the folders that now hold nothing, or only such folders

    @property
    def paths(self) -> list[str]:
        return [pair.path for pair in self.folders] + [file.path for file in self.moved]

    @property
    def count(self) -> int:
        return len(self.moved) + sum(pair.files_on_disk for pair in self.folders)

    @property
    def size(self) -> int:
        return sum(file.size for file in self.moved) + sum(pair.size for pair in self.folders)


class _Done(NamedTuple):
    sent: Sent
    survivors: Sequence[Sighting]
    has_other: Callable[[str], bool]  # whether another kept file can take this one's place


def carry_out(
    plan: Plan,
    folder: str | None = None,
    progress: OnCount | None = None,
    cancel: threading.Event | None = None,
) -> Outcome:
    """Move the folders and files to the trash, or into `folder`. Blocks; any thread may call it.

    What fails a check is refused, and the rest go on. Cancelling returns what was done.
    Raises `DupfinderError`, before anything has moved, if the journal or folder is unusable.
    """
    if not plan:
        return Outcome()
    try:
        with journal.writing(cancel) as book:
            mover = _Mover(plan, folder and make_folder(folder), book)
            outcome = _each(plan, mover.move_folder, mover.move, progress, cancel)
            late = {refusal.path: refusal for refusal in mover.check_again()}
    except Cancelled:
        return Outcome(cancelled=True)
    outcome = replace(
        outcome,
        moved=tuple(file for file in outcome.moved if file.path not in late),
        folders=tuple(pair for pair in outcome.folders if pair.path not in late),
        refused=(*late.values(), *outcome.refused),
    )
    cleanup = mover.cleanup if outcome.paths or mover.has_stranded else None
    return replace(outcome, cleanup=cleanup, emptied=emptied_by(outcome.paths, mover.checks))


def rehearse(
    plan: Plan,
    progress: OnCount | None = None,
    cancel: threading.Event | None = None,
    folder: str | None = None,
) -> Outcome:
    """Make the same checks, and move nothing: `moved` and `folders` hold those that would."""
    checks = Checks(plan)
    return _each(plan, FolderChecks(checks, folder).check, checks.check, progress, cancel)


def make_folder(folder: str) -> str:
    """Return its real path. Raises `DupfinderError`."""
    try:
        os.makedirs(folder, exist_ok=True)
    except FileExistsError:
        raise DupfinderError(Failure.OF_PATH.of(path=folder, cause=Problem.IS_A_FILE)) from None
    except OSError as error:
        failure = Failure.CANNOT_CREATE.of(path=folder, cause=reason_of(error))
        raise DupfinderError(failure) from error
    return real_path(folder)


def _each(
    plan: Plan,
    folder_step: Callable[[FolderPair, _OnFile], object],
    file_step: Callable[[Move], object],
    progress: OnCount | None,
    cancel: threading.Event | None,
) -> Outcome:
    moved: list[File] = []
    folders: list[FolderPair] = []
    refused: list[Refusal] = []
    done, total = 0, plan.count

    def advance(files: int = 1) -> None:
        nonlocal done
        done += files
        if progress and files:
            progress(min(done, total), total)
        if cancel and cancel.is_set() and done < total:
            raise Cancelled

    def refuse(path: str, error: Unsafe) -> None:
        refused.append(Refusal(path, error.message, isinstance(error, TrashFailed)))

    try:
        advance(0)
        for pair in plan.folders:
            end = done + pair.files_on_disk
            try:
                folder_step(pair, advance)
                folders.append(pair)
            except Unsafe as error:
                refuse(pair.path, error)
            advance(end - done)
        for move in plan.moves:
            try:
                file_step(move)
                moved.append(move.file)
            except Unsafe as error:
                refuse(move.file.path, error)
            advance()
    except Cancelled:
        return Outcome(tuple(moved), tuple(refused), True, folders=tuple(folders))
    return Outcome(tuple(moved), tuple(refused), folders=tuple(folders))


class _Mover:
    def __init__(self, plan: Plan, folder: str | None, book: Journal) -> None:
        self.checks, self._roots, self._folder, self._book = Checks(plan), plan.roots, folder, book
        self._folder_checks = FolderChecks(self.checks, folder)
        self.cleanup = book.begin(folder)
        self._sender = Sender(book, self.cleanup, folder, plan.paths)
        self.has_stranded = False  # whether something is away that should have been put back
        self._done: list[_Done] = []

    def move(self, move: Move) -> None:
        def has_other(gone: str) -> bool:
            try:
                self.checks.find_survivor(move, seen, besides=gone)
            except Unsafe:
                return False
            return True

        try:
            seen, survivor = self.checks.check(move)
            self._send(Parcel(move.file, move.relative, seen.is_unchanged), [survivor], has_other)
        except Unsafe:
            self.checks.refused.add(move.file.path)
            raise

    def move_folder(self, pair: FolderPair, after_each: _OnFile) -> None:
        seen, survivors = self._folder_checks.check(pair, after_each)
        item = File(pair.path, pair.size, 0, pair.digest, Kind.OTHER)
        relative = relative_place(pair.path, self._roots)
        parcel = Parcel(item, relative, seen.is_unchanged, pair.files_on_disk)
        self._send(parcel, survivors, has_other=lambda _: False)

    def check_again(self) -> Iterator[Refusal]:
        """Tell of each item that is not where it went, and put back each whose kept copy has gone.

        A slow drive may show either late.
        """
        for done in self._done:
            if reason := self._report_if_vanished(done) or self._take_back_if_alone(done):
                yield Refusal(done.sent.item.path, reason)

    def _send(
        self, parcel: Parcel, survivors: Sequence[Sighting], has_other: Callable[[str], bool]
    ) -> None:
        done = _Done(self._sender.send(parcel), survivors, has_other)
        if reason := self._take_back_if_alone(done):
            raise Unsafe(reason)
        self._done.append(done)

    def _report_if_vanished(self, done: _Done) -> Message | None:
        _, entry, location = done.sent
        if not has_gone(location):
            return None
        self._book.settle(entry, MoveState.MISSING, location)
        paths = [survivor.path for survivor in done.survivors]
        kept = common_folder(paths) or paths[0]
        if self._folder:
            return Refused.VANISHED_FROM.of(location=location, path=kept)
        return Refused.VANISHED.of(path=kept)

    def _take_back_if_alone(self, done: _Done) -> Message | None:
        """Put the item back if a kept copy is lacking, and return the reason.

        The kept copy may have been this very file, seen through another mount. Such a view can
        still be read after the move, and only its change time tells, so a changed copy never
        counts. Or another user's dupfinder, which shares no lock with ours, may have moved it.
        """
        gone = next((each.path for each in done.survivors if not each.is_unchanged()), None)
        if gone is None or done.has_other(gone):
            return None
        try:
            self._sender.take_back(done.sent)
        except OSError as error:
            self.has_stranded = True
            cause, location = reason_of(error), done.sent.location
            return Refused.SURVIVOR_WENT_FOR_GOOD.of(path=gone, cause=cause, location=location)
        return Refused.SURVIVOR_WENT.of(path=gone)
