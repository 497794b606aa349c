"""What must be true on the disk just before a whole folder, or an archive, moves."""

import functools
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from dupfinder.cleanup.checks import Checks
from dupfinder.cleanup.sighting import Sighting, Unsafe, look_at, verify
from dupfinder.cleanup.tree_moving import TreeSighting, look_at_tree
from dupfinder.files.archives import list_archive
from dupfinder.files.digests import digest_of_file
from dupfinder.files.entry import Entry, entry_for, facts_of
from dupfinder.files.exclusions import own_folders
from dupfinder.files.identity import Folders, is_or_lies_in
from dupfinder.files.mounts import Mounts
from dupfinder.files.places import users_folders
from dupfinder.files.trees import list_tree, relative_to
from dupfinder.files.views import SameFiles, second_views
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.model.folders import FolderPair
from dupfinder.wording.folders import FolderStays
from dupfinder.wording.refusals import Refused


class _Held(NamedTuple):
    """One file of what is to go."""

    name: str  # its relative path
    size: int
    digest: str


class FolderChecks:
    def __init__(self, checks: Checks, destination: str | None) -> None:
        self._checks, self._destination, self._mounts = checks, destination, Mounts()
        self._by_size = functools.cache(_files_by_size)
        self._is_going: Callable[[str], bool] = bool  # of a folder, for the pair being checked
        self._hashed: dict[Sighting, str] = {}

    def check(
        self, pair: FolderPair, after_each: Callable[[], None]
    ) -> tuple[Sighting | TreeSighting, list[Sighting]]:
        """Return the folder, and the kept files that it relies on. Raises `Unsafe`."""
        self._is_going = functools.cache(Folders([pair.path]).hold_folder)
        self._check_place(pair)
        if pair.is_archive:
            archive = verify(pair.path, pair.digest)
            held = _members(pair.path)
            return archive, self._survivors(pair, held, SameFiles(list_tree(pair.path).files))
        seen = look_at_tree(pair.path, after_each)
        files = seen.listing.files
        self._check_inside(seen)
        held = [_Held(relative_to(pair.path, e.path), e.size, seen.digests[e.path]) for e in files]
        survivors = self._survivors(pair, held, SameFiles(files))
        _check_no_views(files, survivors)
        if seen.digest != pair.digest:
            raise Unsafe(Refused.CHANGED)
        return seen, survivors

    def _check_place(self, pair: FolderPair) -> None:
        path, checks = pair.path, self._checks
        if checks.protected.hold_folder(path):
            raise Unsafe(FolderStays.PROTECTED)
        if path in checks.kept:
            raise Unsafe(Refused.KEPT)
        if not checks.roots.hold_folder(path):
            raise Unsafe(Refused.OUTSIDE)
        if any(is_or_lies_in(folder, path) for folder in users_folders()):
            raise Unsafe(FolderStays.USERS_FOLDER)
        if any(is_or_lies_in(folder, path) for folder in own_folders()):
            raise Unsafe(FolderStays.HOLDS_OWN_DATA)
        if any(map(self._is_going, pair.places)):
            raise Unsafe(FolderStays.SAME_FOLDER)
        if self._destination and self._is_going(self._destination):
            raise Unsafe(FolderStays.HOLDS_DESTINATION)
        if not pair.is_archive and os.path.isfile(pair.compared_to):
            raise Unsafe(FolderStays.FOR_ARCHIVE)
        if os.path.lexists(path) and not os.access(os.path.dirname(path), os.W_OK):
            raise Unsafe(Refused.READ_ONLY)

    def _check_inside(self, seen: TreeSighting) -> None:
        for folder in seen.listing.folders:
            if self._checks.protected.include(folder.path):
                raise Unsafe(FolderStays.PROTECTED)
            if self._mounts.is_mount_point(folder.path):
                raise Unsafe(FolderStays.DRIVE)
        for entry in seen.listing.files:
            if entry.path in self._checks.kept:
                raise Unsafe(FolderStays.HOLDS_KEPT.of(name=relative_to(seen.path, entry.path)))

    def _survivors(self, pair: FolderPair, held: list[_Held], own: SameFiles) -> list[Sighting]:
        if os.path.isfile(pair.compared_to):
            return [self._surviving_archive(pair, held, own)]
        found: dict[str, Sighting] = {}
        for file in held:
            if file.digest not in found:
                copies = (seen for seen in self._copies(pair, file) if not _is_among(seen, own))
                if (survivor := next(copies, None)) is None:
                    raise Unsafe(FolderStays.NO_COPY_OF.of(name=file.name, other=pair.places))
                found[file.digest] = survivor
        return list(found.values())

    def _surviving_archive(self, pair: FolderPair, held: list[_Held], own: SameFiles) -> Sighting:
        other = pair.compared_to
        try:
            self._checks.check_can_survive(other, pair.path)
            seen, digests = look_at(other), {member.digest for member in _members(other)}
            if _is_among(seen, own):
                raise Unsafe(Refused.SAME_FILE)
        except (OSError, Unsafe) as error:
            cause = error.message if isinstance(error, Unsafe) else reason_of(error)
            raise Unsafe(Refused.NO_SURVIVOR.of(path=other, cause=cause)) from error
        for file in held:
            _, twin = pair.twins.get(file.digest, (0, ""))
            if digests.isdisjoint((file.digest, twin)):
                raise Unsafe(FolderStays.NO_COPY_OF.of(name=file.name, other=other))
        return seen

    def _copies(self, pair: FolderPair, file: _Held) -> Iterator[Sighting]:
        """Yield the kept folders' copies of the file, in each the one in the same place first."""
        twin = [pair.twins[file.digest]] if file.digest in pair.twins else []
        for (size, digest), place in product((*twin, (file.size, file.digest)), pair.places):
            if seen := self._sight(os.path.join(place, file.name), size, digest, pair):
                yield seen
            for path in self._by_size(place).get(size, ()):
                if seen := self._sight(path, size, digest, pair):
                    yield seen

    def _sight(self, path: str, size: int, digest: str, pair: FolderPair) -> Sighting | None:
        """Return the file if it has this content now, and will stay."""
        try:
            seen = look_at(path)
            if seen.size != size or self._is_going(os.path.dirname(path)):
                return None
            if seen not in self._hashed:
                self._hashed[seen] = digest_of_file(path)
            if self._hashed[seen] != digest:
                return None
            self._checks.check_can_survive(path, pair.path)
        except (OSError, Unsafe):
            return None
        return seen if seen.is_unchanged() else None


def _check_no_views(going: Sequence[Entry], survivors: Sequence[Sighting]) -> None:
    """Raise `Unsafe` if a kept file is one that goes, seen through another mount.

    Moving a folder leaves its files' change times alone, so no later check would notice.
    """
    try:
        kept = {Entry(path, *facts_of(path, os.lstat(path))) for path, *_ in survivors}
    except OSError as error:
        raise Unsafe(reason_of(error)) from error
    if any((view in kept) != (shown in kept) for view, shown in second_views([*going, *kept])):
        raise Unsafe(FolderStays.SAME_FOLDER)


def _is_among(seen: Sighting, own: SameFiles) -> bool:
    try:
        return bool(own.names_of(entry_for(seen.path)))
    except Unreadable:
        return True  # in doubt, it is no copy


def _members(archive: str) -> list[_Held]:
    try:
        return [_Held(*member) for member in list_archive(archive, hashed=True).files]
    except Unreadable as error:
        raise Unsafe(error.message) from error


def _files_by_size(folder: str) -> dict[int, list[str]]:
    found = defaultdict(list)
    for entry in list_tree(folder).files:
        found[entry.size].append(entry.path)
    return found
