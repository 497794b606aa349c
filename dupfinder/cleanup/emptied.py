"""Removing the folders that a clean-up emptied, as a part of it, so that undo brings them back."""

import os
import stat
from collections.abc import Iterable
from typing import NamedTuple, Protocol

from dupfinder.cleanup.checks import Checks
from dupfinder.cleanup.sending import Parcel, Sender
from dupfinder.cleanup.sighting import Unsafe, look_at
from dupfinder.files.digests import digest_of_file
from dupfinder.files.exclusions import is_litter
from dupfinder.files.identity import Folders, ancestors
from dupfinder.files.mounts import Mounts
from dupfinder.files.places import users_folders
from dupfinder.model import File, Kind
from dupfinder.model.errors import reason_of
from dupfinder.review.change import Refusal
from dupfinder.store import journal, scans
from dupfinder.store.journal import REMOVED_PREFIX, Journal, MoveState
from dupfinder.system import disk
from dupfinder.wording.folders import FolderStays


class Removal(NamedTuple):
    removed: tuple[str, ...]
    refused: tuple[Refusal, ...]


class Emptying(Protocol):
    """A clean-up's `Outcome`."""

    @property
    def cleanup(self) -> int | None: ...

    @property
    def emptied(self) -> tuple[str, ...]: ...


def emptied_by(moved: Iterable[str], checks: Checks) -> tuple[str, ...]:
    """Return the folders around these paths that now hold only litter, or only such folders."""
    around = {above for folder in set(map(os.path.dirname, moved)) for above in ancestors(folder)}
    emptied, mounts = set[str](), Mounts()
    for folder in sorted(around - users_folders().keys(), reverse=True):
        try:
            rest = [name for name in os.listdir(folder) if not is_litter(name)]
        except OSError:
            continue
        if (
            all(os.path.join(folder, name) in emptied for name in rest)
            and checks.roots.hold_folder(folder)
            and not (checks.protected.hold_folder(folder) or mounts.is_mount_point(folder))
        ):
            emptied.add(folder)
    return tuple(sorted(emptied))


def remove_emptied(outcome: Emptying) -> Removal:
    """Remove the folders that a clean-up emptied. Raises `DupfinderError`.

    A file manager's litter in them goes where the files went.
    """
    if outcome.cleanup is None:
        return Removal((), ())
    removed, refused, protected = [], [], Folders(scans.protected_folders())
    cleanup = journal.cleanup_numbered(outcome.cleanup)
    with journal.writing() as book:
        for folder in sorted(outcome.emptied, reverse=True):
            try:
                if protected.hold_folder(folder):
                    raise Unsafe(FolderStays.PROTECTED)
                _remove(folder, cleanup, book)
                removed.append(folder)
            except Unsafe as error:
                refused.append(Refusal(folder, error.message))
            except OSError as error:
                refused.append(Refusal(folder, reason_of(error)))
    return Removal(tuple(removed[::-1]), tuple(refused))


def _remove(folder: str, cleanup: journal.Cleanup, book: Journal) -> None:
    names, status = os.listdir(folder), os.lstat(folder)
    if not (stat.S_ISDIR(status.st_mode) and all(map(is_litter, names))):
        raise Unsafe(FolderStays.NOT_EMPTY)
    for name in names:
        seen = look_at(path := os.path.join(folder, name))
        litter = File(path, seen.size, seen.mtime_ns, digest_of_file(path), Kind.OTHER)
        Sender(book, cleanup.id, cleanup.folder).send(Parcel(litter, name, seen.is_unchanged, 0))
    record = File(folder, 0, 0, f"{REMOVED_PREFIX}{stat.S_IMODE(status.st_mode):o}", Kind.OTHER)
    entry = book.announce(cleanup.id, record, "", Mounts().mount_point_of(folder), files=0)
    try:
        disk.remove(folder)
    except OSError:
        book.withdraw(entry)
        raise
    book.settle(entry, MoveState.MOVED, "")
