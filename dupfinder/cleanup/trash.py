"""The system's trash: the Recycle Bin on Windows, Qt on macOS, and freedesktop.org's elsewhere.

A folder goes as one item, as a file does.
"""

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

from dupfinder.cleanup import freedesktop
from dupfinder.cleanup.sighting import holds
from dupfinder.files.identity import Identity, identity_of
from dupfinder.system import handles, host, recycle_bin
from dupfinder.wording.refusals import Refused

THROUGH_QT = host.MACOS


def move_to_trash(path: str, announce: Callable[[str], None]) -> str:
    """Return where the file or folder went, or "" if it has gone and the trash does not show it.

    `announce` is called before the move with that place, or with "" if it is not known yet.
    Raises OSError, and never deletes instead.
    """
    if not (host.WINDOWS or THROUGH_QT):
        return freedesktop.move_to_trash(path, announce)
    announce("")
    identity = identity_of(path)
    location = _through_qt(path) if THROUGH_QT else recycle_bin.recycle(path)
    if os.path.lexists(path):  # in a read-only folder Qt reports success all the same
        raise OSError(Refused.STAYED)
    return location or search(path, lambda item: _is(item, identity)) or ""


def find_in_trash(path: str, size: int, digest: str) -> str | None:
    """Look for a file whose place in the trash was never recorded."""
    return search(path, lambda item: os.lstat(item).st_size == size and holds(item, digest))


def search(path: str, is_it: Callable[[str], bool]) -> str | None:
    """Return the first item, in the trash that takes this path, that passes the test."""
    name = os.path.basename(path)
    for folder in _trash_folders(path):
        # macOS may refuse to list the trash and still hand over a file by name.
        for item in (os.path.join(folder, name), *_listed(folder)):
            with contextlib.suppress(OSError):
                if is_it(item):
                    return item
    return None


def is_closed(path: str, location: str) -> bool:
    """Whether macOS keeps this app from looking for the file, which may well be in the Trash.

    It does so unless the app has Full Disk Access. `location` is "" if it was never told.
    """
    if not host.MACOS:
        return False
    if not location:
        return any(map(_is_forbidden, _trash_folders(path)))
    return _is_forbidden(location)


def drop_entry(location: str) -> None:
    """Remove what the trash noted about an item that has left it."""
    folder, name = os.path.split(location)
    if not host.WINDOWS:
        freedesktop.drop_info(location)
    elif name.startswith("$R") and not os.path.lexists(location):
        with contextlib.suppress(OSError):
            os.unlink(os.path.join(folder, "$I" + name[2:]))


def _is(item: str, identity: Identity) -> bool:
    """Whether the item has this identity. A trash is on the item's disk, so the inode stays."""
    return identity_of(item, os.lstat(item)) == identity


def _is_forbidden(path: str) -> bool:
    try:
        os.close(os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0)))
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def _through_qt(path: str) -> str:
    try:
        path.encode()
    except UnicodeEncodeError:
        # Qt would put U+FFFD in place of the odd bytes, and could trash a file of that name.
        raise OSError(Refused.NAME_NOT_TEXT) from None
    try:
        from PySide6.QtCore import QFile
    except ImportError as error:
        raise OSError(Refused.NO_QT.of(detail=str(error))) from error
    file = QFile(path)  # the static call does not tell where the file went
    if not file.moveToTrash():
        raise OSError(file.errorString())
    return os.path.normpath(file.fileName()) if file.fileName() else ""


def _trash_folders(path: str) -> Iterator[str]:
    if host.WINDOWS:
        with contextlib.suppress(OSError):
            top = os.path.join(handles.volume_root(path), recycle_bin.FOLDER)
            # NTFS has a folder in it for each user, and exFAT has the items themselves.
            yield from (top, *(f for f in _listed(top) if os.path.basename(f).startswith("S-")))
    elif host.MACOS and sys.platform != "win32":
        yield os.path.expanduser("~/.Trash")
        yield os.path.join(freedesktop.top_of(path), ".Trashes", str(os.getuid()))
    else:
        yield os.path.join(freedesktop.home_trash(), "files")


def _listed(folder: str) -> list[str]:
    try:
        return [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
    except OSError:
        return []
