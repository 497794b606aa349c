"""Counting exactly what one folder has of another, and deciding whether it may go."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from dupfinder.files import names
from dupfinder.files.identity import is_or_lies_in
from dupfinder.files.mounts import Mounts
from dupfinder.files.places import users_folders
from dupfinder.files.trees import relative_to
from dupfinder.files.wholes import Whole, Wholes, is_borrowed
from dupfinder.model import File
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.model.remarks import counts_by_status
from dupfinder.queries.folders.inventory import Inventory, Spans
from dupfinder.queries.folders.stock import PACKED, Stock
from dupfinder.scanning.group.keeper import Among, Candidate, KeepOrder, Key
from dupfinder.wording.folders import FolderNote, FolderStays
from dupfinder.wording.keeping import Need
from dupfinder.wording.terms import Message

COPIES_TRIED = 8  # of one file, for the best; a licence may have thousands
VOTERS = 48  # the files that decide which of two folders is the better; they nearly always agree


class Guarded(NamedTuple):
    """What the user has said must stay."""

    protected: Sequence[str]
    kept: Sequence[str]


class PairMaker:
    """Compares one tree with another, and builds their `FolderPair`.

    A tree is a folder's path, or `PACKED` and the path of an archive.
    """

    def __init__(
        self, inventory: Inventory, stock: Stock, order: KeepOrder, wholes: Wholes, guarded: Guarded
    ) -> None:
        self._inventory, self._stock, self._order, self._wholes = inventory, stock, order, wholes
        self._protected, self._mounts = guarded.protected, Mounts()
        self._kept = sorted(n for n in map(inventory.position_of, guarded.kept) if n is not None)
        self._keys: dict[int, Key] = {}

    def make(
        self, tree: str, other: str, identical: bool = False, also_in: Sequence[str] = ()
    ) -> FolderPair:
        inventory, path = self._inventory, real(tree)
        span, region = inventory.span(tree), inventory.region([other, *also_in], tree)
        copies = self.copies(tree, other, also_in)
        lacking = [inventory.lack(n, region).status for n in span if n not in copies]
        twins = {
            inventory.digests[n]: (inventory.entries[copy].size, inventory.digests[copy])
            for n, copy in copies.items()
            if inventory.digests[n] != inventory.digests[copy]
        }
        if lacking:
            relation, remarks = FolderRelation.OVERLAPPING, [*counts_by_status(lacking)]
        elif identical:
            relation, remarks = FolderRelation.IDENTICAL, [FolderNote.IDENTICAL]
        else:
            relation, remarks = FolderRelation.CONTAINED, [*self._how_held(tree, other, copies)]
        objection = self.objection(tree)
        needed = None if lacking else self._need(tree, region, copies)
        remarks += [] if lacking else filter(None, (objection, needed))
        if lacking and not objection:
            objection = FolderStays.HOLDS_UNIQUE.of(count=len(lacking), other=real(other))
        is_archive = tree != path
        sizes = [inventory.entries[n].size for n in (self._own(tree) if is_archive else span)]
        return FolderPair(
            *(path, real(other), relation, len(span), sum(sizes), len(lacking)),
            digest=self._stock.digests[path] if is_archive else inventory.digest_of_tree(tree),
            is_archive=is_archive,
            remarks=tuple(remarks),
            objection=objection,
            needed=needed,
            relies_on=frozenset(self._place_of(copy, other) for copy in copies.values()),
            twins=twins,
            also_in=tuple(also_in),
        )

    def copies(self, tree: str, other: str, also_in: Sequence[str] = ()) -> dict[int, int]:
        """Return the copy of each file that has one: under the same name, or else the best."""
        inventory, found = self._inventory, {}
        region = inventory.region([other, *also_in], tree)
        for position in inventory.span(tree):
            copies = [*islice(inventory.copies(position, region), COPIES_TRIED)]
            if len(copies) > 1:
                mirror = self.mirror(position, tree, other)
                if mirror is not None and inventory.has_copy(position, [range(mirror, mirror + 1)]):
                    copies = [mirror]
            if copies:
                found[position] = min(copies, key=self.key) if len(copies) > 1 else copies[0]
        return found

    def mirror(self, position: int, tree: str, other: str) -> int | None:
        """Return the file that has the same relative path in the other tree."""
        below = relative_to(tree, self._inventory.paths[position])
        return self._inventory.position_of(os.path.join(other, below))

    def key(self, position: int) -> Key:
        """Return the file's rank as a keeper among identical files."""
        if position not in self._keys:
            self._keys[position] = self._order.key(
                Candidate(self._on_disk(position), Among.IDENTICAL)
            )
        return self._keys[position]

    def precedence(self, tree: str, region: Spans) -> tuple[int, int]:
        """Return by how many votes the tree beats the region: as a place, and by the keep order.

        As a place it wins by the user's word or by its standing, as an album does over a backup.
        """
        inventory, as_place, by_order = self._inventory, 0, 0
        shared = (n for n in spread(inventory.span(tree)) if inventory.has_copy(n, region))
        for position in shared:
            copy = min(islice(inventory.copies(position, region), COPIES_TRIED), key=self.key)
            wins = self.key(position) < self.key(copy)
            winner, loser = map(self._on_disk, (position, copy) if wins else (copy, position))
            standing = self._order.folders.standing
            by_place = standing(os.path.dirname(winner.path)) != standing(
                os.path.dirname(loser.path)
            )
            vote = 1 if wins else -1
            as_place += vote if by_place or self._order.is_asked_for(winner, loser) else 0
            by_order += vote
        return as_place, by_order

    def shares_only_borrowed(self, tree: str, other: str) -> bool:
        """Whether a project is on one side, and under half of the tree's own files are on both.

        Unrelated projects have licences, libraries and version control's templates in common.
        """
        inventory = self._inventory
        if tree.startswith(PACKED) or not any(map(self._wholes.is_in_project, (tree, other))):
            return False
        region = inventory.region([other], tree)
        own = [
            n
            for n in inventory.span(tree)
            if inventory.entries[n].root and not is_borrowed(relative_to(tree, inventory.paths[n]))
        ]
        shared = sum(
            inventory.has_copy(n, region) or inventory.lack(n, region).other is not None
            for n in own
        )
        return not shared or 2 * shared < len(own)

    def objection(self, tree: str) -> Message | None:
        """Return why this tree cannot go, whatever copies it has."""
        path = real(tree)
        if any(is_or_lies_in(path, p) or is_or_lies_in(p, path) for p in self._protected):
            return FolderStays.PROTECTED
        own = self._own(tree)
        if self._inventory.entries[own[0]].protected:
            return FolderStays.PROTECTED
        if (kept := next((n for n in self._kept if n in own), None)) is not None:
            return FolderStays.HOLDS_KEPT.of(name=os.path.basename(self._inventory.paths[kept]))
        if any(is_or_lies_in(folder, path) for folder in users_folders()):
            return FolderStays.USERS_FOLDER
        return FolderStays.DRIVE if self._mounts.is_mount_point(path) else None

    def _own(self, tree: str) -> range:
        """Return the files on the disk that would go: those of a folder, or the archive."""
        if (archive := self._inventory.position_of(real(tree))) is None:
            return self._inventory.span(tree)
        return range(archive, archive + 1)

    def _on_disk(self, position: int) -> File:
        """Return the file itself, or for a member its archive."""
        path = self._inventory.paths[position]
        if path.startswith(PACKED):
            position = self._own(tree_of_member(path, self._stock))[0]
        return self._inventory.file(position)

    def _place_of(self, position: int, tree: str) -> str:
        """Return the smallest thing that could be marked and take this copy along."""
        path = real(tree) if tree.startswith(PACKED) else self._inventory.paths[position]
        return path if path in self._stock.archives else os.path.dirname(path)

    def _how_held(self, tree: str, other: str, copies: Mapping[int, int]) -> Iterator[Message]:
        digests, counts = self._inventory.digests, Counter[FolderNote]()
        for position, copy in copies.items():
            counts[FolderNote.ELSEWHERE] += self.mirror(position, tree, other) != copy
            counts[FolderNote.CONVERTED] += digests[position] != digests[copy]
        yield FolderNote.CONTAINED
        yield from (note.of(count=count) for note, count in counts.items() if count)

    def _need(self, tree: str, region: Spans, copies: Mapping[int, int]) -> Message | None:
        """Return why no rule may mark the tree, although each of its files has a copy."""
        inventory, path = self._inventory, real(tree)
        parts: defaultdict[str, list[int]] = defaultdict(list)
        wholes: dict[str, Whole] = {}
        for position in self._own(tree):
            if whole := self._wholes.of_file(inventory.paths[position]):
                if not is_or_lies_in(whole.folder, path):
                    return whole.need
                parts[whole.folder].append(position)
                wholes[whole.folder] = whole
        for folder, positions in parts.items():
            if not self._is_mirrored(folder, positions, region):
                return Need.NOT_WHOLE_THERE.of(need=wholes[folder].need)
        if tree != path and self._stock.archives[path].has_comment:
            return Need.ARCHIVE_COMMENT
        for position, copy in copies.items():
            if need := self._need_of_file(position, copy, region):
                return need
        return Need.BETTER_PLACE if self.precedence(tree, region)[0] > 0 else None

    def _is_mirrored(self, folder: str, parts: Sequence[int], region: Spans) -> bool:
        """Whether the region has all these parts in their places around one folder.

        A project needs its empty files too, such as `__init__.py`.
        """
        inventory = self._inventory
        is_project = self._wholes.is_in_project(folder)
        empty = inventory.empty_files(folder) if is_project else []

        def has_all(other: str) -> bool:
            mirrors = (self.mirror(n, folder, other) for n in parts)
            return all(os.path.isfile(os.path.join(other, name)) for name in empty) and all(
                mirror is not None and inventory.digests[mirror] == inventory.digests[n]
                for n, mirror in zip(parts, mirrors, strict=True)
            )

        rarest = min(parts, key=lambda n: len(inventory.holders(n)))
        ending = os.sep + relative_to(folder, inventory.paths[rarest])
        paths = (inventory.paths[copy] for copy in inventory.copies(rarest, region))
        return any(has_all(path.removesuffix(ending)) for path in paths if path.endswith(ending))

    def _need_of_file(self, position: int, copy: int, region: Spans) -> Message | None:
        inventory = self._inventory
        name, other_name = (os.path.basename(inventory.paths[n]) for n in (position, copy))
        if name != other_name and inventory.digests[position] == inventory.digests[copy]:
            others = islice(inventory.copies(position, region), COPIES_TRIED)
            theirs = (os.path.basename(inventory.paths[n]) for n in others)
            if names.is_typed(name) and all(map(names.is_from_a_device, theirs)):
                return Need.TYPED_NAMES
        if not (companions := inventory.entries[position].companions):
            return None
        for holder in islice(inventory.copies(position, region), COPIES_TRIED):
            found = map(inventory.position_of, inventory.entries[holder].companions)
            beside = [range(n, n + 1) for n in found if n is not None]
            ours = map(inventory.position_of, companions)
            if all(n is None or inventory.has_copy(n, beside) for n in ours):
                return None
        return Need.PARTED_THERE.of(name=name)


def real(tree: str) -> str:
    return tree.removeprefix(PACKED)


def tree_of_member(path: str, stock: Stock) -> str:
    while real(path) not in stock.archives:
        path = os.path.dirname(path)
    return path


def spread(span: range) -> range:
    """Return some of the positions, evenly apart."""
    return span[:: max(1, len(span) // VOTERS)]
