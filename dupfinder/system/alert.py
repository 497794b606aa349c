"""Showing a fault to someone who started the app by a double click, and so has no terminal."""

import shutil
import subprocess

from dupfinder.system import host, runtime
from dupfinder.wording.translation import tr

TITLE = "dupfinder"
_ERROR_ICON_IN_FRONT = 0x10 | 0x10000  # MB_ICONERROR and MB_SETFOREGROUND
# The text goes in as an argument, so that nothing in it is taken for AppleScript.
_APPLESCRIPT = ("on run given", "display alert (item 1 of given) message (item 2 of given)", "end")
# Each takes the text last. Qt is not among them, as it may be what has failed.
_LINUX_DIALOGS = (
    ("zenity", "--error", "--no-markup", "--title", TITLE, "--text"),
    ("kdialog", "--title", TITLE, "--error"),
    ("xmessage", "-center", "-default", "okay", "-title", TITLE),
    ("notify-send", "--urgency=critical", "--", TITLE),
)


def failed_start(cause: str) -> str:
    return f"{tr('dupfinder could not start.')}\n\n{cause}"


def unexpected(error: Exception) -> str:
    """Return what to say of a fault that dupfinder has no words for, such as a damaged library."""
    advice = tr("A part of it may be missing or damaged. Installing it again may help.")
    return f"{advice}\n\n{type(error).__name__}: {error}"


def show(text: str) -> bool:
    """Wait until the text has been seen. Returns False if this desktop has no way to show it."""
    if host.WINDOWS:
        return bool(host.library("user32").MessageBoxW(None, text, TITLE, _ERROR_ICON_IN_FRONT))
    script = (word for line in _APPLESCRIPT for word in ("-e", line))
    commands = [("osascript", *script, TITLE)] if host.MACOS else _LINUX_DIALOGS
    runtime.restore_environment()
    for program, *arguments in commands:
        if found := shutil.which(program):
            subprocess.run([found, *arguments, text], check=False)
            return True
    return False
