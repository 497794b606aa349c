"""Checking and moving a whole folder, so that at every moment one whole copy has a name."""

import contextlib
import errno
import os
import stat
from collections.abc import Callable
from typing import NamedTuple

from dupfinder.cleanup import moving
from dupfinder.cleanup.sighting import Unsafe, holds, verify
from dupfinder.files.digests import digest_of_file
from dupfinder.files.trees import (
    EMPTY_FILE,
    FOLDER,
    TREE_PREFIX,
    TreeListing,
    list_tree,
    relative_to,
    tree_digest,
)
from dupfinder.model.errors import reason_of
from dupfinder.system import attributes, disk
from dupfinder.wording.folders import FolderStays
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused


class TreeSighting(NamedTuple):
    """A folder at the moment when all its files were hashed."""

    path: str
    listing: TreeListing
    digests: dict[str, str]  # by path

    @property
    def digest(self) -> str:
        items = {
            **{entry.path: FOLDER for entry in self.listing.folders},
            **{entry.path: EMPTY_FILE for entry in self.listing.empty_files},
            **self.digests,
        }
        return tree_digest((relative_to(self.path, path), what) for path, what in items.items())

    def is_unchanged(self) -> bool:
        """Whether the folder is as it was, ignoring litter and the folder dates that it changes."""
        return _state_of(list_tree(self.path)) == _state_of(self.listing)


def _state_of(listing: TreeListing) -> tuple[object, ...]:
    folders = [entry.path for entry in listing.folders]
    return listing.files, listing.empty_files, listing.unchecked, folders


def look_at_tree(path: str, after_each: Callable[[], None] = lambda: None) -> TreeSighting:
    """Hash all that is in the folder. Raises `Unsafe` if anything in it cannot be."""
    if os.path.islink(path) or not os.path.isdir(path):
        raise Unsafe(FolderStays.NOT_A_FOLDER if os.path.lexists(path) else Problem.GONE)
    seen = TreeSighting(path, list_tree(path), {})
    for entry, cause in seen.listing.unchecked:
        raise Unsafe(FolderStays.CANNOT_CHECK.of(name=relative_to(path, entry.path), cause=cause))
    for entry in seen.listing.files:
        try:
            seen.digests[entry.path] = digest_of_file(entry.path)
        except OSError as error:
            name = relative_to(path, entry.path)
            raise Unsafe(FolderStays.CANNOT_CHECK.of(name=name, cause=reason_of(error))) from error
        after_each()
    return seen


def verify_item(path: str, digest: str) -> None:
    """Raise `Unsafe` unless this is the file, or the whole folder, that has this digest."""
    if not digest.startswith(TREE_PREFIX):
        verify(path, digest)
    elif look_at_tree(path).digest != digest:
        raise Unsafe(Refused.CHANGED)


def holds_item(path: str, digest: str) -> bool:
    try:
        verify_item(path, digest)
    except Unsafe:
        return False
    return True


def move_item(source: str, target: str, digest: str) -> None:
    """Move a file or a folder. Raises OSError, and then the source is still in its place."""
    if not digest.startswith(TREE_PREFIX):
        moving.move_file(source, target, digest)
        return
    try:
        moving.rename_new(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        _move_across_disks(source, target, digest)


def discard_remains(path: str, whole: str) -> None:
    """Remove what an interrupted move to or from `path` left beside it under a hidden name.

    A file goes only if `whole`, the folder itself, has the same.
    """
    remains = moving.part_of(path)
    listing = list_tree(remains)
    for folder in listing.folders:
        with contextlib.suppress(OSError):
            os.chmod(folder.path, stat.S_IRWXU)
    for entry in (*listing.files, *listing.empty_files, *listing.litter):
        twin = os.path.join(whole, relative_to(remains, entry.path))
        with contextlib.suppress(OSError):
            if moving.is_part(entry.path) or holds(twin, digest_of_file(entry.path)):
                disk.remove(entry.path)
    for folder in reversed(listing.folders):
        with contextlib.suppress(OSError):
            disk.remove(folder.path)


def _move_across_disks(source: str, target: str, digest: str) -> None:
    """Copy and verify a folder under a hidden name, then remove the source.

    The copy takes its name when it is whole, and the source loses its own before any file.
    """
    if os.path.lexists(target):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), target)
    discard_remains(target, source)
    try:
        seen = _copy(source, moving.part_of(target), digest)
        moving.rename_new(moving.part_of(target), target)
        disk.flush_folder(os.path.dirname(target))
        try:
            if not seen.is_unchanged():
                raise OSError(Refused.CHANGED_WHILE_COPIED)
            moving.rename_new(source, moving.part_of(source))
        except OSError:
            moving.rename_new(target, moving.part_of(target))
            raise
    finally:
        discard_remains(target, source)
    discard_remains(source, target)


def _copy(source: str, target: str, digest: str) -> TreeSighting:
    try:
        seen = look_at_tree(source)
    except Unsafe as error:
        raise OSError(error.message) from error
    listing = seen.listing
    if seen.digest != digest:
        raise OSError(Refused.CHANGED_WHILE_COPIED)
    if any(disk.is_locked(entry.path) for entry in (*listing.folders, *listing.files)):
        raise OSError(Refused.LOCKED)

    def place(path: str) -> str:
        return target + path[len(source) :]

    for folder in listing.folders:
        os.mkdir(place(folder.path), stat.S_IRWXU)
    for entry in (*listing.files, *listing.empty_files, *listing.litter):
        its_digest = seen.digests.get(entry.path) or digest_of_file(entry.path)
        moving.copy_file(entry.path, place(entry.path), its_digest)
    for folder in reversed(listing.folders):
        disk.flush_folder(place(folder.path))
        attributes.copy(folder.path, place(folder.path))
    return seen
