import errno
import os
import threading
from pathlib import Path

import pytest

from dupfinder.cleanup import moving, sending
from dupfinder.cleanup.carry_out import carry_out, rehearse
from dupfinder.cleanup.plan import make_plan
from dupfinder.cleanup.undo import undo
from dupfinder.model.errors import DupfinderError
from dupfinder.review.marks import Marks
from dupfinder.store import journal
from dupfinder.wording.refusals import Refused
from tests.cleanup.making import contents, copies, live_photos, names, plan_of, statements
from tests.portable import linked


def rewrite_keeping_size_and_date(path):
    before = path.stat()
    path.write_bytes(path.read_bytes()[::-1])
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_files_keep_their_relative_paths_and_replace_nothing(root, away):
    plan = plan_of(root, copies(root, "a", "sub/b.txt", "c", data=b"x"))
    (away / "sub").mkdir(parents=True)
    (away / "sub/b.txt").write_bytes(b"older")
    outcome = carry_out(plan, str(away))
    assert (len(outcome.moved), outcome.size, outcome.refused) == (2, 2, ())
    assert contents(root) == {"a": b"x"}
    assert contents(away) == {"c": b"x", "sub/b.txt": b"older", "sub/b (2).txt": b"x"}


def test_with_several_roots_each_keeps_its_name(root, away):
    marks = Marks([copies(root, "one/a", "one/b", "two/b")])
    marks.mark_by_rule("identical")
    carry_out(make_plan(marks, [str(root / "one"), str(root / "two")]), str(away))
    assert sorted(contents(away)) == ["one/b", "two/b"]


def test_a_changed_file_is_refused_and_the_rest_go_on(root, away):
    plan = plan_of(root, copies(root, "a", "b", "c"))
    rewrite_keeping_size_and_date(root / "b")
    rehearsal = rehearse(plan)
    assert len(contents(root)) == 3
    outcome = carry_out(plan, str(away))
    assert [refusal[:2] for refusal in outcome.refused] == [(str(root / "b"), Refused.CHANGED)]
    assert (rehearsal.moved, rehearsal.refused) == (outcome.moved, outcome.refused)
    assert sorted(contents(root)) == ["a", "b"]


def test_a_new_date_alone_refuses_nothing(root, away):
    plan = plan_of(root, copies(root, "a", "b"))
    os.utime(root / "b", (1e9, 1e9))
    assert carry_out(plan, str(away)).moved


def replaced_by(make):
    def spoil(path):
        path.unlink()
        make(path)

    return spoil


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (Path.unlink, "no longer there"),
        (rewrite_keeping_size_and_date, "changed"),
        linked(replaced_by(lambda path: path.symlink_to("b")), "a link"),
        (replaced_by(lambda path: path.hardlink_to(path.with_name("b"))), "the same file"),
        pytest.param(
            replaced_by(lambda path: os.mkfifo(path)),
            "not a regular file",
            marks=pytest.mark.needs("pipes"),
        ),
        (replaced_by(Path.mkdir), "not a regular file"),
    ],
)
def test_nothing_moves_without_a_sound_kept_copy(root, away, spoil, reason):
    plan = plan_of(root, copies(root, "a", "b"))
    spoil(root / "a")
    (refusal,) = carry_out(plan, str(away)).refused
    assert reason in str(refusal.reason)
    assert (root / "b").is_file()


@pytest.mark.needs("symlinks")
def test_a_kept_copy_reached_through_a_linked_folder_is_the_same_file(root, away):
    plan = plan_of(root, copies(root, "one/a", "two/a"))
    (root / "one/a").unlink()
    (root / "one").rmdir()
    (root / "one").symlink_to("two")
    assert "the same file" in str(carry_out(plan, str(away)).refused[0].reason)


def test_any_kept_twin_will_do(root, away):
    plan = plan_of(root, copies(root, "a", "b", "c"), marked=["c"])
    (root / "a").unlink()
    assert carry_out(plan, str(away)).moved


def test_a_mere_copy_needs_its_twin_and_not_just_the_keeper(root, away):
    plan = plan_of(root, statements(root))
    (root / "feb").unlink()
    assert names(refusal.path for refusal in carry_out(plan, str(away)).refused) == ["feb copy"]


@pytest.mark.needs("symlinks")
def test_protection_and_roots_are_checked_on_the_disk(root, away, tmp_path):
    plan = plan_of(root, copies(root, "a", "in/b", "out/c"), protected=[root / "safe"])
    for name, place in (("in", root / "safe"), ("out", tmp_path / "elsewhere")):
        (root / name).rename(place)
        (root / name).symlink_to(place)
    assert [str(r.reason) for r in carry_out(plan, str(away)).refused] == [
        Refused.PROTECTED,
        Refused.OUTSIDE,
    ]


def test_companions_move_together(root, away):
    carry_out(plan_of(root, *live_photos(root)), str(away))
    assert sorted(contents(away)) == ["backup/a.heic", "backup/a.mov"]


@pytest.mark.parametrize("changed", ["backup/a.mov", "backup/a.heic", "main/a.mov", "backup/a.xmp"])
def test_companions_stay_together(root, away, changed):
    plan = plan_of(root, *live_photos(root))
    (root / changed).write_bytes(b"edited")
    assert len(carry_out(plan, str(away)).refused) == 2


