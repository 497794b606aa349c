"""Windows handles, for what Python's `os` does not tell of a file, a folder or a volume."""

import contextlib
import ctypes
from collections.abc import Iterator

from dupfinder.system import host

READ_ATTRIBUTES, WRITE_ATTRIBUTES, GENERIC_WRITE = 0x80, 0x100, 0x40000000
INVALID = ctypes.c_void_p(-1).value
_SHARE_ALL, _OPEN_EXISTING = 7, 3
# FILE_FLAG_BACKUP_SEMANTICS opens folders too. FILE_FLAG_OPEN_REPARSE_POINT follows no link, and
# makes no cloud drive fetch the file.
_AS_IT_IS = 0x02000000 | 0x00200000
_FILE_BASIC_INFO = 0
_PATH_CHARACTERS = 32_768
_DRIVE_FIXED, _DRIVE_REMOTE = 3, 4


class BasicInfo(ctypes.Structure):
    """FILE_BASIC_INFO. Times count 100 ns from 1601. When it is set, a 0 changes nothing."""

    _fields_ = (
        *((name, ctypes.c_int64) for name in ("created", "accessed", "written", "changed")),
        ("attributes", ctypes.c_uint32),
    )


@contextlib.contextmanager
def opened(path: str, access: int) -> Iterator[ctypes.c_void_p]:
    """Open a Windows handle on a file or folder, and close it afterwards. Raises OSError."""
    kernel = host.library("kernel32")
    kernel.CreateFileW.restype = ctypes.c_void_p
    handle = kernel.CreateFileW(path, access, _SHARE_ALL, None, _OPEN_EXISTING, _AS_IT_IS, None)
    if handle == INVALID:
        raise host.last_error()
    try:
        yield ctypes.c_void_p(handle)
    finally:
        kernel.CloseHandle(ctypes.c_void_p(handle))


def basic_info(path: str) -> BasicInfo:
    """Return a file's times and attributes. Raises OSError."""
    info, get = BasicInfo(), host.library("kernel32").GetFileInformationByHandleEx
    with opened(path, READ_ATTRIBUTES) as handle:
        if not get(handle, _FILE_BASIC_INFO, ctypes.pointer(info), ctypes.sizeof(info)):
            raise host.last_error()
    return info


def set_basic_info(path: str, info: BasicInfo) -> None:
    """Set a file's times and attributes. Raises OSError."""
    put = host.library("kernel32").SetFileInformationByHandle
    with opened(path, WRITE_ATTRIBUTES) as handle:
        if not put(handle, _FILE_BASIC_INFO, ctypes.pointer(info), ctypes.sizeof(info)):
            raise host.last_error()


def volume_root(path: str) -> str:
    r"""Return where the path's volume is mounted, such as `C:\`. Raises OSError."""
    root = ctypes.create_unicode_buffer(_PATH_CHARACTERS)
    if not host.library("kernel32").GetVolumePathNameW(path, root, len(root)):
        raise host.last_error()
    return root.value


def volume_name(root: str) -> str:
    r"""Return `\\?\Volume{GUID}` for a volume's root, or "" if it has no such name."""
    name = ctypes.create_unicode_buffer(64)
    found = host.library("kernel32").GetVolumeNameForVolumeMountPointW(root, name, len(name))
    return name.value.rstrip("\\") if found else ""


def is_fixed(root: str) -> bool:
    return bool(host.library("kernel32").GetDriveTypeW(root) == _DRIVE_FIXED)


def is_remote(root: str) -> bool:
    return bool(host.library("kernel32").GetDriveTypeW(root) == _DRIVE_REMOTE)
