"""What must be on the disk, and not just in its cache, before a file leaves its place."""

import os
import sqlite3
import stat
import sys

import pytest

from dupfinder.cleanup.carry_out import carry_out
from tests.cleanup.making import copies, plan_of

SYNCHRONOUS_FULL = 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems flush by other calls")
def test_a_copy_and_its_name_are_flushed_before_the_source_goes(root, away, two_disks, monkeypatch):
    plan, flushed, fsync = plan_of(root, copies(root, "a", "b", data=b"12345")), [], os.fsync

    def note(descriptor):
        status = os.fstat(descriptor)
        is_whole = (away / "b").exists() if stat.S_ISDIR(status.st_mode) else status.st_size == 5
        flushed.append((status.st_ino, is_whole, (root / "b").exists()))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", note)
    assert carry_out(plan, str(away)).moved
    assert {(path.stat().st_ino, True, True) for path in (away / "b", away)} <= set(flushed)


def test_each_move_is_in_the_journal_synchronously_before_it_happens(root, away, monkeypatch):
    plan, announced = plan_of(root, copies(root, "a", "b", "c")), []

    class Watched(sqlite3.Connection):
        def execute(self, statement, *values):
            if statement.startswith("INSERT INTO moves"):
                (level,) = super().execute("PRAGMA synchronous").fetchone()
                announced.append((level >= SYNCHRONOUS_FULL, len(os.listdir(root))))
            return super().execute(statement, *values)

    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connect(*a, **k, factory=Watched))
    carry_out(plan, str(away))
    assert announced == [(True, 3), (True, 2)]
