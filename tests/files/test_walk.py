"""Each file is met once, and what is left out is said."""

import os
import socket
import sys
from types import SimpleNamespace

import pytest

from dupfinder import DupfinderError
from dupfinder.files import exclusions
from dupfinder.wording.problems import Problem
from tests.scanning.trees import binary, text


def test_overlapping_and_repeated_folders_make_no_file_its_own_duplicate(tree):
    tree.write("a/b/only.txt", text(1))
    result = tree.scan("", "a", "a/b", "a/../a", "a")
    assert (result.files, result.groups) == (1, ())


@pytest.mark.needs("symlinks")
def test_links_loops_and_hard_links_make_no_file_its_own_duplicate(tree):
    only = tree.write("a/only.txt", text(1))
    (tree / "file link").symlink_to(only)
    (tree / "folder link").symlink_to(tree / "a")
    (tree / "a/loop").symlink_to(tree.root)
    (tree / "broken").symlink_to(tree / "nowhere")
    os.link(only, tree / "hard.txt")
    result = tree.scan("", "folder link")
    assert (result.files, result.groups) == (1, ())
    assert tree.skipped(result) == {
        **dict.fromkeys(("file link", "folder link", "a/loop", "broken"), "a link"),
        "hard.txt": "a second name of one file",
    }


def test_two_spellings_of_one_folder_are_one(tree):
    tree.write("Photos/only.txt", text(1))
    if not (tree / "photos").exists():
        pytest.skip("this disk tells letter case")
    assert tree.scan("Photos", "photos").files == 1


def test_of_two_hard_links_the_protected_name_counts(tree):
    os.link(tree.write("z/kept.txt", text(1)), tree / "a.txt")
    tree.write("b.txt", text(1))
    assert tree.groups(protect=tree / "z") == [["z/kept.txt", "b.txt"]]


@pytest.mark.needs("pipes")
def test_pipes_and_sockets_are_never_opened(tree, monkeypatch):
    os.mkfifo(tree / "pipe.txt")
    monkeypatch.chdir(tree.root)
    with socket.socket(socket.AF_UNIX) as plug:
        plug.bind("plug")
        reasons = tree.skipped(tree.scan())
    assert reasons == dict.fromkeys(("pipe.txt", "plug"), "a pipe, device or socket")


def test_empty_files_are_not_duplicates(tree):
    tree.write("a.txt", ""), tree.write("b.txt", "")
    result = tree.scan()
    assert not result.groups
    assert set(tree.skipped(result).values()) == {"an empty file"}


@pytest.mark.parametrize(
    ("folder", "marker", "reason"),
    [
        (".hidden", "", "a hidden folder"),
        (".git", "", "version control data"),
        ("node_modules", "", "a program's own files"),
        ("env", "pyvenv.cfg", "a virtual environment of Python"),
        ("Mail.app", "", "an app"),
        ("Mine.photoslibrary", "", "a library that only its own app should change"),
        ("$RECYCLE.BIN", "", "the trash"),
        (".Trash-1000", "", "the trash"),
    ],
)
def test_a_folder_is_left_out_unless_it_is_named(tree, folder, marker, reason):
    tree.write("a.dat", binary(1)), tree.write(f"{folder}/b.dat", binary(1))
    tree.write(f"{folder}/{marker or 'other'}", binary(2))
    result = tree.scan()
    assert (result.groups, tree.skipped(result)) == ((), {folder: reason})
    assert result.skipped[0].by_default
    named = tree.scan("", folder)
    assert (len(named.groups), named.skipped) == (1, ())


def test_our_own_state_is_left_out(tree, monkeypatch):
    monkeypatch.setenv("DUPFINDER_HOME", str(tree / "state"))
    assert tree.skipped(tree.scan()) == {"state": "dupfinder's own data"}


def test_an_icloud_placeholder_is_listed_as_skipped(tree):
    tree.write(".report.pdf.icloud", binary(1)), tree.write(".other.pdf.icloud", binary(1))
    result = tree.scan()
    assert not result.groups
    assert [(s.reason, s.by_default) for s in result.skipped] == [(Problem.ONLINE_ONLY, False)] * 2


@pytest.mark.parametrize(
    ("status", "online"),
    [
        ({"st_file_attributes": 0x400020}, True),  # OneDrive
        ({"st_file_attributes": 0x80020}, False),  # OneDrive, kept on this device
        ({"st_flags": 0x40000000}, True),  # iCloud Drive
        ({"st_flags": 0}, False),
    ],
)
def test_online_only_files_are_told_by_their_attributes(status, online):
    assert exclusions.is_online_only("a.jpg", SimpleNamespace(**status)) is online


@pytest.mark.parametrize("pattern", ["*.BAK", "old", "old/", "sub/old/*", "./sub/old"])
def test_a_pattern_excludes(tree, pattern):
    for name in ("a.dat", "sub/b.dat", "sub/old/c.bak"):
        tree.write(name, binary(1))
    assert tree.groups(exclude=pattern) == [["a.dat", "sub/b.dat"]]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_odd_names_survive_the_scan_and_the_cache(tree):
    names = [os.fsdecode(b"caf\xe9.txt"), "two\nlines.txt", "x" * 250 + ".txt", "100%_?.txt"]
    for name in names:
        tree.write(name, text(1))
    for _ in range(2):
        assert [sorted(group) for group in tree.groups()] == [sorted(names)]


def test_a_wrong_folder_is_named(tree):
    tree.write("a.txt", text(1))
    with pytest.raises(DupfinderError, match="nowhere: there is no such folder"):
        tree.scan("nowhere")
    with pytest.raises(DupfinderError, match=r"a\.txt: it is a file"):
        tree.scan("a.txt")
