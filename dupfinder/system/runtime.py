"""How this copy of dupfinder is installed: in a Python, or as an app that holds its own."""

import contextlib
import os
import sys
from collections.abc import Iterator
from importlib.util import find_spec

from dupfinder.system import host

WORKER_FLAG = "--serve-as-worker"  # makes the app's executable a worker process
# Windows and macOS need one executable for the window and another for a console.
CONSOLE_NAME = "dupfinder-cli"
_QT_PATHS = ("QT_PLUGIN_PATH", "QML2_IMPORT_PATH")


def app_folder() -> str | None:
    """Return the folder of the app's own libraries, or None if this is not the app."""
    return getattr(sys, "_MEIPASS", None)


def own_command() -> list[str]:
    """Return the command that starts this copy from any folder."""
    return [sys.executable] if app_folder() else [sys.executable, "-P", "-m", "dupfinder"]


def console_executable() -> str:
    """Return the app's executable that has standard streams."""
    if not (host.WINDOWS or host.MACOS):
        return sys.executable
    name = f"{CONSOLE_NAME}.exe" if host.WINDOWS else CONSOLE_NAME
    return os.path.join(os.path.dirname(sys.executable), name)


def restore_environment() -> None:
    """Take the app's library paths out of the environment, once Qt has started.

    A viewer that inherited them would load the app's libraries in place of its own.
    """
    if (folder := app_folder()) is None:
        return
    if folder in os.environ.get("LD_LIBRARY_PATH", ""):
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG", "")
    for name in ("LD_LIBRARY_PATH", *_QT_PATHS):
        parts = os.environ.get(name, "").split(os.pathsep)
        if others := [part for part in parts if part and not part.startswith(folder)]:
            os.environ[name] = os.pathsep.join(others)
        else:
            os.environ.pop(name, None)
    # Any app made by PyInstaller, our workers included, then sets its paths up for itself.
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"


@contextlib.contextmanager
def starting_another_program() -> Iterator[None]:
    """Keep the app's DLL folder from a program started meanwhile, which Windows would pass on."""
    if not host.WINDOWS or (folder := app_folder()) is None:
        yield
        return
    host.library("kernel32").SetDllDirectoryW(None)
    try:
        yield
    finally:
        host.library("kernel32").SetDllDirectoryW(folder)


def lend_cpp_runtime() -> None:
    """Let every wheel find `msvcp140.dll`, which rawpy needs and a new Windows lacks.

    Qt's wheel brings one, which is found here without loading Qt.
    """
    if sys.platform == "win32" and (spec := find_spec("shiboken6")) and spec.origin:
        with contextlib.suppress(OSError):
            os.add_dll_directory(os.path.dirname(spec.origin))
