"""Asks a worker process for previews: the newest request first, and stale ones not at all."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QImage

from dupfinder.gui.rendering import Pixels
from dupfinder.gui.tasks import message_of
from dupfinder.scanning.workers.pool import Pool

WAITING_LIMIT = 120  # more than a screen shows; older requests have been scrolled away


class _Request(NamedTuple):
    key: Hashable
    function: Callable[..., Any]
    arguments: tuple[object, ...]
    done: Callable[[Any], object]
    failed: Callable[[str], object]


class Loader(QObject):
    closing = Signal()
    _finished = Signal(object, object)

    def __init__(self, parent: QObject | None = None, workers: int = 1) -> None:
        super().__init__(parent)
        self._pool = Pool(workers)
        self._waiting: dict[Hashable, _Request] = {}
        self._wanted: dict[Hashable, _Request] = {}
        self._running = 0
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._running

    def request(
        self,
        key: Hashable,
        function: Callable[..., Any],
        arguments: tuple[object, ...],
        done: Callable[[Any], object],
        failed: Callable[[str], object] = lambda _: None,
    ) -> None:
        """Call a module-level function in a worker. This replaces any request of the same key."""
        self._waiting.pop(key, None)
        self._waiting[key] = self._wanted[key] = _Request(key, function, arguments, done, failed)
        if len(self._waiting) > WAITING_LIMIT:
            self.drop(next(iter(self._waiting)))
        self._start_more()

    def is_running(self, key: Hashable) -> bool:
        return key in self._wanted and key not in self._waiting

    def drop(self, key: Hashable) -> None:
        self._waiting.pop(key, None)
        self._wanted.pop(key, None)

    def close(self) -> None:
        self._closed = True
        self._waiting.clear()
        self._wanted.clear()
        self._pool.close()
        self.closing.emit()

    def _start_more(self) -> None:
        while self._waiting and self._running < self._pool.workers and not self._closed:
            self._start(self._waiting.popitem()[1])

    def _start(self, request: _Request) -> None:
        self._running += 1
        future = self._pool.submit(request.function, *request.arguments)
        future.add_done_callback(lambda _: self._finished.emit(request, future))

    def _deliver(self, request: _Request, future: Future[Any]) -> None:
        self._running -= 1
        self._start_more()
        if self._wanted.get(request.key) is not request:
            return
        del self._wanted[request.key]
        if error := future.exception():
            request.failed(message_of(error))
        else:
            request.done(future.result())


def image_of(pixels: Pixels) -> QImage:
    data, width, height = pixels.data, pixels.width, pixels.height
    return QImage(data, width, height, width * 4, QImage.Format.Format_RGBA8888).convertToFormat(
        QImage.Format.Format_ARGB32_Premultiplied
    )
