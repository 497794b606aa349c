"""Reporting each file that arrives in a folder and is like one already there. Nothing is moved."""

import contextlib
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence

from dupfinder.files.entry import Entry, entry_for
from dupfinder.files.walk import Walker
from dupfinder.model import Group, Skipped
from dupfinder.model.errors import Cancelled, DupfinderError, Unreadable
from dupfinder.model.options import Options
from dupfinder.queries.find import like
from dupfinder.scanning.index.lookup import ListingIndex
from dupfinder.scanning.pipeline import index_folders
from dupfinder.scanning.read.singles import read_entries
from dupfinder.scanning.scope import scope_of
from dupfinder.scanning.session import OnProgress, Session
from dupfinder.wording.failures import Failure

QUIET_SECONDS = 1.5  # a file that has not changed for this long has been written to its end
TICK_SECONDS = 0.2  # how soon a change, or Cancel, is noticed
_UNFINISHED = (".part", ".partial", ".crdownload", ".download", ".opdownload", ".tmp", ".!ut")
_EDITORS_LOCKS = ("~$", ".~lock.")


def watch(
    folders: Sequence[str],
    options: Options,
    found: Callable[[Group], None],
    cancel: threading.Event,
    progress: OnProgress | None = None,
    ready: Callable[[], None] | None = None,
    skipped: Callable[[Skipped], None] | None = None,
) -> None:
    """Watch until `cancel` is set. Each group is the new file, then the files like it."""
    with contextlib.suppress(Cancelled), Session(options, progress, cancel) as session:
        scope = scope_of(session, folders)
        try:
            from dupfinder.files.notices import ChangeListener
        except ImportError as error:  # some systems have no wheel of watchdog
            failure = Failure.CANNOT_WATCH.of(folders=scope.roots, cause=str(error))
            raise DupfinderError(failure) from error
        # Listen first, so that nothing slips by during the scan.
        with ChangeListener(scope.roots) as listener:
            listing, contents = index_folders(session, scope)
            index = ListingIndex(listing.entries, contents)
            arrivals = _Arrivals(Walker(scope), listing.entries)
            if ready:
                ready()
            while not cancel.wait(TICK_SECONDS):
                arrivals.notice(listener.changed_paths())
                for entry in arrivals.finished():
                    if group := _matches(session, entry, index):
                        found(group)
                for item in dict.fromkeys(session.skipped):
                    if skipped and not item.by_default:
                        skipped(item)
                session.skipped.clear()


def _matches(session: Session, entry: Entry, index: ListingIndex) -> Group | None:
    """Add the file to the index, and return it with the files like it, if there are any."""
    # There is no content if the file was skipped, or is of a kind not asked for.
    for content in read_entries(session, [entry]):
        group = like(session, content, index)
        index.add([content])
        if len(group) > 1:
            return group
    return None


class _Arrivals:
    """The files that are there, and those that are still being written."""

    def __init__(self, walker: Walker, entries: Iterable[Entry]) -> None:
        self._walker = walker
        self._there = {entry.path: (entry.size, entry.mtime_ns) for entry in entries}
        self._waiting: dict[str, tuple[Entry, float]] = {}

    def notice(self, paths: Iterable[str]) -> None:
        for path in paths:
            if not os.path.lexists(path):
                self._there.pop(path, None)
            elif self._is_wanted(path):
                if os.path.isdir(path):  # a folder that was moved in tells nothing of its files
                    with contextlib.suppress(OSError):
                        self.notice(os.path.join(path, name) for name in os.listdir(path))
                else:
                    self._look_at(path)

    def finished(self) -> Iterator[Entry]:
        for path in sorted(self._waiting):
            self._look_at(path)
            entry, since = self._waiting.get(path, (None, 0))
            if entry and time.monotonic() - since >= QUIET_SECONDS:
                del self._waiting[path]
                self._there[path] = (entry.size, entry.mtime_ns)
                yield entry

    def _look_at(self, path: str) -> None:
        before = self._waiting.pop(path, None)
        with contextlib.suppress(Unreadable):
            entry = entry_for(path)
            if self._there.get(path) != (entry.size, entry.mtime_ns):
                unchanged = before and before[0] == entry
                self._waiting[path] = before if before and unchanged else (entry, time.monotonic())

    def _is_wanted(self, path: str) -> bool:
        name = os.path.basename(path).lower()
        if name.endswith(_UNFINISHED) or name.startswith(_EDITORS_LOCKS):
            return False
        try:
            return not self._walker.leaves_out(path)
        except OSError:
            return False
