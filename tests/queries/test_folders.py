import shutil
import zipfile

import pytest

import dupfinder
from dupfinder import limits
from dupfinder.model.options import Options
from dupfinder.queries.folders import survey
from dupfinder.queries.folders.inventory import Inventory
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.review.marks import Marks
from dupfinder.review.sides import keep_side
from tests.scanning.trees import binary, text

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture
def trip(tree):
    tree.fill("Trip/day 1", range(4))
    tree.fill("Trip/day 2", range(4, 8))
    return tree


def copy(tree, folder, name):
    shutil.copytree(tree / folder, tree / name)


def test_a_whole_copied_tree_is_one_line(trip):
    trip.write("Trip/.notes/keys", "behind the shed")
    copy(trip, "Trip", "Trip (1)")
    copy(trip, "Trip", "Backup/Trip")
    trip.write("Backup/Trip/Thumbs.db", "litter")
    assert trip.pairs() == dict.fromkeys(("Trip (1)", "Backup/Trip"), ("identical", "Trip", True))
    assert trip.pairs("Trip (1)", "Trip") == {"Trip (1)": ("identical", "Trip", True)}


def test_renamed_rearranged_and_converted_copies_are_contained(trip):
    trip.write("Trip/diary.txt", text(1))
    trip.fill("Desktop/x/y", (0, 5), "DSC{:04}.dat")
    trip.write("Desktop/x/diary.txt", text(1).encode("utf-16"))
    assert trip.pairs() == {"Desktop/x": ("contained", "Trip", False)}
    assert trip.pairs(rule="same") == {"Desktop/x": ("contained", "Trip", True)}
    assert trip.pairs(exact=True)["Desktop/x"] == ("overlapping", "Trip", False)


@pytest.mark.parametrize("own", [".hidden/a", "node_modules/a", "._fork", "excluded", "x.txt"])
def test_whatever_a_scan_leaves_out_counts(trip, own):
    copy(trip, "Trip", "Backup")
    trip.write(f"Backup/{own}", "only here")
    outer, *inner = dupfinder.folders(trip.root, exclude="excluded").pairs
    assert (outer.relation, outer.files, outer.only_here) == ("overlapping", 9, 1)
    assert [(pair.relation, pair.within) for pair in inner] == [("identical", outer.path)] * 2
    assert FolderMarks().mark(outer) is outer.objection is not None


def test_less_than_half_is_no_repeat(trip):
    trip.fill("Half", (0, 4, 100, 101))
    trip.fill("Less", (1, 5, 200, 201, 202))
    assert trip.pairs() == {"Half": ("overlapping", "Trip", False)}


def test_a_copy_inside_its_original_and_a_selection_beside_its_albums(tree):
    tree.fill("Trip", range(4))
    tree.fill("Trip/Trip copy", range(4))
    tree.fill("Pictures/a", range(10, 16))
    tree.fill("Pictures/b", range(20, 26))
    tree.fill("Pictures/Best", (10, 20))
    assert tree.pairs(rule="same") == {
        "Trip/Trip copy": ("contained", "Trip", True),
        "Pictures/Best": ("contained", "Pictures", True),
    }


@pytest.mark.parametrize("extra", [1, 30])
def test_an_album_never_goes_in_favour_of_a_fuller_backup(tree, extra):
    tree.fill("Pictures/Trip", range(6))
    tree.fill("Backup/all", range(6 + extra))
    assert [marked for *_, marked in tree.pairs(rule="same").values()] == [False]


def test_a_folder_that_stands_in_for_a_marked_one_is_not_marked(tree):
    tree.fill("Large", range(9))
    tree.fill("Small", range(3))
    copy(tree, "Small", "Small copy")
    assert tree.pairs(rule="same") == {
        "Small copy": ("identical", "Small", True),
        "Small": ("contained", "Large", False),
    }


def test_a_part_goes_only_with_its_whole(tree):
    for project in ("one", "two"):
        tree.write(f"{project}/package.json", project)
        tree.write(f"{project}/own.txt", project * 2)
        tree.write(f"{project}/more.txt", project * 3)
        tree.fill(f"{project}/vendor", range(2))
    assert [(r, marked) for r, _, marked in tree.pairs(rule="same").values()] == [
        ("identical", False)
    ]
    copy(tree, "one", "one copy")
    assert tree.pairs(rule="same")["one copy"] == ("identical", "one", True)


@pytest.mark.parametrize("whole", [True, False])
def test_a_project_or_a_sidecar_must_lie_as_it_did_in_the_folder_that_stays(tree, whole):
    files = {"a/package.json": "{}", "a/lib/x": "x", "b/p.cr3": "photo", "b/p.xmp": "notes"}
    for number, (name, content) in enumerate(files.items()):
        tree.write(f"Backup {name}", content)
        tree.write(f"Home/{name}" if whole else f"Home/{number}/{name[-5:]}", content)
    for own in ("a", "b"):
        tree.write(f"Home/{own}/own", own * 9)
    found = {name: pair[::2] for name, pair in tree.pairs(rule="same").items()}
    assert found["Backup a"] == found["Backup b"] == ("contained", whole)


