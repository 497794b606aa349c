"""Undo waits for a drive that is not there, and a plain undo then tries the same clean-up again."""

import contextlib
import sqlite3

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.files.locations import state_folder
from dupfinder.files.mounts import Mounts
from dupfinder.wording.refusals import NotRestored
from tests.cleanup.making import contents, copies, names, plan_of


@pytest.fixture(params=["mounted", "imitated"])
def unplugged(request, root, mount, monkeypatch):
    """Makes root/drive a drive, and gives a context in which only its mount point is there."""
    drive, elsewhere = root / "drive", root.with_name("elsewhere")

    @contextlib.contextmanager
    def unmounted():
        mount.unmount(drive)
        yield
        mount.bind(elsewhere, drive)

    @contextlib.contextmanager
    def renamed():
        drive.rename(elsewhere), drive.mkdir()
        yield
        drive.rmdir(), elsewhere.rename(drive)

    if request.param == "mounted":
        mount.bind(mount.tmpfs(elsewhere), drive)
        return unmounted
    drive.mkdir()
    is_real = Mounts.is_mount_point

    def is_mount_point(mounts, folder):
        return not elsewhere.exists() if folder == str(drive) else is_real(mounts, folder)

    monkeypatch.setattr(Mounts, "is_mount_point", is_mount_point)
    return renamed


def clean_up(root, away, *files):
    return carry_out(plan_of(root, copies(root, *files)), str(away)).cleanup


@pytest.mark.parametrize(
    ("copy", "drive_recorded"), [("b", True), ("sub/b", True), ("sub/b", False)]
)
def test_undo_writes_nothing_under_an_empty_mount_point(
    root, away, unplugged, copy, drive_recorded
):
    clean_up(root, away, "older", "older copy")
    latest = clean_up(root, away, "drive/a", f"drive/{copy}")
    if not drive_recorded:  # as in format 1
        with contextlib.closing(sqlite3.connect(state_folder() / "journal.sqlite")) as journal:
            journal.executescript("UPDATE moves SET drive = x''")
    with unplugged():
        for _ in range(2):
            (refusal,) = undo().refused
            assert refusal.reason == NotRestored.DRIVE_ABSENT.of(drive=str(root / "drive"))
        assert list((root / "drive").iterdir()) == []
    assert undo().cleanup == latest
    assert sorted(contents(root)) == ["drive/a", f"drive/{copy}", "older"]


def test_a_plain_undo_waits_for_the_drive_that_holds_the_folder(root, away, unplugged):
    clean_up(root, away, "older", "older copy")
    clean_up(root, root / "drive/aside", "a", "b")
    with unplugged():
        assert names(refusal.path for refusal in undo().refused) == ["b"]
    assert names(undo().restored) == ["b"]
    assert names(undo().restored) == ["older copy"]


def test_a_plain_undo_retries_the_numbered_one_that_failed_until_a_newer_clean_up(root, away):
    first, _ = clean_up(root, away, "a", "b"), clean_up(root, away, "c", "d")
    (root / "b").write_bytes(b"new work")
    assert undo(first).refused
    assert undo().cleanup == first
    third = clean_up(root, away, "e", "f")
    assert undo().cleanup == third
