"""Listing the files to scan, each exactly once however many names lead to it."""

import os
import stat
from collections.abc import Callable, Iterable
from typing import NamedTuple

from dupfinder.files import exclusions
from dupfinder.files.companions import companions_among
from dupfinder.model import Skipped
from dupfinder.model.errors import DupfinderError, Unreadable, reason_of
from dupfinder.model.options import Options

Identity = tuple[int, int] | str
_FILES_BETWEEN_REPORTS = 500


class Entry(NamedTuple):
    path: str
    size: int
    mtime_ns: int
    ctime_ns: int
    device: int
    inode: int
    root: str = ""  # the innermost of the given folders that holds it
    protected: bool = False
    companions: tuple[str, ...] = ()


class Listing(NamedTuple):
    entries: list[Entry]  # by path
    skipped: list[Skipped]
    roots: tuple[str, ...]
    protected: tuple[str, ...]


def walk(folders: Iterable[str], options: Options, report: Callable[[int], None]) -> Listing:
    """List the folders. `report` hears the count so far, and may raise to stop the walk."""
    walker = Walker(folders, options, report)
    for root in walker.roots:
        walker.visit(root)
    return walker.listing()


def entry_for(path: str) -> Entry:
    """One file that the user named. Raises `Unreadable`."""
    real = os.path.realpath(path)
    try:
        status = os.stat(real)
    except FileNotFoundError:
        raise Unreadable("there is no such file") from None
    except OSError as error:
        raise Unreadable(str(reason_of(error))) from error
    if stat.S_ISDIR(status.st_mode):
        raise Unreadable("it is a folder, not a file")
    if exclusions.is_online_only(os.path.basename(real), status):
        raise Unreadable(exclusions.ONLINE_ONLY)
    if reason := exclusions.file_reason("", status):
        raise Unreadable(f"it is {reason}")
    return Entry(real, *_facts(status))


def identity_of(entry: Entry) -> Identity:
    return _identity(entry.path, entry.device, entry.inode)


def _identity(path: str, device: int, inode: int) -> Identity:
    # Some network drives number every file 0.
    return (device, inode) if inode else os.path.normcase(path)


def _facts(status: os.stat_result) -> tuple[int, int, int, int, int]:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_dev, status.st_ino


def _folder_identity(path: str) -> Identity:
    status = os.stat(path)
    return _identity(path, status.st_dev, status.st_ino)


def _real_folders(folders: Iterable[str]) -> dict[Identity, str]:
    """Each folder once, by its real path, whatever the order or spelling it came in."""
    found: dict[Identity, str] = {}
    for real, given in sorted((os.path.realpath(folder), folder) for folder in folders):
        try:
            found.setdefault(_folder_identity(real), real)
        except FileNotFoundError:
            raise DupfinderError(f"{given}: there is no such folder") from None
        except OSError as error:
            raise DupfinderError(f"{given}: {reason_of(error)}") from error
        if not os.path.isdir(real):
            raise DupfinderError(f"{given}: it is a file, not a folder")
    return found


class Walker:
    def __init__(
        self, folders: Iterable[str], options: Options, report: Callable[[int], None]
    ) -> None:
        roots = _real_folders(folders)
        self.roots = tuple(roots.values())
        self._protected = _real_folders(options.protect)
        self._visited = set(roots)  # a root within another is walked on its own
        self._globs = exclusions.Globs(options.exclude)
        self._own = exclusions.own_folders()
        self._report = report
        self._entries: dict[Identity, Entry] = {}
        self._skipped: list[Skipped] = []

    def visit(self, root: str) -> None:
        pending = [(root, self._lies_in_protected(root))]
        while pending:
            self._report(len(self._entries))
            folder, protected = pending.pop()
            pending += reversed(self._list(folder, root, protected))

    def listing(self) -> Listing:
        protected = tuple(self._protected.values())
        return Listing(sorted(self._entries.values()), self._skipped, self.roots, protected)

    def leaves_out(self, path: str) -> bool:
        """Whether a walk of the roots would pass over this file."""
        inside = [root for root in self.roots if path.startswith(os.path.join(root, ""))]
        root = max(inside, key=len, default=None)
        while root is not None and path != root:
            if self._reason(path, os.path.basename(path), os.lstat(path), root):
                return True
            path = os.path.dirname(path)
        return root is None

    def _list(self, folder: str, root: str, protected: bool) -> list[tuple[str, bool]]:
        """Take in the folder's files, and return the folders in it that are still to be walked."""
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            self._skipped.append(Skipped(folder, str(reason_of(error))))
            return []
        prefix, companions, below = os.path.join(folder, ""), companions_among(names), []
        for count, name in enumerate(names, 1):
            if count % _FILES_BETWEEN_REPORTS == 0:
                self._report(len(self._entries))
            path = prefix + name
            if (status := self._admit(path, name, root)) is None:
                continue
            identity = _identity(path, status.st_dev, status.st_ino)
            if not stat.S_ISDIR(status.st_mode):
                beside = tuple(prefix + other for other in companions.get(name, ()))
                self._add(identity, Entry(path, *_facts(status), root, protected, beside))
            elif identity not in self._visited:
                self._visited.add(identity)
                below.append((path, protected or identity in self._protected))
        return below

    def _admit(self, path: str, name: str, root: str) -> os.stat_result | None:
        try:
            # Not DirEntry.stat, which has no device or inode on Windows.
            status = os.lstat(path)
        except OSError as error:
            self._skipped.append(Skipped(path, str(reason_of(error))))
            return None
        if (reason := self._reason(path, name, status, root)) is None:
            return status
        if path not in self.roots:
            self._skipped.append(Skipped(path, reason, reason != exclusions.ONLINE_ONLY))
        return None

    def _reason(self, path: str, name: str, status: os.stat_result, root: str) -> str | None:
        if self._globs.match(path, root):
            return "excluded by a pattern"
        if exclusions.is_link(status):
            return "a link"
        if exclusions.is_online_only(name, status):
            return exclusions.ONLINE_ONLY
        if not stat.S_ISDIR(status.st_mode):
            return exclusions.file_reason(name, status)
        if path in self._own:
            return "dupfinder's own data"
        return exclusions.folder_reason(path, status)

    def _add(self, identity: Identity, entry: Entry) -> None:
        other = self._entries.setdefault(identity, entry)
        if other is not entry:
            first, second = sorted((entry, other), key=lambda e: (not e.protected, e.path))
            self._entries[identity] = first
            self._skipped.append(Skipped(second.path, "a second name of one file", True))

    def _lies_in_protected(self, folder: str) -> bool:
        while self._protected:
            if os.path.isdir(folder) and _folder_identity(folder) in self._protected:
                return True
            if (parent := os.path.dirname(folder)) == folder:
                break
            folder = parent
        return False
