"""What would be lost if a folder went: its files that have no copy as good in the others."""

import os
import threading
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from dupfinder.files.entry import Entry
from dupfinder.files.identity import Folders, identity_of, lies_in
from dupfinder.files.views import SameFiles
from dupfinder.files.walk import Listing, Scope, real_folders
from dupfinder.files.wholes import Wholes
from dupfinder.model.errors import DupfinderError
from dupfinder.model.folders import FolderPair, MissingFile, MissingResult
from dupfinder.model.options import Options
from dupfinder.queries.folders.inventory import Inventory
from dupfinder.queries.folders.pairs import Guarded, PairMaker
from dupfinder.queries.folders.stock import Stock
from dupfinder.review.choices import choices_among
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group.folder_order import FolderOrder
from dupfinder.scanning.group.keeper import KeepOrder
from dupfinder.scanning.group.needs import referrers_of
from dupfinder.scanning.group.sidecars import without_sidecars
from dupfinder.scanning.pipeline import list_folders, proposing, read_listing
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.scope import record_scope, scope_of
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.wording.failures import Failure
from dupfinder.wording.folders import FolderNote

VIA_HUBS = 8  # further partners that are verified for one file


def find_missing(
    folder: str | os.PathLike[str],
    others: Iterable[str | os.PathLike[str]],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> MissingResult:
    """List what would be lost if the folder went. Raises `DupfinderError` or `Cancelled`."""
    (top,), named = real_folders([folder]), real_folders(others)
    with Session(replace(options, protect=()), progress, cancel) as session:
        is_inside = Folders([top]).hold_folder
        for other in filter(is_inside, named):
            session.warn(FolderNote.INSIDE.of(other=other, folder=top))
        outside = tuple(other for other in named if not is_inside(other))
        scope = scope_of(session, [top, *outside])
        record_scope(session, scope)
        stock, listing = _take_stock(session, scope, top, outside)
        contents = read_listing(session, listing)
        stock.add_contents(contents)
        stock.hash_possible_copies(session)
        graph = _compare_sides(session, without_sidecars(contents), top)
    inventory = Inventory(stock, graph)
    here, there = inventory.span(top), inventory.region(outside, top)
    rows = []
    for position in here:
        if not inventory.has_copy(position, there):
            status, other_position, remarks = inventory.lack(position, there)
            nearest = None if other_position is None else inventory.file(other_position)
            rows.append(MissingFile(status, inventory.file(position), nearest, remarks))
    faults = (s for s in session.all_skipped() if not (s.by_default or lies_in(s.path, top)))
    return MissingResult(
        *(tuple(rows), top, named, len(here), tuple(faults), session.notices()),
        complete=session.is_complete,
        pair=_as_pair(inventory, stock, listing, top, options) if here and not rows else None,
    )


def _take_stock(
    session: Session, scope: Scope, top: str, others: tuple[str, ...]
) -> tuple[Stock, Listing]:
    """List both sides, each apart, so that a file seen from both counts as the folder's."""
    stock = Stock(scope.set_aside)
    here = list_folders(session, scope._replace(roots=(top,)))
    if unlisted := next((item for item in here.skipped if item.path == top), None):
        raise DupfinderError(Failure.CANNOT_READ.of(path=top, cause=unlisted.message))
    stock.add_listing(here)
    for item in here.skipped:
        stock.add_left_out(session, item)
    there = list_folders(session, scope._replace(roots=others))
    survives = partial(_survives, top=top, own=SameFiles(stock.entries))
    there = there._replace(entries=[*filter(survives, there.entries)])
    sizes = {entry.size for entry in stock.entries}
    stock.add_listing(there)
    for item in there.skipped:
        if not lies_in(item.path, top):
            stock.add_left_out(session, item, lambda e: e.size in sizes and survives(e))
    both = sorted([*here.entries, *there.entries])
    return stock, Listing(both, [*here.skipped, *there.skipped], scope)


def _survives(entry: Entry, top: str, own: SameFiles) -> bool:
    """Whether a file of the other folders would still be there without `top`."""
    if lies_in(entry.path, top):
        return False
    if not (names := own.names_of(entry)):
        return True
    try:  # a hard link is a name of its own, unless it is one of those seen through a mount
        folders = {identity_of(os.path.dirname(name.path)) for name in names}
        return (
            names[0].identity == entry.identity
            and os.lstat(entry.path).st_nlink > 1
            and identity_of(os.path.dirname(entry.path)) not in folders
        )
    except OSError:
        return False


def _compare_sides(session: Session, contents: Sequence[Content], top: str) -> MatchGraph:
    with proposing(session, contents) as proposed:
        return MatchGraph(session, load_decisions(), _across(proposed, contents, top))


def _across(
    proposed: Sequence[ContentPair], contents: Sequence[Content], top: str
) -> list[ContentPair]:
    """Return the pairs that could give a copy to a file that has no exact one."""
    alone = [c for c in contents if all(lies_in(entry.path, top) for entry in c.entries)]
    partners: defaultdict[Content, list[Content]] = defaultdict(list)
    for first, second in proposed:
        partners[first].append(second)
        partners[second].append(first)
    inside, pairs = set(alone), list[ContentPair]()
    for content in alone:
        # A large family is proposed through a few hubs, so their partners are tried too.
        near = partners[content]
        further = (other for hub in near for other in partners[hub] if other not in inside)
        others = [*(other for other in near if other not in inside), *islice(further, VIA_HUBS)]
        pairs += ((content, other) for other in dict.fromkeys(others))
    return pairs


def _as_pair(
    inventory: Inventory, stock: Stock, listing: Listing, top: str, options: Options
) -> FolderPair:
    """Return the folder, of which nothing is missing, as a clean-up takes it."""
    scope, here = listing.scope, inventory.span(top)
    regions = {root: inventory.region([root], top) for root in scope.roots}
    held = {root: sum(inventory.has_copy(n, regions[root]) for n in here) for root in regions}
    other, *rest = sorted(filter(held.get, held), key=lambda root: -held[root])
    also_in = rest if held[other] < len(here) else []
    wholes, choices = Wholes(), choices_among(listing.entries)
    wholes.follow_references(referrers_of(listing), inventory.paths[here.start : here.stop])
    order = KeepOrder(options.keep, {}, FolderOrder((), (), scope.roots, wholes))
    guarded = Guarded(scope.protected, sorted(choices.kept))
    return PairMaker(inventory, stock, order, wholes, guarded).make(top, other, also_in=also_in)
