"""The scan, stage by stage, the cheapest first."""

import contextlib
import os
import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dupfinder.files.walk import Listing, Scope, walk
from dupfinder.files.wholes import Wholes
from dupfinder.model import Group, Relation, ScanResult, Stage
from dupfinder.model.options import Options
from dupfinder.review.choices import Choices, choices_among
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group.folder_order import FolderOrder
from dupfinder.scanning.group.grouping import equal_files, form_groups
from dupfinder.scanning.group.keeper import KeepOrder
from dupfinder.scanning.group.needs import referrers_of, with_needs
from dupfinder.scanning.group.sidecars import sidecar_groups, without_sidecars
from dupfinder.scanning.index.pairing import likely_twins, propose_pairs
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.read.exact import read_exactly
from dupfinder.scanning.read.pruning import prune
from dupfinder.scanning.read.reader import read_contents
from dupfinder.scanning.scope import protected_in_reach, record_scope, scope_of
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.system import allocator, drives

MANY_FILES = 500  # from here on, the workers start while the walk goes on


class Scanned(NamedTuple):
    """A scan's groups, with all that questions about folders go on from."""

    groups: list[Group]
    hidden_look_alikes: int
    listing: Listing
    contents: list[Content]
    graph: MatchGraph
    choices: Choices
    order: KeepOrder
    wholes: Wholes


def run_scan(
    folders: Iterable[str | os.PathLike[str]],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> ScanResult:
    """Find the groups in these folders. Raises `DupfinderError` or `Cancelled`."""
    with Session(options, progress, cancel) as session:
        scanned = scan_folders(session, folders)
    return result_of(session, scanned)


def scan_folders(session: Session, folders: Iterable[str | os.PathLike[str]]) -> Scanned:
    decisions, options = load_decisions(), session.options
    scope = scope_of(session, folders)
    record_scope(session, scope)
    listing = list_folders(session, scope)
    contents = read_listing(session, listing)
    compared = without_sidecars(contents)
    choices, wholes = choices_among(listing.entries), Wholes()
    with proposing(session, compared) as pairs:
        twins = [
            pair for pair in likely_twins(pairs) if not _may_be_preferred(pair[1], options, choices)
        ]
        graph = MatchGraph(session, decisions, pairs, twins)
    folder_order = FolderOrder(listing.entries, equal_files(compared, graph), scope.roots, wholes)
    order = KeepOrder(options.keep, choices.keepers, folder_order)
    found, hidden = form_groups(compared, graph, order, options.look_alikes)
    groups = [group for group, members in found if _is_wanted(members, scope, options)]
    groups += [*sidecar_groups(contents, groups)]
    paths = [row.path for group in groups for row in group.rows]
    wholes.follow_references(referrers_of(listing), paths, session.pool.check_cancelled)
    groups = sorted((with_needs(group, wholes, order) for group in groups), key=_most_space_first)
    return Scanned(groups, hidden, listing, contents, graph, choices, order, wholes)


def result_of(session: Session, scanned: Scanned) -> ScanResult:
    """Build the result. Close the session first, so that it has all the cache's warnings."""
    notices, scope = session.notices(), scanned.listing.scope
    return ScanResult(
        groups=tuple(scanned.groups),
        skipped=session.all_skipped(),
        roots=tuple(root for root in scope.roots if root not in scope.references),
        protected=protected_in_reach(scope, session.options),
        files=len(scanned.listing.entries),
        decoded=session.decoded,
        warnings=tuple(map(str, notices)),
        notices=notices,
        kept=tuple(sorted(scanned.choices.kept)),
        by_bytes=tuple(sorted(session.by_bytes.items(), key=lambda item: (-item[1], item[0]))),
        hidden_look_alikes=scanned.hidden_look_alikes,
        complete=session.is_complete,
    )


def index_folders(session: Session, scope: Scope) -> tuple[Listing, list[Content]]:
    """Walk the folders, read what is new, and bring the stored index up to date."""
    listing = list_folders(session, scope)
    contents = read_listing(session, listing)
    _store_bands(session)
    return listing, contents


def list_folders(session: Session, scope: Scope) -> Listing:
    def listed(count: int) -> None:
        session.report(Stage.LISTING, count)
        if count >= MANY_FILES:
            session.pool.start(jobs.get_ready)

    listing = walk(scope, listed)
    session.skipped += listing.skipped
    return listing


def read_listing(session: Session, listing: Listing) -> list[Content]:
    roots = listing.scope.roots
    session.one_reader = any(map(drives.wants_one_reader, roots))
    known = {p: k for root in roots for p, k in session.cache.files_under(root).items()}
    if session.options.exact:
        return read_exactly(session, listing.entries, known)
    contents = read_contents(session, listing.entries, known)
    prune(session.cache, known, listing.entries, contents)
    return contents


@contextlib.contextmanager
def proposing(session: Session, contents: Sequence[Content]) -> Iterator[list[ContentPair]]:
    """Give the candidate pairs. While they are verified, the stored index is brought up to date."""
    if session.options.exact:
        yield []
        return
    with session.pool.meanwhile(lambda: _store_bands(session)):
        yield propose_pairs(session, contents)


def _store_bands(session: Session) -> None:
    if session.options.cache:
        session.cache.update_bands()
    allocator.release_free_memory()  # that of sorting all keys


def _may_be_preferred(copy: Content, options: Options, choices: Choices) -> bool:
    """Whether the user's wishes can make a keeper of a lesser copy. It then needs all its pairs."""
    return any(rule != "quality" for rule in options.keep) or any(
        entry.protected or entry.path in choices.keepers for entry in copy.entries
    )


def _is_wanted(group: Sequence[Content], scope: Scope, options: Options) -> bool:
    """Whether to report the group: it meets `across`, and is not all in compared-with folders."""
    roots = {entry.root for content in group for entry in content.entries}
    return not roots.issubset(scope.references) and (len(roots) > 1 or not options.across)


def _most_space_first(group: Group) -> tuple[int, str]:
    spare = (row for row in group.rows[1:] if row.relation is not Relation.LOOK_ALIKE)
    return -sum(row.file.size for row in spare), group.keeper.path
