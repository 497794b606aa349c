"""Stand-ins for the native calls of Windows and macOS, which behave as their documents say.

They sit behind `host.library`, so all of dupfinder's own code runs, with its pointers and tables.
Their numbers are written out again from the systems' headers, and not taken from that code.
"""

import ctypes
import errno
import functools
import itertools
import os
import shutil
import uuid
from ctypes import CFUNCTYPE, POINTER, c_int32, c_uint32, c_void_p
from pathlib import Path
from types import SimpleNamespace

from dupfinder.cleanup import trash
from dupfinder.system import host

E_FAIL, E_NOTIMPL, E_IN_USE = (c_int32(n).value for n in (0x80004005, 0x80004001, 0x80270027))
INVALID_HANDLE = c_void_p(-1).value
TRASH_FOLDERS = trash._trash_folders
VOLUME = "{0b1e7a55-0000-4000-8000-00000000000c}"
EXPLORER = r"Software\Microsoft\Windows\CurrentVersion"


def as_library(stand_in):
    """Its methods as functions that take a `restype`, as those of ctypes do."""
    names = (name for name in dir(type(stand_in)) if not name.startswith("_"))
    return SimpleNamespace(**{name: functools.partial(getattr(stand_in, name)) for name in names})


def size_of(path):
    files = path.rglob("*") if path.is_dir() else [path]
    return sum(file.stat().st_size for file in files if file.is_file())


def method(address, slot, *types):
    table = ctypes.cast(address, POINTER(POINTER(c_void_p))).contents
    return functools.partial(CFUNCTYPE(c_int32, c_void_p, *types)(table[slot]), address)


class Shell:
    """shell32 and ole32, with a Recycle Bin in `folder` that holds `capacity` bytes."""

    def __init__(self, folder):
        self.folder, self.capacity = Path(folder), 1 << 40
        self.tells_place, self.tells_size, self.recycles, self.in_use = True, True, True, ()
        self.references, self._items, self._alive, self._paths = 0, [], [], {}

    def CoInitializeEx(self, reserved, mode):
        return 0

    def CoUninitialize(self):
        pass

    def CoTaskMemFree(self, pointer):
        pass

    def SHQueryRecycleBinW(self, root, answer):
        assert ctypes.string_at(answer, 4) == (24).to_bytes(4, "little")
        ctypes.cast(answer, POINTER(ctypes.c_int64))[1] = self._used()
        return 0 if self.tells_size else E_FAIL

    def SHCreateItemFromParsingName(self, path, context, interface, answer):
        assert uuid.UUID(bytes_le=interface).hex == "43826d1ee71842eebc55a1e261c37bfe"
        answer[0], self.references = self._item(path), self.references + 1
        return 0

    def CoCreateInstance(self, kind, outer, context, interface, answer):
        assert uuid.UUID(bytes_le=kind).hex == "3ad0557588574850927711b85bdb8e09"
        assert uuid.UUID(bytes_le=interface).hex == "947aab5f0a5c4c13b4d64bf7836fc9f8"
        asked = {}
        methods = {
            5: (lambda _, flags: asked.update(flags=flags) or 0, c_uint32),
            18: (lambda _, item, sink: asked.update(item=item, sink=sink) or 0, c_void_p, c_void_p),
            21: (lambda _: self._perform(**asked),),
        }
        answer[0], self.references = self._object(23, methods), self.references + 1
        return 0

    def _object(self, slots, methods):
        def release(_):
            self.references -= 1
            return 0

        described = (
            ({2: (release,)} | methods).get(n, (lambda _: E_NOTIMPL,)) for n in range(slots)
        )
        functions = [CFUNCTYPE(c_int32, c_void_p, *types)(body) for body, *types in described]
        table = (c_void_p * slots)(*(ctypes.cast(each, c_void_p) for each in functions))
        self._alive.append((functions, table, made := c_void_p(ctypes.addressof(table))))
        return ctypes.addressof(made)

    def _item(self, path):
        name = ctypes.create_unicode_buffer(str(path))

        def display_name(_, form, answer):
            answer[0] = ctypes.addressof(name)
            return 0 if form == 0x80058000 else E_FAIL

        item = self._object(8, {5: (display_name, c_uint32, POINTER(c_void_p))})
        self._paths[item] = Path(path)
        return item

    def _perform(self, flags, item, sink):
        path, same = self._paths[item], c_void_p()
        interface = uuid.UUID("04b0f1a7-9490-44bc-96e1-4296a31252e2").bytes_le
        if method(sink, 0, ctypes.c_char_p, c_void_p)(interface, ctypes.addressof(same)):
            return E_FAIL
        recycling = self.recycles and flags & 0x80040 and size_of(path) <= self.capacity
        if (veto := method(same.value, 11, c_uint32, c_void_p)(0x80 * bool(recycling), item)) < 0:
            return veto
        connected, result, place = path.with_name(f"{path.stem}_files"), 0, None
        if path.name in self.in_use:
            result = E_IN_USE
        elif not recycling:
            _destroy(path)
        else:
            try:
                place = self._recycle(path)
                if path.suffix == ".html" and connected.is_dir() and not flags & 0x2000:
                    self._recycle(connected)
            except OSError:
                result = E_FAIL
        told = self._item(place) if place and self.tells_place else None
        method(sink, 12, c_uint32, c_void_p, c_int32, c_void_p)(0x80, item, result, told)
        return result

    def _recycle(self, path):
        self.folder.mkdir(parents=True, exist_ok=True)
        name = uuid.uuid4().hex[:6] + path.suffix
        (self.folder / f"$I{name}").write_bytes(os.fsencode(path))
        self._items.append(place := Path(shutil.move(path, self.folder / f"$R{name}")))
        while self._used() > self.capacity:
            _destroy(self._items.pop(0))
        return place

    def _used(self):
        return sum(map(size_of, self.folder.glob("$R*")))


