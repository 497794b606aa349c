"""Times whole processes, and says what machine they ran on."""

import contextlib
import os
import platform
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

# Often enough to meet a peak, and seldom enough to take only a per cent or two of one core.
SAMPLE_SECONDS = 0.05
# Listing a process's children costs more than reading their memory.
SAMPLES_A_LISTING = 5


@dataclass(frozen=True)
class Run:
    seconds: float
    processor_seconds: float  # of all its processes; 0 on Windows, which does not tell
    memory: int  # the peak of the resident sizes of all its processes together; 0 if too brief
    output: str


class Failed(Exception):
    pass


def measure(command, **environment):
    peak, ended = [0], threading.Event()
    start, used = time.perf_counter(), used_by_children()
    process = psutil.Popen(
        command, env=os.environ | environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    watcher = threading.Thread(target=watch_memory, args=(process, peak, ended), daemon=True)
    watcher.start()
    output, errors = (data.decode(errors="replace") for data in process.communicate())
    seconds = time.perf_counter() - start
    ended.set()
    watcher.join()
    if process.returncode:
        raise Failed(f"{' '.join(map(str, command))} ended with {process.returncode}:\n{errors}")
    return Run(seconds, used_by_children() - used, peak[0], output)


def used_by_children():
    times = os.times()
    return times.children_user + times.children_system


def watch_memory(process, peak, ended):
    family, samples = [], 0
    while not ended.wait(SAMPLE_SECONDS):
        if samples % SAMPLES_A_LISTING == 0:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
        peak[0] = max(peak[0], sum(map(resident_size, family)))
        samples += 1


def resident_size(process):
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0


def machine():
    processor = platform.processor() or platform.machine()
    with contextlib.suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line for line in lines if line.startswith("model name")).partition(": ")[2]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{processor}, {cores} cores, {platform.system()}, Python {platform.python_version()}"


def table_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table_head(*cells):
    table_row(*cells)
    print("|" + "---|" * len(cells))
