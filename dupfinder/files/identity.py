"""Telling whether two names lead to one file, and whether a file lies in a folder."""

import os
from collections.abc import Iterable
from typing import TypeAlias

from dupfinder.system.paths import composed, real_path

Identity: TypeAlias = tuple[int, int] | str

# What WebDAV, sshfs and some shares give for every file, in 32, 64 and 128 bits.
_NO_INODE = frozenset({0, (1 << 32) - 1, (1 << 64) - 1, (1 << 128) - 1})


def identity(path: str, device: int, inode: int) -> Identity:
    """Return a value that all names of one file share."""
    if inode in _NO_INODE:  # most such drives ignore letter case too
        return composed(real_path(path)).casefold()
    return device, inode


def identity_of(path: str, status: os.stat_result | None = None) -> Identity:
    """Like `identity`, for the file as it is now. Raises OSError."""
    status = status or os.stat(path)
    return identity(path, status.st_dev, status.st_ino)


def lies_in(path: str, folder: str) -> bool:
    """Whether the path is below the folder, by spelling alone. `Folders` asks the disk."""
    return path.startswith(folder if folder.endswith(os.sep) else folder + os.sep)


def is_or_lies_in(path: str, folder: str) -> bool:
    return path == folder or lies_in(path, folder)


def common_folder(paths: Iterable[str]) -> str:
    """Return the longest path that all these begin with; "" for none, or on several drives."""
    try:
        return os.path.commonpath([*paths])
    except ValueError:
        return ""


def ancestors(folder: str) -> Iterable[str]:
    """Yield the folder itself, and then each that holds it."""
    yield folder
    while (parent := os.path.dirname(folder)) != folder and parent:
        yield (folder := parent)


class Folders:
    """Some folders, known under whatever spelling, link or mount they are reached."""

    def __init__(self, folders: Iterable[str]) -> None:
        self._paths = set(folders)
        self._identities: set[Identity] = set()
        self._by_inode: dict[int, list[str]] = {}
        for folder in self._paths:
            if status := _status(folder):
                self._identities.add(identity_of(folder, status))
                self._by_inode.setdefault(status.st_ino, []).append(folder)

    def hold(self, path: str) -> bool:
        """Whether this file lies in one of the folders."""
        return self.hold_folder(os.path.dirname(path))

    def hold_folder(self, folder: str) -> bool:
        """Whether this is one of the folders, or lies in one."""
        return bool(self._paths) and any(map(self.include, ancestors(real_path(folder))))

    def include(self, folder: str, status: os.stat_result | None = None) -> bool:
        """Whether this is one of the folders."""
        if folder in self._paths:
            return True
        if (status := status or _status(folder)) is None:
            return False
        if identity_of(folder, status) in self._identities:
            return True
        # A mount that mirrors a folder is another device, with the same inodes and dates.
        mirrored = filter(None, map(_status, self._by_inode.get(status.st_ino, ())))
        return status.st_ino not in _NO_INODE and any(
            (other.st_ctime_ns, other.st_mtime_ns) == (status.st_ctime_ns, status.st_mtime_ns)
            for other in mirrored
        )


def _status(path: str) -> os.stat_result | None:
    try:
        return os.stat(path)
    except OSError:
        return None
