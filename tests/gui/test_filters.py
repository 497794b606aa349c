import json
from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt

from dupfinder.gui.listing.model import Column
from tests.gui.driver import names_in

pytestmark = pytest.mark.usefixtures("in_process")


def filter_by_name(app, text):
    app.press("Ctrl+F")
    app.type(text)
    app.press("Return")


def test_each_filter_narrows_the_list(scanned):
    filters = scanned.page.filters
    for box, text, keepers in (
        (filters.kind, "Documents", ["may.txt"]),
        (filters.match, "Exact copies", ["film.bin", "song.bin"]),
    ):
        box.setCurrentText(text)
        assert scanned.keepers == keepers
        scanned.press("Esc")
    filter_by_name(scanned, "SONG old")
    assert scanned.keepers == ["song.bin"]


def test_the_slider_narrows_the_list_without_a_scan(scanned):
    findings = scanned.context.review.findings
    scanned.page.filters.more.least.setValue(100)
    scanned.until(lambda: scanned.keepers == ["film.bin", "song.bin"])
    assert scanned.context.review.findings is findings


def test_a_click_on_a_title_sorts_and_another_reverses(scanned, qtbot):
    header = scanned.page.list.horizontalHeader()
    place = QPoint(header.sectionPosition(Column.FILE) + 30, 5)
    for keepers in (["film.bin", "may.txt", "song.bin"], ["song.bin", "may.txt", "film.bin"]):
        qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=place)
        assert scanned.keepers == keepers


def test_safe_copies_are_marked_only_where_the_list_shows_them(scanned):
    filter_by_name(scanned, "song")
    scanned.press("Ctrl+M")
    assert scanned.marked == {"song (1).bin"}


@pytest.mark.parametrize(("ticked", "left"), [(False, 6), (True, 4)])
def test_hidden_marks_are_announced_and_move_only_on_request(scanned, folder, ticked, left):
    scanned.press("Ctrl+M")
    filter_by_name(scanned, "song")
    assert scanned.page.hidden.text() == "2 marks are hidden by the filter."
    scanned.press("Ctrl+Return")
    assert scanned.dialog.include_hidden.isVisible()
    scanned.dialog.include_hidden.setChecked(ticked)
    scanned.press("Return")
    assert len(names_in(folder)) == left


def test_an_export_holds_what_the_filter_shows_or_everything(scanned, tmp_path):
    filter_by_name(scanned, "song")
    scanned.answer_file_dialog(tmp_path / "report.json")
    scanned.press("Ctrl+E", "Return")
    assert len(json.loads((tmp_path / "report.json").read_text())["groups"]) == 1
    scanned.press("Ctrl+E")
    scanned.click("All groups (3), with all their marks")
    scanned.press("Return")
    assert len(json.loads((tmp_path / "report.json").read_text())["groups"]) == 3


def test_an_added_suffix_never_replaces_another_file(scanned, tmp_path):
    (tmp_path / "budget.csv").write_text("rent,900")
    scanned.answer_file_dialog(tmp_path / "budget")
    scanned.press("Ctrl+E")
    assert (tmp_path / "budget.csv").read_text() == "rent,900"
    assert "not a dupfinder report" in scanned.banner


def test_size_and_date_choose_the_copies_that_are_shown_and_marked(app, folder):
    for name in ("Home/large.bin", "Old/large (1).bin"):
        (folder / name).write_bytes(bytes(150_000))
    app.scan(folder)
    more = app.page.filters.more
    more.least_size.setCurrentText("100 kB or more")
    app.until(lambda: app.keepers == ["large.bin"])
    app.press("Esc")
    more.period.setCurrentText("Between two dates")
    for field in (more.first_day, more.last_day):
        field.setDate(date.fromtimestamp((folder / "Old/film (2).bin").stat().st_mtime))
    app.press("Ctrl+M")
    assert (app.groups, app.marked) == ([["film.bin", "film (2).bin"]], {"film (2).bin"})


def test_a_folder_is_found_in_the_tree_by_typing(scanned, qtbot):
    scanned.click("Filter by folder", wait=False)
    popup = scanned.page.filters.folders
    top = popup.tree.topLevelItem(1)
    assert [(top.child(n).text(0), top.child(n).text(1)) for n in (0, 1)] == [
        ("Home", "4"),
        ("Old", "3"),
    ]
    qtbot.keyClicks(popup.search, "ol")
    qtbot.keyClick(popup.search, Qt.Key.Key_Return)
    assert scanned.keepers == ["film.bin", "song.bin"] and not popup.isVisible()
