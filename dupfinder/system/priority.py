"""Letting a scan give way to whatever else the user is doing."""

import contextlib
import ctypes
import os
import platform
import sys

from dupfinder.system import host

# Each is one step below normal. The lowest would let a busy computer starve a worker until its
# file is reported as too slow, and Windows's background mode also limits a process to 32 MB.
NICENESS = 10
_BELOW_NORMAL_PRIORITY_CLASS, _PROCESS_IO_PRIORITY, _IO_PRIORITY_LOW = 0x4000, 33, 1
_IOPOL_TYPE_DISK, _IOPOL_SCOPE_PROCESS, _IOPOL_UTILITY = 0, 0, 4
_IOPRIO_WHO_PROCESS, _LAST_OF_BEST_EFFORT = 1, 2 << 13 | 7
_IOPRIO_SET = {"x86_64": 251, "aarch64": 30, "riscv64": 30}  # the C library has no function for it
_CURRENT_PROCESS = ctypes.c_void_p(-1)


def lower() -> None:
    """Lower this process's claim on the processor and the disk, for good.

    On Linux that holds for the calling thread and for those that it starts.
    """
    if host.WINDOWS:
        host.library("kernel32").SetPriorityClass(_CURRENT_PROCESS, _BELOW_NORMAL_PRIORITY_CLASS)
        low = ctypes.c_uint32(_IO_PRIORITY_LOW)
        setting = _PROCESS_IO_PRIORITY, ctypes.pointer(low), ctypes.sizeof(low)
        host.library("ntdll").NtSetInformationProcess(_CURRENT_PROCESS, *setting)
        return
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.nice(max(0, NICENESS - os.nice(0)))
    if host.MACOS:
        host.library("c").setiopolicy_np(_IOPOL_TYPE_DISK, _IOPOL_SCOPE_PROCESS, _IOPOL_UTILITY)
    elif sys.platform == "linux" and (call := _IOPRIO_SET.get(platform.machine())):
        host.library("c").syscall(call, _IOPRIO_WHO_PROCESS, 0, _LAST_OF_BEST_EFFORT)
