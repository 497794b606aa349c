"""Reading files that were named one by one, as opposed to found by a walk."""

from collections.abc import Sequence

from dupfinder.files.walk import Entry, entry_for
from dupfinder.model.errors import DupfinderError, Unreadable
from dupfinder.scanning.read.contents import Content, read_contents
from dupfinder.scanning.session import Session

_NOT_ASKED = "it is not of the kind that was asked for"


def entries_for(paths: Sequence[str]) -> list[Entry]:
    """Raises `DupfinderError`, naming the file."""
    entries = []
    for path in paths:
        try:
            entries.append(entry_for(path))
        except Unreadable as error:
            raise DupfinderError(f"{path}: {error}") from error
    return entries


def contents_by_path(session: Session, entries: Sequence[Entry]) -> dict[str, Content]:
    """The content of each of these files that can be read."""
    known = session.cache.files_at(entry.path for entry in entries)
    contents = read_contents(session, entries, known, whole=True)
    return {entry.path: content for content in contents for entry in content.entries}


def contents_of(session: Session, entries: Sequence[Entry]) -> list[Content]:
    """The content of each. Raises `DupfinderError` for one that cannot be opened."""
    found = contents_by_path(session, entries)
    for entry in entries:
        if entry.path not in found:
            raise DupfinderError(f"{entry.path}: {problem_with(session, entry.path) or _NOT_ASKED}")
    return [found[entry.path] for entry in entries]


def problem_with(session: Session, path: str) -> str:
    return next((skip.reason for skip in session.skipped if skip.path == path), "")
