"""Checking that a file is there with its content, and later that it still is."""

import os
import stat
from typing import NamedTuple

from dupfinder.files.digests import digest_of_file, open_regular
from dupfinder.files.exclusions import is_online_only
from dupfinder.files.identity import Identity, identity_of
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.system.paths import changed_ns
from dupfinder.wording.problems import Problem
from dupfinder.wording.refusals import Refused


class Unsafe(DupfinderError):
    """This file must stay. The message is the reason."""


class Sighting(NamedTuple):
    """A file at the moment when its content was checked."""

    path: str
    identity: Identity
    size: int
    mtime_ns: int
    ctime_ns: int

    def is_unchanged(self) -> bool:
        try:
            return look_at(self.path) == self
        except (OSError, Unsafe):
            return False


def verify(path: str, digest: str) -> Sighting:
    """Raise `Unsafe` unless this is a regular file with this content."""
    try:
        seen = look_at(path)
        if digest_of_file(path) != digest or not seen.is_unchanged():
            raise Unsafe(Refused.CHANGED)
    except OSError as error:
        raise Unsafe(reason_of(error)) from error
    return seen


def holds(path: str, digest: str) -> bool:
    try:
        verify(path, digest)
    except Unsafe:
        return False
    return True


def look_at(path: str) -> Sighting:
    """Open a regular file, and return its present state. Raises OSError or `Unsafe`."""
    status = os.lstat(path)
    if not stat.S_ISREG(status.st_mode):
        raise Unsafe(Refused.LINK if stat.S_ISLNK(status.st_mode) else Problem.NOT_REGULAR)
    if is_online_only(os.path.basename(path), status):
        raise Unsafe(Problem.ONLINE_ONLY)
    # FUSE and network drives answer `lstat` from a cache, also for a file that has just gone.
    with open_regular(path) as file:
        file.read(1)
    status = os.lstat(path)  # opening has refreshed that cache
    dates = status.st_mtime_ns, changed_ns(path, status)
    return Sighting(path, identity_of(path, status), status.st_size, *dates)