def test_protection_and_keep_rules_choose_the_side(trip):
    copy(trip, "Trip", "Backup")
    turned = {"Trip": ("identical", "Backup", True)}
    assert trip.pairs(keep=f"folder:{trip / 'Backup'}") == turned
    assert trip.pairs("Trip", protect=trip / "Backup") == turned


@pytest.mark.parametrize("top", ["", "Trip/"])
def test_a_zip_repeats_the_folder_that_it_was_unpacked_to(trip, top):
    trip.write("Trip/.hidden", "too")
    trip.zip("Trip.zip", "Trip", top)
    assert trip.pairs() == {"Trip.zip": ("identical", "Trip", True)}
    (trip / "Trip/day 1/IMG_0000.dat").unlink()
    assert trip.pairs(rule="same") == {"Trip.zip": ("overlapping", "Trip", False)}


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED, zipfile.ZIP_LZMA])
def test_a_zip_repeats_another_of_the_same_members(trip, method):
    trip.zip("a.zip", "Trip")
    trip.zip("a (1).zip", "Trip", method=method)
    shutil.rmtree(trip / "Trip")
    assert trip.pairs() == {"a (1).zip": ("identical", "a.zip", True)}


def test_a_zip_with_a_comment_is_not_marked(trip):
    with zipfile.ZipFile(trip.zip("Trip.zip", "Trip"), "a") as archive:
        archive.comment = b"The key is behind the shed"
    assert trip.pairs() == {"Trip.zip": ("identical", "Trip", False)}


def test_a_zip_that_is_damaged_or_past_the_limit_is_listed(trip, monkeypatch):
    whole = trip.zip("damaged.zip", "Trip", method=zipfile.ZIP_STORED).read_bytes()
    trip.write("damaged.zip", whole.replace(binary(1, 40), bytes(44)))
    with zipfile.ZipFile(trip / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zeros", bytes(1 << 20))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    result = dupfinder.folders(trip.root)
    skipped = trip.skipped(result.scan)
    assert result.pairs == ()
    assert "limit of 100 kB" in skipped["bomb.zip"]
    assert "CRC" in skipped["damaged.zip"]


def test_a_file_in_many_folders_does_not_make_every_pair(tree, monkeypatch):
    for number in range(150):
        tree.fill(f"{number}", (0, number + 1))
    calls, copies = [], Inventory.copies
    monkeypatch.setattr(Inventory, "copies", lambda *given: calls.append(1) or copies(*given))
    assert len(tree.pairs()) == 149
    assert len(calls) < 150 * 40


def test_a_pair_side_by_side_and_keeping_one_side(trip):
    copy(trip, "Trip", "Backup")
    trip.write("Trip/diary.txt", text(1))
    trip.write("Backup/diary.txt", text(1, changed=[5]))
    trip.fill("Trip", [20])
    trip.fill("Backup", [30])
    found = survey([trip.root], Options())
    pair = found.result.pairs[0]
    both, (left,), (right,), ((version, other, _),) = found.sides(pair)
    names = [trip.name(file.path) for file in (left, right, version, other)]
    assert names == [
        "Backup/IMG_0030.dat",
        "Trip/IMG_0020.dat",
        "Backup/diary.txt",
        "Trip/diary.txt",
    ]
    assert (len(both), found.reversed(pair).only_here) == (8, 2)
    change = keep_side(Marks(found.result.scan.groups), pair.path, pair.compared_to)
    assert sorted(change.marked) == [copy.path for _, copy, _ in both]
    assert sorted(change.kept) == [file.path for file, _, _ in both]


def test_projects_overlap_by_their_own_files_and_not_by_what_they_borrowed(tree):
    for number, project in enumerate(("mailer", "logtool")):
        tree.write(f"{project}/LICENSE", text(9))
        tree.fill(f"{project}/.git/hooks", range(9))
        tree.fill(f"{project}/vendor", range(10, 14))
        tree.fill(project, [20 + number, 30 + number])
    assert not tree.pairs().keys() & {"mailer", "logtool"}
    copy(tree, "mailer", "Backup/mailer")
    tree.write("Backup/mailer/own", "written since")
    assert tree.pairs()["Backup/mailer"] == ("overlapping", "mailer", False)


def test_a_project_is_not_whole_without_its_empty_files(tree):
    for side in ("Backup/tool", "Code/tool"):
        tree.write(f"{side}/pyproject.toml", "[project]")
        tree.write(f"{side}/tool/main.py", "pass")
    tree.write("Backup/tool/tool/__init__.py", "")
    assert tree.pairs(rule="same")["Backup/tool"] == ("contained", "Code/tool", False)
    tree.write("Code/tool/tool/__init__.py", "since filled")
    assert tree.pairs(rule="same")["Backup/tool"] == ("contained", "Code/tool", True)
