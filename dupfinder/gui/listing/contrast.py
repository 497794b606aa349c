"""What sets a file apart in its group: the differing part of its path, and its larger size."""

import re

from dupfinder.model import TWINS, File, Group, Row
from dupfinder.wording.differences import Advantage
from dupfinder.wording.display import size_text

_TOKEN = re.compile(r"[^\W_]+|.", re.DOTALL)
_FOLDER = re.compile(r"[^/\\]+|.", re.DOTALL)


def differing_part(text: str, other: str) -> tuple[str, str, str]:
    """The text as the start that it shares with `other`, its own middle, and the shared end."""
    return _differing(_TOKEN.findall(text), _TOKEN.findall(other))


def _differing(own: list[str], theirs: list[str]) -> tuple[str, str, str]:
    start = _shared(own, theirs)
    end = len(own) - _shared(own[start:][::-1], theirs[start:][::-1])
    return "".join(own[:start]), "".join(own[start:end]), "".join(own[end:])


def _shared(one: list[str], other: list[str]) -> int:
    unlike = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(unlike, min(len(one), len(other)))


def differing_folders(path: str, other: str) -> tuple[str, str, str]:
    """Like `differing_part`, but a folder's name is never split."""
    return _differing(_FOLDER.findall(path), _FOLDER.findall(other))


def second(file: File) -> int:
    return file.mtime_ns // 10**9


def _may_be_better(row: Row) -> bool:
    """Whether the file's larger size may mean better quality.

    An enlargement, a screenshot, or a PNG made from the JPEG, is larger and no better.
    """
    if row.file.traits.width:
        return Advantage.MORE_DETAIL in row.advantages
    return row.relation not in TWINS or bool(row.advantages)


def best_size(group: Group) -> int | None:
    """Return the size to pick out: the largest, if it stands out and may mean a better file."""
    sizes = {row.file.size for row in group.rows}
    rivals = [group.keeper, *filter(_may_be_better, group.rows[1:])]
    size = max(row.file.size for row in rivals)
    return size if size == max(sizes) and size_text(size) != size_text(min(sizes)) else None
