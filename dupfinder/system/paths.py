"""Resolving and comparing names, and telling when a file last changed."""

import contextlib
import os
import unicodedata

from dupfinder.system import handles, host

_UNIX_EPOCH = 116_444_736_000_000_000  # 1970, in the 100 ns steps from 1601 that Windows counts


def real_path(path: str | os.PathLike[str]) -> str:
    """Like `os.path.realpath`, also on a drive that cannot resolve names.

    rclone and Cryptomator drives on Windows answer with error 1005. What cannot be resolved keeps
    its spelling, below the nearest folder that can.
    """
    try:
        return os.path.realpath(path)  # noqa: TID251
    except OSError:
        folder, name = os.path.split(os.path.abspath(path))
        return os.path.join(real_path(folder), name) if name else folder


def is_mount(folder: str) -> bool:
    """Like `os.path.ismount`, which raises on Windows for the same drives."""
    try:
        return os.path.ismount(folder)
    except OSError:
        return False


def composed(name: str) -> str:
    """Return the name with its accents as a keyboard types them, for comparing only.

    macOS stores "ü" as "u" and a combining mark, and such names travel to other systems.
    """
    return unicodedata.normalize("NFC", name)


def changed_ns(path: str, status: os.stat_result) -> int:
    """Return the time of the file's last change, which a program does not set back.

    On Windows `st_ctime` is the time of creation. NTFS keeps the other too, and FAT does not.
    """
    if host.WINDOWS:
        with contextlib.suppress(OSError):
            if changed := int(handles.basic_info(path).changed):
                return (changed - _UNIX_EPOCH) * 100
    return status.st_ctime_ns