def _destroy(path):
    shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


class Kernel:
    """kernel32, ntdll and user32, with one volume at `root`. A stream is the file `name:stream`."""

    def __init__(self, root):
        self.root, self.drive_type, self.seek_penalty = str(root), 3, None
        self.error, self.calls, self.basic, self.lists_streams = 0, [], {}, True
        self._open, self._numbers = {}, itertools.count(4)

    def GetVolumePathNameW(self, path, answer, size):
        answer.value = self.root
        return 1

    def GetVolumeNameForVolumeMountPointW(self, root, answer, size):
        answer.value = f"\\\\?\\Volume{VOLUME}\\"
        return 1

    def GetDriveTypeW(self, root):
        return self.drive_type

    def CreateFileW(self, path, *_):
        self._open[handle := next(self._numbers)] = path
        return handle

    def CloseHandle(self, handle):
        del self._open[handle.value]

    def FlushFileBuffers(self, handle):
        self.calls.append(("flush", self._open[handle.value]))

    def GetFileInformationByHandleEx(self, handle, kind, answer, size):
        assert (kind, size) == (0, 40)
        ctypes.memmove(answer, self.basic.get(self._open[handle.value], bytes(40)), 40)
        return 1

    def SetFileInformationByHandle(self, handle, kind, given, size):
        self.basic[self._open[handle.value]] = ctypes.string_at(given, size)
        return 1

    def DeviceIoControl(self, handle, code, query, query_size, answer, *_):
        assert self._open[handle.value] == f"\\\\?\\Volume{VOLUME}"
        assert (code, list(query)) == (0x2D1400, [7, 0, 0])
        answer[8] = bool(self.seek_penalty)
        return self.seek_penalty is not None

    def FindFirstStreamW(self, path, level, answer, flags):
        folder, name = os.path.split(path)
        streams = [
            other[len(name) :] for other in os.listdir(folder) if other.startswith(f"{name}:")
        ]
        self._open[handle := next(self._numbers)] = iter([":", *streams])
        self.FindNextStreamW(c_void_p(handle), answer)
        self.error = 0 if self.lists_streams else 87
        return handle if self.lists_streams else INVALID_HANDLE

    def FindNextStreamW(self, handle, answer):
        if (name := next(self._open[handle.value], None)) is None:
            self.error = 38
            return 0
        answer.contents.name = f"{name}:$DATA"
        return 1

    def FindClose(self, handle):
        del self._open[handle.value]

    def SetPriorityClass(self, process, value):
        self.calls.append(("priority", process.value, value))

    def NtSetInformationProcess(self, process, kind, value, size):
        self.calls.append(("process", kind, ctypes.string_at(value, size)))

    def SetDllDirectoryW(self, folder):
        self.calls.append(("libraries", folder))

    def MessageBoxW(self, owner, text, title, style):
        self.calls.append(("dialog", text))
        return 1


