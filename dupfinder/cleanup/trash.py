"""The system's trash: through Qt on macOS and Windows, and directly elsewhere."""

import contextlib
import os
import sys
from collections.abc import Callable, Iterator

from dupfinder.cleanup import freedesktop
from dupfinder.cleanup.sighting import holds
from dupfinder.wording.refusals import Refused

THROUGH_QT = sys.platform in ("darwin", "win32")


def move_to_trash(path: str, announce: Callable[[str], None]) -> str:
    """Returns where the file went. Raises OSError, and never deletes instead.

    `announce` is called before the move with that place, or with "" if it is not known yet.
    """
    if not THROUGH_QT:
        return freedesktop.move_to_trash(path, announce)
    announce("")
    return _through_qt(path)


def find_in_trash(path: str, size: int, digest: str) -> str | None:
    """Look for a file whose place in the trash was never recorded."""
    name = os.path.basename(path)
    for folder in _trash_folders(path):
        # macOS may refuse to list the trash and still hand over a file by name.
        for candidate in (os.path.join(folder, name), *_listed(folder)):
            with contextlib.suppress(OSError):
                if os.lstat(candidate).st_size == size and holds(candidate, digest):
                    return candidate
    return None


def drop_entry(location: str) -> None:
    """Remove what the trash noted about a file that has left it."""
    folder, name = os.path.split(location)
    if sys.platform != "win32":
        freedesktop.drop_info(location)
    elif name.startswith("$R") and not os.path.lexists(location):
        with contextlib.suppress(OSError):
            os.unlink(os.path.join(folder, "$I" + name[2:]))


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
    if os.path.lexists(path):  # in a read-only folder Qt reports success all the same
        raise OSError(Refused.STAYED)
    return os.path.normpath(file.fileName()) if file.fileName() else ""


def _trash_folders(path: str) -> Iterator[str]:
    if sys.platform == "win32":
        yield from _listed(os.path.join(os.path.splitdrive(path)[0] + os.sep, "$Recycle.Bin"))
    elif sys.platform == "darwin":
        yield os.path.expanduser("~/.Trash")
        yield os.path.join(freedesktop.top_of(path), ".Trashes", str(os.getuid()))
    else:
        yield os.path.join(freedesktop.home_trash(), "files")


def _listed(folder: str) -> list[str]:
    try:
        return [os.path.join(folder, name) for name in sorted(os.listdir(folder))]
    except OSError:
        return []
