import os
import random
import shutil
from dataclasses import replace

import pytest

import dupfinder
from dupfinder.cleanup import sending, tree_moving
from dupfinder.cleanup.carry_out import carry_out, rehearse
from dupfinder.cleanup.emptied import remove_emptied
from dupfinder.cleanup.plan import Move, Plan, make_plan
from dupfinder.cleanup.undo import undo
from dupfinder.review.change import Change
from dupfinder.review.choices import record_choices
from dupfinder.review.folder_marks import FolderMarks
from dupfinder.review.marks import Marks
from dupfinder.store import journal, scans
from dupfinder.wording.folders import FolderStays
from dupfinder.wording.refusals import NotRestored, Refused
from tests.cleanup.making import contents
from tests.portable import link
from tests.scanning.trees import text

pytestmark = pytest.mark.usefixtures("in_process")


def plan_for(tree, rule="same"):
    result = dupfinder.folders(tree.root)
    (marks := FolderMarks(result.pairs)).mark_by_rule(rule)
    return Plan((), result.scan.roots).with_folders(marks.marked.values())


def dated(folder):
    paths = [folder, *folder.rglob("*")]
    return {p: (p.stat().st_mtime_ns, p.is_file() and p.read_bytes()) for p in paths}


@pytest.fixture
def plan(tree):
    for side, encoding in (("Trip", "utf-8"), ("Backup", "utf-16")):
        tree.fill(f"{side}/day 1", range(3), date=1e9)
        tree.write(f"{side}/.hidden/note", "a note")
        tree.write(f"{side}/diary.txt", text(1).encode(encoding))
    tree.write("Backup/Thumbs.db", "litter")
    tree.write("Backup/empty file", "")
    (tree / "Backup/empty folder").mkdir()
    os.utime(tree / "Backup/day 1", (1e9, 1e9))
    return plan_for(tree)


@pytest.mark.parametrize("way", ["trash", "folder", "other disk"])
def test_a_folder_goes_as_one_item_and_comes_back_whole(tree, plan, away, way, request):
    if way == "other disk":
        request.getfixturevalue("two_disks")
    before = dated(tree / "Backup")
    outcome = carry_out(plan, None if way == "trash" else str(away))
    (entry,) = journal.entries(outcome.cleanup)
    assert (os.listdir(tree.root), outcome.count, entry.is_folder) == (["Trip"], 5, True)
    items = [name for name in os.listdir(os.path.dirname(entry.location)) if name[:2] != "$I"]
    assert items == [os.path.basename(entry.location)]  # $I is the Recycle Bin's note on an item
    assert (undo().count, dated(tree / "Backup")) == (5, before)
    assert os.listdir(os.path.dirname(entry.location)) == []


def edit(path):
    path.write_bytes(path.read_bytes()[::-1])


def replace_by_link(path, target):
    path.unlink()
    os.link(target, path)


MEDDLING = {
    "a new file": (lambda t: t.write("Backup/.hidden/new", "x"), FolderStays.NO_COPY_OF),
    "a new copy": (lambda t: t.write("Backup/again", "a note"), Refused.CHANGED),
    "a new empty folder": (lambda t: (t / "Backup/new").mkdir(), Refused.CHANGED),
    "an edit": (lambda t: edit(t / "Backup/.hidden/note"), FolderStays.NO_COPY_OF),
    "an edited copy": (lambda t: edit(t / "Trip/diary.txt"), FolderStays.NO_COPY_OF),
    "a lost copy": (lambda t: (t / "Trip/.hidden/note").unlink(), FolderStays.NO_COPY_OF),
    "one file under two names": (
        lambda t: replace_by_link(t / "Trip/.hidden/note", t / "Backup/.hidden/note"),
        FolderStays.NO_COPY_OF,
    ),
    "a copy in the trash": (
        lambda t: os.rename(t / "Trip/.hidden", t / "Trip/.Trash-1000"),
        FolderStays.NO_COPY_OF,
    ),
    "protection inside": (lambda t: scans.protect([t / "Backup/day 1"]), FolderStays.PROTECTED),
    "protection around": (lambda t: scans.protect([t.root]), FolderStays.PROTECTED),
    "a kept file": (
        lambda t: record_choices(Change(kept=(str(t / "Backup/diary.txt"),))),
        FolderStays.HOLDS_KEPT,
    ),
}


@pytest.mark.parametrize("what", MEDDLING)
def test_a_folder_stays_with_the_reason(tree, plan, what):
    meddle, reason = MEDDLING[what]
    meddle(tree)
    before = contents(tree.root)
    for outcome in (rehearse(plan), carry_out(plan)):
        assert [refusal.reason.term for refusal in outcome.refused] == [reason]
    assert contents(tree.root) == before


@pytest.mark.parametrize("way", ["link", "bind", "bindfs", "overlay"])
def test_nor_does_it_go_in_favour_of_itself(tree, plan, mount, way):
    shutil.rmtree(tree / "Trip")
    if way == "link":
        link(tree / "Trip", tree / "Backup")
    else:
        getattr(mount, way)(tree / "Backup", tree / "Trip")
    before = contents(tree / "Backup")
    assert (carry_out(plan).folders, contents(tree / "Backup")) == ((), before)


def test_nor_into_itself(tree, plan):
    (refusal,) = carry_out(plan, str(tree / "Backup/empty folder")).refused
    assert refusal.reason is FolderStays.HOLDS_DESTINATION


def test_two_folders_never_go_for_each_other(tree):
    tree.fill("a", range(3))
    tree.fill("b", range(3))
    (pair,) = (plan := plan_for(tree)).folders
    turned = replace(pair, path=pair.compared_to, compared_to=pair.path)
    assert len(carry_out(plan.with_folders([pair, turned])).refused) == 2


