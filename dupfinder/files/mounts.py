"""The drives that are mounted, and which of them may only show another's files."""

import os
import re
from typing import NamedTuple

from dupfinder.files.identity import ancestors
from dupfinder.system.paths import is_mount, real_path

_MOUNT_TABLE = "/proc/self/mountinfo"
_OCTAL_ESCAPE = re.compile(rb"\\([0-7]{3})")
# FUSE, network and layered file systems. `fuseblk`, as for NTFS and exFAT, has a disk of its own.
_RELAYING = re.compile(r"fuse($|\.)|nfs|cifs|smb|9p|virtiofs|vboxsf|ecryptfs|overlay|aufs")


class Mount(NamedTuple):
    file_system: str


class Mounts:
    """The mounts at one moment. Only Linux lists them; elsewhere each folder is asked."""

    def __init__(self) -> None:
        self._table = _read_table()

    def is_mount_point(self, folder: str) -> bool:
        return folder in self._table or is_mount(folder)

    def mount_point_of(self, folder: str) -> str:
        above = list(ancestors(real_path(folder)))
        return next(filter(self.is_mount_point, above), above[-1])

    def relays(self, folder: str) -> bool | None:
        """Whether the folder's drive may show the files of another; None where that is unknown."""
        mount = self._table.get(self.mount_point_of(folder)) if self._table else None
        return bool(_RELAYING.match(mount.file_system)) if mount else None


def _read_table() -> dict[str, Mount]:
    try:
        with open(_MOUNT_TABLE, "rb") as file:
            lines = file.read().splitlines()
    except OSError:
        return {}
    table = {}
    for line in lines:
        fields = line.split()
        folder = _OCTAL_ESCAPE.sub(lambda found: bytes([int(found[1], 8)]), fields[4])
        file_system = os.fsdecode(fields[fields.index(b"-") + 1])
        table[os.fsdecode(folder)] = Mount(file_system)
    return table
