"""What is like this file? An index answers by the file's band keys."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence

from dupfinder.files.entry import Entry
from dupfinder.files.views import second_views
from dupfinder.model import TWINS, Group, Relation, Row, Skipped
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.review.decisions import load_decisions
from dupfinder.scanning.group import rows
from dupfinder.scanning.index.lookup import FileIndex, ListingIndex, StoredIndex
from dupfinder.scanning.index.pairing import choose_partners
from dupfinder.scanning.pipeline import index_folders
from dupfinder.scanning.read import singles
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.scope import scope_of
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.store.cache_file import cache_path
from dupfinder.wording.failures import Failure


def find(
    path: str,
    folders: Sequence[str],
    options: Options,
    progress: OnProgress | None = None,
    cancel: threading.Event | None = None,
    skipped: Callable[[Skipped], None] | None = None,
) -> Group:
    """Return the file itself, then the files like it, best first: in these folders, or all known.

    `skipped` hears of each file that could not be read. Raises `DupfinderError` or `Cancelled`.
    """
    (entry,) = singles.entries_for([path])
    with Session(options, progress, cancel) as session:
        if folders:
            listing, contents = index_folders(session, scope_of(session, folders))
            found = like(
                session, _ask_about(session, entry), ListingIndex(listing.entries, contents)
            )
        else:
            found = _among_all_known(session, entry)
        if len(found) == 1:  # "nothing is like it" would be untrue of a file that was not read
            singles.check_readable(session, entry.path)
    for item in dict.fromkeys(session.skipped):
        if skipped and not item.by_default:
            skipped(item)
    return found


def like(session: Session, content: Content, index: FileIndex) -> Group:
    """Return the content's file, then the files of the index that are like it as they are now."""
    asked = content.entries[0]
    proposed = _others(asked, _proposed_paths(content, index))
    # A file of no known type is read to its end only if it starts as the one asked about does.
    with session.cache.unchanged():
        again = [] if content.fingerprints else [asked]
        others = singles.read_entries(session, [*again, *proposed], whole=False)
    found = sorted(_matching_rows(session, content, others), key=_best_first)
    return Group((Row(content.file(asked), Relation.KEEPER), *found))


def _ask_about(session: Session, entry: Entry) -> Content:
    """Read the file, without making it one of the known files."""
    with session.cache.unchanged():
        (content,) = singles.contents_of(session, [entry])
    return content


def _among_all_known(session: Session, entry: Entry) -> Group:
    """Look the file up in the stored index, once for each recipe that a scan has used."""
    cache = session.cache
    if stale := singles.present_entries(cache.stale_files()):  # as after an upgrade
        singles.read_entries(session, stale, whole=False)
    found: dict[str, Row] = {}
    for recipe in dict.fromkeys([session.recipe, *cache.recipes()]):
        session.use(recipe)
        content = _ask_about(session, entry)
        found |= {row.path: row for row in like(session, content, StoredIndex(cache)).rows[1:]}
    # The known files are those of the cache, so without it "nothing is like it" may be untrue.
    if cache.warnings and not found:
        raise DupfinderError(cache.warnings[0])
    if not (found or cache.has_room()):
        raise DupfinderError(Failure.INDEX_BEHIND.of(path=str(cache_path())))
    return Group(
        (Row(content.file(entry), Relation.KEEPER), *sorted(found.values(), key=_best_first))
    )


def _proposed_paths(content: Content, index: FileIndex) -> Iterator[str]:
    if not content.fingerprints:
        yield from index.possible_copies(content)
        return
    digests = [content.digest]
    for own in content.fingerprints:
        ranked = {
            digest: theirs
            for digest, found in index.sharing_keys(own.keys).items()
            for theirs in found
            if theirs.matcher is own.matcher and any(map(os.path.lexists, index.paths_of(digest)))
        }
        digests += choose_partners(own, ranked)
    for digest in dict.fromkeys(digests):
        yield from index.paths_of(digest)


def _others(asked: Entry, paths: Iterable[str]) -> list[Entry]:
    """Return each of these files once, and not the one asked about under another name."""
    entries = {entry.identity: entry for entry in singles.present_entries(sorted(paths)[::-1])}
    entries[asked.identity] = asked
    for view, shown in list(second_views(entries.values())):
        entries.pop((shown if view is asked else view).identity, None)
    return sorted(entry for entry in entries.values() if entry is not asked)


def _matching_rows(session: Session, content: Content, others: list[Content]) -> Iterator[Row]:
    path = content.entries[0].path
    rivals = [other for other in others if other.digest != content.digest]
    graph = MatchGraph(session, load_decisions(), [(content, rival) for rival in rivals])
    for other in others:
        files = [other.file(entry) for entry in other.entries if entry.path != path]
        if other.digest == content.digest:
            yield from rows.identical_rows(files, path)
        elif (found := graph.matches_of(other).get(content)) and (
            session.options.look_alikes or found.first.relation is not Relation.LOOK_ALIKE
        ):
            yield from (rows.row_for(file, found.first, path) for file in files)


def _best_first(row: Row) -> tuple[object, ...]:
    return row.relation is not Relation.IDENTICAL, row.relation not in TWINS, rows.closeness(row)
