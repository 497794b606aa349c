"""Which side keeps the files that two folders share, and what no rule may take from its place."""

import os
import random

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.plan import make_plan
from dupfinder.review.marks import Marks
from dupfinder.wording.keeping import Need, Reason
from dupfinder.wording.losses import Loss
from dupfinder.wording.problems import LeftOut
from tests.scanning.trees import binary, text

pytestmark = pytest.mark.usefixtures("in_process")
OLD, NEW = 1e9, 1.5e9


def folders_of(names):
    return {name.rpartition("/")[0] for name in names}


@pytest.mark.parametrize(
    ("album", "other", "reason"),
    [
        ("Family/Wedding", "Backup 2019/Wedding", Reason.OTHER_IN_BACKUP),
        ("Family/Wedding", "Old laptop/W", Reason.OTHER_IN_BACKUP),
        ("Family/Wedding", "W - Copy", Reason.OTHER_IN_BACKUP),
        ("Family/Wedding", "Datensicherung/W", Reason.OTHER_IN_BACKUP),
        ("Desktop/Wedding", "Backup/W", Reason.OTHER_IN_BACKUP),
        ("Family/Old Town Prague", "Desktop", Reason.OTHER_IN_TRANSIT),
        ("Family/1 year old", "to sort", Reason.OTHER_IN_TRANSIT),
        ("Backup/Wedding", "DCIM/100CANON", Reason.OTHER_ON_CARD),
        ("Family/Wedding", "Best", Reason.OTHER_IN_SELECTION),
        ("Pictures/Wedding", "W", Reason.AT_HOME),
    ],
)
def test_an_album_keeps_its_photos_against_older_copies_with_shorter_paths(
    tree, album, other, reason
):
    tree.fill(album, range(4), date=NEW)
    tree.fill(other, range(5), date=OLD)
    assert folders_of(tree.marked()) == {other}
    assert {group.reason for group in tree.scan().groups} == {reason}


def test_an_album_keeps_its_photos_against_a_selection_of_any_name_and_size(tree):
    for number, album in enumerate(("Italy", "Wedding", "Scotland")):
        tree.fill(f"Albums/{album}", range(10 * number, 10 * number + 8), date=NEW)
    tree.fill("a", (0, 1), date=OLD)
    tree.fill("b", (2, 3, 4, 10, 11, 12, 20, 21, 22), date=OLD)
    assert folders_of(tree.marked()) == {"a", "b"}


def test_of_two_copies_of_a_tree_one_keeps_all(tree):
    for side, extra in (("One", "x"), ("Two", "y")):
        for number, album in enumerate("xy"):
            tree.fill(f"{side}/{album}", range(10 * number, 10 * number + 6))
        tree.write(f"{side}/{extra}/own.dat", side)
    assert len({name[:3] for name in tree.marked()}) == 1


@pytest.mark.parametrize("seed", range(8))
def test_between_any_two_folders_one_side_keeps_all_their_equal_files(tree, seed):
    rng = random.Random(seed)
    for folder in ("a", "a/b", "c", "Desktop", "Pictures/d", "Pictures/e", "Backup", "f (1)"):
        for number in rng.sample(range(14), rng.randint(1, 9)):
            name = rng.choice(["IMG_{:04}.dat", "Lake {}.dat", "x{} (1).dat"])
            tree.fill(folder, [number], name, date=rng.uniform(OLD, NEW))
    beats = {
        (os.path.dirname(group.keeper.path), os.path.dirname(row.path))
        for group in tree.scan().groups
        for row in group.rows[1:]
    }
    assert beats
    assert not any((loser, winner) in beats for winner, loser in beats)


def test_equal_texts_in_two_encodings_also_stay_on_one_side(tree):
    for number, (ours, theirs) in enumerate(((OLD, NEW), (NEW, OLD))):
        tree.write(f"a/{number}.txt", text(number), ours)
        tree.write(f"b/{number}.txt", text(number).encode("utf-16"), theirs)
    assert len(marked := tree.marked(rule="same")) == 2
    assert len(folders_of(marked)) == 1


