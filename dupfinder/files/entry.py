"""One file as a listing found it, before it is read."""

import os
import stat
from typing import NamedTuple

from dupfinder.files import exclusions
from dupfinder.files.identity import Identity, identity
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.system.paths import changed_ns, real_path
from dupfinder.wording.problems import Problem

NS_PER_SECOND = 1_000_000_000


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
    is_sidecar: bool = False

    @property
    def identity(self) -> Identity:
        return identity(self.path, self.device, self.inode)


def facts_of(path: str, status: os.stat_result) -> tuple[int, int, int, int, int]:
    """Return the fields of an `Entry` that follow its path."""
    changed = changed_ns(path, status)
    return status.st_size, status.st_mtime_ns, changed, status.st_dev, status.st_ino


def entry_for(path: str) -> Entry:
    """Return the entry of one file that the user named. Raises `Unreadable`."""
    real = real_path(path)
    try:
        status = os.stat(real)
    except FileNotFoundError:
        raise Unreadable(Problem.NO_SUCH_FILE) from None
    except OSError as error:
        raise Unreadable(reason_of(error)) from error
    if stat.S_ISDIR(status.st_mode):
        raise Unreadable(Problem.IS_A_FOLDER)
    if exclusions.is_online_only(os.path.basename(real), status):
        raise Unreadable(Problem.ONLINE_ONLY)
    if reason := exclusions.file_reason("", status):
        raise Unreadable(Problem.IS_LEFT_OUT.of(what=reason))
    return Entry(real, *facts_of(real, status))
