"""Worker processes for everything that decodes a file, so that a crash or hang costs one file.

They are plain subprocesses. `multiprocessing` would import the caller's main module again, and
`ProcessPoolExecutor` can neither end one stuck worker nor outlive a crashed one.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Self, TypeVar

import dupfinder
from dupfinder import limits
from dupfinder.model.errors import Cancelled, DupfinderError, Unreadable
from dupfinder.scanning.workers import worker
from dupfinder.scanning.workers.pausing import is_held
from dupfinder.system import allocator, runtime
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem

Item = TypeVar("Item")
Result = TypeVar("Result")

POLL_SECONDS = 0.05  # how soon a wait notices a cancel
AHEAD = 12  # batches for each worker, which last while the caller writes to its cache
PIPE_BYTES = 1 << 19
_START = f"import sys; sys.path[:] = sys.argv[1:]; import {worker.__name__} as w; w.serve()"
_ENVIRONMENT = {
    # There is a worker for each core already.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
}


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class Pool:
    """Runs module-level functions in worker processes, which start when first needed."""

    def __init__(self, workers: int | None = None, cancel: threading.Event | None = None) -> None:
        self.workers = workers or cores()
        self._cancel = cancel or threading.Event()
        self._threads = ThreadPoolExecutor(self.workers, "dupfinder-pool")
        self._lock = threading.Lock()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._all: list[subprocess.Popen[bytes]] = []
        self._started = self._closed = False
        self._chores: list[Callable[[], None]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def start(self, function: Callable[[], None]) -> None:
        """Start the workers ahead of their work, once, each with this call."""
        if not self._started:
            self._started = True
            for _ in range(self.workers):
                self.submit(function)

    def submit(
        self, function: Callable[..., Result], *arguments: object, timed: bool = True
    ) -> Future[Result]:
        """Start a call. Its future raises `Unreadable` if it fails, crashes or takes too long."""
        return self._threads.submit(self._run, function, arguments, limits.SECONDS if timed else 0)

    def call(
        self, function: Callable[..., Result], *arguments: object, timed: bool = True
    ) -> Result:
        """Like `submit`, and wait for the answer."""
        future = self.submit(function, *arguments, timed=timed)
        while True:
            self.check_cancelled()
            with contextlib.suppress(TimeoutError):
                return future.result(POLL_SECONDS)

    def each(
        self,
        function: Callable[..., Sequence[Result]],
        batches: Iterable[Sequence[Item]],
        *arguments: object,
        timed: bool = True,
        in_turn: bool = False,
    ) -> Iterator[list[tuple[Item, Result | Unreadable]]]:
        """Call `function(batch, *arguments)`, and yield each batch's items with their answers.

        A batch that fails is tried again an item at a time, which finds the one to blame.
        With `in_turn`, each batch starts when the one before has ended.
        """
        finished: queue.SimpleQueue[Future[Sequence[Result]]] = queue.SimpleQueue()
        running: dict[Future[Sequence[Result]], Sequence[Item]] = {}
        waiting, retries = iter(batches), deque[Sequence[Item]]()
        while True:
            while len(running) < (1 if in_turn else AHEAD * self.workers):
                if (batch := retries.popleft() if retries else next(waiting, None)) is None:
                    break
                future = self.submit(function, batch, *arguments, timed=timed)
                running[future] = batch
                future.add_done_callback(finished.put)
            if not running:
                return
            self._do_chores()
            future = self._next(finished)
            batch = running.pop(future)
            try:
                yield list(zip(batch, future.result(), strict=True))
            except Unreadable as failure:
                if len(batch) == 1:
                    yield [(batch[0], failure)]
                else:
                    retries += ([item] for item in batch)

    @contextlib.contextmanager
    def meanwhile(self, chore: Callable[[], None]) -> Iterator[None]:
        """Do this in the caller's thread once `each` has given the workers work, or at the end."""
        self._chores.append(chore)
        yield
        self._do_chores()

    def check_cancelled(self) -> None:
        """Raise `Cancelled` if the work is to end. While it is paused, wait here."""
        while not self._closed and is_held(self._cancel, POLL_SECONDS):
            pass
        if self._cancel.is_set() or self._closed:
            raise Cancelled

    def close(self) -> None:
        """End every worker at once, whatever it is doing."""
        with self._lock:
            self._closed = True
            processes, self._all = self._all, []
        for process in processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in processes:
            _reap(process)

    def _do_chores(self) -> None:
        while self._chores:
            self._chores.pop()()

    def _next(self, finished: queue.SimpleQueue[Item]) -> Item:
        while True:
            self.check_cancelled()
            with contextlib.suppress(queue.Empty):
                return finished.get(timeout=POLL_SECONDS)

    def _run(self, function: Callable[..., Any], arguments: object, seconds: float) -> Any:
        self.check_cancelled()  # calls that were queued before a pause wait too
        call = pickle.dumps((function, arguments, seconds), pickle.HIGHEST_PROTOCOL)
        process, started = self._take(), time.monotonic()
        answer = _exchange(process, call)
        if answer is None:
            self._discard(process)
            if seconds and time.monotonic() - started >= seconds:
                raise Unreadable(Problem.TOO_SLOW.of(seconds=seconds))
            raise Unreadable(Problem.CRASHED)
        with self._lock:
            self._idle.append(process)
        result, error = pickle.loads(answer)
        if error is not None:
            raise error
        return result

    def _take(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise Cancelled
            while self._idle:
                if (process := self._idle.pop()).poll() is None:
                    return process
            self._all.append(process := _spawn())
        if complaint := _await_start(process):
            self._discard(process)
            raise DupfinderError(Failure.NO_WORKER.of(detail=complaint))
        return process

    def _discard(self, process: subprocess.Popen[bytes]) -> None:
        with self._lock:
            if self._closed:
                raise Cancelled
            self._all.remove(process)
        process.kill()
        _reap(process)


def _spawn() -> subprocess.Popen[bytes]:
    try:
        process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **_ENVIRONMENT, **allocator.settings()},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise DupfinderError(Failure.NO_WORKER.of(detail=str(error))) from error
    if sys.platform == "linux":
        import fcntl

        # An answer that fits the pipe is taken in one read, and not in many that each wait.
        with contextlib.suppress(OSError):
            for stream in filter(None, (process.stdout, process.stdin)):
                fcntl.fcntl(stream, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return process


def _command() -> list[str]:
    if runtime.app_folder():  # its executable takes no options of Python's
        return [runtime.console_executable(), runtime.WORKER_FLAG]
    return [sys.executable, "-P", "-c", _START, *_search_path()]


def _search_path() -> list[str]:
    """Return where a worker imports from: never the current folder, which may be Downloads."""
    own = os.path.dirname(os.path.dirname(os.path.abspath(dupfinder.__file__)))
    try:
        here = os.getcwd()
    except OSError:  # it has been removed
        here = ""
    folders = (os.path.normpath(os.path.join(here, folder)) for folder in sys.path)
    # The package's own folder is added for installs that find it by an import hook.
    return [
        *(folder for folder in folders if folder == own or folder not in (here, os.curdir)),
        own,
    ]


def _await_start(process: subprocess.Popen[bytes]) -> str:
    """Wait for the worker's first message. Returns its last words if it ended instead."""
    assert process.stdout and process.stderr
    with contextlib.suppress(OSError, ValueError, MemoryError, OverflowError):
        if worker.receive(process.stdout) == worker.READY:
            return ""
    process.kill()
    with contextlib.suppress(OSError, ValueError):
        if said := process.stderr.read().decode(errors="replace").strip():
            return said.splitlines()[-1]
    return f"{sys.executable}: {process.wait()}"


def _exchange(process: subprocess.Popen[bytes], call: bytes) -> bytes | None:
    assert process.stdin and process.stdout
    try:
        worker.send(process.stdin, call)
        return worker.receive(process.stdout)
    except OSError:
        return None


def _reap(process: subprocess.Popen[bytes]) -> None:
    for stream in (process.stdin, process.stdout, process.stderr):
        if stream:
            with contextlib.suppress(OSError):
                stream.close()
    process.wait()
