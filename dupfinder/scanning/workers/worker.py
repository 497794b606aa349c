"""A worker process: it runs the calls that arrive on standard input, one at a time."""

import gc
import os
import pickle
import queue
import signal
import struct
import threading
import time
from typing import IO

from dupfinder import watchdog_timer
from dupfinder.model.errors import DupfinderError, PassingFault, Unreadable, is_out_of_memory
from dupfinder.system import allocator, priority, runtime
from dupfinder.wording.failures import Failure
from dupfinder.wording.problems import Problem

READY = b"ready"  # a worker's first message
_LENGTH = struct.Struct("<Q")
# A scan makes many small objects and next to no cycles. Python would look for them every 700.
OBJECTS_BETWEEN_COLLECTIONS = 100_000
RELEASE_SECONDS = 3  # between returns of free memory; taking it again costs up to 50 ms


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(_LENGTH.pack(len(message)))
    stream.write(message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes | None:
    """The next message, or None once the other end has gone."""
    header = stream.read(_LENGTH.size)
    if len(header) < _LENGTH.size:
        return None
    (length,) = _LENGTH.unpack(header)
    message = stream.read(length)
    return message if len(message) == length else None


def serve() -> None:
    priority.lower()
    runtime.lend_cpp_runtime()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    answers = os.fdopen(os.dup(1), "wb")
    # Until here, the parent reads standard error to learn why a worker did not start. From here
    # on, a library that prints must neither fill that pipe nor garble the answers.
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    inbox = os.fdopen(os.dup(0), "rb")
    # On Windows, loading a library can wait for ever on a standard input that is being read.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_listen, args=(inbox, calls), daemon=True).start()
    send(answers, READY)
    released = time.monotonic()
    while True:
        send(answers, _answer(calls.get()))
        gc.collect(0)  # a cycle may hold a decoded picture
        if time.monotonic() > released + RELEASE_SECONDS:
            allocator.release_free_memory()
            released = time.monotonic()


def _listen(inbox: IO[bytes], calls: queue.SimpleQueue[bytes]) -> None:
    while (call := receive(inbox)) is not None:
        calls.put(call)
    os._exit(0)  # the parent has gone, however it ended


def _answer(call: bytes) -> bytes:
    try:
        function, arguments, seconds = pickle.loads(call)
    except Exception as error:  # our own code cannot be loaded, which is no file's fault
        return pickle.dumps((None, DupfinderError(Failure.NO_WORKER.of(detail=str(error)))))
    try:
        if seconds:
            watchdog_timer.start(seconds)
        return pickle.dumps((function(*arguments), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        return pickle.dumps((None, as_failure(error)))
    finally:
        watchdog_timer.stop()


def as_failure(error: Exception) -> DupfinderError:
    """Return whatever a decoder raised as a reason to show."""
    if is_out_of_memory(error):
        return PassingFault(Problem.NO_MEMORY)
    if isinstance(error, DupfinderError):
        return error
    if isinstance(error, ImportError):
        return PassingFault(Problem.NO_DECODER.of(detail=str(error).strip().partition("\n")[0]))
    return Unreadable(Problem.FAILED.of(detail=f"{type(error).__name__}: {error}"))
