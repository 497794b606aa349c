import json
import os
import subprocess
import sys
from urllib.parse import unquote_to_bytes

import pytest

from dupfinder.cleanup import freedesktop, trash
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from tests.cleanup.making import PROJECT, contents, copies, plan_of

pytestmark = pytest.mark.needs("freedesktop")
NOT_UTF8 = "caf\udce9.bin"  # as Python spells the byte E9


@pytest.fixture(params=[False, True], ids=["directly", "through Qt"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(trash, "THROUGH_QT", request.param)


def test_files_go_to_the_trash_and_come_back(root, home, either_way):
    plan = plan_of(root, copies(root, "a", "one/b 100%.txt", "two/b 100%.txt"))
    before = contents(root)
    assert len(carry_out(plan).moved) == 2
    assert (list(contents(root)), len(contents(home / "data/Trash/files"))) == (["a"], 2)
    entries = [text.splitlines() for text in contents(home / "data/Trash/info").values()]
    assert {entry[0] for entry in entries} == {b"[Trash Info]"}
    paths = {unquote_to_bytes(entry[1].removeprefix(b"Path=")) for entry in entries}
    assert paths == {os.fsencode(move.file.path) for move in plan.moves}
    undo()
    assert (contents(root), contents(home / "data/Trash")) == (before, {})


def test_a_failing_trash_deletes_nothing_and_a_folder_takes_over(root, home, away, either_way):
    (home / "data/Trash").write_text("in the way")
    plan = plan_of(root, copies(root, "a", "b"))
    (refusal,) = carry_out(plan).refused
    assert (refusal.trash_failed, len(contents(root))) == (True, 2)
    assert carry_out(plan.only([refusal.path]), str(away)).moved


def test_a_name_that_is_not_utf8_never_costs_its_sibling(root, either_way):
    plan = plan_of(root, copies(root, "a", NOT_UTF8))
    (root / "caf\ufffd.bin").write_bytes(b"only copy")
    outcome = carry_out(plan)
    assert (root / "caf\ufffd.bin").read_bytes() == b"only copy"
    assert len(outcome.moved) == (not trash.THROUGH_QT)


def test_many_files_of_one_long_name_all_fit(root):
    name = "é" * 125 + ".jpeg"
    plan = plan_of(root, copies(root, *(f"{number}/{name}" for number in range(25))))
    assert len(carry_out(plan).moved) == 24
    assert len(undo().restored) == 24


@pytest.mark.parametrize(("mode", "folder"), [(0o777, ".Trash-{}"), (0o1777, ".Trash/{}")])
def test_another_disk_has_its_own_trash(root, monkeypatch, mode, folder):
    monkeypatch.setattr(freedesktop.os.path, "ismount", lambda path: path == str(root))
    (root / ".Trash").mkdir()
    (root / ".Trash").chmod(mode)
    carry_out(plan_of(root, copies(root, "a", "sub/b")))
    found = contents(root / folder.format(os.getuid()))
    assert sorted(found) == ["files/b", "info/b.trashinfo"]
    assert b"\nPath=sub/b\n" in found["info/b.trashinfo"]


def test_a_read_only_folder_is_refused_and_not_reported_as_cleaned():
    output = subprocess.check_output([sys.executable, "-m", "tests.cleanup.read_only"], cwd=PROJECT)
    assert json.loads(output) == {
        "reasons": ["its folder is read-only"],
        "adapters that failed": ["directly", "through Qt"],
        "copying failed": True,
        "left": ["a", "locked/b"],
        "copied": [],
    }
