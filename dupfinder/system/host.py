"""Which system this is, and the way to its native calls.

The other modules of this package ask here each time, so a test can play another system by setting
these flags and putting a stand-in behind `library`.
"""

import ctypes
import functools
import os
import sys
from typing import Any

WINDOWS = sys.platform == "win32"
MACOS = sys.platform == "darwin"


@functools.cache
def library(name: str) -> Any:
    """Return a DLL of Windows, such as "kernel32", or "c" for the C library elsewhere."""
    if sys.platform == "win32":
        return ctypes.WinDLL(name, use_last_error=True)
    return ctypes.CDLL(None, use_errno=True)


def last_error() -> OSError:
    """Return why this thread's latest native call failed."""
    if sys.platform == "win32":
        return ctypes.WinError(ctypes.get_last_error())
    code = ctypes.get_errno()
    return OSError(code, os.strerror(code))


def windows_code(error: OSError) -> int:
    return getattr(error, "winerror", None) or 0


def registry_number(hive: str, key: str, name: str) -> int | None:
    """Return a number from the registry of Windows, or None if it is not set."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(getattr(winreg, hive), key) as opened:
                value = winreg.QueryValueEx(opened, name)[0]
        except OSError:
            return None
        return value if isinstance(value, int) else None
    return None
