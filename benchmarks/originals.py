"""Chooses the photos and texts of a folder from which accuracy.py makes its copies."""

import random
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from edits import Edit, Encoded
from photo_edits import PHOTO_EDITS, read_photo
from PIL import Image
from text_edits import TEXT_EDITS, read_prose

import dupfinder


class Medium(NamedTuple):
    name: str
    read: Callable[[Path], Any]  # returns what the edits take
    original: Callable[[Path], Encoded]  # returns the file that stands beside the copy
    edits: tuple[Edit, ...]


PHOTOS = Medium("photo", read_photo, lambda p: Encoded(p.suffix, p.read_bytes()), PHOTO_EDITS)
TEXTS = Medium("text", read_prose, lambda p: Encoded(".txt", read_prose(p).encode()), TEXT_EDITS)


class Originals(NamedTuple):
    chosen: dict[Medium, list[Path]]
    left_out: dict[str, list[Path]]  # by reason
    look_alikes: set[Path]  # the files that share their layout with another, as receipts do

    def edits_for(self, medium: Medium, source: Path) -> list[Edit]:
        """Leave out the crops of a look-alike, which may show only what it shares with another."""
        return [edit for edit in medium.edits if not (edit.is_part and source in self.look_alikes)]


def choose_originals(folder: Path, most: int, seed: int, workers: int | None) -> Originals:
    """Choose up to `most` photos and as many texts, of which no two are alike.

    A scan tells which files the folder holds twice already. Only one of those can be an original,
    or a right match between them would count as a stranger.
    """
    result = dupfinder.scan(folder, workers=workers)
    reasons = {Path(item.path): str(item.reason) for item in result.skipped}
    for group in result.groups:
        reasons |= {Path(row.path): "like another file of the folder" for row in group.rows[1:]}
    paths = sorted((path for path in folder.rglob("*") if path.is_file()), key=Path.as_posix)
    random.Random(seed).shuffle(paths)
    originals = Originals(
        {PHOTOS: [], TEXTS: []}, defaultdict(list), _find_look_alikes(folder, workers)
    )
    for path in paths:
        reason = next((reasons[p] for p in (path, *path.parents) if p in reasons), "")
        if reason := reason or _add_original(path, originals.chosen, most):
            originals.left_out[reason].append(path)
    return originals


def _find_look_alikes(folder: Path, workers: int | None) -> set[Path]:
    return {
        Path(row.path)
        for group in dupfinder.scan(folder, workers=workers, look_alikes=True).groups
        if any(row.relation is dupfinder.Relation.LOOK_ALIKE for row in group.rows)
        for row in group.rows
    }


def _add_original(path: Path, chosen: dict[Medium, list[Path]], most: int) -> str:
    """Add the file to those of its medium, or return why it is left out."""
    medium = PHOTOS if path.suffix.lower() in _picture_suffixes() else TEXTS
    if len(chosen[medium]) >= most:
        return "more than were asked for"
    try:
        medium.read(path)
    except Exception as error:  # a decoder may raise anything on a damaged file
        return str(error) or type(error).__name__
    chosen[medium].append(path)
    return ""


def _picture_suffixes() -> set[str]:
    return {suffix for suffix, form in Image.registered_extensions().items() if form in Image.OPEN}