@pytest.mark.parametrize("folder", ["a", "b"])
def test_a_typed_name_beats_a_cameras(tree, folder):
    tree.fill("a", [1], "DSC0{}.dat", date=OLD)
    tree.fill(folder, [1], "The whole family on the summit.dat", date=NEW)
    assert tree.marked() == {"a/DSC01.dat"}
    assert tree.scan().groups[0].reason is Reason.TYPED_NAME


def test_neither_goes_where_a_typed_name_and_an_album_conflict(tree):
    tree.fill("Pictures/Wedding", range(9))
    tree.fill("Desktop", [0], "The kiss {}.dat")
    tree.fill("Pictures/Framed", [1, 2], "The dance {}.dat")
    assert tree.marked() == set()
    needs = {row.file.needed.term for g in tree.scan().groups for row in g.rows[1:]}
    assert needs == {Need.TYPED_NAME, Need.ALBUM}
    assert tree.marked(keep=f"folder:{tree / 'Pictures/Wedding'}") != set()


def test_an_album_does_not_lose_a_text_to_a_better_copy_in_a_backup(tree):
    tree.write("Documents/letter.txt", text(1))
    tree.write("Backup/letter.html", f"<html><body><p><b>{text(1)}</b></p></body></html>")
    assert tree.groups() == [["Backup/letter.html", "Documents/letter.txt"]]
    assert tree.marked(rule="same") == set()


@pytest.mark.parametrize(
    ("around", "part", "need"),
    [
        ({"p/.git/HEAD": "ref"}, "p/deep/down/a.png", "part of the project p"),
        ({"p/package.json": "{}"}, "p/a.png", "part of the project p"),
        ({"p/Cargo.toml": "x"}, "p/src/a.png", "part of the project p"),
        ({"p/Brot.html": "x"}, "p/Brot-Dateien/a.png", "part of the saved page Brot.html"),
        ({"p/Хлеб.htm": "x"}, "p/Хлеб_файлы/a.png", "part of the saved page Хлеб.htm"),
        ({"p/i.html": '<img src="my%20art/A.png?v=2">'}, "p/my art/a.png", "used by i.html"),
        ({"p/i.html": "<img srcset='b.png 1x, a.png 2x'>"}, "p/a.png", "used by i.html"),
        ({"p/x/i.html": "<img src=/img/a.png>"}, "p/img/a.png", "used by i.html"),
        ({"p/x/y/s.css": "b{background:url(../../a.png)}"}, "p/a.png", "used by s.css"),
        ({"p/n/n.md": '![x](../img/a.png "A title")'}, "p/img/a.png", "used by n.md"),
        ({"p/n.md": "![x](<a (old).png>)"}, "p/a (old).png", "used by n.md"),
        ({"p/n.md": "![[a.png|200]]"}, "p/attached/a.png", "used by n.md"),
        ({"p/t.tex": r"\includegraphics[width=1cm]{f/a}"}, "p/f/a.png", "used by t.tex"),
        ({"p/1.mp3": "x"}, "p/Folder.jpg", "the cover of its album"),
    ],
)
def test_no_rule_marks_a_part_of_something(tree, around, part, need):
    for name, content in {**around, part: binary(1), "Pictures/a.png": binary(1)}.items():
        tree.write(name, content)
    result = tree.scan(exact=True)
    marks = Marks(result.groups)
    assert marks.mark_by_rule("same").marked == ()
    assert str(marks.row_of(str(tree / part)).file.needed) == need
    marks.mark([str(tree / part)])
    assert make_plan(marks, result.roots).losses[0].losses[0].term is Loss.NEEDED


