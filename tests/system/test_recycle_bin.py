import shutil
from types import SimpleNamespace

import pytest

from dupfinder.cleanup import trash, trash_room
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.store import journal
from dupfinder.system import recycle_bin
from dupfinder.wording.refusals import Refused
from tests.cleanup.making import contents, copies, plan_of

KB, MB, GB = 1 << 10, 1 << 20, 1 << 30


def four_copies(root):
    return plan_of(root, copies(root, *"abcde", data=bytes(300 * KB)))


def reasons(outcome):
    return [refusal.reason.term for refusal in outcome.refused]


def causes(outcome):
    assert all(refusal.trash_failed for refusal in outcome.refused)
    return [refusal.reason["cause"].term for refusal in outcome.refused]


def test_a_web_page_goes_without_its_folder_and_comes_back(root, windows):
    plan = plan_of(root, copies(root, "first.html", "Büro 写/page.html"))
    (root / "Büro 写/page_files").mkdir()
    (root / "Büro 写/page_files/only.jpg").write_bytes(b"the only copy")
    before = contents(root)
    assert len(carry_out(plan).moved) == 1
    assert sorted(contents(root)) == ["Büro 写/page_files/only.jpg", "first.html"]
    assert undo().refused == ()
    assert (contents(root), contents(windows.shell.folder)) == (before, {})
    assert windows.shell.references == 0


def test_a_clean_up_larger_than_the_bin_does_not_start_and_a_folder_takes_it(root, away, windows):
    windows.shell.capacity = MB
    windows.set_bin("MaxCapacity", 1)
    plan = four_copies(root)
    outcome = carry_out(plan)
    assert (causes(outcome), len(contents(root))) == ([Refused.BIN_FULL] * 4, 5)
    assert "has room for 1.0 MB and this clean-up needs 1.2 MB" in str(outcome.refused[0].reason)
    assert len(carry_out(plan, str(away)).moved) == 4


def test_what_is_in_the_bin_already_is_not_pushed_out(root, windows):
    windows.shell.capacity = MB
    windows.set_bin("MaxCapacity", 1)
    plan = four_copies(root)
    first, second = ([move.file.path for move in plan.moves[n : n + 2]] for n in (0, 2))
    assert len(carry_out(plan.only(first)).moved) == 2
    assert causes(carry_out(plan.only(second))) == [Refused.BIN_FULL] * 2
    assert len(undo().restored) == 2


def test_a_folder_counts_with_all_that_it_holds_and_goes_as_one_item(root, windows):
    copies(root, "album/a", "album/.hidden/b", "album/c/d", "album/e", data=bytes(300 * KB))
    album = str(root / "album")
    windows.set_bin("MaxCapacity", 1)
    assert [each.paths for each in trash_room.shortfalls([album])] == [(album,)]
    windows.set_bin("MaxCapacity", 2)
    assert trash_room.shortfalls([album]) == []
    place = trash.move_to_trash(album, lambda location: None)
    assert [str(item) for item in windows.shell.folder.glob("$R*")] == [place]
    assert contents(root) == {}


@pytest.mark.parametrize(
    ("drive", "percent", "room"),
    [(20 * GB, None, 2 * GB), (1000 * GB, None, 52 * GB), (1000 * GB, 1, 10 * GB)],
)
def test_the_usual_size_of_a_bin(windows, monkeypatch, drive, percent, room):
    monkeypatch.setattr(shutil, "disk_usage", lambda root: SimpleNamespace(total=drive))
    windows.set_policy("RecycleBinSize", percent)
    assert recycle_bin.room(windows.kernel.root) == room


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda windows: windows.set_bin("NukeOnDelete", 1), Refused.BIN_OFF),
        (lambda windows: windows.set_policy("NoRecycleFiles", 1), Refused.BIN_OFF),
        (lambda windows: setattr(windows.kernel, "drive_type", 2), Refused.NO_BIN),
        (lambda windows: setattr(windows.kernel, "drive_type", 4), Refused.NO_BIN),
        (lambda windows: setattr(windows.shell, "recycles", False), Refused.WOULD_BE_DESTROYED),
        (lambda windows: setattr(windows.shell, "capacity", 3), Refused.WOULD_BE_DESTROYED),
        (lambda windows: setattr(windows.shell, "in_use", ["b"]), Refused.IN_USE),
    ],
)
def test_what_the_bin_would_not_keep_stays(root, windows, spoil, cause):
    spoil(windows)
    assert causes(carry_out(plan_of(root, copies(root, "a", "b")))) == [cause]
    assert (sorted(contents(root)), journal.history()) == (["a", "b"], [])


def test_a_bin_that_does_not_tell_its_size_is_used_only_while_it_is_new(root, windows):
    windows.shell.tells_size = False
    assert carry_out(plan_of(root, copies(root, "a", "b"))).moved
    assert causes(carry_out(plan_of(root, copies(root, "a", "c")))) == [Refused.BIN_UNKNOWN]


def test_a_bin_that_drops_a_file_all_the_same_stops_the_clean_up_and_is_reported(root, windows):
    windows.shell.capacity = 700 * KB  # less than its settings say
    outcome = carry_out(four_copies(root))
    assert reasons(outcome) == [Refused.VANISHED, Refused.TRASH_FAILED]
    assert f"The copy {root / 'a'} was kept" in str(outcome.refused[0].reason)
    assert (len(outcome.moved), sorted(contents(root))) == (2, ["a", "e"])
    assert (journal.history()[0].restorable, journal.history()[0].missing) == (2, 1)


def test_a_place_that_is_not_told_is_looked_up(root, windows):
    windows.shell.tells_place = False
    outcome = carry_out(four_copies(root))
    assert len({entry.location for entry in journal.entries(outcome.cleanup)}) == 4
    assert (len(outcome.moved), len(undo().restored)) == (4, 4)


def test_success_with_no_place_in_the_bin_is_not_counted_as_moved(root, windows, monkeypatch):
    monkeypatch.setattr(recycle_bin, "recycle", lambda path: (root / path).unlink() or "")
    outcome = carry_out(four_copies(root))
    assert (outcome.moved, reasons(outcome)) == (
        (),
        [Refused.VANISHED, *[Refused.TRASH_FAILED] * 3],
    )
    assert len(contents(root)) == 4


def test_a_file_that_leaves_the_folder_again_is_reported(root, away):
    plan = plan_of(root, copies(root, "a", "b", "c"))
    outcome = carry_out(plan, str(away), lambda *_: (away / "b").unlink(missing_ok=True))
    assert (len(outcome.moved), reasons(outcome)) == (1, [Refused.VANISHED_FROM])
