"""Handing files to the desktop, and putting dupfinder in its applications menu."""

import os
import re
import shutil
from pathlib import Path

import platformdirs
from PySide6.QtCore import QProcess, QUrl
from PySide6.QtGui import QDesktopServices

from dupfinder.assets import resource
from dupfinder.kinds.registry import previews_of
from dupfinder.model import File
from dupfinder.system import host, runtime

HAS_DESKTOP_ENTRIES = not (host.WINDOWS or host.MACOS)
# The system runs these where a person expects to look at them.
_PROGRAM = re.compile(
    r".*\.(appimage|bat|cmd|com|command|desktop|exe|hta|jar|jse?|lnk|msi|ps1|pyw?|reg|scr|sh|vbs)",
    re.IGNORECASE | re.DOTALL,
)


def would_run(file: File) -> bool:
    if _PROGRAM.fullmatch(file.path):
        return True
    bare = not os.path.splitext(file.path)[1]
    return bare and not previews_of(file).image and os.access(file.path, os.X_OK)


def open_file(path: str) -> bool:
    with runtime.starting_another_program():
        return os.path.exists(path) and QDesktopServices.openUrl(url_of(path))


def reveal(path: str) -> bool:
    """Show the file in the file manager. Call it off the main thread: the desktop may be slow."""
    if not os.path.exists(path):
        return False
    if host.WINDOWS:
        with runtime.starting_another_program():
            return QProcess.startDetached("explorer.exe", ["/select,", path])[0]
    if host.MACOS:
        return QProcess.startDetached("open", ["-R", path])[0]
    return _reveal_by_bus(path)


def url_of(path: str) -> QUrl:
    # `QUrl.fromLocalFile` would spoil a name that is not valid text.
    return QUrl.fromEncoded(Path(path).as_uri().encode("ascii"))


def path_of(url: QUrl) -> str:
    if host.WINDOWS:
        return os.path.normpath(url.toLocalFile())
    from urllib.parse import unquote_to_bytes

    encoded = url.path(QUrl.ComponentFormattingOption.FullyEncoded)
    return os.path.normpath(os.fsdecode(unquote_to_bytes(encoded)))


def install_entry() -> Path:
    """Write the desktop entry and the icon for this user. Raises OSError."""
    data = platformdirs.user_data_path()
    icon = data / "icons/hicolor/scalable/apps/dupfinder.svg"
    entry = data / "applications/dupfinder.desktop"
    for path in (icon, entry):
        path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(resource("icons/dupfinder.svg"), icon)
    text = resource("dupfinder.desktop").read_text("utf-8")
    # The menu does not know of our virtual environment, or where the app was unpacked.
    program, *arguments = runtime.own_command()
    command = " ".join([f"Exec={_quoted(program)}", *arguments])
    # With TryExec, the entry disappears when that program does.
    entry.write_text(text.replace("Exec=dupfinder", command) + f"TryExec={program}\n", "utf-8")
    return entry


def _quoted(argument: str) -> str:
    for special in '\\"`$':
        argument = argument.replace(special, "\\" + special)
    return '"' + argument.replace("\\", "\\\\").replace("%", "%%") + '"'


def _reveal_by_bus(path: str) -> bool:
    from PySide6.QtDBus import QDBusConnection, QDBusMessage

    name = "org.freedesktop.FileManager1"
    call = QDBusMessage.createMethodCall(name, "/" + name.replace(".", "/"), name, "ShowItems")
    call.setArguments([[Path(path).as_uri()], ""])
    answer = QDBusConnection.sessionBus().call(call, timeout=3000)
    return answer.type() == QDBusMessage.MessageType.ReplyMessage
