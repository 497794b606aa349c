"""A decoder that crashes or hangs costs its one file."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from dupfinder import Cancelled, limits
from dupfinder.files import digests
from dupfinder.scanning.workers.pool import Pool
from dupfinder.system import drives
from tests.portable import has_ended, is_running


def decode(batch):
    for item in batch:
        if item == "crash":
            os.kill(os.getpid(), signal.SIGTERM)
        elif item == "hang":
            time.sleep(600)
        elif item == "fail":
            raise KeyError(item)
        print("a library that talks")
    return [item.upper() for item in batch]


@pytest.mark.parametrize(
    ("bad", "reason"),
    [("crash", "caused a crash"), ("hang", "took more than 1 s"), ("fail", "KeyError")],
)
def test_a_bad_file_costs_only_itself(bad, reason, monkeypatch):
    if bad == "hang":  # on a busy machine, a second may not be enough even to crash
        monkeypatch.setattr(limits, "SECONDS", 1)
    with Pool(2) as pool:
        batches = pool.each(decode, [["a", bad, "b"], ["c"]])
        answers = dict(answer for batch in batches for answer in batch)
    assert reason in str(answers.pop(bad))
    assert answers == {"a": "A", "b": "B", "c": "C"}


def test_a_cancel_ends_a_busy_worker():
    cancel = threading.Event()
    with pytest.raises(Cancelled), Pool(1, cancel) as pool:
        worker = pool.call(os.getpid)
        threading.Timer(0.1, cancel.set).start()
        pool.call(time.sleep, 600)
    assert not is_running(worker)


def test_a_worker_does_not_outlive_a_killed_parent():
    program = (
        "import os, time; from dupfinder.scanning.workers.pool import Pool; pool = Pool(1);"
        "print(pool.call(os.getpid), flush=True); pool.call(time.sleep, 600)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        worker = int(parent.stdout.readline())
        assert is_running(worker)
        parent.kill()
    assert has_ended(worker)


@pytest.mark.parametrize("slow", [True, False])
@pytest.mark.parametrize("exact", [True, False])
def test_a_spinning_disk_is_read_in_order_by_one_reader(tree, in_process, monkeypatch, slow, exact):
    for folder in "abcd":
        tree.fill(folder, range(150))
    read, readers, start, lock = [], set(), digests.read_start, threading.Lock()

    def watched(path, count):
        alone = lock.acquire(blocking=False)
        readers.add(1 if alone else 2)
        read.append(path)
        time.sleep(0.0002)
        if alone:
            lock.release()
        return start(path, count)

    monkeypatch.setattr(digests, "read_start", watched)
    monkeypatch.setattr(drives, "wants_one_reader", lambda _: slow)
    assert len(tree.scan(workers=3, exact=exact).groups) == 150
    assert (max(readers), read == sorted(read)) == ((1, True) if slow else (2, False))


def test_a_chore_is_done_once_while_the_workers_work_or_else_at_the_end():
    events = []
    with Pool(1) as pool:
        with pool.meanwhile(lambda: events.append("chore")):
            for batch in pool.each(decode, [["a"], ["b"]]):
                events += (answer for _, answer in batch)
        with pool.meanwhile(lambda: events.append("last")):
            events += pool.each(decode, [])
    assert events == ["chore", "A", "B", "last"]
