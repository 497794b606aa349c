"""The little of COM that the Recycle Bin needs: calling an object, and being called as one.

A COM object is a pointer to a table of functions, each of which takes the object first. 64-bit
Windows has one calling convention, which is C's.
"""

import contextlib
import ctypes
import uuid
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from dupfinder.system import host
from dupfinder.wording.refusals import Refused

OK = 0
HRESULT = ctypes.c_int32  # negative for a failure
POINTER = ctypes.c_void_p
_NO_INTERFACE = HRESULT(0x80004002).value
_UNKNOWN = "00000000-0000-0000-c000-000000000046"
_RELEASE = 2
_APARTMENT_THREADED_WITHOUT_DDE = 0x2 | 0x4


def guid(text: str) -> bytes:
    return uuid.UUID(text).bytes_le


def check(result: int) -> None:
    if result < 0:
        raise OSError(Refused.WINDOWS_ERROR.of(code=f"0x{result & 0xFFFFFFFF:08X}"))


def call(target: ctypes.c_void_p, slot: int, *arguments: Any) -> int:
    """Call the method at this place of the object's table. The arguments are ctypes values."""
    table = ctypes.cast(target, ctypes.POINTER(ctypes.POINTER(POINTER))).contents
    method = ctypes.CFUNCTYPE(HRESULT, POINTER, *map(type, arguments))(table[slot])
    return int(method(target, *arguments))


@contextlib.contextmanager
def apartment() -> Iterator[None]:
    """Let this thread use the shell's objects."""
    ole = host.library("ole32")
    entered = ole.CoInitializeEx(None, _APARTMENT_THREADED_WITHOUT_DDE) >= 0
    try:
        yield
    finally:
        if entered:
            ole.CoUninitialize()


@contextlib.contextmanager
def created(factory: Callable[..., int], *arguments: object) -> Iterator[ctypes.c_void_p]:
    """The object that the factory puts in its last argument, released afterwards."""
    made = POINTER()
    check(factory(*arguments, ctypes.pointer(made)))
    try:
        yield made
    finally:
        call(made, _RELEASE)


class Implementation:
    """An object of ours that Windows can call through `pointer`, for as long as it is kept.

    `methods` maps a place in the table to a C function. The other places answer OK.
    """

    def __init__(self, interface: str, slots: int, methods: Mapping[int, Any]) -> None:
        self._interfaces = guid(interface), guid(_UNKNOWN)
        plain = ctypes.CFUNCTYPE(HRESULT, POINTER)
        query = ctypes.CFUNCTYPE(HRESULT, POINTER, POINTER, ctypes.POINTER(POINTER))
        # Python owns the object, so AddRef and Release have nothing to count.
        unknown = [query(self._query), plain(lambda _: 1), plain(lambda _: 1)]
        own = (methods.get(slot) or plain(lambda _: OK) for slot in range(len(unknown), slots))
        self._functions = [*unknown, *own]
        self._table = (POINTER * slots)(*(ctypes.cast(f, POINTER) for f in self._functions))
        self._object = POINTER(ctypes.addressof(self._table))
        self.pointer = POINTER(ctypes.addressof(self._object))

    def _query(self, this: int, interface: int, answer: Any) -> int:
        known = ctypes.string_at(interface, 16) in self._interfaces
        answer[0] = this if known else None
        return OK if known else _NO_INTERFACE
