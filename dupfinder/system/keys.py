"""The shortcuts that differ on a Mac, in Qt's spelling: there Ctrl is Command, and Meta Control."""

from dupfinder.system import host

_ON_MACOS = {
    "Del": ("Backspace", "Ctrl+Backspace", "Del"),  # the key marked "delete" is Backspace
    "Ctrl+M": ("Meta+M",),  # Command+M minimises the window
    "Ctrl+Shift+M": ("Meta+Shift+M",),
}


def for_this_system(shortcuts: list[str]) -> list[str]:
    if not host.MACOS:
        return shortcuts
    return [each for shortcut in shortcuts for each in _ON_MACOS.get(shortcut, (shortcut,))]
