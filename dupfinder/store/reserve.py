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
_OPENING_BYTES = 128 << 10  # SQLite maps a file of 32 kB, even to read


def refill() -> None:
    """Fill the reserve up, as far as the disk has room to spare."""
    path = _path()
    with contextlib.suppress(OSError):
        if (missing := RESERVE_BYTES - _size(path)) > 0:
            spare = free_bytes(locations.private_file(path)) - _share()
            with open(path, "ab") as file:
                file.write(os.urandom(max(0, min(missing, spare))))  # zeros would be compressed


def lend() -> None:
    """On a full disk, make room for a small write.

    Half of the reserve is the journal's. That half lends only what opening a database takes.
    """
    path = _path()
    with contextlib.suppress(OSError):
        size = _size(path)
        loan = _share() if size - _share() >= RESERVE_BYTES // 2 else min(size, _OPENING_BYTES)
        if free_bytes(path) < loan // 2:
            os.truncate(path, size - loan)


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
