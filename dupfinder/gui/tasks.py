"""Slow work runs in threads, and its results come back on the main thread."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from dupfinder.model.errors import Cancelled, DupfinderError, reason_of
from dupfinder.scanning.workers.pausing import PausableCancel
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import tr

Result = TypeVar("Result")


class Task:
    """The handle of some work, which the work itself is given too."""

    def __init__(self, post: Callable[[Callable[[], object]], None]) -> None:
        self.cancel = PausableCancel()
        self._post = post
        self._abandoned = False

    def abandon(self) -> None:
        """Stop the work, and hear no more of it."""
        self._abandoned = True
        self.cancel.set()

    def check_cancelled(self) -> None:
        if self.cancel.is_set():
            raise Cancelled

    def tell(self, listener: Callable[..., object], *arguments: object) -> None:
        """From the work's thread: call `listener` on the main thread."""
        self._post(lambda: self._abandoned or listener(*arguments))


class Tasks(QObject):
    failed = Signal(str)  # for work that names no listener of its own
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[Task, threading.Thread] = {}
        self._queue = ThreadPoolExecutor(1, "dupfinder-store")
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    def start(
        self,
        work: Callable[[Task], Result],
        done: Callable[[Result], object] = lambda _: None,
        failed: Callable[[str], object] | None = None,
    ) -> Task:
        """Run `work`. Then `done` hears its result, or `failed` the reason ("" if cancelled)."""
        task = Task(self._posted.emit)

        def run() -> None:
            try:
                task.tell(done, work(task))
            except Exception as error:
                task.tell(failed or self.failed.emit, message_of(error))
            finally:
                self._posted.emit(lambda: self._running.pop(task, None))

        self._running[task] = thread = threading.Thread(target=run, name="dupfinder-task")
        thread.start()
        return task

    def in_turn(self, write: Callable[[], object]) -> None:
        """Queue a small write. These keep their order, and finish even as the window closes."""

        def run() -> None:
            try:
                write()
            except Exception as error:
                self.report(message_of(error))

        self._queue.submit(run)

    def wait_for_writes(self) -> None:
        self._queue.submit(int).result()

    def report(self, problem: str) -> None:
        """Emit `failed` on the main thread. Any thread may call it."""
        self._posted.emit(lambda: self.failed.emit(problem))

    def close(self) -> None:
        """Stop everything, and wait until it has stopped."""
        for task in self._running:
            task.abandon()
        for thread in self._running.values():
            thread.join()
        self._queue.shutdown()

    def _deliver(self, call: Callable[[], object]) -> None:
        call()


def message_of(error: BaseException) -> str:
    if isinstance(error, Cancelled):
        return ""
    if isinstance(error, DupfinderError):
        return localised(error.message)
    if isinstance(error, OSError):
        reason = localised(reason_of(error))
        return f"{error.filename}: {reason}" if error.filename else reason
    logging.getLogger(__name__).error("Unexpected failure", exc_info=error)
    return tr("something unexpected went wrong ({error})", error=repr(error))
