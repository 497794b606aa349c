"""What a file or folder carries beside its bytes: tags, comments, resource forks and streams.

These are extended attributes on Linux and macOS, and alternate data streams on Windows.
`shutil.copystat` copies them on Linux only, and says nothing where it cannot.
"""

import contextlib
import ctypes
import errno
import os
import re
import shutil
import stat
import sys
from collections.abc import Callable
from typing import Protocol

from dupfinder.system import handles, host
from dupfinder.wording.refusals import Refused

# Notes that a system or a sync client makes for itself, such as where a download came from. They
# are copied where the other disk takes them, and are no reason to refuse a move.
_BOOKKEEPING = re.compile(
    r"(security|system|trusted|btrfs)\..*|user\.xdg\.(origin|referrer)\..*|user\.DOSATTRIB"
    r"|(user\.)?(Zone\.Identifier|SmartScreen|com\.dropbox\..*|com\.google\.drivefs\..*)"
    r"|com\.apple\.(quarantine|provenance|macl|rootless|lastuseddate.*|fileprovider\..*)"
    r"|com\.apple\.metadata:kMDItem(WhereFroms|DownloadedDate)"
)
_NONE_KEPT = (errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOSYS)
# ERROR_INVALID_FUNCTION, _HANDLE_EOF, _NOT_SUPPORTED, _INVALID_PARAMETER, _CALL_NOT_IMPLEMENTED
_NO_STREAMS = (1, 38, 50, 87, 120)
_XATTR_NOFOLLOW = 1
_SHOWN_IN_EXPLORER = (
    stat.FILE_ATTRIBUTE_READONLY | stat.FILE_ATTRIBUTE_HIDDEN | stat.FILE_ATTRIBUTE_SYSTEM
)


class AttributeStore(Protocol):
    """One system's access to extended attributes. Each method raises OSError."""

    def names(self, path: str) -> list[str]: ...
    def read(self, path: str, name: str) -> bytes: ...
    def write(self, path: str, name: str, value: bytes) -> None: ...


def copy(source: str, target: str) -> None:
    """Give a new copy of a file or folder the attributes, dates and permissions of its source.

    Raises OSError if something that the user may have put there does not arrive.
    """
    store = _store()
    lost = [name for name in store.names(source) if not _copied(store, source, target, name)]
    if lost := [name for name in lost if not _BOOKKEEPING.fullmatch(name)]:
        raise OSError(Refused.ATTRIBUTES_LOST.of(names=tuple(lost)))
    # Last, as writing a stream changes the date, and a read-only file takes none.
    with contextlib.suppress(OSError):  # a FAT drive has no permissions to set
        shutil.copystat(source, target)
    if host.WINDOWS:
        with contextlib.suppress(OSError):
            info = handles.basic_info(source)
            shown = info.attributes & _SHOWN_IN_EXPLORER
            handles.set_basic_info(target, handles.BasicInfo(info.created, attributes=shown))


def _store() -> AttributeStore:
    if host.WINDOWS:
        return _Streams()
    return _MacAttributes() if host.MACOS else _LinuxAttributes()


def _copied(store: AttributeStore, source: str, target: str, name: str) -> bool:
    try:
        value = store.read(source, name)
        store.write(target, name, value)
        return store.read(target, name) == value
    except OSError:
        return False


class _LinuxAttributes:
    def names(self, path: str) -> list[str]:
        try:
            return os.listxattr(path, follow_symlinks=False) if sys.platform == "linux" else []
        except OSError as error:
            if error.errno in _NONE_KEPT:
                return []
            raise

    def read(self, path: str, name: str) -> bytes:
        return os.getxattr(path, name, follow_symlinks=False)

    def write(self, path: str, name: str, value: bytes) -> None:
        os.setxattr(path, name, value, follow_symlinks=False)


class _MacAttributes:
    """Extended attributes through the C library, since `os` has these calls on Linux only."""

    def __init__(self) -> None:
        self._c = host.library("c")
        self._c.listxattr.restype = self._c.getxattr.restype = ctypes.c_ssize_t

    def names(self, path: str) -> list[str]:
        file = os.fsencode(path)
        try:
            listed = _fetch(lambda *into: self._c.listxattr(file, *into, _XATTR_NOFOLLOW))
        except OSError as error:
            if error.errno in _NONE_KEPT:
                return []
            raise
        return [os.fsdecode(name) for name in listed.split(b"\0") if name]

    def read(self, path: str, name: str) -> bytes:
        which = os.fsencode(path), os.fsencode(name)
        return _fetch(lambda *into: self._c.getxattr(*which, *into, 0, _XATTR_NOFOLLOW))

    def write(self, path: str, name: str, value: bytes) -> None:
        which = os.fsencode(path), os.fsencode(name)
        if self._c.setxattr(*which, value, ctypes.c_size_t(len(value)), 0, _XATTR_NOFOLLOW):
            raise host.last_error()


def _fetch(call: Callable[..., int]) -> bytes:
    """Make a call that takes a buffer and its size: once for the size, and once for the bytes."""
    if (size := call(None, ctypes.c_size_t(0))) > 0:
        buffer = ctypes.create_string_buffer(size)
        if (size := call(buffer, ctypes.c_size_t(size))) >= 0:
            return buffer.raw[:size]
    if size < 0:
        raise host.last_error()
    return b""


class _StreamData(ctypes.Structure):
    """WIN32_FIND_STREAM_DATA. The name is ":name:$DATA", and "::$DATA" for the file's own bytes."""

    _fields_ = (("size", ctypes.c_int64), ("name", ctypes.c_wchar * 296))


class _Streams:
    def names(self, path: str) -> list[str]:
        kernel, data = host.library("kernel32"), _StreamData()
        kernel.FindFirstStreamW.restype = ctypes.c_void_p
        search = kernel.FindFirstStreamW(path, 0, ctypes.pointer(data), 0)
        found = []
        if search != handles.INVALID:
            found.append(data.name)
            while kernel.FindNextStreamW(ctypes.c_void_p(search), ctypes.pointer(data)):
                found.append(data.name)
        ending = host.last_error()
        if found:
            kernel.FindClose(ctypes.c_void_p(search))
        if host.windows_code(ending) not in _NO_STREAMS:
            raise ending
        return [name for each in found if (name := each.split(":")[1])]

    def read(self, path: str, name: str) -> bytes:
        with open(f"{path}:{name}", "rb") as stream:
            return stream.read()

    def write(self, path: str, name: str, value: bytes) -> None:
        with open(f"{path}:{name}", "wb") as stream:
            stream.write(value)
            stream.flush()
            os.fsync(stream.fileno())
