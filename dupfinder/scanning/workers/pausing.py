"""Pausing a scan from another thread."""

import threading


class PausableCancel(threading.Event):
    """An event that cancels work, as any does, and that can also hold the work where it is."""

    def __init__(self) -> None:
        super().__init__()
        self._running = threading.Event()
        self._running.set()

    def pause(self) -> None:
        self._running.clear()
        if self.is_set():  # cancelled work must be free to end
            self._running.set()

    def resume(self) -> None:
        self._running.set()

    def set(self) -> None:
        super().set()
        self._running.set()

    def wait_until_resumed(self, seconds: float) -> bool:
        return self._running.wait(seconds)


def is_held(cancel: threading.Event, seconds: float) -> bool:
    """Wait up to this long for a pause to end, and return whether the work is still paused."""
    return isinstance(cancel, PausableCancel) and not cancel.wait_until_resumed(seconds)
