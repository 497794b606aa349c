"""Keeping a clean-up from a trash that would not keep it.

The Recycle Bin has a quota on each drive, past which it deletes its oldest items for good and
says nothing. The trash of macOS and of Linux is limited only by the disk.
"""

import functools
import os
import stat
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from dupfinder.files.exclusions import is_link
from dupfinder.model.errors import reason_of
from dupfinder.system import handles, host, recycle_bin
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message

CLUSTER_BYTES = 4096  # a file takes whole clusters, and each item's record in the bin takes one


class Shortfall(NamedTuple):
    """The items of one drive, whose trash cannot take them all."""

    paths: tuple[str, ...]
    reason: Message


def shortfalls(paths: Iterable[str]) -> list[Shortfall]:
    """Compare these files and folders with the room in the trash, drive by drive."""
    if not host.WINDOWS:
        return []
    root_of, on_drive = functools.cache(_root_of), defaultdict(list)
    for path in paths:
        on_drive[root_of(os.path.dirname(path))].append(path)
    found = ((tuple(items), _objection(root, items)) for root, items in on_drive.items())
    return [Shortfall(items, reason) for items, reason in found if reason]


def has_gone(location: str) -> bool:
    """Whether what was moved here is known not to be here. Being kept from looking is not that."""
    try:
        os.lstat(location)
    except OSError as error:
        return isinstance(error, FileNotFoundError | NotADirectoryError)
    return False


class TrashGate:
    """Lets the items of one clean-up into the trash, while that is seen to keep them."""

    def __init__(self, paths: Iterable[str]) -> None:
        self._barred = {path: each.reason for each in shortfalls(paths) for path in each.paths}
        self._watched: dict[str, str] = {}  # for each drive, the place of the item to go first

    def admit(self, path: str, drive: str) -> None:
        """Raise OSError unless this item may go."""
        if path in self._barred:
            raise OSError(self._barred[path])
        if drive in self._watched and has_gone(self._watched[drive]):
            raise OSError(Refused.TRASH_DROPS)

    def note(self, location: str, drive: str) -> None:
        """Take note of where an item went."""
        if drive not in self._watched or has_gone(location):
            self._watched[drive] = location

    def forget(self, location: str) -> None:
        """The clean-up itself has taken this item out again."""
        self._watched = {drive: at for drive, at in self._watched.items() if at != location}


def _root_of(folder: str) -> str:
    try:
        return handles.volume_root(folder)
    except OSError:
        return os.path.splitdrive(folder)[0] + os.sep


def _objection(root: str, paths: list[str]) -> Message | None:
    try:
        room = recycle_bin.room(root)
    except OSError as error:
        return reason_of(error)
    needed = sum(_size_on_disk(path) + CLUSTER_BYTES for path in paths)
    return Refused.BIN_FULL.of(drive=root, room=room, needed=needed) if needed > room else None


def _size_on_disk(top: str) -> int:
    """Of a file, or of a folder with all that is in it, whether or not a scan lists that."""
    size, pending = 0, [top]
    while pending:
        path = pending.pop()
        try:
            status = os.lstat(path)
            if stat.S_ISDIR(status.st_mode) and not is_link(status):
                pending += (os.path.join(path, name) for name in os.listdir(path))
        except OSError:
            continue  # the checks before its move will refuse it
        size += -(-status.st_size // CLUSTER_BYTES) * CLUSTER_BYTES
    return size
