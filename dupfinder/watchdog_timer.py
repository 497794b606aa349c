"""The time limit of a worker's call, which work that is getting somewhere can start afresh."""

import faulthandler
import sys
import time

_RENEWALS = 8  # at most, within one limit; each starts a thread

_seconds = 0.0
_started = 0.0


def start(seconds: float) -> None:
    """End this process after so long. That needs no interpreter lock, so it ends stuck C too."""
    global _seconds, _started
    _seconds, _started = seconds, time.monotonic()
    faulthandler.dump_traceback_later(seconds, exit=True, file=sys.stderr)


def stop() -> None:
    global _seconds
    _seconds = 0.0
    faulthandler.cancel_dump_traceback_later()


def renew() -> None:
    """Report progress through a large file. Outside a timed call this does nothing."""
    if _seconds and time.monotonic() - _started > _seconds / _RENEWALS:
        start(_seconds)
