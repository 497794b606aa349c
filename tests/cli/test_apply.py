import os
import signal

import pytest

from dupfinder.cleanup import moving
from dupfinder.files.digests import digest_of_file
from dupfinder.model import ScanResult
from dupfinder.reports import write_report
from dupfinder.review.marks import Marks
from dupfinder.store.scans import record_roots
from tests.cleanup.making import contents, statements
from tests.portable import LINUX, link, linked

APPLY = ("apply", "report.csv", "--move-to", "away", "--yes")
DELETE = {"action": "delete"}


@pytest.fixture
def scanned(run, root):
    assert run("scan", root, "--csv", "report.csv", "--json", "report.json").status == 0
    return contents(root)


@pytest.fixture
def months(tmp_path):
    root = tmp_path.resolve() / "months"
    marks = Marks([statements(root)])
    marks.mark_by_rule("identical")
    record_roots([str(root)])
    result = ScanResult(marks.groups, roots=(str(root),))
    write_report(str(tmp_path / "report.csv"), result, marks.marked)
    return root


@pytest.mark.parametrize("report", ["report.csv", "report.json"])
def test_scan_apply_and_undo(run, root, scanned, report):
    assert run("cache", "clear").status == 0
    done = run("apply", report, typed=b"y\n")
    assert (done.status, sorted(contents(root))) == (0, ["a.bin", "alone.bin", "b.bin"])
    assert "Move 2 files (600 bytes) to the trash?" in done.err
    assert "2 can be restored" in run("history").out
    assert os.path.join("Trash", "files", "") in run("history", 1).out
    assert (run("undo").status, contents(root)) == (0, scanned)
    assert run("undo")[:2] == (0, "There is nothing to undo.\n")


@pytest.mark.parametrize("typed", [b"n\n", b"\n", b"", b"\xff\n"])
def test_only_a_yes_moves_files(run, root, scanned, typed):
    assert (run(*APPLY[:-1], typed=typed).status, contents(root)) == (1, scanned)


def test_a_dry_run_checks_and_touches_nothing(run, root, scanned, tmp_path):
    (root / "b.bin").unlink()
    done = run("apply", "-", "-n", "--move-to", "away", typed=(tmp_path / APPLY[1]).read_bytes())
    assert (done.status, "Would move 1 file" in done.out) == (1, True)
    assert str(root / "sub/a.bin") in done.out
    assert str(root / "safe/b.bin") in done.err
    assert (len(contents(root)), (tmp_path / "away").exists()) == (4, False)


def test_the_user_can_keep_the_other_copy(run, root, scanned, edit):
    edit(root, {"a.bin": DELETE, "sub/a.bin": {"action": "Keep"}})
    assert run(*APPLY).status == 0
    assert sorted(contents(root)) == ["alone.bin", "b.bin", "sub/a.bin"]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"a.bin": DELETE}, "keeps no file of its group"),
        ({"a.bin": None}, "keeps no file of its group"),
        ({"a.bin": DELETE | {"group": "1"}, "sub/a.bin": {"group": "1"}}, "keeps no file"),
        ({"sub/a.bin": {"action": "remove"}}, "says 'remove'"),
        ({"sub/a.bin": {"action": "", "note": "delete"}}, "in another column"),
        ({"sub/a.bin": {"digest": ""}}, "has no digest"),
        ({"sub/a.bin": {"digest": "xxh3:00"}}, "no scan reported"),
        ({"sub/a.bin": {"path": "files/sub/a.bin"}}, "no absolute path"),
    ],
)
def test_a_bad_row_is_refused_and_the_rest_go_on(run, root, scanned, edit, changes, reason):
    edit(root, changes)
    done = run(*APPLY)
    assert (done.status, reason in done.err) == (1, True)
    assert scanned.keys() - contents(root).keys() == {"safe/b.bin"}


def test_a_file_cannot_be_its_own_kept_copy(run, root, scanned, edit):
    (root / "a.bin").unlink()
    edit(root, {"a.bin": {"path": str(root / "sub/a.bin")}})
    assert "lists it twice" in run(*APPLY).err
    assert (root / "sub/a.bin").exists()


def test_a_file_on_its_own_cannot_be_written_into_a_group(run, root, scanned, edit):
    alone = str(root / "alone.bin")
    edit(root, {"sub/a.bin": {"path": alone, "digest": digest_of_file(alone)}})
    assert (run(*APPLY).status, os.path.exists(alone)) == (1, True)


@pytest.mark.parametrize(
    "spelling", ["outside.bin", "files/../outside.bin", linked("files/up/outside.bin")]
)
def test_nothing_outside_the_scanned_folders_moves(run, root, scanned, edit, spelling):
    (root.parent / "outside.bin").write_bytes(scanned["a.bin"])
    link(root / "up", "..")
    edit(root, {"sub/a.bin": {"path": f"{root.parent}/{spelling}"}})
    assert "outside the folders" in run(*APPLY).err
    assert (root.parent / "outside.bin").exists()


