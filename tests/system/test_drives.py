import plistlib

import pytest

from dupfinder.system import drives, mount_table
from dupfinder.system.drives import Medium, medium_of, wants_one_reader

MOUNTS = r"""21 1 259:2 / / rw - ext4 /dev/root rw
22 21 8:1 / /media/Old\040disk rw shared:1 - ext4 /dev/sdy1 rw
23 21 0:40 / /media/pool rw - btrfs /dev/sdy1 rw
24 21 253:0 / /media/vault rw - ext4 /dev/mapper/made-up rw
25 21 0:41 / /media/nas rw - cifs //nas/photos rw
26 21 0:42 / /media/nas/local rw - tmpfs  rw
27 21 0:43 / /media/cloud rw - fuse.rclone cloud: rw
28 21 254:0 / /media/guest rw - ext4 /dev/vdy rw
"""
MAC_MOUNTS = b"""/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)
/dev/disk5s2 on /Volumes/Old (2019) (hfs, local, nodev, nosuid, journaled)
//guest@nas/photos on /Volumes/photos (smbfs, nodev, nosuid, mounted by guest)
/dev/disk6s1 on /Volumes/CARD (exfat, local, nodev)
"""


@pytest.fixture
def linux(tmp_path, monkeypatch):
    devices = tmp_path / "devices"
    for disk, spins in (("nvme0n1", 0), ("sdy", 1), ("dm-0", 0), ("vdy", 1)):
        (devices / disk / "queue").mkdir(parents=True)
        (devices / disk / "queue/rotational").write_text(f"{spins}\n")
    for partition in ("nvme0n1/nvme0n1p2", "sdy/sdy1"):
        (devices / partition).mkdir()
        (devices / partition / "partition").touch()
    links = {
        "dev/block/259:2": "nvme0n1/nvme0n1p2",
        "dev/block/253:0": "dm-0",
        "dev/block/254:0": "vdy",
        "class/block/sdy1": "sdy/sdy1",
        "devices/dm-0/slaves/sdy1": "sdy/sdy1",
    }
    for link, target in links.items():
        (tmp_path / link).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / link).symlink_to(devices / target)
    (tmp_path / "mountinfo").write_text(MOUNTS)
    monkeypatch.setattr(drives, "SYSFS", tmp_path)
    monkeypatch.setattr(mount_table, "PATH", tmp_path / "mountinfo")


@pytest.mark.needs("linux")
@pytest.mark.parametrize(
    ("folder", "medium"),
    [
        ("Old disk 2", Medium.SOLID_STATE),
        ("Old disk/Photos", Medium.SPINNING),
        ("pool", Medium.SPINNING),
        ("vault", Medium.SPINNING),
        ("nas/Photos", Medium.NETWORK),
        ("nas/local", Medium.UNKNOWN),
        ("cloud", Medium.NETWORK),
        ("guest", Medium.UNKNOWN),
    ],
)
def test_on_linux(linux, folder, medium):
    assert medium_of(f"/media/{folder}") is medium


@pytest.mark.parametrize(
    ("path", "medium"),
    [
        ("/Users/me", Medium.SOLID_STATE),
        ("/Volumes/Old (2019)/Photos", Medium.SPINNING),
        ("/Volumes/photos", Medium.NETWORK),
        ("/Volumes/CARD", Medium.UNKNOWN),
    ],
)
def test_on_macos(macos, monkeypatch, path, medium):
    told = {"/": {"SolidState": True}, "/Volumes/Old (2019)": {"SolidState": False}}

    def output(*command):
        return plistlib.dumps(told.get(command[-1], {})) if command[1:] else MAC_MOUNTS

    monkeypatch.setattr(drives, "_output", output)
    monkeypatch.setattr(drives, "real_path", str)
    assert medium_of(path) is medium


@pytest.mark.parametrize(
    ("kind", "penalty", "medium", "one_reader"),
    [
        (3, False, Medium.SOLID_STATE, False),
        (3, True, Medium.SPINNING, True),
        (4, None, Medium.NETWORK, True),
        (2, None, Medium.UNKNOWN, False),
    ],
)
def test_on_windows(windows, root, kind, penalty, medium, one_reader):
    windows.kernel.drive_type, windows.kernel.seek_penalty = kind, penalty
    assert (medium_of(str(root)), wants_one_reader(str(root))) == (medium, one_reader)


def test_the_temporary_folder_of_this_system_is_no_share(root):
    assert medium_of(str(root / "not made yet")) is not Medium.NETWORK
