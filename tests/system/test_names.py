"""Drives and systems that name, number or date their files in another way."""

import os
import struct
import unicodedata

import pytest
from PIL import Image

import dupfinder
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.files.entry import entry_for
from dupfinder.gui import rendering
from dupfinder.gui.listing.selection import Filter, ReviewState, select
from dupfinder.system import paths
from tests.cleanup.making import contents, copies, plan_of

DECOMPOSED = unicodedata.normalize("NFD", "Büro")


class Altered:
    def __init__(self, status, changes):
        self.__dict__.update(changes, _status=status)

    def __getattr__(self, name):
        return getattr(self._status, name)


def alter_status(monkeypatch, below, **changes):
    def altering(call):
        def stat(path, **options):
            status = call(path, **options)
            return Altered(status, changes) if str(path).startswith(str(below)) else status

        return stat

    for name in ("stat", "lstat"):
        monkeypatch.setattr(os, name, altering(getattr(os, name)))


def scans_moves_and_undoes(root, away):
    plan = plan_of(root, copies(root, "a/one.bin", "b/two.bin", "safe/three.bin", data=b"\0\1"))
    (found,) = dupfinder.scan([root, root / "a"], workers=1).groups
    assert len(found.rows) == 3
    dupfinder.scan([root], protect=[root / "safe"], workers=1)
    outcome = carry_out(plan, str(away))
    assert (list(contents(away)), len(outcome.refused)) == (["b/two.bin"], 1)
    assert (undo().refused, len(contents(root))) == ((), 3)


@pytest.mark.parametrize("inode", [0, (1 << 64) - 1])
def test_a_share_without_inodes(root, away, monkeypatch, inode):
    alter_status(monkeypatch, root.parent, st_ino=inode)
    scans_moves_and_undoes(root, away)


def test_a_drive_that_cannot_resolve_names(root, away, monkeypatch):
    def failing(call):
        def with_error_1005(path, **options):
            if os.path.abspath(path).startswith((str(root), str(away))):
                raise OSError(22, "The volume does not contain a recognized file system")
            return call(path, **options)

        return with_error_1005

    for name in ("realpath", "ismount"):
        monkeypatch.setattr(os.path, name, failing(getattr(os.path, name)))
    assert paths.real_path(root / "a" / ".." / "b") == str(root / "b")
    scans_moves_and_undoes(root, away)


@pytest.mark.parametrize(("stored", "typed"), [(DECOMPOSED, "Büro"), ("Büro", DECOMPOSED)])
def test_accents_match_however_they_are_stored(root, stored, typed):
    copies(root, "a.bin", f"{stored}/b.bin", data=b"\0\1")
    assert dupfinder.scan([root], exclude=[typed], workers=1).files == 1
    groups = dupfinder.scan([root], keep=[f"folder:{root / typed}"], workers=1).groups
    assert groups[0].rows[0].path.endswith("b.bin")
    assert select(groups, Filter(text=typed), ReviewState())


def test_the_time_of_change_comes_from_ntfs_and_else_is_that_of_creation(root, windows):
    (file := root / "a").write_bytes(b"x")
    assert entry_for(str(file)).ctime_ns == file.stat().st_ctime_ns
    windows.kernel.basic[str(file)] = struct.pack("<4qQ", 1, 2, 3, 116_444_736_000_000_005, 0)
    assert entry_for(str(file)).ctime_ns == 500


def test_a_preview_does_not_outlive_an_edit_where_ctime_stands_still(root, monkeypatch):
    alter_status(monkeypatch, root, st_ctime_ns=1)
    for name in ("a.png", "b.png"):
        Image.new("RGB", (64, 64), "red").save(root / name)
    os.utime(root / "a.png", (1e9, 1e9))
    os.utime(root / "b.png", (1e9, 1e9))
    file = dupfinder.scan([root], workers=1).groups[0].rows[0].file
    assert rendering.preview(file, 0).pixels.data[:3] == b"\xff\0\0"
    Image.new("RGB", (64, 64), "blue").save(file.path)
    assert rendering.preview(file, 0).pixels.data[:3] == b"\0\0\xff"
