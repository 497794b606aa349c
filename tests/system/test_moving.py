"""A move to another disk, on each system."""

import errno
import os
import stat
import struct
import sys
from types import SimpleNamespace

import pytest

from dupfinder.cleanup import moving
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.store import journal
from dupfinder.system import attributes, disk
from tests.cleanup.making import contents, copies, plan_of

TAGS = b"com.apple.metadata:_kMDItemUserTags"
pytestmark = pytest.mark.usefixtures("two_disks")


@pytest.fixture
def plan(root):
    return plan_of(root, copies(root, "a", "b"))


def test_finder_tags_and_resource_forks_travel_both_ways(root, away, plan, macos):
    macos.of(root / "b").update(
        carried := {TAGS: b"Red", b"com.apple.ResourceFork": b"", b"x": b"\0"}
    )
    original = macos.of(root / "b")
    carry_out(plan, str(away))
    original.clear()  # the inode may be used again
    assert macos.of(away / "b") == carried
    undo()
    assert macos.of(root / "b") == carried


@pytest.mark.parametrize(("name", "moves"), [(TAGS, False), (b"com.apple.quarantine", True)])
def test_a_disk_that_holds_no_tags_takes_no_tagged_file(root, away, plan, macos, name, moves):
    macos.of(root / "b")[name], macos.bare = b"value", away
    outcome = carry_out(plan, str(away))
    assert ((root / "b").exists(), list(contents(away))) == (not moves, ["b"] * moves)
    assert moves or TAGS.decode() in str(outcome.refused[0].reason)


@pytest.mark.needs("linux")
def test_linux_attributes_are_not_dropped_in_silence(root, away, plan, monkeypatch):
    def unsupported(*_, **__):
        raise OSError(errno.ENOTSUP, "Operation not supported")

    try:
        os.setxattr(root / "b", "user.xdg.tags", b"holiday")
    except OSError:
        pytest.skip("the temporary folder holds no extended attributes")
    with monkeypatch.context() as patch:
        patch.setattr(os, "setxattr", unsupported)
        assert "user.xdg.tags" in str(carry_out(plan, str(away)).refused[0].reason)
    carry_out(plan, str(away))
    assert os.getxattr(away / "b", "user.xdg.tags") == b"holiday"


@pytest.mark.needs("any names")
def test_ntfs_streams_the_date_of_creation_and_hidden_are_copied(root, windows):
    copies(root, "a", "b", "a:notes")
    windows.kernel.basic[str(root / "a")] = struct.pack("<4qQ", 11, 22, 33, 44, 0x2 | 0x800)
    attributes.copy(str(root / "a"), str(root / "b"))
    assert (root / "b:notes").read_bytes() == b"the same bytes"
    assert windows.kernel.basic[str(root / "b")] == struct.pack("<4qQ", 11, 0, 0, 0, 0x2)


@pytest.mark.needs("any names")
def test_a_stream_that_cannot_be_written_is_a_failure(root, windows):
    copies(root, "a", "b", "a:notes", "a:Zone.Identifier")
    for name in ("b:notes", "b:Zone.Identifier"):
        (root / name).mkdir()
    with pytest.raises(OSError, match=r"\(notes\)"):
        attributes.copy(str(root / "a"), str(root / "b"))


def test_a_drive_without_streams_is_no_failure_and_its_folder_is_flushed(away, plan, windows):
    windows.kernel.lists_streams = False
    assert carry_out(plan, str(away)).moved
    assert ("flush", str(away)) in windows.kernel.calls


@pytest.fixture
def read_only_stays(request, monkeypatch):
    """As on Windows, where the system's own rule is tested."""
    if sys.platform == "win32":
        return
    request.getfixturevalue("windows")
    unlink = os.unlink

    def refusing(path, **options):
        if not os.lstat(path, **options).st_mode & stat.S_IWRITE:
            raise PermissionError(errno.EACCES, "Access is denied")
        unlink(path, **options)

    monkeypatch.setattr(os, "unlink", refusing)


def test_a_read_only_file_moves_both_ways_and_stays_read_only(root, away, plan, read_only_stays):
    (root / "b").chmod(0o444)
    assert carry_out(plan, str(away)).refused == ()
    assert (list(contents(root)), list(contents(away))) == (["a"], ["b"])
    assert (undo().refused, contents(away)) == ((), {})
    assert not (root / "b").stat().st_mode & stat.S_IWRITE


def test_a_failed_move_of_a_read_only_file_leaves_no_copy(
    root, away, plan, read_only_stays, monkeypatch
):
    (root / "b").chmod(0o444)
    unlink = os.unlink

    def in_use(path, **options):
        if path == str(root / "b"):
            raise PermissionError(errno.EACCES, "It is in use")
        unlink(path, **options)

    monkeypatch.setattr(os, "unlink", in_use)
    assert "in use" in str(carry_out(plan, str(away)).refused[0].reason)
    assert (contents(away), (root / "b").stat().st_mode & stat.S_IWRITE) == ({}, 0)


def test_a_file_locked_in_the_finder_is_refused_before_it_is_copied(root, away, monkeypatch):
    copies(root, "a")
    with monkeypatch.context() as patch, pytest.raises(OSError, match="Get Info"):
        patch.setattr(os, "lstat", lambda path: SimpleNamespace(st_flags=stat.UF_IMMUTABLE))
        moving.move_file(str(root / "a"), str(away / "a"), "")


@pytest.mark.parametrize("fully", [True, False])
def test_macos_flushes_past_the_drives_cache_where_it_can(away, plan, macos, monkeypatch, fully):
    macos.flushes_fully, plain = fully, []
    monkeypatch.setattr(os, "fsync", plain.append)
    assert carry_out(plan, str(away)).moved
    assert (("fcntl", 51) in macos.calls, bool(plain)) == (True, not fully)


def test_the_journal_asks_sqlite_for_the_same():
    with journal.writing() as book:
        assert book._database.execute("PRAGMA fullfsync").fetchone() == (1,)


def test_windows_measures_a_name_in_utf16(windows):
    assert [disk.name_length(name) for name in ("a", "写", "😀")] == [1, 1, 2]
