"""Moving one file, never over another, and never leaving less than one whole copy."""

import contextlib
import ctypes
import errno
import functools
import itertools
import os
import shutil
import sys
from collections.abc import Iterator

import xxhash

from dupfinder.cleanup.sighting import holds
from dupfinder.files.digests import CHUNK, open_regular
from dupfinder.wording.refusals import Refused

NAME_BYTES = 255  # the longest name on every common file system
_LONGEST_SUFFIX = 16  # after a dot, more than this is no file type
_COUNTED = 20  # counting on would take quadratic time for 10,000 files called cover.jpg
_AT_FDCWD, _RENAME_NOREPLACE, _RENAME_EXCL = -100, 1, 4


def move_file(source: str, target: str, digest: str) -> None:
    """Raises OSError, FileExistsError among them, and then the source is still in its place."""
    try:
        rename_new(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        _move_across_disks(source, target, digest)


def rename_new(source: str, target: str) -> None:
    """Rename, unless the name is taken. On POSIX, `os.rename` would replace that file."""
    if _renamed_exclusively(os.fsencode(source), os.fsencode(target)):
        return
    if os.path.lexists(target):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), target)
    os.rename(source, target)


def names_like(name: str, spare_bytes: int = 0) -> Iterator[str]:
    """The name, then "name (2)" and so on, shortened where they would be too long."""
    stem, suffix = os.path.splitext(name)
    if len(suffix) > _LONGEST_SUFFIX:
        stem, suffix = name, ""
    for number in itertools.chain(range(1, _COUNTED), iter(_random_number, None)):
        ending = suffix if number == 1 else f" ({number}){suffix}"
        # Windows counts characters, and a name that it accepted once fits again.
        measure = str if sys.platform == "win32" else os.fsencode
        while len(measure(stem + ending)) > NAME_BYTES - spare_bytes:
            stem = stem[:-1]
        yield stem + ending


def discard_part(target: str) -> None:
    """Remove the unfinished copy that an interrupted move to `target` may have left."""
    with contextlib.suppress(OSError):
        os.unlink(_part_of(target))


def _random_number() -> int:
    return int.from_bytes(os.urandom(4))


def _part_of(target: str) -> str:
    name = f".dupfinder-{xxhash.xxh3_64_hexdigest(os.fsencode(target))}.part"
    return os.path.join(os.path.dirname(target), name)


def _move_across_disks(source: str, target: str, digest: str) -> None:
    part = _part_of(target)
    discard_part(target)
    try:
        _copy(source, part)
        if not holds(part, digest):
            raise OSError(Refused.COPY_DIFFERS)
        rename_new(part, target)
    finally:
        discard_part(target)
    _flush_folder(os.path.dirname(target))
    try:
        if not holds(source, digest):
            raise OSError(Refused.CHANGED_WHILE_COPIED)
        os.unlink(source)
    except OSError:
        if os.path.lexists(source):
            os.unlink(target)
            raise


def _copy(source: str, target: str) -> None:
    private = functools.partial(os.open, mode=0o600)
    with open_regular(source) as original, open(target, "xb", opener=private) as copy:
        shutil.copyfileobj(original, copy, CHUNK)
        copy.flush()
        os.fsync(copy.fileno())
    with contextlib.suppress(OSError):  # a FAT drive has no permissions to set
        shutil.copystat(source, target)


def _flush_folder(folder: str) -> None:
    """The new name must reach the disk before the old one goes. Windows has no such call."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _renamed_exclusively(source: bytes, target: bytes) -> bool:
    """False after any failure: the plain way then works, or fails with the proper error."""
    if sys.platform == "win32":
        return False
    library = _c_library()
    if hasattr(library, "renameat2"):
        return not library.renameat2(_AT_FDCWD, source, _AT_FDCWD, target, _RENAME_NOREPLACE)
    return hasattr(library, "renamex_np") and not library.renamex_np(source, target, _RENAME_EXCL)


@functools.cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(None)
