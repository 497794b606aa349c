"""A few megabytes held back in the state folder, so that a full disk can still be cleaned up."""

import contextlib
import os
import shutil
from pathlib import Path

from dupfinder.files import locations

RESERVE_BYTES = 6 << 20  # the journal and the trash's notes for about a thousand files
SHARE = 6  # a write other than the journal's is given this part of the reserve at a time
# The cache leaves this much free, so that it never takes what the reserve has given up.
CACHE_MARGIN_BYTES = 16 << 20


def set_aside() -> None:
    """Fill the reserve up, if the disk has room to spare."""
    path = _path()
    with contextlib.suppress(OSError):
        missing = RESERVE_BYTES - _size(path)
        if missing > 0 and free_bytes(locations.private_file(path)) > missing + _share():
            with open(path, "ab") as file:
                file.write(os.urandom(missing))  # zeros would be compressed away


def lend() -> None:
    """On a full disk, make room for a small write. Half of the reserve stays for the journal."""
    path = _path()
    with contextlib.suppress(OSError):
        if free_bytes(path) < _share() // 2 and _size(path) - _share() >= RESERVE_BYTES // 2:
            os.truncate(path, _size(path) - _share())


def release(only_if_needed: bool = False) -> bool:
    """Give the whole reserve back to the disk. Returns whether that made room."""
    path = _path()
    with contextlib.suppress(OSError):
        if _size(path) and not (only_if_needed and free_bytes(path) > RESERVE_BYTES):
            os.truncate(path, 0)
            return True
    return False


def free_bytes(file: Path) -> int:
    """Return the room on this file's disk. Raises OSError."""
    return shutil.disk_usage(file.parent).free


def _share() -> int:
    return RESERVE_BYTES // SHARE


def _path() -> Path:
    return locations.state_folder() / "journal.reserve"


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0
