"""What must be true on the disk just before a file moves."""

import os
import stat
from collections.abc import Iterable
from typing import NamedTuple

from dupfinder.cleanup.plan import Move, Plan
from dupfinder.files.companions import companions_among
from dupfinder.files.digests import digest_of_file
from dupfinder.files.exclusions import ONLINE_ONLY, is_online_only
from dupfinder.model import File
from dupfinder.model.errors import reason_of
from dupfinder.review.marks import LAST_COPY, PROTECTED

CHANGED = "it has changed since the scan"
OUTSIDE = "it is outside the folders that were scanned"
READ_ONLY = "its folder is read-only"


class Unsafe(Exception):
    """This file must stay. The message is the reason."""


class Seen(NamedTuple):
    """A file at the moment when its content was checked."""

    path: str
    identity: tuple[int, int] | str
    size: int
    mtime_ns: int

    def is_unchanged(self) -> bool:
        try:
            return _look_at(self.path) == self
        except (OSError, Unsafe):
            return False


def verified(path: str, digest: str) -> Seen:
    """Raises `Unsafe` unless this is a regular file with this content."""
    try:
        seen = _look_at(path)
        if digest_of_file(path) != digest or not seen.is_unchanged():
            raise Unsafe(CHANGED)
    except OSError as error:
        raise Unsafe(str(reason_of(error))) from error
    return seen


def holds(path: str, digest: str) -> bool:
    try:
        verified(path, digest)
    except Unsafe:
        return False
    return True


class Folders:
    """Tells whether a file lies in one of some folders, however either is spelled."""

    def __init__(self, folders: Iterable[str]) -> None:
        self._identities = set(map(_folder_identity, folders))

    def hold(self, path: str) -> bool:
        return self.hold_folder(os.path.dirname(path))

    def hold_folder(self, folder: str) -> bool:
        folder = os.path.realpath(folder) if self._identities else ""
        while folder and _folder_identity(folder) not in self._identities:
            parent = os.path.dirname(folder)
            folder = "" if parent == folder else parent
        return bool(folder)


class Checks:
    def __init__(self, plan: Plan) -> None:
        self._roots, self._protected = Folders(plan.roots), Folders(plan.protected)
        self._moves = {move.file.path: move for move in plan.moves}
        self._companions: dict[str, dict[str, list[str]]] = {}
        self.refused: set[str] = set()  # so far; their companions stay with them

    def passed(self, move: Move) -> tuple[Seen, Seen]:
        """The file and the kept file that it relies on. Raises `Unsafe`."""
        self._check_companions(move.file)
        return self._alone(move)

    def _alone(self, move: Move) -> tuple[Seen, Seen]:
        path = move.file.path
        if move.file.protected or self._protected.hold(path):
            raise Unsafe(PROTECTED)
        if not self._roots.hold(path):
            raise Unsafe(OUTSIDE)
        seen = verified(path, move.file.digest)
        if not os.access(os.path.dirname(path), os.W_OK):
            raise Unsafe(READ_ONLY)
        return seen, self._survivor(move, seen)

    def _survivor(self, move: Move, seen: Seen) -> Seen:
        problem = ""
        for file in move.kept:
            try:
                if file.path in self._moves:
                    raise Unsafe("it is marked too")
                if not self._roots.hold(file.path):
                    raise Unsafe(OUTSIDE)
                kept = verified(file.path, file.digest)
                if kept.identity == seen.identity:
                    raise Unsafe("it is the same file under another name")
                return kept
            except Unsafe as error:
                problem = problem or f"the kept copy {file.path} cannot stand in for it: {error}"
        raise Unsafe(problem or LAST_COPY)

    def _check_companions(self, file: File) -> None:
        """A companion may stay behind only if the plan said so."""
        for path in self._beside(file.path):
            name = os.path.basename(path)
            if path in self.refused:
                raise Unsafe(f"it belongs with {name}, which stays")
            if path in self._moves:
                try:
                    self._alone(self._moves[path])
                except Unsafe as error:
                    raise Unsafe(f"it belongs with {name}, which stays: {error}") from error
            elif path not in file.companions:
                raise Unsafe(f"it belongs with {name}, which the scan did not see")

    def _beside(self, path: str) -> list[str]:
        folder, name = os.path.split(path)
        if folder not in self._companions:
            try:
                self._companions[folder] = companions_among(os.listdir(folder))
            except OSError as error:
                raise Unsafe(str(reason_of(error))) from error
        paths = (os.path.join(folder, other) for other in self._companions[folder].get(name, ()))
        return list(filter(os.path.lexists, paths))


def _look_at(path: str) -> Seen:
    status = os.lstat(path)
    if not stat.S_ISREG(status.st_mode):
        raise Unsafe("it is a link" if stat.S_ISLNK(status.st_mode) else "it is not a regular file")
    if is_online_only(os.path.basename(path), status):
        raise Unsafe(ONLINE_ONLY)
    return Seen(path, _identity(path, status), status.st_size, status.st_mtime_ns)


def _identity(path: str, status: os.stat_result) -> tuple[int, int] | str:
    # Some network drives number every file 0, and most of those ignore letter case.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path).casefold()


def _folder_identity(path: str) -> tuple[int, int] | str:
    try:
        return _identity(path, os.stat(path))
    except OSError:
        return path
