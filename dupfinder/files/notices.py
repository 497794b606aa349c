"""The system's notices of change in some folders."""

import os
import queue
from collections.abc import Sequence
from typing import Self

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver

from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.wording.failures import Failure

# Opening and reading a file are notices too, and a scan would flood the queue with them.
_CHANGES: list[type[events.FileSystemEvent]] = [
    *(events.FileCreatedEvent, events.FileModifiedEvent, events.FileMovedEvent),
    *(events.FileDeletedEvent, events.DirCreatedEvent, events.DirMovedEvent),
    events.DirDeletedEvent,
]


class ChangeListener(events.FileSystemEventHandler):
    """Collects the paths that change. A folder that cannot be read is passed over."""

    def __init__(self, roots: Sequence[str]) -> None:
        self._roots = tuple(roots)
        self._events: queue.SimpleQueue[events.FileSystemEvent] = queue.SimpleQueue()

    def __enter__(self) -> Self:
        self._observer = self._start()
        return self

    def __exit__(self, *_: object) -> None:
        _stop(self._observer)

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        self._events.put(event)

    def changed_paths(self) -> set[str]:
        """Return the paths that changed since the last call. Raises `DupfinderError`."""
        if not all(emitter.is_alive() for emitter in self._observer.emitters):
            cause = Failure.WATCH_ENDED
            raise DupfinderError(Failure.CANNOT_WATCH.of(folders=self._roots, cause=cause))
        found = [self._events.get() for _ in range(self._events.qsize())]
        if any(isinstance(event, events.DirCreatedEvent) for event in found):
            # On Linux, a folder that was moved in from outside is not watched by itself.
            old, self._observer = self._observer, self._start()
            _stop(old)
        return {os.fsdecode(path) for e in found for path in (e.src_path, e.dest_path) if path}

    def _start(self) -> BaseObserver:
        observer = Observer()
        try:
            for root in self._roots:
                observer.schedule(self, root, recursive=True, event_filter=_CHANGES)
            observer.start()
        except OSError as error:
            observer.stop()
            failure = Failure.CANNOT_WATCH.of(folders=self._roots, cause=reason_of(error))
            raise DupfinderError(failure) from error
        return observer


def _stop(observer: BaseObserver) -> None:
    observer.stop()
    observer.join()
