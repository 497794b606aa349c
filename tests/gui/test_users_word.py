"""The window forgets nothing that the user has said, and a filter hides nothing from a rule."""

import shutil

import pytest

from dupfinder.gui.actions import Do
from dupfinder.gui.listing.selection import Showing
from dupfinder.review.saved import saved_marks
from dupfinder.store import scans
from tests.gui.driver import cells
from tests.gui.test_restarts import restart

pytestmark = pytest.mark.usefixtures("in_process")


def test_kept_files_and_chosen_keepers_outlast_the_review(scanned, launch, folder, away):
    away.mkdir()
    scanned.select("film (1).bin")
    scanned.press("K")
    scanned.select("song (1).bin")
    scanned.press("Shift+K")
    assert "Kept" in str(cells(scanned.page.list)[1])
    elsewhere = restart(scanned, launch, [str(away)])
    again = restart(elsewhere, launch, [str(folder)])
    again.press("Ctrl+M")
    assert again.marked == {"film (2).bin", "song.bin"}


def test_the_window_obeys_shows_and_lifts_what_the_command_line_protected(app, folder):
    scans.protect([str(folder / "Old")])
    app.scan(folder)
    app.press("Ctrl+M")
    assert app.marked == {"film.bin", "song.bin"}
    app.choose(Do.PROTECTED)
    assert cells(app.dialog.table)[0][0].endswith("Old")
    app.click("Stop protecting this one")
    app.press("Esc", "Ctrl+M")
    assert (scans.protected_folders(), "film (2).bin" in app.marked) == ((), True)


def test_a_filter_by_folder_confines_marking_to_that_folder(app, folder):
    (folder / "Other").mkdir()
    (folder / "Old/film (2).bin").rename(folder / "Other/film (2).bin")
    app.scan(folder)
    app.page.filters.show_folder(str(folder / "Other"))
    app.press("Ctrl+M")
    assert app.marked == {"film (2).bin"}


def test_a_mark_that_the_filter_hides_saves_the_last_copy(app, folder):
    shutil.copy2(folder / "Home/april.txt", folder / "Old/april (1).txt")
    app.scan(folder)
    app.select("april.txt")
    app.press("D")
    app.page.filters.show_only(Showing.UNDECIDED)
    app.press("Ctrl+M")
    assert app.marked == {"april.txt", "film (1).bin", "film (2).bin", "song (1).bin"}


def test_another_scan_discards_marks_only_if_the_user_agrees(scanned, launch, away):
    away.mkdir()
    scanned.press("Ctrl+M")
    app = restart(scanned, launch, [str(away)])
    app.press("Esc")
    assert len(saved_marks()) == 3
    app.press("F5")
    app.click("Forget the marks and scan")
    app.until(lambda: not saved_marks())
