"""Searching the clean-ups by name, also among the files of a folder that went as a whole."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dupfinder.files.trees import list_tree, relative_to
from dupfinder.store import journal
from dupfinder.store.journal import Moved, MoveState
from dupfinder.system.paths import composed


class HistoryHit(NamedTuple):
    entry: Moved
    inside: str = ""  # the former path of the file by which a whole folder was found


class HistorySearch:
    """Searches the journal by name. A whole folder has one entry, so it is listed from disk."""

    def __init__(self) -> None:
        self._inside: dict[int, list[str]] = {}

    def hits(
        self, cleanup: int, text: str, check_cancelled: Callable[[], None]
    ) -> Iterator[HistoryHit]:
        """Yield the entries whose path has every word of the text, in any letter case."""
        words = composed(text).casefold().split()

        def matches(path: str) -> bool:
            return all(word in composed(path).casefold() for word in words)

        for entry in journal.entries(cleanup):
            if matches(entry.path):
                yield HistoryHit(entry)
            elif inside := next(filter(matches, self._files_in(entry, check_cancelled)), ""):
                yield HistoryHit(entry, inside)

    def _files_in(self, entry: Moved, check_cancelled: Callable[[], None]) -> list[str]:
        top = entry.path if entry.state is MoveState.RESTORED else entry.location
        if not (entry.is_folder and entry.files and top):
            return []
        if entry.id not in self._inside:
            below = (relative_to(top, f.path) for f in list_tree(top, check_cancelled).files)
            self._inside[entry.id] = [os.path.join(entry.path, path) for path in below]
        return self._inside[entry.id]
