"""A clean-up as plain data: the dry run prints it, and the real run carries it out."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace

from dupfinder.files.identity import ancestors, lies_in
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.model.folders import FolderPair
from dupfinder.review.marks import Marks
from dupfinder.review.twins import Twins
from dupfinder.wording.losses import Loss
from dupfinder.wording.terms import Message

_OWN = {
    Relation.KEEPER: Loss.KEEPER,
    Relation.CONTAINED: Loss.PART,
    Relation.SIMILAR: Loss.DIFFERENCES,
    Relation.LOOK_ALIKE: Loss.OTHER_FILE,
}
Losses = tuple[Message, ...]


@dataclass(frozen=True, slots=True)
class Move:
    file: File
    survivors: tuple[File, ...]  # it moves only while one of these is there, unchanged
    relative: str  # its place in a folder that is chosen instead of the trash
    losses: Losses = ()  # what goes with it; nothing for a mere copy


@dataclass(frozen=True, slots=True)
class Plan:
    moves: tuple[Move, ...]
    roots: tuple[str, ...]  # nothing outside them moves
    protected: tuple[str, ...] = ()  # nor anything in these
    folders: tuple[FolderPair, ...] = ()  # each goes whole; one that is `needed` is a loss

    def __bool__(self) -> bool:
        return bool(self.moves or self.folders)

    @property
    def paths(self) -> list[str]:
        return [pair.path for pair in self.folders] + [move.file.path for move in self.moves]

    @property
    def count(self) -> int:
        return len(self.moves) + sum(pair.files_on_disk for pair in self.folders)

    @property
    def size(self) -> int:
        return sum(move.file.size for move in self.moves) + sum(p.size for p in self.folders)

    @property
    def losses(self) -> tuple[Move, ...]:
        """The files that hold something of their own, for the confirmation to list apart."""
        return tuple(move for move in self.moves if move.losses)

    def only(self, paths: Iterable[str]) -> "Plan":
        """The same for fewer files, such as those that the trash would not take."""
        wanted = set(paths)
        moves = tuple(move for move in self.moves if move.file.path in wanted)
        return replace(
            self, moves=moves, folders=tuple(p for p in self.folders if p.path in wanted)
        )

    def with_folders(self, pairs: Iterable[FolderPair]) -> "Plan":
        """Return the plan with these whole folders, in place of all that lies in them."""
        by_path = {pair.path: pair for pair in pairs}
        if not by_path:
            return self
        outer = (
            p
            for p in by_path.values()
            if by_path.keys().isdisjoint(ancestors(os.path.dirname(p.path)))
        )
        moves = (
            move for move in self.moves if by_path.keys().isdisjoint(ancestors(move.file.path))
        )
        return replace(self, moves=tuple(moves), folders=tuple(outer))


def make_plan(
    marks: Marks,
    roots: Sequence[str],
    protected: Sequence[str] = (),
    only: Iterable[str] | None = None,
    folders: Iterable[FolderPair] = (),
) -> Plan:
    """The plan for all marked files, or for those among `only`. It does not touch the disk.

    `roots` and `protected` are those of the `ScanResult`.
    """
    going = marks.marked if only is None else marks.marked & set(only)
    groups = (group for group in marks.groups if marks.marked_in(group))
    moves = (move for group in groups for move in moves_in(group, going, roots))
    return Plan(tuple(moves), tuple(roots), tuple(protected)).with_folders(folders)


def moves_in(group: Group, going: Set[str], roots: Sequence[str]) -> Iterator[Move]:
    """The moves of one group. `going` may hold other groups' files too, such as companions."""
    stakes = _Stakes(group, going)
    for row in group.rows:
        if row.file.path in going:
            survivors, losses = stakes.of(row)
            losses += _left_behind(row.file, going)
            yield Move(row.file, survivors, relative_place(row.file.path, roots), losses)


def losses_of(group: Group, row: Row, marked: Set[str] = frozenset()) -> Losses:
    """Return what deleting this row as well would lose, as in `Move.losses`."""
    going = {other.path for other in group if other.path in marked} | {row.path}
    alone = {path for path in row.file.companions if path in marked}
    return _Stakes(group, going).of(row)[1] + _left_behind(row.file, alone)


class _Stakes:
    """For each content of a group: which kept files it relies on, and what its going loses."""

    def __init__(self, group: Group, going: Set[str]) -> None:
        self._twins = Twins(group)
        self._all = tuple(row.file for row in group.rows if row.file.path not in going)
        self._by_digest: defaultdict[str, list[File]] = defaultdict(list)
        self._by_family: defaultdict[str, list[File]] = defaultdict(list)
        for file in self._all:
            self._by_digest[file.digest].append(file)
            self._by_family[self._twins.family(file.digest)].append(file)
        self._covers: dict[str, tuple[File, ...]] = {}
        self._lesser = {family: tuple(files) for family, files in self._by_family.items()}

    def of(self, row: Row) -> tuple[tuple[File, ...], Losses]:
        digest = row.file.digest
        if digest not in self._covers:
            as_good = self._twins.as_good(digest)
            self._covers[digest] = tuple(f for other in as_good for f in self._by_digest[other])
        if self._covers[digest]:
            return self._covers[digest], ()
        if lesser := self._lesser.get(self._twins.family(digest)):
            has_more = Loss.ADVANTAGE.of(advantages=row.advantages)
            return lesser, (has_more if row.advantages else Loss.QUALITY,)
        if row.relation in TWINS:
            return self._all, (Loss.ALL_TWINS,)
        loss = _OWN[row.relation]
        noted = Loss.WITH_NOTE.of(loss=loss, differences=row.differences)
        return self._all, (noted if row.differences else loss,)


def _left_behind(file: File, going: Set[str]) -> Losses:
    """Return what its going does to the files around it."""
    names = tuple(os.path.basename(path) for path in file.companions if path not in going)
    needed = (Loss.NEEDED.of(need=file.needed),) if file.needed else ()
    return (*needed, Loss.COMPANIONS.of(names=names)) if names else needed


def relative_place(path: str, roots: Sequence[str]) -> str:
    """Return the path below its root; where there are several, the root's name comes first."""
    holding = [root for root in roots if lies_in(path, root)]
    root = min(holding, key=len, default=os.path.dirname(path))
    below = path[len(root) :].lstrip(os.sep)
    return below if len(holding) in (0, len(roots)) else os.path.join(os.path.basename(root), below)
