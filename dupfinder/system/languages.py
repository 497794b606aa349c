"""The languages that the user has asked the system for."""

import ctypes
import os
from ctypes import c_long, c_uint32, c_void_p

from dupfinder.system import host

_CORE_FOUNDATION = "/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation"
_CF_UTF8 = 0x08000100
_MUI_LANGUAGE_NAME = 8
_NAME_LETTERS = 85  # LOCALE_NAME_MAX_LENGTH of Windows; macOS's names are as short
_MOST_LANGUAGES = 32


def preferred_languages() -> list[str]:
    """Return names such as "de_DE.UTF-8" or "de-CH", the most wanted first."""
    if os.environ.get("LC_ALL") in ("C", "POSIX"):  # how a script asks any program for English
        return []
    listed = [name for name in os.environ.get("LANGUAGE", "").split(":") if name]
    settings = filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG")))
    if names := [*listed, *list(settings)[:1]]:
        return names
    try:
        return _of_windows() if host.WINDOWS else _of_macos() if host.MACOS else []
    except (OSError, AttributeError):  # English is better than not starting
        return []


def _of_windows() -> list[str]:
    names = ctypes.create_unicode_buffer(_NAME_LETTERS * _MOST_LANGUAGES)
    count, size = c_uint32(), c_uint32(len(names))
    ask = host.library("kernel32").GetUserPreferredUILanguages
    if not ask(_MUI_LANGUAGE_NAME, ctypes.pointer(count), names, ctypes.pointer(size)):
        return []
    return [name for name in "".join(names[: size.value]).split("\0") if name]


def _of_macos() -> list[str]:
    system = ctypes.CDLL(_CORE_FOUNDATION)
    system.CFLocaleCopyPreferredLanguages.restype = c_void_p
    system.CFArrayGetCount.restype = c_long
    system.CFArrayGetValueAtIndex.restype = c_void_p
    system.CFStringGetCString.restype = ctypes.c_bool
    array = c_void_p(system.CFLocaleCopyPreferredLanguages())
    if not array:
        return []
    names, name = [], ctypes.create_string_buffer(_NAME_LETTERS)
    for index in range(system.CFArrayGetCount(array)):
        text = c_void_p(system.CFArrayGetValueAtIndex(array, c_long(index)))
        if system.CFStringGetCString(text, name, c_long(len(name)), c_uint32(_CF_UTF8)):
            names.append(name.value.decode())
    system.CFRelease(array)
    return names
