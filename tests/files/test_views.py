"""One folder seen through two mounts holds each file once."""

import pytest

import dupfinder
from dupfinder import DupfinderError
from dupfinder.files.entry import Entry
from dupfinder.files.mounts import Mounts
from dupfinder.files.views import second_views
from dupfinder.model.options import Options
from dupfinder.queries.compare import explain
from dupfinder.queries.find import find
from dupfinder.store import scans
from tests.cleanup.making import copies

pytestmark = pytest.mark.usefixtures("in_process")

FINE, WHOLE_SECOND = 1_700_000_000_123_456_789, 1_700_000_000_000_000_000


@pytest.fixture(params=["bind", "bindfs", "overlay"])
def views(request, mount, tmp_path):
    """Two real copies on a disk, and a second view of that disk."""
    disk = mount.tmpfs(tmp_path.resolve() / "disk")
    copies(disk, "a.bin", "sub/b.bin", data=b"\0\1\2\3")
    return disk, getattr(mount, request.param)(disk, disk.with_name("view"))


def test_two_views_of_a_file_are_no_duplicates(views):
    disk, view = views
    (group,) = dupfinder.scan(views, workers=1).groups
    assert [row.path for row in group] == [str(disk / "a.bin"), str(disk / "sub/b.bin")]
    found = find(str(view / "a.bin"), [str(disk)], Options(workers=1))
    assert [row.path for row in found.rows[1:]] == [str(disk / "sub/b.bin")]
    with pytest.raises(DupfinderError, match="one file"):
        explain(str(disk / "a.bin"), str(view / "a.bin"), Options())


def test_protection_holds_in_every_view(views):
    disk, view = views
    scans.protect([str(disk / "sub")])
    (group,) = dupfinder.scan(view, workers=1).groups
    assert [row.path for row in group if row.file.protected] == [str(view / "sub/b.bin")]


@pytest.mark.parametrize(
    ("relays", "inode", "ctimes", "is_view"),
    [
        pytest.param(True, 7, (FINE, FINE), True, id="bindfs"),
        pytest.param(True, 7, (WHOLE_SECOND, WHOLE_SECOND), True, id="bindfs over FAT"),
        pytest.param(True, 8, (FINE, FINE), True, id="a mount that makes up inodes"),
        pytest.param(None, 7, (FINE, FINE), True, id="a system without a mount table"),
        pytest.param(True, 7, (FINE, FINE + 1), False, id="a copy on a share"),
        pytest.param(True, 8, (WHOLE_SECOND, WHOLE_SECOND), False, id="made-up change times"),
        pytest.param(False, 7, (FINE, FINE), False, id="a cloned disk"),
    ],
)
def test_a_view_is_told_from_a_copy(monkeypatch, relays, inode, ctimes, is_view):
    monkeypatch.setattr(Mounts, "relays", lambda _, folder: relays and folder == "/another")
    on_disk = Entry("/disk/a", 100, WHOLE_SECOND, ctimes[0], device=1, inode=7)
    other = Entry("/another/a", 100, WHOLE_SECOND, ctimes[1], device=2, inode=inode)
    found = [{view, shown} for view, shown in second_views([other, on_disk])]
    assert found == ([{other, on_disk}] if is_view else [])