def test_two_clean_ups_with_opposite_marks_leave_one_copy(root, away):
    groups = [copies(root, f"a{n}", f"b{n}", data=b"%d" % n) for n in range(20)]
    plans = [plan_of(root, *groups, marked=[f"{side}{n}" for n in range(20)]) for side in "ab"]
    threads = [threading.Thread(target=carry_out, args=(plan, str(away))) for plan in plans]
    for act in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            act(thread)
    assert sorted(contents(root).values()) == sorted(b"%d" % n for n in range(20))


def test_a_file_comes_back_if_its_twin_goes_at_the_same_moment(root, away, monkeypatch):
    def racing(source, target, digest):
        (root / "a").unlink(missing_ok=True)
        moving.move_file(source, target, digest)

    monkeypatch.setattr(sending, "move_item", racing)
    outcome = carry_out(plan_of(root, copies(root, "a", "b")), str(away))
    assert "went or changed" in str(outcome.refused[0].reason)
    assert (list(contents(root)), journal.history()) == (["b"], [])


def test_cancel_stops_between_files(root, away):
    plan, cancel = plan_of(root, copies(root, "a", "b", "c")), threading.Event()
    outcome = carry_out(plan, str(away), lambda done, total: cancel.set(), cancel)
    assert (len(outcome.moved), outcome.cancelled) == (1, True)
    assert len(contents(root)) == 2


def test_a_clean_up_waits_for_another_until_it_is_cancelled(root, away):
    plan, cancel = plan_of(root, copies(root, "a", "b")), threading.Event()
    cancel.set()
    with journal.writing():
        assert carry_out(plan, str(away), cancel=cancel).cancelled
    assert not away.exists()


@pytest.mark.parametrize(
    ("owner", "step"), [(journal.Journal, "announce"), (moving, "_flush_folder")]
)
def test_a_file_that_is_saved_after_its_check_stays(
    root, away, two_disks, monkeypatch, owner, step
):
    real = getattr(owner, step)

    def saving_meanwhile(*arguments):
        (root / "b").write_bytes(b"new work")
        return real(*arguments)

    monkeypatch.setattr(owner, step, saving_meanwhile)
    (refusal,) = carry_out(plan_of(root, copies(root, "a", "b")), str(away)).refused
    assert (
        str(refusal.reason) == Refused.CHANGED
        if step == "announce"
        else "being copied" in str(refusal.reason)
    )
    assert ((root / "b").read_bytes(), contents(away)) == (b"new work", {})


def test_a_kept_copy_outside_the_scanned_folders_does_not_count(root, away):
    outcome = carry_out(plan_of(root, copies(root.parent, "outside", "files/b")), str(away))
    assert Refused.OUTSIDE in str(outcome.refused[0].reason)


def test_a_companion_stays_with_one_that_could_not_be_moved(root, away, monkeypatch):
    def videos_only(source, target, digest):
        if source.endswith(".heic"):
            raise PermissionError(errno.EACCES, "It is in use")
        moving.move_file(source, target, digest)

    monkeypatch.setattr(sending, "move_item", videos_only)
    assert carry_out(plan_of(root, *live_photos(root)), str(away)).moved == ()


def test_a_move_across_disks_keeps_bytes_and_date(root, away, two_disks):
    plan = plan_of(root, copies(root, "a", "b", data=b"x"))
    os.utime(root / "b", (1e9, 1e9))
    carry_out(plan, str(away))
    assert (contents(away), list(contents(root))) == ({"b": b"x"}, ["a"])
    undo()
    assert (contents(away), (root / "b").stat().st_mtime) == ({}, 1e9)


def fill_the_disk(source, target, size):
    target.write(b"half")
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("copy", "reason"),
    [(fill_the_disk, "no space left"), (lambda s, target, n: target.write(b"noise"), "differs")],
)
def test_a_bad_copy_leaves_the_source(root, away, two_disks, monkeypatch, copy, reason):
    monkeypatch.setattr(moving.shutil, "copyfileobj", copy)
    outcome = carry_out(plan_of(root, copies(root, "a", "b")), str(away))
    assert reason in str(outcome.refused[0].reason)
    assert (len(contents(root)), contents(away), outcome.cleanup) == (2, {}, None)


def test_nothing_moves_when_the_journal_fills_up(root, away, monkeypatch):
    begin = journal.Journal.begin

    def last_write(book, folder):
        number = begin(book, folder)
        book._database.execute("PRAGMA query_only = ON")
        return number

    monkeypatch.setattr(journal.Journal, "begin", last_write)
    outcome = carry_out(plan_of(root, copies(root, "a", "b")), str(away))
    assert "the history, which undo needs, cannot be written" in str(outcome.refused[0].reason)
    assert len(contents(root)) == 2


def test_nothing_moves_with_a_damaged_journal(root, away, home):
    (home / "dupfinder").mkdir()
    (home / "dupfinder/journal.sqlite").write_bytes(b"noise" * 100)
    with pytest.raises(DupfinderError, match=r"journal\.sqlite is damaged"):
        carry_out(plan_of(root, copies(root, "a", "b")), str(away))
    assert len(contents(root)) == 2


def test_a_file_is_not_moved_onto_its_own_place(root):
    outcome = carry_out(plan_of(root, copies(root, "a", "b")), str(root))
    assert (outcome.moved, sorted(contents(root))) == ((), ["a", "b"])