class MacLibrary:
    """The C library of macOS. It keeps attributes by inode, on every disk but `bare`."""

    def __init__(self):
        self.error, self.calls, self.bare, self.flushes_fully = 0, [], None, True
        self._attributes = {}

    def of(self, path):
        status = os.stat(path)
        return self._attributes.setdefault((status.st_dev, status.st_ino), {})

    def fcntl(self, descriptor, command):
        self.calls.append(("fcntl", command))
        return 0 if self.flushes_fully else -1

    def setiopolicy_np(self, *policy):
        self.calls.append(("io", *policy))

    def listxattr(self, path, buffer, size, options):
        return self._answer(b"".join(name + b"\0" for name in self.of(path)), buffer)

    def getxattr(self, path, name, buffer, size, position, options):
        return self._answer(self.of(path)[name], buffer)

    def setxattr(self, path, name, value, size, position, options):
        if self.bare and Path(os.fsdecode(path)).is_relative_to(self.bare):
            self.error = errno.ENOTSUP
            return -1
        self.of(path)[name] = value[: size.value]
        return 0

    def _answer(self, data, buffer):
        if buffer is not None:
            buffer.raw = data
        return len(data)


def use_shell(monkeypatch, folder):
    """Give Windows, real or played, a Recycle Bin of its own."""
    shell, library = Shell(folder), host.library
    own = dict.fromkeys(("shell32", "ole32"), as_library(shell))
    monkeypatch.setattr(host, "library", lambda name: own.get(name) or library(name))
    monkeypatch.setattr(trash, "_trash_folders", lambda path: [str(folder)])
    return shell


def play_windows(monkeypatch, root):
    kernel, registry = Kernel(root), {}

    def last_error():
        error = OSError(errno.EINVAL, f"error {kernel.error}")
        error.winerror = kernel.error
        return error

    library = as_library(kernel)
    _play(monkeypatch, windows=True, library=lambda name: library, last_error=last_error)
    monkeypatch.setattr(host, "registry_number", lambda *place: registry.get(place))
    monkeypatch.setattr(trash, "THROUGH_QT", False)
    shell = use_shell(monkeypatch, root / "$Recycle.Bin" / "S-1-5-21")
    monkeypatch.setattr(trash, "_trash_folders", TRASH_FOLDERS)  # which now finds that bin

    def set_bin(name, value):
        registry["HKEY_CURRENT_USER", rf"{EXPLORER}\Explorer\BitBucket\Volume\{VOLUME}", name] = (
            value
        )

    def set_policy(name, value):
        registry["HKEY_LOCAL_MACHINE", rf"{EXPLORER}\Policies\Explorer", name] = value

    return SimpleNamespace(kernel=kernel, shell=shell, set_bin=set_bin, set_policy=set_policy)


def play_macos(monkeypatch):
    library = as_library(stand_in := MacLibrary())
    _play(
        monkeypatch,
        windows=False,
        library=lambda name: library,
        last_error=lambda: OSError(stand_in.error, os.strerror(stand_in.error)),
    )
    return stand_in


def use_mac_trash(monkeypatch, folder):
    """In place of Qt's call, which on macOS no variable leads away from the user's own Trash."""

    def through_qt(path):
        folder.mkdir(parents=True, exist_ok=True)
        return str(shutil.move(path, folder / f"{uuid.uuid4().hex[:6]} {os.path.basename(path)}"))

    monkeypatch.setattr(trash, "THROUGH_QT", True)
    monkeypatch.setattr(trash, "_through_qt", through_qt)
    monkeypatch.setattr(trash, "_trash_folders", lambda path: [str(folder)])


def use_own_trash(monkeypatch, folder):
    """Keep a test out of the user's trash. On Linux, XDG_DATA_HOME does that."""
    if host.WINDOWS:
        use_shell(monkeypatch, folder)
    elif host.MACOS:
        use_mac_trash(monkeypatch, folder)


def _play(monkeypatch, windows, **calls):
    for name, value in {"WINDOWS": windows, "MACOS": not windows, **calls}.items():
        monkeypatch.setattr(host, name, value)
