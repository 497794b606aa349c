"""The overview, the thumbnails, series and drafts."""

import os

import pytest
from PySide6.QtCore import Qt

from dupfinder.gui.actions import Do
from dupfinder.gui.comparison.pane import View
from dupfinder.gui.listing.model import Column
from tests.gui.driver import cells, names_in, prose, write_files

pytestmark = pytest.mark.usefixtures("in_process")
EXACT = {"film (1).bin", "film (2).bin", "song (1).bin"}


@pytest.fixture
def overview(app, folder):
    write_files(folder, {"Home/note.txt": prose(7), "Old/note (1).txt": prose(7).encode("utf-16")})
    app.scan(folder, tab=None)
    return app.page.overview


def test_each_portion_is_counted_and_marked_on_its_own(app, overview):
    cards = (overview.exact, overview.lesser, overview.versions)
    assert [(card.title.text(), card.space.text()) for card in cards] == [
        ("3 exact copies", "220 kB"),
        ("1 smaller or converted copy", "4.2 kB"),
        ("1 version that needs a look", "4.2 kB"),
    ]
    app.click("Mark them: 3 exact copies")
    assert app.marked == EXACT
    app.click("Mark them: 1 smaller or converted copy")
    app.click("Unmark them: 3 exact copies")
    assert app.marked == {"note (1).txt"}
    app.click("Look at them")
    assert app.groups == [["may.txt", "april.txt"]]


def test_the_keys_clean_up_straight_after_a_scan(app, overview, folder):
    app.press("Ctrl+M", "Ctrl+Return", "Return")
    assert not names_in(folder) & EXACT and len(names_in(folder)) == 5
    assert overview.isVisible() and overview.heading.text() == "No spare copies are left"
    app.press("N", "D", "Ctrl+Return", "Return")
    assert overview.isVisible() and overview.heading.text() == "All done"


@pytest.mark.parametrize("key", ["N", "P", "Down"])
def test_the_keys_that_move_lead_to_the_first_file(app, overview, key):
    for tab in ("Ctrl+1", "Ctrl+2"):
        app.press(tab, key)
        assert app.page.list.hasFocus() and app.current == "film (1).bin"


def test_a_filter_does_not_outlast_its_bar_and_a_kept_file_is_not_counted(app, overview):
    app.press("K")
    assert app.page.list.isVisible()
    app.page.filters.text.setText("song")
    app.press("Ctrl+1")
    assert overview.exact.title.text() == "2 exact copies"
    app.choose(Do.MARK_EXACT)
    assert app.marked == {"film (2).bin", "song (1).bin"}


def test_a_quick_scan_finds_exact_copies_and_offers_the_rest(app, folder):
    app.drop(folder)
    app.click("Exact copies only")
    app.click("Find duplicates")
    assert app.keepers == ["film.bin", "song.bin"]
    app.click("Look for smaller copies and versions too")
    assert len(app.groups) == 3 and not app.context.preferences.options.exact


def test_thumbnails_are_marked_by_mouse_and_keys_and_open_to_the_comparison(app, overview):
    app.click("Thumbnails")
    wall = app.page.files.tiles
    assert wall.tile_of(3).top() == wall.tile_of(0).top()  # the second group, beside the first
    for position in (0, 4):
        app.click_in(wall, wall.box_of(position).center())
    assert app.marked == {"song (1).bin"}  # a main copy has no box
    app.press("Left", "Left", "Space", "Return")
    assert app.marked == {"song (1).bin", "film (2).bin"} and app.page.pane.isVisible()


def test_bills_are_a_series_in_their_order_with_no_main_copy_and_nothing_to_free(app, tmp_path):
    months = {"c.txt": "January", "a.txt": "February", "d.txt": "March", "b.txt": "April"}
    bills = {n: f"{m} 2023: {len(m)}{ord(n[0])}.50\n{prose(1)}" for n, m in months.items()}
    app.scan(write_files(tmp_path / "Bills", bills), tab=None)
    assert app.page.overview.versions.title.text() == "No versions need a look"
    app.click("Show 1 series")
    app.until(lambda: app.groups == [list(months)])
    assert [row[Column.MATCH] for row in cells(app.page.list)] == [
        f"In a series, {place} of 4" for place in (1, 2, 3, 4)
    ]
    app.select("d.txt")
    assert [heading.name.text() for heading in app.page.pane.headings] == ["a.txt", "d.txt"]
    assert app.page.shown.space == 0 and not app.context.actions[Do.MAKE_KEEPER].isEnabled()
    app.press("Left", "D")
    assert app.marked == set()


def test_drafts_are_in_the_order_of_their_texts_and_any_two_can_be_compared(app, tmp_path):
    drafts = {
        name: prose(1, 300 + 30 * n) for n, name in enumerate(["k.txt", "z.txt", "a.txt", "m.txt"])
    }
    folder = write_files(tmp_path / "Thesis", drafts)
    for age, name in enumerate(drafts):
        os.utime(folder / name, (1_700_000_000 - age * 86_400,) * 2)
    app.scan(folder)
    app.until(lambda: "likely the earliest" in cells(app.page.list)[3][Column.MATCH])
    assert app.groups == [list(drafts)[::-1]]
    view = app.page.list
    places = [view.visualRect(view.model().index(row, Column.FILE)).center() for row in (1, 3)]
    app.click_in(view, places[0])
    app.click_in(view, places[1], Qt.KeyboardModifier.ControlModifier)
    assert [os.path.basename(row.path) for row in app.page.pane.pair] == ["a.txt", "k.txt"]
    app.click_in(view, places[1])
    assert [os.path.basename(row.path) for row in app.page.pane.pair] == ["m.txt", "k.txt"]


def test_a_file_with_no_preview_shows_its_folder_and_neighbours(scanned):
    details = scanned.page.pane.details
    assert scanned.page.pane.view is View.DETAILS
    scanned.until(
        lambda: "april.txt" in details.toPlainText() and "song (1).bin" in details.toPlainText()
    )


def test_the_place_of_a_main_copys_box_closes_the_group_and_marks_nothing(scanned):
    view = scanned.page.list
    scanned.click_in(view, view.visualRect(view.model().index(0, Column.MARK)).center())
    assert scanned.marked == set() and not view.lines.is_open(0)
