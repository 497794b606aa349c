"""Real mounts inside a test's own folder. A test is skipped where they cannot be made."""

import contextlib
import os
import shutil
import subprocess
import sys

import pytest


class Mounter:
    def __init__(self):
        self._mounted = []

    def tmpfs(self, folder, megabytes=8):
        return self._mount(folder, "mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs")

    def bind(self, source, folder):
        return self._mount(folder, "mount", "--bind", source)

    def bindfs(self, source, folder):
        return self._mount(folder, "bindfs", source)

    def overlay(self, source, folder):
        top = self.tmpfs(folder.with_name(f"{folder.name}-layer"))
        (top / "upper").mkdir(), (top / "work").mkdir()
        layers = f"lowerdir={source},upperdir={top / 'upper'},workdir={top / 'work'}"
        return self._mount(folder, "mount", "-t", "overlay", "-o", layers, "overlay")

    def unmount(self, folder):
        subprocess.run(["umount", "--lazy", folder], check=True)
        self._mounted.remove(folder)

    def close(self):
        for folder in self._mounted[::-1]:
            self.unmount(folder)

    def _mount(self, folder, program, *arguments):
        if sys.platform != "linux" or os.geteuid() or not shutil.which(program):
            pytest.skip(f"needs Linux, root and {program}")
        folder.mkdir(exist_ok=True)
        done = subprocess.run([program, *arguments, folder], capture_output=True, text=True)
        if done.returncode:
            pytest.skip(f"cannot mount here: {done.stderr.strip()}")
        self._mounted.append(folder)
        return folder


def fill(disk):
    """Take all the room that is left on a small disk."""
    with contextlib.suppress(OSError), open(disk / "ballast", "ab", buffering=0) as file:
        while file.write(bytes(1 << 20)):
            pass
    assert shutil.disk_usage(disk).free == 0