def test_a_part_is_known_when_only_its_own_folder_is_scanned(tree):
    tree.write("site/index.html", '<img src="img/a.dat">')
    tree.write("project/pyproject.toml", "x")
    for name in ("site/img/a.dat", "project/assets/a.dat", "Pictures/a.dat"):
        tree.write(name, binary(1))
    assert tree.marked("site/img", "project/assets", "Pictures") == set()


def test_a_stray_manifest_or_a_link_to_the_web_holds_nothing_back(tree):
    tree.write("Downloads/package.json", "{}")
    tree.write("Downloads/page.html", '<img src="https://example.org/a (1).dat">')
    tree.write("Downloads/song.mp3", "x")
    for name in ("a.dat", "a (1).dat"):
        tree.write(f"Downloads/{name}", binary(1))
    assert tree.marked() == {"Downloads/a (1).dat"}


@pytest.mark.parametrize(
    ("folder", "beside", "reason"),
    [
        ("Program Files (x86)", [], LeftOut.PROGRAM),
        ("Games/steamapps", [], LeftOut.PROGRAM),
        ("Games/Quest", ["Games/Quest/unins000.exe"], LeftOut.PROGRAM),
        ("Tool", ["Tool/tool.exe", "Tool/a.dll", "Tool/b.dll"], LeftOut.PROGRAM),
        ("Windows", ["Windows/System32/x"], LeftOut.SYSTEM_FOLDER),
        ("Library", ["Library/Application Support/x"], LeftOut.SYSTEM_FOLDER),
        ("var", ["usr/bin/x", "etc/x"], LeftOut.SYSTEM_FOLDER),
        ("Backups.backupdb", [], LeftOut.BACKUP),
        ("2024-03-01-101500.previous", [], LeftOut.BACKUP),
        ("Windows", [], None),
        ("Library", [], None),
        ("Downloads", ["Downloads/tool.exe", "Downloads/a.dll", "Downloads/b.dll"], None),
    ],
)
def test_programs_systems_and_their_backups_are_left_out(tree, folder, beside, reason):
    for name in beside:
        tree.write(name, name)
    for name in ("a.dat", f"{folder}/a.dat"):
        tree.write(name, binary(1))
    result = tree.scan()
    assert (len(result.groups), tree.skipped(result).get(folder)) == (reason is None, reason)


def test_a_folder_protected_in_this_call_is_compared_too(tree, away):
    tree.fill("Downloads", [1])
    tree.fill("Pictures/a", [1, 2])
    tree.fill("Pictures/b", [2])
    result = tree.scan("Downloads", protect=tree / "Pictures")
    (group,) = result.groups
    assert tree.names(group) == ["Pictures/a/IMG_0001.dat", "Downloads/IMG_0001.dat"]
    assert tree.groups("Downloads") == []
    (marks := Marks(result.groups)).mark_by_rule("identical")
    carry_out(make_plan(marks, result.roots), str(away))
    assert os.listdir(away) == ["IMG_0001.dat"]


def test_an_exact_scan_decodes_nothing_and_spoils_no_later_one(tree):
    large = binary(1, 100_000)
    files = {"a.txt": text(1), "b.txt": text(1), "c.txt": text(1, changed=[3])}
    for name, content in (files | {"x": large, "y": large, "z": large[:-1] + b"!"}).items():
        tree.write(name, content)
    result = tree.scan(exact=True)
    assert (sorted(map(tree.names, result.groups)), result.decoded) == (
        [["a.txt", "b.txt"], ["x", "y"]],
        0,
    )
    assert [len(group) for group in tree.groups()] == [3, 2]
    assert tree.groups(exact=True, only="documents") == [["a.txt", "b.txt"]]


def test_smaller_files_are_left_out_and_listed(tree):
    for name, size in {"a": 996, "b": 996, "c": 995, "d": 995}.items():
        tree.write(name, binary(1, size))
    result = tree.scan(min_size=1000)
    assert [*map(tree.names, result.groups)] == [["a", "b"]]
    assert tree.skipped(result) == dict.fromkeys("cd", LeftOut.TOO_SMALL)
