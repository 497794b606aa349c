"""The scan, stage by stage, the cheapest first."""

import os
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from dupfinder.files.walk import Listing, walk
from dupfinder.model import Group, Relation, ScanResult, Stage
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group.clusters import form_groups
from dupfinder.scanning.index.pairing import propose_pairs
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content, read_contents
from dupfinder.scanning.read.pruning import prune
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.verifier import Pair, Verifier
from dupfinder.store.scans import record_scan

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
        listing, contents = _read_folders(session, folders)
        pairs = _propose_and_store_bands(session, contents)
        verifier = Verifier(session)
        verifier.verify(pairs)
        found = form_groups(contents, pairs, verifier, options, decisions)
    groups = [group for group, members in found if not options.across or _spans_roots(members)]
    return ScanResult(
        groups=tuple(sorted(groups, key=_most_space_first)),
        skipped=tuple(sorted(set(session.skipped), key=lambda s: (s.path, s.reason))),
        roots=listing.roots,
        protected=listing.protected,
        files=len(listing.entries),
        decoded=session.decoded,
        warnings=(*session.cache.warnings, *_record(listing)),
    )


def index_folders(
    session: Session, folders: Iterable[str | os.PathLike[str]]
) -> tuple[Listing, list[Content]]:
    """Walk the folders, read what is new, and bring the stored index up to date."""
    found = _read_folders(session, folders)
    _store_bands(session)
    return found


def _read_folders(
    session: Session, folders: Iterable[str | os.PathLike[str]]
) -> tuple[Listing, list[Content]]:
    def listed(count: int) -> None:
        session.report(Stage.LISTING, count)
        if count >= MANY_FILES:
            session.pool.start(jobs.get_ready)

    listing = walk([os.fspath(folder) for folder in folders], session.options, listed)
    session.skipped += listing.skipped
    known = {p: k for root in listing.roots for p, k in session.cache.files_under(root).items()}
    contents = read_contents(session, listing.entries, known)
    prune(session.cache, known, listing.entries, contents)
    return listing, contents


def _propose_and_store_bands(session: Session, contents: Sequence[Content]) -> list[Pair]:
    """Each mostly sorts a copy of all keys, so they run side by side unless memory forbids."""
    if sum(len(c.fingerprint.keys) for c in contents if c.fingerprint) > MANY_KEY_BYTES:
        _store_bands(session)
        return propose_pairs(session, contents)
    with ThreadPoolExecutor(1) as beside:
        proposing = beside.submit(propose_pairs, session, contents)
        _store_bands(session)
        return proposing.result()


def _store_bands(session: Session) -> None:
    if session.options.cache:
        session.cache.update_bands()


def _record(listing: Listing) -> list[str]:
    """On a full disk the result is still worth showing; it may be how the disk gets cleared."""
    try:
        record_scan(listing.roots, listing.protected)
    except DupfinderError as error:
        return [f"This scan could not be recorded, so its report cannot be applied: {error}"]
    return []


def _spans_roots(contents: Sequence[Content]) -> bool:
    return len({entry.root for content in contents for entry in content.entries}) > 1


def _most_space_first(group: Group) -> tuple[int, str]:
    spare = (row for row in group.rows[1:] if row.relation is not Relation.LOOK_ALIKE)
    return -sum(row.file.size for row in spare), group.keeper.path
