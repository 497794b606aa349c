"""Finds out beforehand whether Qt can open a window.

Qt aborts the whole process when it has no display, or when its platform plug-in lacks a system
library, so afterwards is too late. The libraries loaded here are those that Qt would load next.
"""

import ctypes
import os
import platform
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from dupfinder.wording.translation import later, tr


class Library(NamedTuple):
    """A system library, and the package that holds it in each family of distributions."""

    file: str
    debian: str
    fedora: str
    arch: str


_ALWAYS = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    Library("libX11.so.6", "libx11-6", "libX11", "libx11"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype", "freetype2"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    Library("libzstd.so.1", "libzstd1", "libzstd", "zstd"),
)
_XCB = (
    Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Library("libxcb-randr.so.0", "libxcb-randr0", "libxcb", "libxcb"),
    Library("libxcb-render.so.0", "libxcb-render0", "libxcb", "libxcb"),
    Library("libxcb-render-util.so.0", "libxcb-render-util0", *["xcb-util-renderutil"] * 2),
    Library("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    Library("libxcb-shm.so.0", "libxcb-shm0", "libxcb", "libxcb"),
    Library("libxcb-sync.so.1", "libxcb-sync1", "libxcb", "libxcb"),
    Library("libxcb-util.so.1", "libxcb-util1", "xcb-util", "xcb-util"),
    Library("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb", "libxcb"),
    Library("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb", "libxcb"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
)
_WAYLAND = (
    Library("libwayland-client.so.0", "libwayland-client0", "libwayland-client", "wayland"),
    Library("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor", "wayland"),
)
# Only for drawing with OpenGL, so a window opens without them. The app's package names them too.
_OPENGL = (
    Library("libwayland-egl.so.1", "libwayland-egl1", "libwayland-egl", "wayland"),
    Library("libxcb-glx.so.0", "libxcb-glx0", "libxcb", "libxcb"),
)
LIBRARIES = _ALWAYS + _XCB + _WAYLAND + _OPENGL
_NEEDS = {"xcb": _ALWAYS + _XCB, "wayland": _ALWAYS + _WAYLAND}

_INSTALLERS = {
    "debian": ("Debian, Ubuntu", "sudo apt install"),
    "fedora": ("Fedora", "sudo dnf install"),
    "arch": ("Arch", "sudo pacman -S"),
}
_WITHOUT_WINDOW = later("`dupfinder scan FOLDER` works without one.")


def qt_problem() -> str | None:
    """What stands in the way of a window, and what to do about it; None if nothing does."""
    spec = find_spec("PySide6")
    if spec is None or spec.origin is None:
        command = f"{sys.executable} -m pip install PySide6-Essentials"
        return tr("The window needs PySide6: {command}", command=command)
    if not sys.platform.startswith("linux"):
        return None  # elsewhere the wheels bring all that they need
    plugins = Path(spec.origin).parent / "Qt" / "plugins" / "platforms"
    problems = []
    for name in _platforms():
        problem = _library_problem(name, plugins) or _display_problem(name)
        if problem is None:
            return None
        problems.append(problem)
    no_display = tr("There is no display to open a window on.")
    return "\n".join(problems) or f"{no_display} {tr(_WITHOUT_WINDOW)}"


def _platforms() -> list[str]:
    """The platform plug-ins that Qt will try, of which one must work."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [entry.partition(":")[0].lower() for entry in chosen.split(";") if entry]
    wayland = os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    displays = {"wayland": wayland, "xcb": os.environ.get("DISPLAY")}
    return [platform for platform, display in displays.items() if display]


def _library_problem(name: str, plugins: Path) -> str | None:
    if not plugins.is_dir():
        return None  # a distribution's own Qt, whose package brings its libraries
    # In some releases of Qt the plug-in for Wayland has the longer name.
    files = [plugins / f"libq{name}.so", plugins / f"libq{name}-generic.so"]
    plugin = next((file for file in files if file.exists()), None)
    if plugin is None:
        if os.environ.get("QT_PLUGIN_PATH") or os.environ.get("QT_QPA_PLATFORM_PLUGIN_PATH"):
            return None
        return tr(
            "Qt has no platform called '{name}'. Unset or correct QT_QPA_PLATFORM.", name=name
        )
    error = _load_error(str(plugin))
    if error is None:
        return None
    # The loader names only the first that it misses, and nobody should have to come back ten times.
    needed = _NEEDS.get(name.partition("-")[0], _ALWAYS)
    missing = [library for library in needed if _load_error(library.file)]
    return _advice(missing) if missing else tr("Qt cannot be loaded: {error}", error=error)


def _load_error(file: str) -> str | None:
    try:
        ctypes.CDLL(file)
    except OSError as error:
        return str(error)
    return None


def _advice(missing: list[Library]) -> str:
    files = ", ".join(library.file for library in missing)
    lines = [tr("Qt needs system libraries that are missing: {files}.", files=files)]
    lines.append(tr("Install them, and start again:"))
    for family in _families():
        label, command = _INSTALLERS[family]
        packages = dict.fromkeys(getattr(library, family) for library in missing)
        lines.append(f"  {label + ':':16}{command} {' '.join(packages)}")
    return "\n".join(lines)


def _families() -> list[str]:
    """All the families of distributions, this machine's first."""
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        release = {}
    own = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    return sorted(_INSTALLERS, key=lambda family: family not in own)


def _display_problem(name: str) -> str | None:
    if name == "xcb" and not _x_answers():
        variable = "DISPLAY"
    elif name.startswith("wayland") and not _wayland_is_there():
        variable = "WAYLAND_DISPLAY"
    else:
        return None
    setting = f"{variable}={os.environ.get(variable, '')}"
    no_display = tr("There is no display at {setting} to open a window on.", setting=setting)
    return f"{no_display} {tr(_WITHOUT_WINDOW)}"


def _x_answers() -> bool:
    if _load_error("libxcb.so.1"):
        return False
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open on purpose: an X server may restart when its only client leaves.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)


def _wayland_is_there() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    socket = os.path.join(os.environ.get("XDG_RUNTIME_DIR", ""), name)
    return "WAYLAND_SOCKET" in os.environ or os.path.exists(socket)


if __name__ == "__main__":
    sys.exit(qt_problem())
