"""Writing a file so that a reader sees the old one or the new one, and never a part."""

import contextlib
import os
import stat
from collections.abc import Iterator
from typing import BinaryIO

from dupfinder.system import disk
from dupfinder.system.paths import real_path

_FLAGS = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str], mode: int = 0o666) -> Iterator[BinaryIO]:
    """Open a new file that takes the name only once it is on the disk. Raises OSError."""
    target = real_path(path)
    part = os.path.join(os.path.dirname(target), f".dupfinder-{os.urandom(8).hex()}.part")
    with contextlib.suppress(FileNotFoundError):
        mode &= stat.S_IMODE(os.stat(target).st_mode)
    try:
        with open(os.open(part, _FLAGS, mode), "wb") as file:
            yield file
            file.flush()
            disk.flush(file.fileno())
        os.replace(part, target)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(part)
        raise
