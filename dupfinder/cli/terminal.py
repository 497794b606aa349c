"""All that the command line prints goes through here, so that no name can act on a terminal."""

import contextlib
import io
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO

from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.system import pipes
from dupfinder.wording.display import printable
from dupfinder.wording.terms import localised
from dupfinder.wording.translation import tr

DONE, FAILED, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130
QUIET_SECONDS = 0.3  # work that ends sooner shows no bar, and does not pay for importing one

OnStep = Callable[[str, int, int], None]  # what is being done, how much of it, and of how much


def prepare() -> None:
    """Spell out what the terminal's encoding lacks, and stand in for a closed stream."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=pipes.encoding_for(stream), errors="backslashreplace")


def say(*lines: str) -> None:
    with results():
        sys.stdout.writelines(printable(line) + "\n" for line in lines)


def flush() -> bool:
    """Returns whether the output is still being read."""
    with results():
        sys.stdout.flush()
        return True
    return False


@contextlib.contextmanager
def results() -> Iterator[None]:
    """Guard writes to standard output. A reader that has left, as `head` does, is no failure."""
    try:
        yield
    except OSError as error:
        _silence(sys.stdout)
        if not pipes.reader_has_left(error):
            cause = localised(reason_of(error))
            raise DupfinderError(
                tr("the output cannot be written: {cause}", cause=cause)
            ) from error


def warn(*lines: str, end: str = "\n") -> None:
    with contextlib.suppress(DupfinderError):
        flush()  # so that the two streams keep their order in one log
    try:
        sys.stderr.writelines(printable(line) + end for line in lines)
        sys.stderr.flush()
    except OSError:
        _silence(sys.stderr)


def ask(question: str, unanswered: bool | None = None) -> bool:
    """Ask a yes-or-no question. At the end of input return `unanswered`, or fail if it is None."""
    warn(tr("{question} [y/N]", question=question), end=" ")
    answer = sys.stdin.buffer.readline() if sys.stdin else b""
    if not answer:
        warn("")
        if unanswered is not None:
            return unanswered
        raise DupfinderError(tr("nobody answered, so nothing was moved; --yes skips the question"))
    # Translators: the answers that mean yes, in lower case. The English ones always do.
    agreeing = {"y", "yes", *tr("y yes").split()}
    return answer.decode(sys.stdin.encoding, "replace").strip().lower() in agreeing


@contextlib.contextmanager
def progress() -> Iterator[OnStep]:
    """A bar on standard error, if that is a terminal."""
    bar = _Bar()
    try:
        yield bar.show if sys.stderr.isatty() else lambda *_: None
    finally:
        bar.close()


class _Bar:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._bar: Any = None
        self._step = ("", 0)

    def show(self, label: str, done: int, total: int) -> None:
        if time.monotonic() - self._started < QUIET_SECONDS:
            return
        if self._step != (label, total):
            from tqdm import tqdm

            self.close()
            self._step = label, total
            self._bar = tqdm(desc=label, total=total or None, initial=done, unit="", leave=False)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _silence(stream: TextIO) -> None:
    """Point a failed stream at the null device, or Python's last flush would fail again."""
    with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
