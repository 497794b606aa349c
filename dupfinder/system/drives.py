"""Telling what kind of drive a path lies on, as several readers at once slow some kinds down."""

import ctypes
import plistlib
import re
import subprocess
from collections.abc import Iterable
from enum import Enum, auto
from pathlib import Path

from dupfinder.system import handles, host, mount_table
from dupfinder.system.paths import real_path

SYSFS = Path("/sys")
ASKING_SECONDS = 5  # for a tool of macOS, which may wait for a sleeping disk
_LINUX_NETWORK = re.compile(
    r"nfs4?|cifs|smb3|smbfs|afs|ceph|davfs|lustre"
    r"|fuse\.(sshfs|rclone|gvfsd-fuse|kio-fuse|davfs2?|s3fs|curlftpfs|glusterfs)"
)
# A virtual machine's disk says that it spins, whatever it lies on.
_VIRTUAL_DISK = re.compile(r"x?vd[a-z]|loop\d")
_VIRTUAL_MODEL = re.compile("qemu|vbox|vmware|virtual", re.IGNORECASE)
_MAC_MOUNT = re.compile(r"^.+? on (/.*) \(([^()]*)\)$", re.MULTILINE)
_IOCTL_STORAGE_QUERY_PROPERTY, _SEEK_PENALTY_PROPERTY = 0x2D1400, 7


class Medium(Enum):
    SOLID_STATE = auto()
    SPINNING = auto()
    NETWORK = auto()
    UNKNOWN = auto()


def wants_one_reader(path: str) -> bool:
    """Whether the path lies on a spinning disk or a network share. Ask once for each root."""
    return medium_of(path) in (Medium.SPINNING, Medium.NETWORK)


def medium_of(path: str) -> Medium:
    ask = _on_windows if host.WINDOWS else _on_macos if host.MACOS else _on_linux
    try:
        return ask(real_path(path))
    except (OSError, ValueError, subprocess.SubprocessError):
        return Medium.UNKNOWN


def _innermost(folders: Iterable[str], path: str) -> str:
    """Return the deepest of the folders that holds the path. Raises ValueError for none."""
    return max((folder for folder in folders if Path(path).is_relative_to(folder)), key=len)


def _on_linux(path: str) -> Medium:
    table = mount_table.read()
    mount = table[_innermost(table, path)]
    if _LINUX_NETWORK.fullmatch(mount.file_system):
        return Medium.NETWORK
    if mount.source.startswith("/dev/"):  # btrfs and FUSE have a number that names no disk
        named = SYSFS / "class/block" / Path(real_path(mount.source)).name
        if named.exists():
            return _of_block_device(named)
    return _of_block_device(SYSFS / f"dev/block/{mount.major}:{mount.minor}")


def _of_block_device(link: Path) -> Medium:
    device = Path(real_path(link))
    if (device / "partition").exists():
        device = device.parent
    if below := {*map(_of_block_device, device.glob("slaves/*"))}:  # encrypted, LVM or RAID
        return next(m for m in (Medium.SPINNING, Medium.UNKNOWN, Medium.SOLID_STATE) if m in below)
    if (device / "queue/rotational").read_text("ascii").strip() == "0":
        return Medium.SOLID_STATE
    model = "".join(file.read_text("latin-1") for file in device.glob("device/model"))
    is_virtual = _VIRTUAL_DISK.match(device.name) or _VIRTUAL_MODEL.search(model)
    return Medium.UNKNOWN if is_virtual else Medium.SPINNING


def _on_macos(path: str) -> Medium:
    mounts = dict(_MAC_MOUNT.findall(_output("/sbin/mount").decode(errors="surrogateescape")))
    top = _innermost(mounts, path)
    if "local" not in mounts[top].split(", "):
        return Medium.NETWORK
    solid = plistlib.loads(_output("/usr/sbin/diskutil", "info", "-plist", top)).get("SolidState")
    return Medium.UNKNOWN if solid is None else Medium.SOLID_STATE if solid else Medium.SPINNING


def _output(*command: str) -> bytes:
    return subprocess.run(command, capture_output=True, check=True, timeout=ASKING_SECONDS).stdout


def _on_windows(path: str) -> Medium:
    root = handles.volume_root(path)
    if handles.is_remote(root):
        return Medium.NETWORK
    # STORAGE_PROPERTY_QUERY, and DEVICE_SEEK_PENALTY_DESCRIPTOR with its flag at offset 8
    query, answer = (ctypes.c_uint32 * 3)(_SEEK_PENALTY_PROPERTY), (ctypes.c_uint8 * 12)()
    buffers = query, ctypes.sizeof(query), answer, ctypes.sizeof(answer)
    control, written = host.library("kernel32").DeviceIoControl, ctypes.c_uint32()
    with handles.opened(handles.volume_name(root), 0) as volume:  # no access needs no administrator
        told = control(
            volume, _IOCTL_STORAGE_QUERY_PROPERTY, *buffers, ctypes.pointer(written), None
        )
    if not told:
        return Medium.UNKNOWN
    return Medium.SPINNING if answer[8] else Medium.SOLID_STATE
