"""Reporting each file that arrives in a folder and is like one already there. Nothing is moved."""

import contextlib
import os
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence

import watchfiles

from dupfinder.files.walk import Entry, Walker, entry_for
from dupfinder.model import Group, Skipped
from dupfinder.model.errors import Cancelled, DupfinderError, Unreadable, reason_of
from dupfinder.model.options import Options
from dupfinder.queries.find import like
from dupfinder.scanning.pipeline import index_folders
from dupfinder.scanning.session import OnProgress, Session

QUIET_SECONDS = 1.5  # a file that has not changed for this long has been written to its end
TICK_MS = 200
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
    walker = Walker(folders, options, lambda _: None)
    with (
        contextlib.suppress(Cancelled),
        Session(options, progress, cancel) as session,
        contextlib.closing(_changes(walker.roots, cancel)) as changes,
    ):
        early = next(changes, set())  # listen first, so that nothing slips by during the scan
        listing, _ = index_folders(session, folders)
        arrivals = _Arrivals(walker, listing.entries)
        arrivals.notice(early)
        if ready:
            ready()
        for paths in changes:
            arrivals.notice(paths)
            for entry in arrivals.finished():
                session.skipped.clear()
                if group := _matches(session, entry, arrivals):
                    found(group)
                while skipped and session.skipped:
                    skipped(session.skipped.pop(0))


def _matches(session: Session, entry: Entry, arrivals: "_Arrivals") -> Group | None:
    try:
        group = like(session, entry, arrivals.is_there, remember=True)
    except DupfinderError:
        return None  # it is among the session's skipped files, or of a kind not asked for
    return group if len(group) > 1 else None


def _changes(roots: Sequence[str], cancel: threading.Event) -> Generator[set[str], None, None]:
    """The paths that changed, every tick; an empty set if none did."""
    try:
        for changes in watchfiles.watch(
            *roots,
            watch_filter=None,
            stop_event=cancel,
            debounce=TICK_MS,
            rust_timeout=TICK_MS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        ):
            yield {path for _, path in changes}
    except (OSError, RuntimeError) as error:
        reason = str(reason_of(error)) if isinstance(error, OSError) else error
        raise DupfinderError(f"{', '.join(roots)} cannot be watched: {reason}") from error


class _Arrivals:
    """The files that are there, and those that are still being written."""

    def __init__(self, walker: Walker, entries: Iterable[Entry]) -> None:
        self._walker = walker
        self._there = {entry.path: (entry.size, entry.mtime_ns) for entry in entries}
        self._waiting: dict[str, tuple[Entry, float]] = {}

    def is_there(self, path: str) -> bool:
        return path in self._there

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
