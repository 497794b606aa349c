"""The members of a zip archive, listed and hashed in memory. Nothing is unpacked to the disk."""

import contextlib
import lzma
import os
import stat
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import xxhash

from dupfinder import limits, watchdog_timer
from dupfinder.files import digests
from dupfinder.files.exclusions import is_litter
from dupfinder.files.trees import EMPTY_FILE, FOLDER
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.wording.problems import LeftOut, Problem

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # a member's flags
_READ_BYTES = 1 << 16
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, ValueError, RuntimeError)
# The Finder puts a header of 4 kB or less here for each file. A longer one holds a resource fork.
_MAC_FOLDER, _MAC_HEADER_BYTES = "__MACOSX", 4096


class ZipMember(NamedTuple):
    path: str  # relative, with this system's separator
    size: int
    digest: str  # `FOLDER`, `EMPTY_FILE`, or "" for a file that was not read


class ZipListing(NamedTuple):
    members: list[ZipMember]
    has_comment: bool

    @property
    def files(self) -> list[ZipMember]:
        return [member for member in self.members if member.size]


def is_archive(path: str) -> bool:
    """Whether the file is named as a zip. Its bytes cannot tell: a DOCX is a zip too."""
    return path.lower().endswith(".zip")


def list_archive(path: str, hashed: bool = False) -> ZipListing:
    """List a zip's members. Raises `Unreadable`, also for an archive past the limits."""
    with _opened(path) as archive:
        infos = archive.infolist()
        _check(infos, os.path.getsize(path))
        members, folders = [], set[str]()
        for info in infos:
            parts = [part for part in _name_of(info).split("/") if part not in ("", ".")]
            if not parts or (parts[0] == _MAC_FOLDER and info.file_size <= _MAC_HEADER_BYTES):
                continue
            depth = len(parts) + (info.is_dir() and not info.file_size)
            folders.update(os.sep.join(parts[:end]) for end in range(1, depth))
            if depth == len(parts) and not is_litter(parts[-1]):
                digest = _digest(archive, info) if hashed or not info.file_size else ""
                members.append(ZipMember(os.sep.join(parts), info.file_size, digest))
        members += (ZipMember(folder, 0, FOLDER) for folder in sorted(folders))
        return ZipListing(members, bool(archive.comment) or any(info.comment for info in infos))


@contextlib.contextmanager
def _opened(path: str) -> Iterator[zipfile.ZipFile]:
    try:
        with digests.open_regular(path) as file, zipfile.ZipFile(file) as archive:
            yield archive
    except OSError as error:
        raise Unreadable(reason_of(error)) from error
    except _DAMAGE as error:
        raise Unreadable(Problem.FAILED.of(detail=str(error))) from error


def _check(infos: list[zipfile.ZipInfo], size: int) -> None:
    limit = max(limits.UNPACKED_BYTES, limits.UNPACKED_TIMES * size)
    if sum(info.file_size for info in infos) > limit:
        raise Unreadable(Problem.UNPACKS_TOO_FAR.of(limit=limit))
    if any(info.flag_bits & _ENCRYPTED for info in infos):
        raise Unreadable(Problem.LOCKED)
    if any(stat.S_ISLNK(info.external_attr >> 16) for info in infos):
        raise Unreadable(Problem.HOLDS.of(what=LeftOut.LINK))


def _name_of(info: zipfile.ZipInfo) -> str:
    """Return a member's name, allowing for undeclared UTF-8 and for backslashes."""
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _digest(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> str:
    if not info.file_size:
        return EMPTY_FILE
    hasher = xxhash.xxh3_128()
    with archive.open(info) as member:  # which stops at the stated size, and checks the CRC
        while chunk := member.read(_READ_BYTES):
            hasher.update(chunk)
            watchdog_timer.renew()
    return digests.PREFIX + hasher.hexdigest()
