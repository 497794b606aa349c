"""Reading files that were named one by one, as opposed to found by a walk."""

import contextlib
from collections.abc import Iterable, Sequence

from dupfinder.files.entry import Entry, entry_for
from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.reader import read_contents
from dupfinder.scanning.session import Session
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem


def entries_for(paths: Sequence[str]) -> list[Entry]:
    """Return an entry for each path. Raises `DupfinderError`, naming the file."""
    entries = []
    for path in paths:
        try:
            entries.append(entry_for(path))
        except Unreadable as error:
            raise DupfinderError(Failure.OF_PATH.of(path=path, cause=error.message)) from error
    return entries


def present_entries(paths: Iterable[str]) -> list[Entry]:
    """Return the entries of those files that have neither gone nor been unplugged."""
    entries = []
    for path in paths:
        with contextlib.suppress(Unreadable):
            entries.append(entry_for(path))
    return entries


def read_entries(session: Session, entries: Sequence[Entry], whole: bool = True) -> list[Content]:
    known = session.cache.files_at([entry.path for entry in entries])
    return read_contents(session, entries, known, whole)


def contents_of(session: Session, entries: Sequence[Entry]) -> list[Content]:
    """Return the content of each. Raises `DupfinderError` for one that cannot be opened."""
    found = {e.path: content for content in read_entries(session, entries) for e in content.entries}
    for entry in entries:
        if entry.path not in found:
            check_readable(session, entry.path)
            raise DupfinderError(Failure.OF_PATH.of(path=entry.path, cause=Problem.OTHER_KIND))
    return [found[entry.path] for entry in entries]


def check_readable(session: Session, path: str) -> None:
    """Raise `DupfinderError` if this file has been skipped for a fault."""
    for item in session.skipped:
        if item.path == path and not item.by_default:
            raise DupfinderError(Failure.OF_PATH.of(path=path, cause=item.message))
