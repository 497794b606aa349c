"""Listing the files to scan, each exactly once however many names lead to it."""

import os
import stat
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dupfinder.files import exclusions
from dupfinder.files.companions import companions_among
from dupfinder.files.entry import Entry, facts_of
from dupfinder.files.identity import Folders, Identity, ancestors, identity, identity_of, lies_in
from dupfinder.files.set_aside import SetAside
from dupfinder.files.views import second_views
from dupfinder.model import Skipped
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.system.paths import real_path
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import LeftOut, Problem
from dupfinder.wording.terms import Message

_FILES_BETWEEN_REPORTS = 500  # so that Cancel is noticed within a huge folder


class Scope(NamedTuple):
    """What to walk. The folders are as `real_folders` gives them."""

    roots: tuple[str, ...]
    protected: tuple[str, ...] = ()
    exclude: Sequence[str] = ()
    set_aside: SetAside = SetAside()
    min_size: int = 0
    references: tuple[str, ...] = ()  # the roots that are protected, and only compared with


class Listing(NamedTuple):
    entries: list[Entry]  # by path
    skipped: list[Skipped]
    scope: Scope
    folders: Sequence[str] = ()  # all that were listed


def real_folders(folders: Iterable[str | os.PathLike[str]]) -> tuple[str, ...]:
    """Return each folder once, by its real path and in order. Raises `DupfinderError`."""
    found: dict[Identity, str] = {}
    for real, given in sorted((real_path(each), os.fspath(each)) for each in folders):
        cause: Message | None = None
        try:
            found.setdefault(identity_of(real), real)
        except FileNotFoundError:
            cause = Problem.NO_SUCH_FOLDER
        except OSError as error:
            cause = reason_of(error)
        if cause or not os.path.isdir(real):
            raise DupfinderError(Failure.OF_PATH.of(path=given, cause=cause or Problem.IS_A_FILE))
    return tuple(found.values())


def walk(scope: Scope, report: Callable[[int], None]) -> Listing:
    """List the folders. `report` hears the count so far, and may raise to stop the walk."""
    walker = Walker(scope, report)
    for root in scope.roots:
        walker.visit(root)
    return walker.listing()


class Walker:
    def __init__(self, scope: Scope, report: Callable[[int], None] = lambda _: None) -> None:
        self._scope = scope
        self._protected = Folders(scope.protected)
        # A root within another is walked on its own.
        self._visited = set(map(identity_of, scope.roots))
        self._globs = exclusions.Globs(scope.exclude)
        self._own = exclusions.own_folders()
        self._roots_set_aside = {
            root for root in scope.roots if any(map(scope.set_aside.holds_folder, ancestors(root)))
        }
        self._report = report
        self._entries: dict[Identity, Entry] = {}
        self._skipped: list[Skipped] = []
        self._folders: list[str] = []

    def visit(self, root: str) -> None:
        pending = [(root, self._protected.hold_folder(root))]
        while pending:
            self._report(len(self._entries))
            folder, protected = pending.pop()
            pending += reversed(self._list(folder, root, protected))

    def listing(self) -> Listing:
        for view, _ in list(second_views(self._entries.values())):
            del self._entries[view.identity]
            self._skipped.append(Skipped.because(view.path, LeftOut.SECOND_VIEW))
        return Listing(sorted(self._entries.values()), self._skipped, self._scope, self._folders)

    def leaves_out(self, path: str) -> bool:
        """Whether a walk of the roots would pass over this file. Raises OSError."""
        root = max((r for r in self._scope.roots if lies_in(path, r)), key=len, default=None)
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
            self._skipped.append(Skipped.because(folder, reason_of(error)))
            return []
        self._folders.append(folder)
        prefix, companions, below = os.path.join(folder, ""), companions_among(names), []
        for count, name in enumerate(names, 1):
            if count % _FILES_BETWEEN_REPORTS == 0:
                self._report(len(self._entries))
            path = prefix + name
            try:
                status = os.lstat(path)  # not DirEntry.stat, which has no inode on Windows
            except OSError as error:
                self._pass_over(path, reason_of(error))
                continue
            if reason := self._reason(path, name, status, root):
                self._pass_over(path, reason)
            elif not stat.S_ISDIR(status.st_mode):
                entry = Entry(path, *facts_of(path, status), root, protected)
                if name in companions.of:
                    beside = tuple(prefix + other for other in companions.of[name])
                    entry = entry._replace(
                        companions=beside, is_sidecar=name in companions.sidecars
                    )
                self._add(identity(path, status.st_dev, status.st_ino), entry)
            elif (folder_identity := identity_of(path, status)) in self._visited:
                self._pass_over(path, LeftOut.SECOND_VIEW)
            else:
                self._visited.add(folder_identity)
                below.append((path, protected or self._protected.include(path, status)))
        return below

    def _pass_over(self, path: str, reason: Message) -> None:
        if path not in self._scope.roots:  # which is walked on its own
            self._skipped.append(Skipped.because(path, reason))

    def _reason(self, path: str, name: str, status: os.stat_result, root: str) -> Message | None:
        if self._scope.exclude and self._globs.match(path, root):
            return LeftOut.EXCLUDED
        if root in self._roots_set_aside:
            return LeftOut.SET_ASIDE
        if exclusions.is_link(status):
            return LeftOut.LINK
        if exclusions.is_online_only(name, status):
            return Problem.ONLINE_ONLY
        if not stat.S_ISDIR(status.st_mode):
            if self._scope.set_aside.holds(path, status):
                return LeftOut.SET_ASIDE
            too_small = LeftOut.TOO_SMALL if status.st_size < self._scope.min_size else None
            return exclusions.file_reason(name, status) or too_small
        if self._scope.set_aside.holds_folder(path):
            return LeftOut.SET_ASIDE
        if path in self._own:
            return LeftOut.OWN_DATA
        return exclusions.folder_reason(path, status)

    def _add(self, key: Identity, entry: Entry) -> None:
        other = self._entries.setdefault(key, entry)
        if other is not entry:
            first, second = sorted((entry, other), key=lambda e: (not e.protected, e.path))
            self._entries[key] = first
            self._skipped.append(Skipped.because(second.path, LeftOut.SECOND_NAME))
