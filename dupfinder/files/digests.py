"""Opening a user's file safely, and hashing its bytes."""

import os
import stat
from typing import IO, BinaryIO

import xxhash

from dupfinder import watchdog_timer
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.wording.problems import Problem

PREFIX = "xxh3:"
CHUNK = 1 << 20  # bytes read at once: few calls, and little memory

# Without O_NONBLOCK, opening a pipe that has taken a file's name would wait for ever.
_FLAGS = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)


def open_regular(path: str) -> BinaryIO:
    """Open a regular file for reading. Raises OSError for anything else."""
    descriptor = os.open(path, _FLAGS)
    if not stat.S_ISREG(os.fstat(descriptor).st_mode):
        os.close(descriptor)
        raise OSError(Problem.NOT_REGULAR)
    return open(descriptor, "rb", buffering=0)


def read_start(path: str, count: int) -> tuple[bytes, os.stat_result]:
    """Return a regular file's first bytes, and its status after that. Raises OSError."""
    descriptor = os.open(path, _FLAGS)
    try:
        if not stat.S_ISREG(os.fstat(descriptor).st_mode):
            raise OSError(Problem.NOT_REGULAR)
        return os.read(descriptor, count), os.fstat(descriptor)
    finally:
        os.close(descriptor)


def digest_of(data: bytes) -> str:
    return PREFIX + xxhash.xxh3_128_hexdigest(data)


def digest_of_file(path: str) -> str:
    """Hash a file of any size. Raises OSError."""
    with open_regular(path) as file:
        return digest_of_stream(file)


def digest_of_stream(file: IO[bytes]) -> str:
    hasher = xxhash.xxh3_128()
    while chunk := file.read(CHUNK):
        hasher.update(chunk)
        watchdog_timer.renew()
    return PREFIX + hasher.hexdigest()


def read_file(path: str) -> bytes:
    """Return all of a file's bytes. Raises `Unreadable`."""
    try:
        with open_regular(path) as file:
            return file.read()
    except OSError as error:
        raise Unreadable(reason_of(error)) from error
