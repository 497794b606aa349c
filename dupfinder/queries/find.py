"""What is like this file? The stored index answers by the file's band keys."""

import contextlib
import itertools
import os
import threading
from collections.abc import Callable, Iterator, Sequence

from dupfinder.files.walk import Entry, entry_for, identity_of
from dupfinder.model import TWINS, Group, Relation, Row, Skipped
from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.model.options import Options
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group import rows
from dupfinder.scanning.pipeline import index_folders
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.singles import contents_by_path, contents_of, entries_for, problem_with
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.verifier import Verifier

Wanted = Callable[[str], bool]

MANY = 3
MOST_VERIFIED = 30
MOST_PROPOSED = 1000  # before those outside the folders asked about are dropped


def find(
    path: str,
    folders: Sequence[str],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
    skipped: Callable[[Skipped], None] | None = None,
) -> Group:
    """The file itself, then the files like it, best first: in these folders, or all known.

    `skipped` hears of each file that could not be read. Raises `DupfinderError` or `Cancelled`.
    """
    (entry,) = entries_for([path])
    with Session(options, progress, cancel) as session:
        if folders:
            listing, _ = index_folders(session, folders)
            found = like(session, entry, {known.path for known in listing.entries}.__contains__)
        else:
            found = _among_all_known(session, entry)
        # "Nothing is like it" would be untrue of a file that could not be read.
        if len(found) == 1 and (problem := problem_with(session, entry.path)):
            raise DupfinderError(f"{path}: {problem}")
    for item in dict.fromkeys(session.skipped):
        if skipped and not item.by_default:
            skipped(item)
    return found


def like(session: Session, entry: Entry, wanted: Wanted, remember: bool = False) -> Group:
    """The file, then the stored files like it whose paths are wanted.

    Unless `remember` is set, the file does not become one of the known files by being asked about.
    """
    with contextlib.nullcontext() if remember else session.cache.unchanged():
        (content,) = contents_of(session, [entry])
    session.cache.update_bands()  # a cancelled scan may have left fingerprints out
    own = identity_of(entry)
    proposed = {identity_of(e): e for e in _proposed(session, content, entry, wanted)}
    others = {*contents_by_path(session, [e for key, e in proposed.items() if key != own]).values()}
    found = sorted(_verified(session, content, others), key=_best_first)
    return Group((Row(content.file(entry), Relation.KEEPER), *found))


def _among_all_known(session: Session, entry: Entry) -> Group:
    """Earlier scans may have used other schemes or thresholds, each with band keys of its own."""
    if session.cache.warnings:
        raise DupfinderError(session.cache.warnings[0])
    recipes = session.cache.recipes()
    if not recipes and session.cache.outdated_files():
        raise DupfinderError("The known files were read by another version. Scan them again.")
    found: dict[str, Row] = {}
    for recipe in recipes or [session.recipe]:
        session.use(recipe)
        asked, *others = like(session, entry, os.path.lexists)
        found |= {row.path: row for row in others}
    return Group((asked, *sorted(found.values(), key=_best_first)))


def _proposed(session: Session, content: Content, entry: Entry, wanted: Wanted) -> Iterator[Entry]:
    """The stored files worth comparing, as they are now."""
    cache = session.cache
    if content.fingerprint:
        digests = [content.digest, *cache.proposals(content.fingerprint, MOST_PROPOSED)]
        copies = ([*filter(wanted, cache.files_with([d]))] for d in dict.fromkeys(digests))
        paths = itertools.chain(*itertools.islice(filter(None, copies), MOST_VERIFIED))
    else:
        paths = itertools.chain(
            filter(wanted, cache.undecoded_files_like(content.block, entry.size))
        )
    for path in sorted(paths, reverse=True):
        with contextlib.suppress(Unreadable):  # gone since, or on a drive that is unplugged
            yield entry_for(path)


def _verified(session: Session, content: Content, others: set[Content]) -> Iterator[Row]:
    path, options, apart = content.entries[0].path, session.options, load_decisions().pairs
    rivals = [
        other
        for other in others
        if other.digest != content.digest
        and content.shared_matcher(other)
        and tuple(sorted((content.digest, other.digest))) not in apart
    ]
    verifier = Verifier(session)
    verifier.verify((content, other) for other in rivals)
    verdicts = {other: found for other in rivals if (found := verifier.between(other, content))}
    on_letterhead = sum(found.only_surroundings for found in verdicts.values()) >= MANY
    for other in others:
        files = [other.file(entry) for entry in other.entries]
        if other.digest == content.digest:
            yield from rows.identical_rows(files, path)
        elif (found := verdicts.get(other)) and (
            found.first.similarity >= options.threshold / 100
            and (options.look_alikes or found.first.relation is not Relation.LOOK_ALIKE)
            and not (on_letterhead and found.only_surroundings)
        ):
            yield from (rows.row_for(file, found.first, path) for file in files)


def _best_first(row: Row) -> tuple[object, ...]:
    return row.relation is not Relation.IDENTICAL, row.relation not in TWINS, rows.closeness(row)
