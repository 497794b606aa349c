"""Sending one checked file or folder away, with the journal written first, and taking it back."""

import functools
import os
from collections.abc import Callable, Iterable
from typing import NamedTuple

from dupfinder.cleanup import trash
from dupfinder.cleanup.moving import names_like
from dupfinder.cleanup.sighting import Unsafe
from dupfinder.cleanup.trash_room import TrashGate
from dupfinder.cleanup.tree_moving import move_item
from dupfinder.files.identity import Folders
from dupfinder.files.mounts import Mounts
from dupfinder.model import File
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.store.journal import Journal, MoveState
from dupfinder.wording.refusals import Refused


class TrashFailed(Unsafe):
    """The item passed every check but the trash refused it, so a folder can be offered instead."""


class Parcel(NamedTuple):
    """A file or a folder that has passed its checks."""

    item: File
    relative: str  # its place in a folder that is chosen instead of the trash
    is_unchanged: Callable[[], bool]
    files: int = 1  # how many it counts as


class Sent(NamedTuple):
    item: File
    entry: int  # in the journal
    location: str


class Sender:
    def __init__(
        self, book: Journal, cleanup: int, folder: str | None, paths: Iterable[str] = ()
    ) -> None:
        """`paths` are all that are to go, which the trash must have room for."""
        self._book, self._cleanup, self._folder = book, cleanup, folder
        self._drive_of = functools.cache(Mounts().mount_point_of)
        self._gate = TrashGate(() if folder else paths)

    def send(self, parcel: Parcel) -> Sent:
        """Journal and move one item. After `Unsafe` it is still in its place."""
        item, entry = parcel.item, 0
        drive = self._drive_of(os.path.dirname(item.path))

        def announce(location: str) -> None:
            nonlocal entry
            try:
                entry = self._book.announce(self._cleanup, item, location, drive, parcel.files)
            except DupfinderError as error:
                raise Unsafe(Refused.NO_JOURNAL.of(cause=error.message)) from error
            # Hashing the kept file and flushing the journal both take time.
            if not parcel.is_unchanged():
                raise Unsafe(Refused.CHANGED)

        try:
            if self._folder:
                location = _move_to_folder(parcel, self._folder, announce)
            else:
                location = self._move_to_trash(item.path, drive, announce)
        except Unsafe:
            if entry and os.path.lexists(item.path):
                self._book.withdraw(entry)
            raise
        self._book.settle(entry, MoveState.MOVED, location)
        return Sent(item, entry, location)

    def take_back(self, sent: Sent) -> None:
        """Put an item back, and withdraw its entry. Raises OSError."""
        move_item(sent.location, sent.item.path, sent.item.digest)
        if not self._folder:
            trash.drop_entry(sent.location)
            self._gate.forget(sent.location)
        self._book.withdraw(sent.entry)

    def _move_to_trash(self, path: str, drive: str, announce: Callable[[str], None]) -> str:
        try:
            self._gate.admit(path, drive)
            location = trash.move_to_trash(path, announce)
        except OSError as error:
            raise TrashFailed(Refused.TRASH_FAILED.of(cause=reason_of(error))) from error
        self._gate.note(location, drive)
        return location


def _move_to_folder(parcel: Parcel, folder: str, announce: Callable[[str], None]) -> str:
    try:
        target = _make_place(folder, parcel)
        announce(target)
        move_item(parcel.item.path, target, parcel.item.digest)
    except OSError as error:
        raise Unsafe(Refused.MOVE_FAILED.of(folder=folder, cause=reason_of(error))) from error
    return target


def _make_place(folder: str, parcel: Parcel) -> str:
    """Make the folders that the item needs there, and return a name that is free."""
    parent, name = os.path.split(os.path.join(folder, parcel.relative))
    os.makedirs(parent, exist_ok=True)
    if Folders([parent]).include(os.path.dirname(parcel.item.path)):
        raise OSError(Refused.ALREADY_THERE)
    places = (os.path.join(parent, other) for other in names_like(name))
    return next(place for place in places if not os.path.lexists(place))
