import errno
import os

import pytest

import dupfinder
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.copy_over import copy_over
from dupfinder.cleanup.plan import Plan
from dupfinder.model.remarks import missing_summary
from dupfinder.wording.terms import english
from tests.scanning.trees import binary, text

pytestmark = pytest.mark.usefixtures("in_process")


def missing(tree, folder="Backup", *others, **options):
    result = dupfinder.missing(tree / folder, [tree / o for o in others or ["Home"]], **options)
    return {tree.name(row.path): row.status for row in result.rows}


@pytest.fixture
def backup(tree):
    files = {
        "Backup/same": binary(1),
        "Home/renamed/other name": binary(1),
        "Backup/.git/config": "hidden on both sides",
        "Home/.git/config": "hidden on both sides",
        "Backup/wide.txt": text(1).encode("utf-16"),
        "Home/plain.txt": text(1),
        "Backup/rich.html": f"<html><body><p><b>{text(2)}</b></p></body></html>",
        "Home/bare.txt": text(2),
        "Backup/draft.txt": text(3, changed=[7]),
        "Home/final.txt": text(3),
        "Backup/own": binary(2),
        "Backup/.notes/keys": "behind the shed",
        "Backup/Thumbs.db": "litter",
        "Backup/empty": "",
        "Backup/.away.jpg.icloud": "a placeholder",
    }
    for name, content in files.items():
        tree.write(name, content, date=1e9)
    return tree


EXPECTED = {
    "Backup/.away.jpg.icloud": "unchecked",
    "Backup/.notes/keys": "only-here",
    "Backup/draft.txt": "other-version",
    "Backup/own": "only-here",
    "Backup/rich.html": "better-here",
}


def test_each_file_without_a_copy_as_good_is_listed(backup):
    assert missing(backup) == missing(backup, "Backup", "") == EXPECTED
    assert missing(backup, exact=True).keys() == {*EXPECTED, "Backup/wide.txt"}
    summary = missing_summary(dupfinder.missing(backup / "Backup", backup / "Home"))
    assert english(*summary, separator=" ") == (
        "3 of 8 files are already in Home. "
        "2 are only here, 1 is better here, 1 is another version and 1 was not checked."
    )


@pytest.mark.parametrize(
    "place", [".Trash-1000/files", "$RECYCLE.BIN", ".old/$RECYCLE.BIN", ".local/share/Trash/files"]
)
def test_a_copy_in_the_trash_is_none_even_if_the_trash_is_named(tree, place):
    for folder in ("Backup", f"Home/{place}"):
        tree.fill(folder, [1])
    assert len(missing(tree)) == len(missing(tree, "Backup", f"Home/{place}")) == 1


def test_nor_is_a_copy_in_a_cache(tree):
    for folder in ("Backup", "Home/.cache/thumbs"):
        tree.fill(folder, [1])
    assert len(missing(tree)) == 1


@pytest.mark.parametrize("other", ["Home", "Home/.removed/Backup", "Home/.removed/Backup/sub"])
def test_nor_is_a_copy_that_a_cleanup_set_aside(tree, other):
    for folder in ("Trip/sub", "Backup/sub"):
        tree.fill(folder, [1])
    pair = dupfinder.missing(tree / "Backup", tree / "Trip").pair
    plan = Plan((), (str(tree.root),), folders=(pair,))
    assert carry_out(plan, str(tree / "Home/.removed")).count == 1
    assert len(missing(tree, "Trip", other)) == 1
    assert missing(tree, other, "Trip") == {}


def test_the_folder_is_never_its_own_copy(tree):
    for folder in ("Home/Backup", "Home/Backup/again"):
        tree.fill(folder, [1])
    for other in ("Home", "Home/Backup", "Home/Backup/again", "Home/Backup/../Backup"):
        assert len(missing(tree, "Home/Backup", other)) == 2


@pytest.mark.needs("symlinks")
def test_nor_through_a_link(tree):
    tree.fill("Backup", [1])
    tree.fill("Home", [2])
    (tree / "Home/door").symlink_to(tree / "Backup")
    (tree / "Home/file").symlink_to(tree / "Backup/IMG_0001.dat")
    (tree / "Backup/link").symlink_to(tree / "Home/IMG_0002.dat")
    expected = {"Backup/IMG_0001.dat": "only-here", "Backup/link": "unchecked"}
    assert missing(tree) == missing(tree, "Backup", "Home/door") == expected


