import pytest

from dupfinder.gui import theme
from dupfinder.gui.actions import Do
from dupfinder.gui.app import begin
from dupfinder.gui.listing.model import Column
from dupfinder.review.decisions import list_decisions
from dupfinder.review.saved import load_review
from dupfinder.store.settings import save_settings, settings_path
from tests.gui.driver import cells

pytestmark = pytest.mark.usefixtures("in_process")


def restart(app, launch, folders=()):
    app.window.close()
    again = launch()
    begin(again.window, folders, demo=False)
    again.settle()
    return again


def test_marks_are_on_the_disk_before_the_window_closes(scanned):
    scanned.press("Ctrl+M")
    scanned.until(lambda: (saved := load_review()) and len(saved.marked) == 3)


def test_the_review_comes_back_with_changed_files_flagged(scanned, launch, folder):
    scanned.press("Ctrl+M")
    groups, marked = scanned.groups, scanned.marked
    (folder / "Old/film (1).bin").write_bytes(b"edited")
    again = restart(scanned, launch)
    assert again.context.is_on(again.page) and (again.groups, again.marked) == (groups, marked)
    flagged = ["changed or gone" in row[Column.MATCH] for row in cells(again.page.list)]
    assert flagged == [False, True, *[False] * 5]
    assert "will not be moved" in again.page.pane.notice.message.text()


def test_a_start_that_scans_at_once_keeps_the_saved_marks(scanned, launch, folder):
    scanned.press("D")
    assert restart(scanned, launch, [str(folder)]).marked == {"film (1).bin"}


def test_a_copy_whose_keeper_has_gone_is_not_called_harmless(scanned, launch, folder):
    (folder / "Home/film.bin").unlink()
    assert "may be the only copy" in restart(scanned, launch).page.pane.notice.message.text()


def test_layout_theme_options_and_folders_are_remembered(app, launch, folder):
    app.drop(folder)
    app.click("Protect Files")
    app.click("More options…")
    app.click("Advanced")
    app.dialog.scheme.setCurrentIndex(app.dialog.scheme.findData("bottom-k"))
    app.click("Save")
    app.press("F5")
    assert app.context.review.findings.options.scheme == "bottom-k"
    app.choose(Do.DARK_THEME)
    app.page.filters.order.setCurrentText("Sort by name")
    app.window.resize(app.window.width(), 640)
    app.window.close()
    theme.apply_theme("light")

    again = launch()
    assert theme.colours() is theme.DARK and again.opening_size.height() == 640
    assert again.page.filters.order.currentText() == "Sort by name"
    assert again.context.preferences.options.scheme == "bottom-k"
    again.click("Files")
    assert again.context.start.list.protected == (str(folder),)


def test_settings_that_make_no_sense_do_not_stop_the_start(launch, folder):
    save_settings({"recent": 7, "options": {"threshold": "high"}, "geometry": "é", "theme": []})
    launch().scan(folder)
    settings_path().write_text("{")
    assert "damaged" in launch().banner


def test_the_demo_leaves_the_saved_review_and_recent_folders_alone(scanned, launch, folder):
    scanned.press("Ctrl+M")
    groups, marked = scanned.groups, scanned.marked
    scanned.choose(Do.SAMPLES)
    assert len(scanned.groups) > 5 and scanned.marked == set()
    scanned.press("X", "Ctrl+M")
    again = restart(scanned, launch)
    assert (again.groups, again.marked, list_decisions()) == (groups, marked, [])
    assert again.context.preferences.texts("recent") == [str(folder)]
