"""A plan as a person checks it: folder by folder."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from dupfinder.cleanup.plan import Move, Plan


class FolderMoves(NamedTuple):
    folder: str
    moves: tuple[Move, ...]  # of the files directly in it, by name

    @property
    def size(self) -> int:
        return sum(move.file.size for move in self.moves)


def moves_by_folder(plan: Plan) -> list[FolderMoves]:
    """Return the folders from which files move, in the order of a file manager."""
    found: dict[str, list[Move]] = {}
    for move in sorted(plan.moves, key=lambda move: move.file.path.casefold()):
        found.setdefault(os.path.dirname(move.file.path), []).append(move)
    in_order = sorted(found, key=lambda folder: folder.casefold().split(os.sep))
    return [FolderMoves(folder, tuple(found[folder])) for folder in in_order]


def count_files(folders: Iterable[str]) -> dict[str, int]:
    """Return how many files lie directly in each folder. One that cannot be listed is absent."""
    counts = {}
    for folder in folders:
        try:
            with os.scandir(folder) as entries:
                counts[folder] = sum(not entry.is_dir(follow_symlinks=False) for entry in entries)
        except OSError:
            continue  # the clean-up itself says what is wrong with it
    return counts
