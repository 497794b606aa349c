"""A file as a matcher gets it: known by its digest, and opened only when asked."""

import contextlib
import os
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple, Self

from dupfinder.files import digests
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.wording.problems import Problem


class Source(NamedTuple):
    """A file whose digest is known, to be read or opened later.

    Both ways of reading refuse a file that has changed, so that nothing is stored under the digest
    of other content. The path is only a hint of the format, which is told by content.
    """

    path: str
    digest: str
    size: int
    mtime_ns: int
    loaded: bytes | None = None  # the bytes, where hashing has left them in memory

    @classmethod
    def of_bytes(cls, path: str, data: bytes) -> Self:
        return cls(path, digests.digest_of(data), len(data), 0, data)

    @classmethod
    def of_file(cls, path: str) -> Self:
        """Hash the file as it is now. Raises OSError."""
        status = os.stat(path)
        return cls(path, digests.digest_of_file(path), status.st_size, status.st_mtime_ns)

    def read(self) -> bytes:
        """Return all the bytes. Raises `Unreadable`."""
        if self.loaded is not None:
            return self.loaded
        data = digests.read_file(self.path)
        if digests.digest_of(data) != self.digest:
            raise Unreadable(Problem.CHANGED)
        return data

    @contextlib.contextmanager
    def open(self) -> Iterator[BinaryIO]:
        """Open the file, for a format that is too large to hold. Raises `Unreadable`."""
        try:
            file = digests.open_regular(self.path)
        except OSError as error:
            raise Unreadable(reason_of(error)) from error
        with file:
            self._check_unchanged(file)
            yield file
            self._check_unchanged(file)

    def _check_unchanged(self, file: BinaryIO) -> None:
        status = os.fstat(file.fileno())
        if (status.st_size, status.st_mtime_ns) != (self.size, self.mtime_ns):
            raise Unreadable(Problem.CHANGED)
