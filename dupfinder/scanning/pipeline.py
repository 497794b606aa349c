"""The scan, stage by stage, the cheapest first."""

import os
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from dupfinder.files.walk import Listing, Scope, walk
from dupfinder.model import Group, Relation, ScanResult, Stage
from dupfinder.model.options import Options
from dupfinder.review.choices import choices_among
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group.grouping import form_groups
from dupfinder.scanning.group.keeper import KeepOrder
from dupfinder.scanning.index.pairing import propose_pairs
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.pruning import prune
from dupfinder.scanning.read.reader import read_contents
from dupfinder.scanning.scope import protected_in_reach, record_scope, scope_of
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.scanning.verify.verifier import ContentPair

MANY_FILES = 500  # from here on, the workers start while the walk goes on
MANY_KEY_BYTES = 100 << 20  # those of some 35,000 pictures


def run_scan(
    folders: Iterable[str | os.PathLike[str]],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
) -> ScanResult:
    """Find the groups in these folders. Raises `DupfinderError` or `Cancelled`."""
    decisions = load_decisions()
    with Session(options, progress, cancel) as session:
        scope = scope_of(session, folders)
        record_scope(session, scope)
        listing, contents = _read_folders(session, scope)
        graph = MatchGraph(session, decisions, _propose_and_store_bands(session, contents))
        choices = choices_among(listing.entries)
        order = KeepOrder(options.keep, choices.keepers)
        found, hidden = form_groups(contents, graph, order, options.look_alikes)
    groups = [group for group, members in found if not options.across or _spans_roots(members)]
    notices = session.notices()
    return ScanResult(
        groups=tuple(sorted(groups, key=_most_space_first)),
        skipped=tuple(sorted(set(session.skipped), key=lambda s: (s.path, s.reason))),
        roots=scope.roots,
        protected=protected_in_reach(scope, options),
        files=len(listing.entries),
        decoded=session.decoded,
        warnings=tuple(map(str, notices)),
        notices=notices,
        kept=tuple(sorted(choices.kept)),
        by_bytes=tuple(sorted(session.by_bytes.items(), key=lambda item: (-item[1], item[0]))),
        hidden_look_alikes=hidden,
        complete=session.is_complete,
    )


def index_folders(session: Session, scope: Scope) -> tuple[Listing, list[Content]]:
    """Walk the folders, read what is new, and bring the stored index up to date."""
    found = _read_folders(session, scope)
    _store_bands(session)
    return found


def _read_folders(session: Session, scope: Scope) -> tuple[Listing, list[Content]]:
    def listed(count: int) -> None:
        session.report(Stage.LISTING, count)
        if count >= MANY_FILES:
            session.pool.start(jobs.get_ready)

    listing = walk(scope, listed)
    session.skipped += listing.skipped
    known = {p: k for root in scope.roots for p, k in session.cache.files_under(root).items()}
    contents = read_contents(session, listing.entries, known)
    prune(session.cache, known, listing.entries, contents)
    return listing, contents


def _propose_and_store_bands(session: Session, contents: Sequence[Content]) -> list[ContentPair]:
    """Each mostly sorts a copy of all keys, so they run side by side unless memory forbids."""
    if sum(len(one.keys) for c in contents for one in c.fingerprints) > MANY_KEY_BYTES:
        _store_bands(session)
        return propose_pairs(session, contents)
    with ThreadPoolExecutor(1) as beside:
        proposing = beside.submit(propose_pairs, session, contents)
        _store_bands(session)
        return proposing.result()


def _store_bands(session: Session) -> None:
    if session.options.cache:
        session.cache.update_bands()


def _spans_roots(contents: Sequence[Content]) -> bool:
    return len({entry.root for content in contents for entry in content.entries}) > 1


def _most_space_first(group: Group) -> tuple[int, str]:
    spare = (row for row in group.rows[1:] if row.relation is not Relation.LOOK_ALIKE)
    return -sum(row.file.size for row in spare), group.keeper.path