@pytest.mark.parametrize("way", ["bind", "bindfs", "overlay"])
@pytest.mark.parametrize("view", ["Home", "Home/a view"])
def test_nor_through_a_mount(tree, mount, way, view):
    tree.fill("Backup/sub", [1])
    tree.fill("Backup/.hidden", [2])
    os.link(tree / "Backup/sub/IMG_0001.dat", tree / "Backup/second name")
    (tree / "Home").mkdir()
    getattr(mount, way)(tree / "Backup", tree / view)
    assert len(missing(tree)) == 3


def test_a_hard_link_elsewhere_outlives_the_folder(tree):
    tree.fill("Backup", [1])
    (tree / "Home").mkdir()
    os.link(tree / "Backup/IMG_0001.dat", tree / "Home/a")
    assert missing(tree) == {}


def test_what_is_missing_is_copied_over_and_then_the_folder_can_go(backup, away):
    result = dupfinder.missing(backup / "Backup", backup / "Home")
    backup.write("Home/own", "another file has this name")
    for _ in range(2):
        done = copy_over(result, str(backup / "Home"))
        copies = [backup.name(copy) for _, copy in done.copied]
        assert copies == ["Home/.notes/keys", "Home/draft.txt", "Home/own (2)", "Home/rich.html"]
    assert [backup.name(refusal.path) for refusal in done.refused] == ["Backup/.away.jpg.icloud"]
    assert (backup / "Home/own").read_bytes() == b"another file has this name"
    assert {os.stat(copy).st_mtime for _, copy in done.copied} == {1e9}
    assert result.pair is None
    (backup / "Backup/.away.jpg.icloud").unlink()
    result = dupfinder.missing(backup / "Backup", backup / "Home")
    plan = Plan((), (result.folder, *result.others), folders=(result.pair,))
    assert carry_out(plan, str(away)).count == 7
    assert (os.listdir(backup.root), os.listdir(away)) == (["Home"], ["Backup"])


def test_nothing_is_copied_into_the_folder_that_is_to_go(backup):
    result = dupfinder.missing(backup / "Backup", backup / "Home")
    with pytest.raises(dupfinder.DupfinderError, match="would go with that"):
        copy_over(result, str(backup / "Backup/new/rescued"))


@pytest.mark.parametrize("taken", ["IMG_1.cr3", "IMG_1.xmp"])
def test_companions_that_are_copied_over_keep_one_name(tree, taken):
    endings = (".MOV", ".cr3", ".cr3.pp3", ".xmp")
    for ending in endings:
        tree.write(f"Backup/IMG_1{ending}", ending)
    tree.write(f"Home/{taken}", "of another photo")
    result = dupfinder.missing(tree / "Backup", tree / "Home")
    for _ in range(2):
        copy_over(result, str(tree / "Home"))
        found = {path.name: path.read_text() for path in (tree / "Home").iterdir()}
        assert found == {taken: "of another photo", **{f"IMG_1 (2){e}": e for e in endings}}


@pytest.mark.parametrize("lost", [None, "Home", "Disk"])
def test_a_folder_goes_while_several_places_hold_its_copies_between_them(tree, away, lost):
    for folder, numbers in (("Backup", [1, 2, 3]), ("Home", [1]), ("Disk/a", [2, 3]), ("No", [4])):
        tree.fill(folder, numbers)
    tree.write("Backup/diary.txt", text(1).encode("utf-16"))
    tree.write("Home/diary.txt", text(1))
    result = dupfinder.missing(tree / "Backup", [tree / n for n in ("Home", "Disk", "No")])
    assert sorted(map(tree.name, result.pair.places)) == ["Disk", "Home"]
    if lost:
        next((tree / lost).rglob("*.dat")).unlink()
    outcome = carry_out(
        Plan((), (result.folder, *result.others), folders=(result.pair,)), str(away)
    )
    assert (outcome.count, (tree / "Backup").exists()) == ((0, True) if lost else (4, False))
    assert all(str(tree / "Home") in str(refusal.reason) for refusal in outcome.refused)


def test_a_folder_that_cannot_be_listed_is_not_copied_and_says_why(tree, monkeypatch):
    tree.fill("Backup/locked", [1])
    tree.fill("Home", [1])
    listdir = os.listdir

    def refusing(path):
        if os.path.basename(path) == "locked":
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return listdir(path)

    monkeypatch.setattr(os, "listdir", refusing)
    result = dupfinder.missing(tree / "Backup", tree / "Home")
    (refusal,) = copy_over(result, str(tree / "Home")).refused
    assert str(refusal.reason) == result.rows[0].note == "permission denied"
