"""A full disk can still be scanned, cleaned up and restored."""

import sqlite3

import pytest

import dupfinder
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.plan import make_plan
from dupfinder.cleanup.undo import undo
from dupfinder.files.locations import state_folder
from dupfinder.review.marks import Marks
from dupfinder.store import journal, reserve, scans
from dupfinder.store.reserve import RESERVE_BYTES
from tests.cleanup.making import contents, copies, plan_of
from tests.mounting import fill


def reserved():
    return (state_folder() / "journal.reserve").stat().st_size


@pytest.fixture
def free(monkeypatch):
    """Imitates a disk with this much room, of which the reserve takes its part."""

    def set_room(size):
        monkeypatch.setattr(reserve, "free_bytes", lambda _: size - reserved())

    monkeypatch.setattr(reserve, "RESERVE_BYTES", RESERVE_BYTES)
    return set_room


def test_a_full_disk_can_be_cleaned_up_and_restored(mount, root, monkeypatch):
    disk = mount.tmpfs(root, 10)
    monkeypatch.setattr(reserve, "RESERVE_BYTES", RESERVE_BYTES)
    monkeypatch.setenv("DUPFINDER_HOME", str(disk / "state"))
    monkeypatch.setenv("XDG_DATA_HOME", str(disk / "data"))
    copies(disk / "old", *map(str, range(50)), data=b"\0\1\2\3")
    dupfinder.scan(disk / "old", workers=1)
    (disk / "old").rename(disk / "new")
    fill(disk)
    result = dupfinder.scan(disk / "new", workers=1)
    assert str(disk / "new") in scans.scanned_roots()
    marks = Marks(result.groups)
    marks.mark_by_rule("identical")
    fill(disk)
    assert len(carry_out(make_plan(marks, result.roots)).moved) == 49
    fill(disk)
    assert journal.history()[0].restorable == 49
    fill(disk)
    assert len(undo().restored) == 49


def test_a_scan_fills_the_reserve_as_far_as_there_is_room(root, free):
    for room, expected in ((RESERVE_BYTES // 2, RESERVE_BYTES // 3), (1 << 30, RESERVE_BYTES)):
        free(room)
        dupfinder.scan(root)
        assert reserved() == expected


def test_other_writes_leave_the_journal_nearly_half_of_the_reserve(free):
    reserve.refill()
    for _ in range(5):
        free(reserved())
        scans.record_roots(["/scanned"])
    assert 0.4 * RESERVE_BYTES < reserved() <= RESERVE_BYTES / 2


def test_the_journal_takes_the_reserve_and_gives_back_what_is_left(root, away, free, monkeypatch):
    class Full(sqlite3.Connection):
        def execute(self, statement, *values):
            if statement.startswith("INSERT INTO moves") and reserved():
                raise sqlite3.OperationalError("database or disk is full")
            return super().execute(statement, *values)

    free(1 << 30)
    reserve.refill()
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, **k, factory=Full))
    carry_out(plan_of(root, copies(root, "a", "b")), str(away))
    assert (list(contents(root)), reserved()) == (["a"], RESERVE_BYTES)
