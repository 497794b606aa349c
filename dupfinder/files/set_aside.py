"""Recognising the files that clean-ups have moved away, so that none is taken for a kept copy."""

import os
from collections.abc import Iterable

from dupfinder.files.identity import ancestors
from dupfinder.system.paths import changed_ns


class SetAside:
    """The files that clean-ups moved away, each known by its place and size, or by `trace_of`."""

    def __init__(
        self, files: Iterable[tuple[str, int, str]] = (), folders: Iterable[tuple[str, str]] = ()
    ) -> None:
        """Take the place, size and `trace_of` of each file, and the place and trace of a folder."""
        self._folders = {known for folder in folders for known in folder}
        self._sizes: dict[str, int] = {}
        self._traces: set[str] = set()
        for place, size, trace in files:
            self._sizes[place] = size
            self._traces.add(trace)
        self._any_size = set(self._sizes.values())

    def holds(self, path: str, status: os.stat_result | None = None) -> bool:
        try:
            status = status or os.lstat(path)
        except OSError:
            return False
        return status.st_size in self._any_size and (
            self._sizes.get(path) == status.st_size or trace_of(path, status) in self._traces
        )

    def holds_folder(self, folder: str) -> bool:
        try:
            return folder in self._folders or (
                bool(self._folders) and trace_of(folder, os.lstat(folder)) in self._folders
            )
        except OSError:
            return False

    def holds_folder_of(self, path: str) -> bool:
        return bool(self._folders) and any(map(self.holds_folder, ancestors(os.path.dirname(path))))


def trace_of(path: str, status: os.stat_result) -> str:
    """Return what outlasts a rename of the folders above, or another mount point.

    The change time ends it when the user moves the file itself, to take it back.
    """
    return f"{status.st_ino} {changed_ns(path, status)} {os.path.basename(path)!a}"