def test_a_report_from_another_computer_is_refused(run, root, scanned, monkeypatch, tmp_path):
    monkeypatch.setenv("DUPFINDER_HOME", str(tmp_path / "other state"))
    assert (run(*APPLY).status, contents(root)) == (1, scanned)


@pytest.mark.parametrize(
    "spelling", ["safe/b.bin", "sub/../safe/b.bin", linked("door/b.bin"), "SAFE/b.bin"]
)
def test_no_edit_and_no_later_scan_gets_round_protection(run, root, edit, spelling):
    run("scan", root, "--protect", root / "safe", "--csv", "report.csv")
    assert "(protected)" in run("scan", root, "--csv", "later.csv").out
    run("cache", "clear")
    link(root / "door", "safe")
    turned = {"path": f"{root}/{spelling}", "relation": "identical"} | DELETE
    edit(root, {"safe/b.bin": turned, "b.bin": {"action": "keep", "relation": "keeper"}})
    assert (run(*APPLY).status, (root / "safe/b.bin").exists()) == (1, True)


def test_protection_can_be_lifted(run, root):
    run("scan", root, "--protect", root / "safe")
    assert run("protected").out == f"{root / 'safe'}\n"
    assert run("protected", "lift", root / "safe").status == 0
    run("scan", root, "--csv", "report.csv")
    assert (run(*APPLY).status, (root / "safe/b.bin").exists()) == (0, False)


@pytest.mark.parametrize(
    "changes",
    [{}, {"feb": None}, {"feb": None, "feb copy": {"relation": "similar"}}, "compared to January"],
)
def test_a_copy_of_february_needs_february(run, months, edit, changes):
    (months / "feb").unlink()
    if isinstance(changes, str):
        changes = {"feb copy": {"compared_to": str(months / "jan")}}
    edit(months, changes)
    assert (run(*APPLY).status, (months / "feb copy").exists()) == (1, True)


def test_marking_every_february_is_shown_as_a_loss(run, months, edit):
    edit(months, {"feb": DELETE})
    done = run(*APPLY)
    assert "something of their own, which is lost (2)" in done.out
    assert (done.status, list(contents(months))) == (0, ["jan"])


@pytest.mark.parametrize("report", ["report.csv", "report.json"])
def test_odd_names_work_from_scan_to_undo(run, root, report):
    odd = ["\udcff\udcfe", "two\nlines\r", "=1+1;=2", "\x1b[31m", "\\x{41} ", "n" * 255]
    if not LINUX:
        odd = ["Büro 写 😀", "=1+1;=2", "{41} 100%", "'a'", "\u202ea", "n" * 100]
    for name in odd:
        (root / "sub" / name).write_bytes((root / "a.bin").read_bytes())
    before = contents(root)
    shown = run("scan", root, "--csv", "report.csv", "--json", "report.json", "--keep", "folder:.")
    steps = [shown, run("apply", report, "--yes")]
    assert len(contents(root)) == 3
    steps.append(run("undo"))
    assert contents(root) == before
    spelled = "\\x1b[31m" if LINUX else "\\u202ea"
    for status, out, err in steps:
        assert (status, err, "\x1b" in out, spelled in out) == (0, "", False, True)


def test_a_failing_trash_offers_the_folder(run, root, scanned, home):
    (home / "data/Trash").write_text("in the way")
    done = run("apply", "report.csv", "--yes")
    assert (done.status, "--move-to FOLDER" in done.err, contents(root)) == (1, True, scanned)


@pytest.mark.parametrize("way", ["--yes", "--dry-run"])
def test_a_recycle_bin_without_room_is_said_before_anything_moves(run, root, scanned, windows, way):
    windows.set_bin("MaxCapacity", 0)
    done = run("apply", "report.csv", way)
    assert "2 files cannot go to the trash: the Recycle Bin of" in done.err
    assert (done.status, "--move-to FOLDER" in done.err, contents(root)) == (1, True, scanned)
    assert run(*APPLY).status == 0


def test_ctrl_c_finishes_the_file_and_tells_what_moved(run, root, scanned, monkeypatch):
    move = moving.move_file
    monkeypatch.setattr(
        moving, "move_file", lambda *a: (signal.raise_signal(signal.SIGINT), move(*a))
    )
    done = run(*APPLY)
    assert (done.status, "Moved 1 file" in done.out, len(contents(root))) == (130, True, 4)


def test_undo_fails_where_a_name_is_taken(run, root, scanned):
    run(*APPLY)
    (root / "sub/a.bin").write_text("new")
    done = run("undo")
    assert (done.status, "has taken its name" in done.err) == (1, True)