def test_a_file_that_arrives_during_the_checks_keeps_the_folder(tree, plan, away, monkeypatch):
    announce = journal.Journal.announce

    def late(*arguments):
        tree.write("Backup/day 1/late", "x")
        return announce(*arguments)

    monkeypatch.setattr(journal.Journal, "announce", late)
    assert carry_out(plan, str(away)).refused[0].reason is Refused.CHANGED
    assert journal.history() == []


def test_a_folder_comes_back_if_a_copy_goes_at_the_same_moment(tree, plan, away, monkeypatch):
    def racing(*arguments):
        (tree / "Trip/diary.txt").unlink(missing_ok=True)
        tree_moving.move_item(*arguments)

    monkeypatch.setattr(sending, "move_item", racing)
    assert carry_out(plan, str(away)).refused[0].reason.term is Refused.SURVIVOR_WENT
    assert (tree / "Backup/diary.txt").exists()


def test_undo_merges_with_no_folder_that_has_taken_the_name(tree, plan):
    carry_out(plan)
    tree.write("Backup/new", "x")
    assert undo().refused[0].reason["cause"] is NotRestored.NAME_TAKEN
    shutil.rmtree(tree / "Backup")
    assert undo().count == 5


def test_a_folder_that_was_set_aside_supplies_no_keeper(tree, plan):
    carry_out(plan, str(tree / "Pictures"))
    assert (tree.groups(), tree.pairs()) == ([], {})
    assert len(dupfinder.missing(tree / "Trip", tree / "Pictures").rows) == 5


def test_a_zip_goes_only_while_all_its_members_have_copies(tree):
    tree.fill("Trip", range(3))
    tree.zip("Trip.zip", "Trip")
    plan = plan_for(tree)
    assert carry_out(plan).count == undo().count == 1
    edit(tree / "Trip/IMG_0001.dat")
    assert carry_out(plan).refused[0].reason.term is FolderStays.NO_COPY_OF


@pytest.mark.parametrize("to_trash", [True, False])
def test_emptied_folders_are_removed_on_request_and_come_back(tree, away, to_trash):
    for side in ("Trip", "Backup/old/Trip"):
        tree.fill(side, range(2))
    tree.write("Backup/old/Trip/Thumbs.db", "litter")
    (tree / "Backup/empty before").mkdir()
    before, result = contents(tree.root), tree.scan()
    (marks := Marks(result.groups)).mark_by_rule("identical")
    outcome = carry_out(make_plan(marks, result.roots), None if to_trash else str(away))
    assert [*map(tree.name, outcome.emptied)] == ["Backup/old", "Backup/old/Trip"]
    assert remove_emptied(outcome) == (outcome.emptied, ())
    assert (os.listdir(tree / "Backup"), journal.history()[0].count) == (["empty before"], 2)
    assert (undo().count, contents(tree.root)) == (2, before)


@pytest.mark.parametrize("seed", range(12))
def test_no_content_ever_loses_its_last_copy(tree, away, seed):
    """Folders and files are marked by rule and by hand, and the disk changes before they move."""
    rng = random.Random(seed)
    folders = []
    for number in range(7):
        parent = rng.choice(["", "", "Backup/", ".hidden/", *(f"{f}/" for f in folders)])
        folders.append(folder := f"{parent}f{number}")
        if rng.random() < 0.4 and not folder.startswith(f"{folders[0]}/") and number:
            shutil.copytree(tree / folders[0], tree / folder)
        else:
            tree.fill(folder, rng.sample(range(8), rng.randint(1, 5)))
    tree.zip("f.zip", rng.choice(folders))
    result = dupfinder.folders(tree.root)
    (marks := Marks(result.scan.groups)).mark_by_rule(rng.choice(["none", "none", "identical"]))
    by_hand = [replace(p, path=p.compared_to, compared_to=p.path) for p in result.pairs[:1]]
    pairs = rng.sample([*result.pairs, *by_hand], len(result.pairs))
    plan = make_plan(marks, result.scan.roots, folders=pairs)
    for name in rng.sample(sorted(contents(tree.root)), 2):
        rng.choice([edit, os.unlink])(tree / name)
    before = contents(tree.root)

    outcome = carry_out(plan, str(away))
    remove_emptied(outcome)

    loose = {data for name, data in before.items() if name != "f.zip"}
    assert loose <= set(contents(tree.root).values())
    assert (undo().refused, contents(tree.root)) == ((), before)


def test_nothing_goes_in_favour_of_a_trash_that_was_named(tree):
    roots = [tree / ".Trash-1000/files", tree / "Downloads"]
    for folder in (".Trash-1000/files/Pictures", "Downloads/Trip"):
        tree.fill(folder, [1])
    assert [*tree.pairs(*roots)] == [".Trash-1000/files/Pictures"]
    result = dupfinder.scan(roots)
    ((kept, trashed),) = ([row.file for row in group.rows] for group in result.groups)
    assert tree.name(kept.path) == "Downloads/Trip/IMG_0001.dat"
    (refusal,) = carry_out(Plan((Move(kept, (trashed,), "a"),), result.roots)).refused
    assert "it lies in the trash" in str(refusal.reason)


def test_a_zip_that_a_marked_folder_relies_on_is_not_marked(tree, away):
    tree.fill("Downloads/party", range(3))
    tree.zip("Downloads/party.zip", "Downloads/party")
    shutil.copytree(tree / "Downloads", tree / "Backup")
    outcome = carry_out(plan_for(tree, "identical"), str(away))
    assert (outcome.refused, outcome.paths) == ((), [str(tree / "Backup")])
