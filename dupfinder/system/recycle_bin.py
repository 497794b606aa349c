"""The Recycle Bin of Windows: how much it has room for, and putting one item into it.

The shell is called directly. Qt would recycle `page_files` along with `page.html`.
"""

import ctypes
import os
import shutil

from dupfinder.system import com, handles, host
from dupfinder.wording.refusals import Refused

FOLDER = "$Recycle.Bin"  # at the top of each volume
_FILE_OPERATION_CLASS = "3ad05575-8857-4850-9277-11b85bdb8e09"
_FILE_OPERATION = "947aab5f-0a5c-4c13-b4d6-4bf7836fc9f8"
_SHELL_ITEM = "43826d1e-e718-42ee-bc55-a1e261c37bfe"
_PROGRESS_SINK = "04b0f1a7-9490-44bc-96e1-4296a31252e2"
# Places in the tables of IFileOperation, IShellItem and IFileOperationProgressSink.
_SET_OPERATION_FLAGS, _DELETE_ITEM, _PERFORM_OPERATIONS = 5, 18, 21
_GET_DISPLAY_NAME = 5
_PRE_DELETE_ITEM, _POST_DELETE_ITEM, _SINK_SLOTS = 11, 12, 19
_FLAGS = (
    0x4  # FOF_SILENT
    | 0x10  # FOF_NOCONFIRMATION
    | 0x40  # FOF_ALLOWUNDO
    | 0x400  # FOF_NOERRORUI
    | 0x2000  # FOF_NO_CONNECTED_ELEMENTS: a web page goes without its folder, and the reverse
    | 0x4000  # FOF_WANTNUKEWARNING: should every guard here fail, Windows asks before it destroys
    | 0x80000  # FOFX_RECYCLEONDELETE
    | 0x100000  # FOFX_EARLYFAILURE
)
_IN_PROCESS, _RECYCLE_IF_POSSIBLE, _FILE_SYSTEM_PATH = 0x1, 0x80, 0x80058000
_ABORT = com.HRESULT(0x80004004).value
# COPYENGINE_E_SHARING_VIOLATION_SRC, and ERROR_SHARING_VIOLATION as an HRESULT
_IN_USE = (com.HRESULT(0x80270027).value, com.HRESULT(0x80070020).value)

_USER, _MACHINE = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"
_POLICIES = r"Software\Microsoft\Windows\CurrentVersion\Policies\Explorer"
_VOLUMES = r"Software\Microsoft\Windows\CurrentVersion\Explorer\BitBucket\Volume"
_MEGABYTE = 1 << 20
_FIRST_PART = 40 << 30  # by default a bin holds 10% of this much of its drive, and 5% of the rest


class _Contents(ctypes.Structure):
    """SHQUERYRBINFO"""

    _fields_ = (("length", ctypes.c_uint32), ("size", ctypes.c_int64), ("count", ctypes.c_int64))


def room(root: str) -> int:
    """Return how many bytes this volume's bin takes before it drops its oldest items for good.

    Raises OSError where there is no bin, it is turned off, or it cannot be asked.
    """
    if not handles.is_fixed(root):
        raise OSError(Refused.NO_BIN.of(drive=root))
    _, brace, volume = handles.volume_name(root).partition("{")
    settings = rf"{_VOLUMES}\{brace}{volume}"
    if _policy("NoRecycleFiles") or host.registry_number(_USER, settings, "NukeOnDelete"):
        raise OSError(Refused.BIN_OFF.of(drive=root))
    return max(0, _capacity(root, settings) - _used(root))


def recycle(path: str) -> str:
    """Recycle a file or folder, and return its new place, or "" if Windows does not tell.

    Raises OSError, also where Windows would delete it for good instead.
    """
    sink = _Sink()
    new_operation = host.library("ole32").CoCreateInstance
    new_item = host.library("shell32").SHCreateItemFromParsingName
    kind = com.guid(_FILE_OPERATION_CLASS), None, _IN_PROCESS, com.guid(_FILE_OPERATION)
    with (
        com.apartment(),
        com.created(new_operation, *kind) as operation,
        com.created(new_item, path, None, com.guid(_SHELL_ITEM)) as item,
    ):
        com.check(com.call(operation, _SET_OPERATION_FLAGS, ctypes.c_uint32(_FLAGS)))
        com.check(com.call(operation, _DELETE_ITEM, item, sink.implementation.pointer))
        result = com.call(operation, _PERFORM_OPERATIONS)
    if sink.vetoed:
        raise OSError(Refused.WOULD_BE_DESTROYED)
    if result in _IN_USE or sink.result in _IN_USE:
        raise OSError(Refused.IN_USE)
    com.check(sink.result)
    com.check(result)
    return sink.location


def _policy(name: str) -> int | None:
    values = (host.registry_number(hive, _POLICIES, name) for hive in (_MACHINE, _USER))
    return next((value for value in values if value is not None), None)


def _used(root: str) -> int:
    contents = _Contents(ctypes.sizeof(_Contents))
    if host.library("shell32").SHQueryRecycleBinW(root, ctypes.pointer(contents)) >= 0:
        return int(contents.size)
    if os.path.lexists(os.path.join(root, FOLDER)):
        raise OSError(Refused.BIN_UNKNOWN.of(drive=root))
    return 0  # nothing has been recycled on this drive yet


def _capacity(root: str, settings: str) -> int:
    drive = shutil.disk_usage(root).total  # the user's quota, where there is one
    if (megabytes := host.registry_number(_USER, settings, "MaxCapacity")) is None:
        capacity = min(drive, _FIRST_PART) // 10 + max(drive - _FIRST_PART, 0) // 20
    else:
        capacity = megabytes * _MEGABYTE
    percent = _policy("RecycleBinSize")
    return capacity if percent is None else min(capacity, drive * percent // 100)


class _Sink:
    """Hears from the shell just before and after the item goes."""

    def __init__(self) -> None:
        self.vetoed, self.result, self.location = False, com.OK, ""
        before = (com.HRESULT, com.POINTER, ctypes.c_uint32, com.POINTER)
        methods = {
            _PRE_DELETE_ITEM: ctypes.CFUNCTYPE(*before)(self._before),
            _POST_DELETE_ITEM: ctypes.CFUNCTYPE(*before, com.HRESULT, com.POINTER)(self._after),
        }
        self.implementation = com.Implementation(_PROGRESS_SINK, _SINK_SLOTS, methods)

    def _before(self, this: int, flags: int, item: int) -> int:
        self.vetoed |= not flags & _RECYCLE_IF_POSSIBLE
        return _ABORT if self.vetoed else com.OK

    def _after(self, this: int, flags: int, item: int, result: int, recycled: int | None) -> int:
        self.result = result
        name = com.POINTER()
        asked = ctypes.c_uint32(_FILE_SYSTEM_PATH), ctypes.pointer(name)
        if recycled and com.call(com.POINTER(recycled), _GET_DISPLAY_NAME, *asked) >= 0:
            self.location = ctypes.wstring_at(name)
            host.library("ole32").CoTaskMemFree(name)
        return com.OK
