"""What this system can do. A test that needs one of these says `@pytest.mark.needs("symlinks")`."""

import functools
import os
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest


@functools.cache
def has_symlinks():
    with tempfile.TemporaryDirectory() as folder:
        try:
            os.symlink("nowhere", link := Path(folder, "link"))
        except OSError:
            return False
        return link.is_symlink()  # wine reports success, and makes none


LINUX, POSIX = sys.platform == "linux", os.name == "posix"
# Whether it is there, and the reason for the skip if it is not.
ABILITIES = {
    "symlinks": (has_symlinks(), "no symbolic links: wine makes none, and Windows needs a right"),
    "pipes": (POSIX, "Windows has no pipes or sockets among its files"),
    "modes": (POSIX, "Windows has no permission bits"),
    "signals": (POSIX, "Windows cannot send Ctrl+C to one process alone"),
    "limits": (POSIX, "Windows has no limits on a process's files"),
    "any names": (LINUX, "only Linux allows any bytes in a name"),
    "freedesktop": (LINUX, "the freedesktop.org trash, menus and displays are Linux's"),
    "linux": (LINUX, "it uses Linux's own devices, mounts or calls"),
    "windows": (sys.platform == "win32", "it calls Windows itself"),
}


def link(path, target):
    """Make a symbolic link where the system can. For tests that are also worth running without."""
    if has_symlinks():
        path.symlink_to(target, target_is_directory=(path.parent / target).is_dir())


def linked(*values):
    """A case of a parametrised test that needs such a link."""
    return pytest.param(*values, marks=pytest.mark.needs("symlinks"))


def children_of(process):
    """The ids of its running children."""
    try:
        return {child.pid for child in psutil.Process(process).children() if is_running(child.pid)}
    except psutil.NoSuchProcess:
        return set()


def is_running(process):
    try:
        return psutil.Process(process).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def has_ended(process, seconds=20):
    deadline = time.monotonic() + seconds
    while is_running(process) and time.monotonic() < deadline:
        time.sleep(0.02)
    return not is_running(process)
