"""The trash of Linux desktops, as the freedesktop.org Trash specification lays it out.

Qt cannot be given a name that is not UTF-8, and tells where a file went only afterwards. Here
any name works, and the place is in the journal before the file moves.
"""

import contextlib
import os
import stat
import sys
import time
from collections.abc import Callable
from urllib.parse import quote

from dupfinder.cleanup.moving import names_like, rename_new
from dupfinder.system.paths import is_mount, real_path
from dupfinder.wording.refusals import Refused

_INFO = ".trashinfo"


def move_to_trash(path: str, announce: Callable[[str], None]) -> str:
    """Returns where the file went, which `announce` hears first. Raises OSError."""
    trash, recorded = _trash_for(path)
    target = _reserve(trash, os.path.basename(path), recorded)
    try:
        announce(target)
        rename_new(path, target)
    except BaseException:
        drop_info(target)
        raise
    return target


def drop_info(location: str) -> None:
    """Remove the trash's entry for a file that is not in it."""
    if not os.path.lexists(location):
        with contextlib.suppress(OSError):
            os.unlink(_info_of(location))


def home_trash() -> str:
    data = os.environ.get("XDG_DATA_HOME", "")
    return os.path.join(
        data if os.path.isabs(data) else os.path.expanduser("~/.local/share"), "Trash"
    )


def _trash_for(path: str) -> tuple[str, str]:
    """The trash on the file's own disk, and the path as that trash records it."""
    folder = real_path(os.path.dirname(path))
    path = os.path.join(folder, os.path.basename(path))
    top = top_of(folder)
    if top_of(real_path(home_trash())) == top:
        os.makedirs(home_trash(), 0o700, exist_ok=True)
        return home_trash(), path
    return _trash_of_disk(top), os.path.relpath(path, top)


def top_of(folder: str) -> str:
    while not is_mount(folder) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    return folder


def _trash_of_disk(top: str) -> str:
    if sys.platform == "win32":
        raise OSError(Refused.OTHER_TRASH)
    shared = os.path.join(top, ".Trash")
    with contextlib.suppress(OSError):
        mode = os.lstat(shared).st_mode
        if stat.S_ISDIR(mode) and mode & stat.S_ISVTX:
            return _own_folder(os.path.join(shared, str(os.getuid())), os.getuid())
    return _own_folder(os.path.join(top, f".Trash-{os.getuid()}"), os.getuid())


def _own_folder(path: str, user: int) -> str:
    with contextlib.suppress(FileExistsError):
        os.mkdir(path, 0o700)
    status = os.lstat(path)
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != user:
        raise OSError(Refused.FOREIGN_TRASH.of(path=path))
    return path


def _reserve(trash: str, name: str, recorded: str) -> str:
    """Claim a free name by creating its info file, and return the place that it stands for."""
    for part in ("files", "info"):
        os.makedirs(os.path.join(trash, part), 0o700, exist_ok=True)
    date = time.strftime("%Y-%m-%dT%H:%M:%S")
    entry = f"[Trash Info]\nPath={quote(os.fsencode(recorded))}\nDeletionDate={date}\n"
    names = names_like(name, len(_INFO))
    while True:
        target = os.path.join(trash, "files", next(names))
        if not os.path.lexists(target) and _created(target, entry):
            return target


def _created(target: str, entry: str) -> bool:
    try:
        with open(_info_of(target), "xb") as info:
            info.write(entry.encode())
    except FileExistsError:
        return False
    except OSError:
        drop_info(target)
        raise
    return True


def _info_of(location: str) -> str:
    files, name = os.path.split(location)
    return os.path.join(os.path.dirname(files), "info", name + _INFO)
