"""The drives that are mounted, and which of them may only show another's files."""

import re

from dupfinder.files.identity import ancestors
from dupfinder.system import mount_table
from dupfinder.system.paths import is_mount, real_path

# FUSE, network and layered file systems. `fuseblk`, as for NTFS and exFAT, has a disk of its own.
_RELAYING = re.compile(r"fuse($|\.)|nfs|cifs|smb|9p|virtiofs|vboxsf|ecryptfs|overlay|aufs")


class Mounts:
    """The mounts at one moment. Only Linux lists them; elsewhere each folder is asked."""

    def __init__(self) -> None:
        self._table = mount_table.read()

    def is_mount_point(self, folder: str) -> bool:
        return folder in self._table or is_mount(folder)

    def mount_point_of(self, folder: str) -> str:
        above = list(ancestors(real_path(folder)))
        return next(filter(self.is_mount_point, above), above[-1])

    def relays(self, folder: str) -> bool | None:
        """Whether the folder's drive may show the files of another; None where that is unknown."""
        mount = self._table.get(self.mount_point_of(folder)) if self._table else None
        return bool(_RELAYING.match(mount.file_system)) if mount else None
