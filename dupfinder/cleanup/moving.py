"""Moving one file, never over another, and never leaving less than one whole copy."""

import contextlib
import errno
import functools
import itertools
import os
import re
import shutil
from collections.abc import Iterator

import xxhash

from dupfinder.cleanup.sighting import holds
from dupfinder.files.digests import CHUNK, open_regular
from dupfinder.system import attributes, disk
from dupfinder.wording.refusals import Refused

NAME_BYTES = 255  # the longest name on every common file system
_LONGEST_SUFFIX = 16  # after a dot, more than this is no file type
_COUNTED = 20  # counting on would take quadratic time for 10,000 files called cover.jpg


def move_file(source: str, target: str, digest: str) -> None:
    """Move a file, across disks too. After an OSError the source is still in its place."""
    try:
        rename_new(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        _move_across_disks(source, target, digest)


def copy_file(source: str, target: str, digest: str) -> None:
    """Make a verified copy, with its dates and attributes. It takes its name only when whole.

    Raises OSError, FileExistsError among them, and then leaves nothing behind.
    """
    part = part_of(target)
    discard_part(target)
    try:
        _copy(source, part)
        if not holds(part, digest):
            raise OSError(Refused.COPY_DIFFERS)
        rename_new(part, target)
    finally:
        discard_part(target)


def rename_new(source: str, target: str) -> None:
    """Rename a file or folder, unless the name is taken."""
    disk.rename_new(source, target)


def names_like(name: str, spare_bytes: int = 0) -> Iterator[str]:
    """The name, then "name (2)" and so on, shortened where they would be too long."""
    stem, suffix = os.path.splitext(name)
    if len(suffix) > _LONGEST_SUFFIX:
        stem, suffix = name, ""
    for number in itertools.chain(range(1, _COUNTED), iter(_random_number, None)):
        ending = suffix if number == 1 else f" ({number}){suffix}"
        while disk.name_length(stem + ending) > NAME_BYTES - spare_bytes:
            stem = stem[:-1]
        yield stem + ending


def discard_part(target: str) -> None:
    """Remove the unfinished copy that an interrupted move to `target` may have left."""
    with contextlib.suppress(OSError):
        disk.remove(part_of(target))


def _random_number() -> int:
    return int.from_bytes(os.urandom(4))


def part_of(target: str) -> str:
    """Return the hidden name under which a copy is made, beside its target."""
    name = f".dupfinder-{xxhash.xxh3_64_hexdigest(os.fsencode(target))}.part"
    return os.path.join(os.path.dirname(target), name)


def is_part(path: str) -> bool:
    return bool(re.fullmatch(r"\.dupfinder-[0-9a-f]{16}\.part", os.path.basename(path)))


def _move_across_disks(source: str, target: str, digest: str) -> None:
    if disk.is_locked(source):
        raise OSError(Refused.LOCKED)
    copy_file(source, target, digest)
    _flush_folder(os.path.dirname(target))
    try:
        if not holds(source, digest):
            raise OSError(Refused.CHANGED_WHILE_COPIED)
        disk.remove(source)
    except OSError:
        if os.path.lexists(source):
            disk.remove(target)
            raise


def _copy(source: str, target: str) -> None:
    private = functools.partial(os.open, mode=0o600)
    with open_regular(source) as original, open(target, "xb", opener=private) as copy:
        shutil.copyfileobj(original, copy, CHUNK)
        copy.flush()
        disk.flush(copy.fileno())
    attributes.copy(source, target)
    disk.unlock(target)


def _flush_folder(folder: str) -> None:
    """The new name must reach the disk before the old one goes."""
    disk.flush_folder(folder)
