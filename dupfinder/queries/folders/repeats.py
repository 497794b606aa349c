"""A scan, and the folders in it that repeat another."""

import functools
import os
import threading
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from dupfinder.files.archives import is_archive
from dupfinder.files.exclusions import is_litter
from dupfinder.files.identity import ancestors, is_or_lies_in
from dupfinder.files.walk import Scope
from dupfinder.model import TWINS, File, Stage
from dupfinder.model.folders import FolderPair, FolderRelation, FolderResult, MissingStatus
from dupfinder.model.options import Options
from dupfinder.queries.folders.inventory import Inventory
from dupfinder.queries.folders.pairs import Guarded, PairMaker, real
from dupfinder.queries.folders.search import RepeatSearch
from dupfinder.queries.folders.stock import PACKED, Stock
from dupfinder.scanning.pipeline import Scanned, result_of, scan_folders
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.wording.folders import FolderNote
from dupfinder.wording.problems import LeftOut
from dupfinder.wording.terms import Message

Matched = tuple[File, File, tuple[Message, ...]]  # left, right, and how the left one differs


class Sides(NamedTuple):
    both: list[Matched]
    only_left: list[File]
    only_right: list[File]
    versions: list[Matched]


class Survey:
    """The result, with what it takes to show a pair. Its methods do not read the files again."""

    def __init__(self, result: FolderResult, inventory: Inventory, maker: PairMaker) -> None:
        self.result, self._inventory, self._maker = result, inventory, maker

    def sides(self, pair: FolderPair) -> Sides:
        """Return the files of `pair.path`, on the left, beside those of `pair.compared_to`."""
        inventory, (left, right) = self._inventory, self._trees(pair)
        here, there = [inventory.span(left)], inventory.region([right], left)
        copies, sides, shown = self._maker.copies(left, right), Sides([], [], [], []), set()
        for position in here[0]:
            if position in copies:
                sides.both.append((self._file(position), self._file(copies[position]), ()))
                shown.add(copies[position])
                continue
            status, other, remarks = inventory.lack(position, there)
            if status is MissingStatus.ONLY_HERE:
                other, remarks = self._maker.mirror(position, left, right), (FolderNote.NAMESAKE,)
            if other is None:
                sides.only_left.append(self._file(position))
            else:
                sides.versions.append((self._file(position), self._file(other), remarks))
                shown.add(other)
        rest = (n for span in there for n in span if n not in shown)
        sides.only_right.extend(self._file(n) for n in rest if not inventory.has_copy(n, here))
        return sides

    def reversed(self, pair: FolderPair) -> FolderPair | None:
        """Return the pair with the other side going, unless that would take this side along.

        A folder never goes in favour of an archive.
        """
        if pair.is_archive or is_or_lies_in(pair.path, pair.compared_to):
            return None
        identical = pair.relation is FolderRelation.IDENTICAL
        return self._maker.make(pair.compared_to, pair.path, identical)

    def _trees(self, pair: FolderPair) -> list[str]:
        paths = (pair.path, pair.compared_to)
        return [p if self._inventory.position_of(p) is None else PACKED + p for p in paths]

    def _file(self, position: int) -> File:
        """A member of an archive has the path that it would have if the archive were a folder."""
        file = self._inventory.file(position)
        return replace(file, path=real(file.path))


def survey(
    folders: Iterable[str | os.PathLike[str]],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> Survey:
    """Scan the folders, and find those that repeat. Raises `DupfinderError` or `Cancelled`."""
    with Session(options, progress, cancel) as session:
        scanned = scan_folders(session, folders)
        likely = _likely_repeats(scanned)
        _verify_left_out(scanned, likely)
        session.report(Stage.FOLDERS, 0)
        stock = _take_stock(session, scanned, likely)
        inventory = Inventory(stock, scanned.graph)
        guarded = Guarded(scanned.listing.scope.protected, sorted(scanned.choices.kept))
        maker = PairMaker(inventory, stock, scanned.order, scanned.wholes, guarded)
        pairs = RepeatSearch(inventory, stock, maker).find(likely, session.pool.check_cancelled)
    scope = scanned.listing.scope
    wanted = (pair for pair in pairs if _is_wanted(pair, scope, options))
    return Survey(FolderResult(tuple(wanted), result_of(session, scanned)), inventory, maker)


def _likely_repeats(scanned: Scanned) -> set[str]:
    """Return the folders in which half of the scanned files have a copy or a twin somewhere."""
    listing, dirname = scanned.listing, os.path.dirname
    balance: Counter[str] = Counter()  # the files that have one, less those that have none
    for content in scanned.contents:
        matches = scanned.graph.matches_of(content).values()
        if len(content.entries) > 1 or any(found.first.relation in TWINS for found in matches):
            for entry in content.entries:
                balance[dirname(entry.path)] += 2
    shared = {folder for each in balance for folder in ancestors(each)}
    balance.subtract(Counter(entry.path.rpartition(os.sep)[0] for entry in listing.entries))
    for folder in sorted(listing.folders, key=len, reverse=True):
        balance[dirname(folder)] += balance[folder]
    roots = listing.scope.roots
    around_all = {root for root in roots if all(is_or_lies_in(other, root) for other in roots)}
    return {f for f in listing.folders if f in shared and balance[f] >= 0} - around_all


def _verify_left_out(scanned: Scanned, likely: set[str]) -> None:
    """Verify the pairs that grouping did without, where they can tell that a folder repeats.

    Two folders may hold two copies of each photo whose original lies in a third.
    """

    @functools.cache
    def may_repeat(content: Content) -> bool:
        return any(not likely.isdisjoint(ancestors(entry.path)) for entry in content.entries)

    scanned.graph.add(pair for pair in scanned.graph.left_out if any(map(may_repeat, pair)))


def _take_stock(session: Session, scanned: Scanned, likely: set[str]) -> Stock:
    """Gather the scan's files, and those that it left out where they could matter.

    The rest is not listed, as a program's cache can be huge.
    """
    listing, stock = scanned.listing, Stock(scanned.listing.scope.set_aside)
    stock.add_listing(listing)
    stock.add_contents(scanned.contents)
    zips = [entry for entry in listing.entries if is_archive(entry.path)]
    inside = [i for i in listing.skipped if not likely.isdisjoint(ancestors(i.path))]
    names = {os.path.basename(item.path) for item in inside}
    unpacked = {os.path.splitext(entry.path)[0] for entry in zips}
    for item in listing.skipped:
        name = os.path.basename(item.path)
        matters = (
            name in names
            or item.cause is LeftOut.EMPTY_FILE
            or is_litter(name)
            or not unpacked.isdisjoint(ancestors(item.path))
        )
        if matters and item.cause not in (LeftOut.SECOND_NAME, LeftOut.SECOND_VIEW):
            stock.add_left_out(session, item)
        else:
            stock.add_unchecked(item)
    stock.hash_possible_copies(session, stock.add_archives(session, zips))
    return stock


def _is_wanted(pair: FolderPair, scope: Scope, options: Options) -> bool:
    ours, theirs = (
        max((root for root in scope.roots if is_or_lies_in(path, root)), key=len)
        for path in (pair.path, pair.compared_to)
    )
    return ours not in scope.references and (ours != theirs or not options.across)
