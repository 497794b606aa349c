import os

import pytest
from PySide6.QtCore import Qt

from dupfinder.gui.actions import Do
from dupfinder.gui.listing.model import Column
from dupfinder.review.decisions import list_decisions
from tests.gui.driver import cells, names_in

pytestmark = pytest.mark.usefixtures("in_process")


def test_the_last_copy_is_refused_with_the_reason(scanned):
    scanned.press("Ctrl+A", "D")
    assert not scanned.marked & set(scanned.keepers) and len(scanned.marked) == 4
    assert "last copy" in scanned.page.hint.text()


def test_a_selection_across_groups_marks_just_those_lines(scanned):
    scanned.press("Down", "Shift+Down", "D")
    assert scanned.marked == {"film (2).bin", "song.bin"}
    assert scanned.page.tally.text() == "2 files marked, 130 kB"
    scanned.press("P", "Down", "K")
    assert scanned.page.tally.text() == "1 file marked, 40 kB"


def test_a_click_on_the_box_toggles_the_mark(scanned, qtbot):
    view = scanned.page.list
    box = view.visualRect(view.model().index(2, Column.MARK)).center()
    for expected in ({"film (2).bin"}, set()):
        qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=box)
        assert scanned.marked == expected


def test_a_closed_group_stands_for_its_copies(scanned):
    scanned.press("Left", "D")
    assert scanned.marked == {"film (1).bin", "film (2).bin"}
    assert "2 of 3 files marked" in cells(scanned.page.list)[0][Column.MATCH]


def test_a_protected_folder_holds_the_keepers_and_takes_no_mark(app, folder):
    app.drop(folder / "Home", folder / "Old")
    app.click("Protect Old")
    app.press("F5", "Ctrl+A", "D")
    assert app.marked == {"film.bin", "song.bin", "april.txt"}


def test_a_folder_protected_after_the_scan_loses_nothing(scanned, folder):
    scanned.press("Ctrl+M", "Ctrl+L")
    scanned.click("Protect Files")
    scanned.click("Back to the results")
    scanned.press("Ctrl+Z", "Ctrl+M", "Ctrl+Return")
    assert (scanned.marked, scanned.dialog, len(names_in(folder))) == (set(), None, 7)


def test_another_keeper_is_compared_again_and_can_be_undone(scanned):
    scanned.select("april.txt")
    scanned.press("Space", "Shift+K")
    keeper, other = scanned.page.shown.groups[2][1]
    assert (scanned.groups[2], scanned.marked) == (["april.txt", "may.txt"], set())
    assert other.compared_to == keeper.path and 0.9 < other.similarity < 1
    scanned.press("Ctrl+Z")
    assert (scanned.groups[2], scanned.marked) == (["may.txt", "april.txt"], {"april.txt"})


def test_keep_rules_choose_other_keepers_and_spare_them_their_marks(scanned):
    scanned.press("Ctrl+M")
    scanned.choose(Do.KEEP_RULES)
    scanned.dialog.add("newest")
    scanned.click("Use these rules")
    assert scanned.keepers == ["film (2).bin", "song (1).bin", "may.txt"]
    assert scanned.marked == {"film (1).bin"} and "2 marks were taken off" in scanned.banner
    scanned.press("Ctrl+Z")
    assert scanned.keepers[0] == "film.bin" and len(scanned.marked) == 3


def test_a_rescan_drops_the_mark_of_a_file_that_was_edited(scanned, folder):
    scanned.select("april.txt")
    scanned.press("Space", "Ctrl+M")
    april = folder / "Home/april.txt"
    april.write_text(april.read_text().replace("120.50", "999.99"))
    os.utime(april, (1_600_000_000,) * 2)
    scanned.press("F5")
    assert scanned.groups[2] == ["may.txt", "april.txt"]
    assert scanned.marked == {"film (1).bin", "film (2).bin", "song (1).bin"}


def test_not_duplicates_outlasts_a_rename_until_it_is_forgotten(scanned, folder):
    scanned.select("april.txt")
    scanned.press("X")
    (folder / "Home/april.txt").rename(folder / "Old/spring.txt")
    scanned.press("F5")
    assert len(scanned.groups) == 2
    scanned.choose(Do.DECISIONS)
    assert cells(scanned.dialog.table)[0][1] == "may.txt"
    scanned.click("Forget all…")
    scanned.click("Forget")
    scanned.press("Esc", "F5")
    assert scanned.groups[2] == ["may.txt", "spring.txt"]


def test_undoing_not_duplicates_forgets_it_and_puts_the_group_back(scanned):
    before = scanned.groups
    scanned.press("N", "X")
    assert len(list_decisions()) == 1
    scanned.press("Ctrl+Z")
    assert (scanned.groups, list_decisions()) == (before, [])
    scanned.press("Ctrl+Shift+Z")
    assert (len(scanned.groups), len(list_decisions())) == (2, 1)


def test_a_rows_folder_is_marked_kept_and_protected(scanned, folder):
    scanned.select("film.bin")
    scanned.choose(Do.MARK_FOLDER)
    assert scanned.marked == {"film.bin", "song.bin"} and "2 stay" in scanned.page.hint.text()
    scanned.choose(Do.KEEP_FOLDER)
    assert scanned.marked == set() and len(scanned.context.review.marks.kept) == 4
    scanned.press("Ctrl+M", "Down")
    scanned.choose(Do.PROTECT_FOLDER)
    assert scanned.marked == set() and scanned.context.protection.has(str(folder / "Old"))


def test_the_menu_reaches_the_folders_above(scanned):
    menu = scanned.page.files.menu
    for _ in range(2):
        menu.aboutToShow.emit()
    (above,) = [action.menu() for action in menu.actions() if action.menu()]
    (top,) = above.actions()
    top.menu().actions()[0].trigger()
    assert (top.text(), len(scanned.marked)) == ("“Files”", 3)
