"""The state that outlives the cache."""

import contextlib
import os
import sqlite3
import time

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.files.locations import state_folder
from dupfinder.model import ScanResult, Skipped
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.review import decisions
from dupfinder.review.marks import Marks
from dupfinder.review.saved import ReviewSaver, changed_files, load_review
from dupfinder.store import journal, scans
from dupfinder.store.encoding import decode_options, encode_options
from dupfinder.store.settings import load_settings, save_settings, settings_path
from dupfinder.wording.problems import LeftOut
from tests.cleanup.making import copies, live_photos, plan_of, statements
from tests.portable import LINUX

LOADERS = {
    "scans.sqlite": scans.scanned_roots,
    "decisions.sqlite": decisions.load_decisions,
    "journal.sqlite": journal.history,
    "review.sqlite": load_review,
}


@pytest.fixture
def saver():
    failures = []
    with contextlib.closing(ReviewSaver(failures.append)) as saver:
        yield saver
    assert failures == []


def test_decisions_go_by_content_and_keep_the_names(tmp_path):
    months = statements(tmp_path)
    january, february, copy = (row.file for row in months)
    apart = decisions.remember(decisions.decision_on(months, [february.path]))
    decisions.remember(decisions.decision_on(months, [copy.path]))
    loaded = decisions.load_decisions()
    assert loaded.are_apart(january.digest, february.digest)
    assert loaded.are_apart(february.digest, january.digest)
    assert loaded.copies == {february.digest: 2}
    assert decisions.list_decisions()[0].decision.paths == (copy.path, february.path)
    assert decisions.forget(apart)
    assert not decisions.load_decisions().are_apart(january.digest, february.digest)
    decisions.clear_decisions()
    assert decisions.list_decisions() == []


def test_a_report_is_recorded_once_and_forgotten_after_a_year(tmp_path, monkeypatch):
    found = copies(tmp_path, "a", "b")
    asked = [(found.keeper.path, found.keeper.file.digest)]
    for _ in range(2):
        scans.record_report([found], ())
    assert [r.group for r in scans.reported_groups(asked)[found.keeper.path]] == [found]
    later = time.time() + scans.REPORT_SECONDS + 1
    monkeypatch.setattr(scans.time, "time", lambda: later)
    scans.record_report([], ())
    assert scans.reported_groups(asked) == {}


def test_the_review_is_there_after_a_restart(tmp_path, saver):
    odd = copies(tmp_path, "a", "\udcff\n" if LINUX else "写 😀", "c")
    groups = (odd, statements(tmp_path), *live_photos(tmp_path))
    result = ScanResult(
        groups, (Skipped.because(odd.rows[1].path, LeftOut.LINK),), ("/r",), ("/p",), 9, 2
    )
    options, marks = Options(threshold=75, exclude=("*.tmp",)), Marks(groups)
    assert load_review() is None
    saver.start(result, options)
    saver.wait()
    assert (load_review().result, load_review().options) == (result, options)
    saver.record(marks.mark_by_rule("same"))
    saver.record(marks.remove_files([str(tmp_path / "c")]))
    saver.record(change := marks.remove_files([str(tmp_path / "feb")]))
    saver.record(marks.apply(change.inverse()))
    saver.record(marks.unmark([str(tmp_path / "backup/a.mov")]))
    saver.wait()
    saved = load_review()
    assert (set(saved.result.groups), saved.marked) == (set(marks.groups), marks.marked)
    saver.clear()
    saver.wait()
    assert load_review() is None


def test_a_second_window_does_not_mix_its_marks_in(tmp_path, saver):
    found = copies(tmp_path, "a", "b")
    saver.start(ScanResult((found,)), Options())
    saver.wait()
    with contextlib.closing(ReviewSaver(pytest.fail)) as other:
        other.start(ScanResult((found,)), Options(), [found.keeper.path])
    saver.record(Marks([found]).mark_by_rule("identical"))
    saver.wait()
    assert load_review().marked == {found.keeper.path}


def test_changed_files_are_flagged_and_touched_ones_are_not(tmp_path):
    found = copies(tmp_path, "same", "touched", "edited", "gone", data=b"123")
    (tmp_path / "edited").write_bytes(b"321")
    (tmp_path / "gone").unlink()
    for name in ("touched", "edited"):
        os.utime(tmp_path / name, (1e9, 1e9))
    assert changed_files([found]) == {
        str(tmp_path / "edited"): "it has changed since the scan",
        str(tmp_path / "gone"): "it is no longer there",
    }


def test_settings_add_up():
    options = Options(keep=("newest", "format:pdf"), protect=("/a",))
    assert load_settings() == {}
    save_settings({"options": encode_options(options), "theme": "light"})
    save_settings({"theme": "dark"})
    assert load_settings()["theme"] == "dark"
    assert decode_options(load_settings()["options"]) == options


def test_damaged_settings_are_set_aside_and_newer_ones_left_alone():
    save_settings({})
    settings_path().write_text("{half")
    with pytest.raises(DupfinderError, match="damaged"):
        load_settings()
    save_settings({"a": 1})
    assert settings_path().with_suffix(".damaged").read_text() == "{half"
    settings_path().write_text('{"version": 99}')
    with pytest.raises(DupfinderError, match="newer dupfinder"):
        save_settings({"a": 2})


@pytest.mark.parametrize("name", LOADERS)
def test_newer_or_damaged_state_is_refused_and_left_alone(name):
    path = state_folder() / name
    path.parent.mkdir()
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(DupfinderError, match="newer dupfinder"):
        LOADERS[name]()
    path.write_bytes(b"noise" * 100)
    with pytest.raises(DupfinderError, match="is damaged"):
        LOADERS[name]()
    assert path.read_bytes() == b"noise" * 100


@pytest.mark.needs("modes")
def test_the_state_is_readable_by_its_owner_only(tmp_path):
    found = copies(tmp_path, "a", "b")
    save_settings({})
    scans.protect([str(tmp_path / "safe")])
    decisions.remember(decisions.decision_on(found))
    carry_out(plan_of(tmp_path, found), str(tmp_path / "away"))
    for load in LOADERS.values():
        load()
    paths = [state_folder(), *state_folder().iterdir()]
    assert {path.name for path in paths} >= {*LOADERS, "settings.json"}
    assert not [path for path in paths if path.stat().st_mode & 0o077]
