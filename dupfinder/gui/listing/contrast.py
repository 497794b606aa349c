"""What sets a file apart in its group: the differing part of its path, and its better figures."""

import re
from typing import NamedTuple

from dupfinder.kinds import registry
from dupfinder.model import TWINS, File, Group, Row
from dupfinder.wording.differences import Advantage
from dupfinder.wording.display import size_text

_TOKEN = re.compile(r"[^\W_]+|.", re.DOTALL)


def differing_part(text: str, other: str) -> tuple[str, str, str]:
    """The text as the start that it shares with `other`, its own middle, and the shared end."""
    own, theirs = _TOKEN.findall(text), _TOKEN.findall(other)
    start = _shared(own, theirs)
    end = len(own) - _shared(own[start:][::-1], theirs[start:][::-1])
    return "".join(own[:start]), "".join(own[start:end]), "".join(own[end:])


def _shared(one: list[str], other: list[str]) -> int:
    unlike = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(unlike, min(len(one), len(other)))


class Best(NamedTuple):
    """A group's best figures; None where all its files agree, so that nothing stands out."""

    size: int | None
    extent: int | None
    second: int | None  # of a document's newest version, else of the oldest: the likely original
    is_newest: bool


def extent(file: File) -> int:
    return file.traits.words or file.traits.width * file.traits.height


def second(file: File) -> int:
    return file.mtime_ns // 10**9


def _may_be_better(row: Row) -> bool:
    """An enlargement, a screenshot, or a PNG made from the JPEG, is larger and no better."""
    if row.file.traits.width:
        return Advantage.MORE_DETAIL in row.advantages
    return row.relation not in TWINS or bool(row.advantages)


def best_of(group: Group) -> Best:
    files = [row.file for row in group.rows]
    sizes, extents = {file.size for file in files}, {extent(file) for file in files}
    seconds = {second(file) for file in files}
    newest = registry.latest_is_best(files[0].kind) and len({file.digest for file in files}) > 1
    rivals = [files[0], *(row.file for row in group.rows[1:] if _may_be_better(row))]
    size, most = max(file.size for file in rivals), max(map(extent, rivals))
    return Best(
        size if size == max(sizes) and size_text(size) != size_text(min(sizes)) else None,
        most if most == max(extents) > min(extents) else None,
        (max if newest else min)(seconds) if len(seconds) > 1 else None,
        newest,
    )
