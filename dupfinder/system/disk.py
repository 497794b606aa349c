"""Flushing, renaming and removing, with the same guarantees on every system."""

import contextlib
import errno
import os
import stat
import sys

from dupfinder.system import handles, host

_AT_FDCWD, _RENAME_NOREPLACE, _RENAME_EXCL = -100, 1, 4
_F_FULLFSYNC = 51


def flush(descriptor: int) -> None:
    """Return once the file is on the disk itself. Raises OSError.

    On macOS `fsync` leaves it in the drive's cache. Some shares there know nothing else.
    """
    if not host.MACOS or host.library("c").fcntl(descriptor, _F_FULLFSYNC) == -1:
        os.fsync(descriptor)


def flush_folder(folder: str) -> None:
    """Put the folder's names on the disk, where its file system can be asked to."""
    with contextlib.suppress(OSError):
        if host.WINDOWS:
            with handles.opened(folder, handles.GENERIC_WRITE) as handle:
                host.library("kernel32").FlushFileBuffers(handle)
            return
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            flush(descriptor)
        finally:
            os.close(descriptor)


def rename_new(source: str, target: str) -> None:
    """Rename a file or folder, unless the name is taken. On POSIX, `os.rename` would replace."""
    if _renamed_exclusively(os.fsencode(source), os.fsencode(target)):
        return
    if os.path.lexists(target):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), target)
    os.rename(source, target)


def remove(path: str) -> None:
    """Remove a file or an empty folder, also a read-only one, which Windows would refuse.

    Raises OSError, and then it is as it was.
    """
    mode = os.lstat(path).st_mode
    delete = os.rmdir if stat.S_ISDIR(mode) else os.unlink
    if not host.WINDOWS or mode & stat.S_IWRITE:
        delete(path)
        return
    os.chmod(path, mode | stat.S_IWRITE)
    try:
        delete(path)
    except OSError:
        os.chmod(path, mode)
        raise


def is_locked(path: str) -> bool:
    """Whether the Finder's "Locked" is set, with which a file can be neither moved nor removed."""
    return bool(getattr(os.lstat(path), "st_flags", 0) & (stat.UF_IMMUTABLE | stat.SF_IMMUTABLE))


def unlock(copy: str) -> None:
    """Take "Locked" from a copy that has been given it, so that it can get its name."""
    if sys.platform == "darwin" and is_locked(copy):
        os.chflags(copy, os.lstat(copy).st_flags & ~stat.UF_IMMUTABLE)


def name_length(name: str) -> int:
    """Return the length that counts against a file system's limit: UTF-16 units, or bytes."""
    if host.WINDOWS:
        return len(name.encode("utf-16-le", "surrogatepass")) // 2
    return len(os.fsencode(name))


def _renamed_exclusively(source: bytes, target: bytes) -> bool:
    """Try the system's rename that never replaces, and return whether it worked.

    After a failure the plain rename either works or raises the proper error.
    """
    if host.WINDOWS:
        return False
    library = host.library("c")
    if hasattr(library, "renameat2"):
        return not library.renameat2(_AT_FDCWD, source, _AT_FDCWD, target, _RENAME_NOREPLACE)
    return hasattr(library, "renamex_np") and not library.renamex_np(source, target, _RENAME_EXCL)
