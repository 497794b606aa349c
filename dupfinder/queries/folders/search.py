"""Finding, largest first, the folder that each folder repeats.

Identical trees are found by their hashes. For the rest, a sample of a folder's files votes for the
folders that hold their copies, and the few with most votes are counted exactly. So a licence that
lies in 5,000 folders makes no 12 million pairs.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import takewhile

from dupfinder.files.identity import ancestors, is_or_lies_in, lies_in
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.queries.folders.inventory import Inventory
from dupfinder.queries.folders.pairs import COPIES_TRIED, PairMaker, real, spread, tree_of_member
from dupfinder.queries.folders.stock import PACKED, Stock
from dupfinder.wording.folders import FolderStays

RIVALS = 4  # the folders that are counted exactly for one folder


class RepeatSearch:
    def __init__(self, inventory: Inventory, stock: Stock, maker: PairMaker) -> None:
        self._inventory, self._stock, self._maker = inventory, stock, maker
        self._found: dict[str, FolderPair] = {}  # by the tree that repeats
        # For each file, the innermost pair that its folder is the lesser side of.
        self._lesser: list[FolderPair | None] = [None] * len(inventory.paths)
        self._best_holders: dict[str, list[int]] = {}

    def find(self, folders: Iterable[str], check_cancelled: Callable[[], None]) -> list[FolderPair]:
        """`folders` are those that may repeat another. Every archive of the stock is tried too."""
        spans = {folder: span for folder in folders if (span := self._inventory.span(folder))}
        wrapped = {folder: self._wrapping(folder) for folder in spans}
        order = sorted(spans, key=lambda folder: (-len(spans[folder]), -wrapped[folder], folder))
        equal = self._by_digest(order)
        for folder in order:
            check_cancelled()
            self._settle_identical(equal.pop(folder, ()))
            if not (wrapped[folder] or self._is_settled(folder)):
                self._settle(folder)
        for path in sorted(self._stock.archives):
            check_cancelled()
            if not self._lies_in_settled(path):
                self._settle(PACKED + path)
        return sorted(self._found.values(), key=lambda pair: (-pair.size, pair.path))

    def _wrapping(self, tree: str) -> int:
        """Return how many folders it takes to get from this one to the first that holds more."""
        return self._innermost(tree).count(os.sep) - tree.rstrip(os.sep).count(os.sep)

    def _innermost(self, tree: str) -> str:
        span, paths = self._inventory.span(tree), self._inventory.paths
        last = paths[span[-1]]
        return next(f for f in ancestors(os.path.dirname(paths[span[0]])) if lies_in(last, f))

    def _by_digest(self, folders: Sequence[str]) -> dict[str, list[str]]:
        """Return each set of identical folders, under the first of them."""
        inventory, sets = self._inventory, defaultdict(list)
        for folder in folders:
            if all(len(inventory.holders(n)) > 1 for n in inventory.span(folder)):
                sets[inventory.digest_of_tree(folder)].append(folder)
        return {equal[0]: equal for equal in sets.values() if len(equal) > 1}

    def _settle_identical(self, folders: Iterable[str]) -> None:
        maker, inventory = self._maker, self._inventory

        def best_first(folder: str) -> tuple[object, ...]:
            span = inventory.span(folder)
            scanned = (n for n in span if inventory.entries[n].root)
            return maker.objection(folder) is None, maker.key(next(scanned, span[0]))

        if len(rivals := [folder for folder in folders if not self._is_settled(folder)]) > 1:
            keeper, *others = sorted(rivals, key=best_first)
            for folder in others:
                self._add(folder, maker.make(folder, keeper, identical=True))

    def _settle(self, tree: str) -> None:
        size, outer = len(self._inventory.span(tree)), self._outer(tree)
        counted = [self._widened(tree, other) for other in self._rivals(tree)]
        counted.sort(key=lambda each: (-each[0], is_or_lies_in(tree, each[1])))
        for count, other in counted:
            explained = count < size and outer and is_or_lies_in(real(other), outer.compared_to)
            if 2 * count < size or explained:
                return
            if count < size and self._maker.shares_only_borrowed(tree, other):
                continue
            if self._is_lesser(tree, other, count == size):
                self._add(tree, self._maker.make(tree, other, self._is_unpacked(tree, other)))
                return

    def _rivals(self, tree: str) -> list[str]:
        """Return the trees that hold most of a sample of its files, the smallest such first."""
        inventory, span = self._inventory, self._inventory.span(tree)
        votes: Counter[str] = Counter()
        best: dict[str, int] = {}
        for position in spread(span):
            holding: dict[str, int] = {}
            for copy in self._holders(position, span):
                if self._counts_for(copy, tree):
                    holding |= {t: copy for t in self._trees_of(copy, tree) if t not in holding}
            votes.update(holding.keys())
            best = holding | best
        # A folder adds nothing to the one in it that has as many votes.
        inner = {os.path.dirname(t) for t in votes if votes[t] == votes[os.path.dirname(t)]}
        return nsmallest(
            RIVALS,
            votes.keys() - inner,
            key=lambda t: (
                *(t.startswith(PACKED), -votes[t], self._maker.key(best[t])),
                *(len(inventory.span(t)), t),
            ),
        )

    def _holders(self, position: int, span: range) -> list[int]:
        """Return a few of the file's copies outside the span, the best among them."""
        holders = self._inventory.holders(position)
        if len(holders) > COPIES_TRIED:
            digest = self._inventory.digests[position]
            if digest not in self._best_holders:
                best = nsmallest(COPIES_TRIED, holders, key=self._maker.key)
                self._best_holders[digest] = [*best, holders[0], holders[-1]]
            holders = self._best_holders[digest]
        return [holder for holder in holders if holder not in span]

    def _trees_of(self, position: int, tree: str) -> Iterator[str]:
        """Yield the trees around a file that `tree` could be compared to, the innermost first."""
        path = self._inventory.paths[position]
        if not path.startswith(PACKED):
            around = ancestors(os.path.dirname(path))
            yield from takewhile(lambda folder: self._can_hold(folder, tree), around)
        elif tree.startswith(PACKED):
            archive = tree_of_member(path, self._stock)
            if archive not in self._found and not self._lies_in_settled(real(archive)):
                yield archive

    def _can_hold(self, folder: str, tree: str) -> bool:
        """Whether the folder may be the tree's partner.

        Of the folders around the tree only the nearest may, as for "Trip/Trip copy".
        """
        path = real(tree)
        return folder in self._stock.markers and (
            not is_or_lies_in(path, folder) or folder == os.path.dirname(path)
        )

    def _widened(self, tree: str, other: str) -> tuple[int, str]:
        """Count the files that have a copy, and take a folder further out if that holds more."""
        best = self._count(tree, other), other
        for folder in () if other.startswith(PACKED) else [*ancestors(other)][1:]:
            if best[0] == len(self._inventory.span(tree)) or not self._can_hold(folder, tree):
                break
            if (count := self._count(tree, folder)) > best[0]:
                best = count, folder
        return best

    def _count(self, tree: str, other: str) -> int:
        inventory = self._inventory
        span, region = inventory.span(tree), inventory.region([other], tree)
        count = sum(
            any(self._counts_for(copy, tree) for copy in inventory.copies(n, region)) for n in span
        )
        # Most folders have something in common with the one around them.
        return 0 if count < len(span) and is_or_lies_in(tree, other) else count

    def _counts_for(self, copy: int, tree: str) -> bool:
        """Whether a copy counts: not if its folder is known to repeat another, or this tree."""
        pair = self._lesser[copy]
        return pair is None or not (_settles(pair) or is_or_lies_in(tree, pair.compared_to))

    def _is_lesser(self, tree: str, other: str, contained: bool) -> bool:
        """Whether the pair is to be told from this side."""
        inventory = self._inventory
        if self._maker.objection(tree) is FolderStays.PROTECTED:
            return False
        if tree.startswith(PACKED) and not other.startswith(PACKED):
            return True
        as_place, by_order = self._maker.precedence(tree, inventory.region([other], tree))
        if is_or_lies_in(tree, other):
            return by_order < 0
        if as_place < 0:
            return True
        theirs, ours = inventory.span(other), [inventory.span(tree)]
        if len(theirs) > 2 * len(ours[0]):
            return True
        held = sum(inventory.has_copy(position, ours) for position in theirs)
        if 2 * held < len(theirs):
            return True
        if as_place > 0:
            return False
        return by_order <= 0 if contained == (held == len(theirs)) else contained

    def _is_unpacked(self, tree: str, other: str) -> bool:
        """Whether an archive has the other's names and bytes, with or without a folder on top."""
        if not tree.startswith(PACKED):
            return False
        inventory = self._inventory
        if len(inventory.span(tree)) != len(inventory.span(other)):
            return False
        ours, theirs = (inventory.digest_of_tree(self._innermost(each)) for each in (tree, other))
        return ours == theirs

    def _add(self, tree: str, pair: FolderPair) -> None:
        outer, span = self._outer(tree), self._inventory.span(tree)
        self._found[tree] = pair = replace(pair, within=outer.path) if outer else pair
        self._lesser[span.start : span.stop] = [pair] * len(span)

    def _outer(self, tree: str) -> FolderPair | None:
        around = ancestors(os.path.dirname(real(tree)))
        return next((self._found[folder] for folder in around if folder in self._found), None)

    def _is_settled(self, folder: str) -> bool:
        return folder in self._found or self._lies_in_settled(folder)

    def _lies_in_settled(self, path: str) -> bool:
        return (outer := self._outer(path)) is not None and _settles(outer)


def _settles(pair: FolderPair) -> bool:
    """Whether the pair says all there is to say of the folders inside its lesser side."""
    return pair.relation is not FolderRelation.OVERLAPPING and (
        pair.objection is None or pair.objection is FolderStays.PROTECTED
    )
