"""Whatever the window shows can be acted on, and whatever it has done can be found again."""

import shutil

import pytest
from PySide6.QtCore import Qt

from dupfinder.gui.actions import Do
from dupfinder.store import scans
from dupfinder.store.settings import save_settings
from tests.gui.driver import cells, names_in
from tests.gui.test_restarts import restart

pytestmark = pytest.mark.usefixtures("in_process")


def test_the_confirmation_goes_by_folder_and_a_file_can_be_taken_out(scanned, folder):
    scanned.select("april.txt")
    scanned.press("Space", "Ctrl+M", "Ctrl+Return")
    dialog, tree = scanned.dialog, scanned.dialog.tree
    assert [(line[0], line[1], line[3]) for line in cells(tree)] == [
        ("Home", "1 of 4", "No copy as good stays"),
        ("Old", "3 of 3", "Home"),
    ]
    scanned.click("Leave these out")
    tree.topLevelItem(1).setExpanded(True)
    tree.topLevelItem(1).child(1).setCheckState(0, Qt.CheckState.Unchecked)
    assert dialog.heading.text() == "Move 2 files, 130 kB, to the trash?"
    assert dialog.notice.message.text().startswith("Nothing is lost")
    scanned.click("Move to the trash")
    assert names_in(folder / "Old") == {"film (2).bin"} and len(names_in(folder / "Home")) == 4
    assert scanned.marked == set()


def test_the_history_is_searched_and_restores_one_file(scanned, folder):
    scanned.press("D", "D", "Ctrl+Return", "Return", "Ctrl+M", "Ctrl+Return", "Return")
    scanned.choose(Do.HISTORY)
    dialog = scanned.dialog
    assert len(cells(dialog.table)) == 2
    scanned.type("FILM (2)")
    scanned.until(lambda: len(cells(dialog.table)) == 1 == len(cells(dialog.files)))
    scanned.click("Restore the selected one")
    assert names_in(folder / "Old") == {"film (2).bin"}


def test_a_file_that_was_looked_up_can_be_moved_away_and_back(scanned, folder, tmp_path):
    asked = shutil.copy(folder / "Home/may.txt", tmp_path / "asked.txt")
    scanned.drop(asked)
    scanned.press("Home")
    scanned.click("Move this file to the trash…")
    assert scanned.dialog.notice.message.text().startswith("Nothing is lost")
    scanned.click("Move to the trash")
    assert not asked.exists() and scanned.dialog is None and len(names_in(folder)) == 7
    scanned.click("Undo")
    assert asked.exists()


def test_a_match_in_a_protected_folder_cannot_be_moved(scanned, folder, tmp_path):
    scanned.drop(shutil.copy(folder / "Home/may.txt", tmp_path / "asked.txt"))
    scans.protect([str(folder / "Home")])
    scanned.click("Move this file to the trash…")
    assert "protected folder" in scanned.dialog.pane.notice.message.text()


def test_a_match_that_a_project_needs_is_listed_as_a_loss(app, messy):
    app.drop(messy / "Projects/mailer")
    app.drop(messy / "Projects/logtool/logo.bin")
    app.click("Move this file to the trash…")
    assert "project mailer" in cells(app.dialog.losses)[0][1]


def test_any_two_files_of_the_disk_can_be_compared(app, folder, monkeypatch):
    two = [str(folder / "Home" / name) for name in ("april.txt", "may.txt")]
    monkeypatch.setattr("PySide6.QtWidgets.QFileDialog.getOpenFileNames", lambda *_: (two, ""))
    app.choose(Do.COMPARE_TWO)
    assert [row.path for row in app.dialog.pane.pair] == two
    assert "Most of their content is the same" in app.dialog.pane.notice.message.text()


@pytest.mark.parametrize("name", ["report.csv", "report.json"])
def test_a_report_opens_again_with_its_marks(scanned, folder, tmp_path, name):
    groups = scanned.groups
    scanned.answer_file_dialog(tmp_path / name)
    scanned.press("Ctrl+M", "Ctrl+E", "Ctrl+Shift+M", "End", "D")
    (folder / "Old/film (2).bin").unlink()
    scanned.choose(Do.OPEN_REPORT)
    scanned.click("Forget the marks and open it")
    assert scanned.groups == [groups[0][:2], *groups[1:]]
    assert scanned.marked == {"film (1).bin", "song (1).bin"} and "has gone" in scanned.banner
    scanned.press("Ctrl+Return", "Return")
    assert names_in(folder / "Old") == set()


def test_what_is_no_report_or_was_never_scanned_here_is_explained(app, tmp_path):
    app.answer_file_dialog(report := tmp_path / "other.csv")
    for text, said in (
        ("rent,900", "cannot be read as a report"),
        (f"group,action,path,digest\n1,delete,{tmp_path / 'a'},xxh3:00", "is not known here"),
    ):
        report.write_text(text, "utf-8")
        app.choose(Do.OPEN_REPORT)
        assert said in app.banner and app.context.is_on(app.context.start)


def test_reopening_returns_to_the_same_tab_filter_and_file(scanned, launch):
    scanned.page.filters.text.setText(".bin")
    scanned.page.filters.settle()
    scanned.press("Left", "N", "Ctrl+4")
    again = restart(scanned, launch)
    assert again.page.files.tiles.isVisible() and again.current == "song (1).bin"
    assert again.keepers == ["film.bin", "song.bin"] and not again.page.list.lines.is_open(0)


def test_a_place_that_makes_no_sense_does_not_stop_the_start(scanned, launch):
    token = scanned.context.review.token
    scanned.window.close()
    save_settings(
        {"place": {"review": token, "tab": "?"}, "marked": {"review": token, "folders": 7}}
    )
    assert restart(scanned, launch).page.overview.isVisible()
