"""A file goes only while its kept copy is another file, and is really there."""

import itertools
import os
import shutil
import time
from dataclasses import replace

import pytest

from dupfinder.cleanup import checks, folder_checks, sighting
from dupfinder.cleanup.carry_out import carry_out, rehearse
from dupfinder.cleanup.plan import Move, Plan
from dupfinder.cli import main
from dupfinder.store import scans
from dupfinder.store.journal import history
from dupfinder.wording.refusals import Refused
from tests.cleanup.making import contents, copies, file_at, names, plan_of


def reasons(outcome):
    return [refusal.reason.term for refusal in outcome.refused]


@pytest.mark.parametrize("keep_the_view", [True, False])
@pytest.mark.parametrize("way", ["bind", "bindfs", "overlay"])
def test_a_file_never_goes_in_favour_of_its_own_view(mount, root, away, way, keep_the_view):
    """As from a report that was written before views were recognised."""
    disk = mount.tmpfs(root / "disk")
    going = file_at(disk / "only", b"the only copy")
    view = getattr(mount, way)(disk, root / "view")
    kept = replace(going, path=str(view / "only"))
    if not keep_the_view:
        going, kept = kept, going
    time.sleep(0.02)  # a tick of the disk's clock
    carry_out(Plan((Move(going, (kept,), "only"),), (str(root),)), str(away))
    assert contents(disk) == {"only": b"the only copy"}


@pytest.mark.parametrize("way", ["bindfs", "overlay", "imitated"])
def test_a_folder_never_goes_in_favour_of_its_own_view(
    mount, root, away, in_process, monkeypatch, way
):
    disk = root / "disk" if way == "imitated" else mount.tmpfs(root / "disk")
    for side, number in itertools.product(("disk", "view"), range(4)):
        file_at(root / side / f"Trip/{number}", bytes([0, 1, 2, number]))
    for side in ("disk", "view"):
        file_at(root / side / "own", side.encode())
    report = str(away.with_name("report.csv"))
    main(["folders", str(root), "--keep", f"folder:{root / 'view'}", "--csv", report])
    if way == "imitated":
        monkeypatch.setattr(folder_checks, "second_views", lambda each: [(each[0], each[-1])])
    else:
        shutil.rmtree(root / "view")
        getattr(mount, way)(disk, root / "view")
    assert main(["apply", report, "--yes", "--move-to", str(disk / "aside")]) == 1
    assert len(contents(disk / "Trip")) == 4


def test_a_kept_copy_that_only_a_cache_of_names_remembers_is_gone(root, away, monkeypatch):
    plan, kept = plan_of(root, copies(root, "kept", "copy")), str(root / "kept")
    lstat, cached = os.lstat, os.lstat(kept)
    monkeypatch.setattr(os, "lstat", lambda p, **k: cached if p == kept else lstat(p, **k))
    outcome = carry_out(plan, str(away), progress=lambda *_: os.unlink(kept))
    assert (reasons(outcome), list(contents(root))) == ([Refused.SURVIVOR_WENT], ["copy"])


def test_a_kept_copy_whose_change_time_moves_with_the_file_is_that_file(root, away, monkeypatch):
    plan = plan_of(root, copies(root, "kept", "copy"))
    monkeypatch.setattr(sighting, "changed_ns", lambda *_: int((root / "copy").exists()))
    assert reasons(carry_out(plan, str(away))) == [Refused.SURVIVOR_WENT]
    assert sorted(contents(root)) == ["copy", "kept"]


def test_the_kept_copies_are_checked_again_at_the_end(root, away):
    plan = plan_of(root, copies(root, "a", "a2", data=b"a"), copies(root, "b", "b2", data=b"b"))

    def lose_the_first(done, total):
        if done == total:
            (root / "a").unlink()

    outcome = carry_out(plan, str(away), lose_the_first)
    assert (contents(root), contents(away)) == ({"a2": b"a", "b": b"b"}, {"b2": b"b"})
    assert (names(file.path for file in outcome.moved), history()[0].count) == (["b2"], 1)


def test_another_kept_copy_stands_in_for_one_that_goes_meanwhile(root, away):
    plan = plan_of(root, copies(root, "a", "b", "c"), marked=["c"])
    assert not carry_out(plan, str(away), lambda *_: (root / "a").unlink()).refused
    assert list(contents(root)) == ["b"]


def test_a_kept_copy_that_is_marked_too_does_not_count(root, away):
    a, b = (row.file for row in copies(root, "a", "b"))
    plan = Plan((Move(a, (b,), "a"), Move(b, (a,), "b")), (str(root),))
    for outcome in (rehearse(plan), carry_out(plan, str(away))):
        assert [refusal.reason["cause"] for refusal in outcome.refused] == [Refused.MARKED_TOO] * 2


def test_a_folder_that_was_protected_after_the_plan_was_made_loses_nothing(root, away):
    plan = plan_of(root, copies(root, "a", "Pictures/2019/a"))
    scans.protect([str(root / "Pictures")])
    assert reasons(carry_out(plan, str(away))) == [Refused.PROTECTED]


def test_each_kept_copy_that_has_gone_is_looked_for_once(root, monkeypatch):
    count, looked = 60, []
    found = copies(root, *map(str, range(2 * count)))
    plan = plan_of(root, found, marked=[str(n) for n in range(count, 2 * count)])
    for number in range(count):
        (root / str(number)).unlink()
    verify = checks.verify
    monkeypatch.setattr(checks, "verify", lambda *file: looked.append(file) or verify(*file))
    assert reasons(rehearse(plan)) == [Refused.NO_SURVIVOR] * count
    assert len(looked) <= 2 * count
