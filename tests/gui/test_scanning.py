import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt

from dupfinder.gui.actions import Do
from dupfinder.gui.dialogs.dialog import Table
from dupfinder.model import Progress, Stage
from tests.gui.driver import cells, prose
from tests.portable import children_of, is_running


@pytest.fixture
def many(tmp_path):
    text = prose(0, 3000)
    for number in range(300):
        (tmp_path / f"{number}.txt").write_text(f"{text} {number}")
    return tmp_path


def start_scanning(app, folder):
    before = children_of(os.getpid())
    app.drop(folder)
    app.click("Find duplicates", wait=False)
    app.until(lambda: children_of(os.getpid()) - before)
    assert app.context.is_on(app.context.progress)
    return before


def test_closing_in_mid_scan_leaves_no_process(app, many):
    before = start_scanning(app, many)
    app.window.close()
    assert children_of(os.getpid()) <= before


def test_escape_cancels_a_scan(app, many):
    before = start_scanning(app, many)
    app.press("Esc")
    assert app.context.is_on(app.context.start) and not app.context.review.is_open
    assert children_of(os.getpid()) <= before and app.banner == ""


@pytest.mark.needs("signals")
def test_ctrl_c_in_the_terminal_ends_the_application_cleanly(many, qtbot):
    command = [sys.executable, "-m", "dupfinder", str(many)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        workers = set()
        qtbot.waitUntil(
            lambda: bool(workers.update(children_of(process.pid)) or workers), timeout=60_000
        )
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and "Traceback" not in errors
    assert not any(map(is_running, workers))


def test_the_window_starts_without_the_engine():
    code = "import sys, dupfinder.gui.app; print({'numpy', 'cv2', 'PIL'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_workers_of_the_window_need_no_qt():
    modules = "dupfinder.gui.rendering, dupfinder.gui.comparison.passages"
    code = f"import sys, {modules}; print('PySide6' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"


def test_a_drop_is_never_taken_as_a_move(app, folder):
    assert app.drop(folder) == Qt.DropAction.CopyAction


def test_a_missing_folder_is_named(app, tmp_path):
    app.window.scanning.add_folders([str(tmp_path / "unplugged")])
    app.press("F5")
    assert app.context.is_on(app.context.start) and "unplugged" in app.banner


def test_no_duplicates_is_said_and_skipped_files_are_listed(app, tmp_path):
    (tmp_path / "torn.png").write_bytes(b"\x89PNG\r\n\x1a\n torn")
    (tmp_path / "node_modules").mkdir()
    app.scan(tmp_path)
    assert (
        app.page.overview.heading.isVisible()
        and app.page.overview.heading.text() == "No duplicates found"
    )
    assert not app.context.actions[Do.DELETE].isEnabled()
    app.click("What was skipped (2)")
    rows = cells(app.dialog.findChild(Table))
    assert [Path(path).name for path, _ in rows] == ["torn.png", "node_modules"]
    assert all(len(reason) > 10 for _, reason in rows)


def test_a_scan_can_be_paused_and_says_that_its_work_is_kept(app, folder, qtbot):
    app.drop(folder)
    app.click("Find duplicates", wait=False)
    app.click("Pause", wait=False)
    progress = app.context.progress
    qtbot.wait(700)
    assert progress.isVisible() and progress.stage.text() == "Paused"
    assert "the work so far is kept" in progress.promise.text()
    app.click("Continue")
    assert len(app.groups) == 3


def test_the_time_left_goes_by_the_share_of_the_work_and_leaves_out_a_pause(app, monkeypatch):
    page, clock = app.context.progress, [0]
    monkeypatch.setattr(
        "dupfinder.gui.progress_page.time", SimpleNamespace(monotonic=lambda: clock[0])
    )
    page.show_progress(Progress(Stage.READING, 0, 1000))
    for clock[0], paused in ((60, True), (6000, False)):
        page.show_paused(paused)
    page.show_progress(Progress(Stage.READING, 900, 1000, share=0.1))
    assert page.left.text() == "About 9 minutes left in this step"
