import csv

import pytest

from tests.gui.driver import cells, names_in

COPIES = {"film (1).bin", "film (2).bin", "song (1).bin"}

pytestmark = pytest.mark.usefixtures("in_process")


def test_from_choosing_a_folder_to_undoing_a_delete(app, folder):
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    app.answer_file_dialog(folder)
    app.click("Choose a folder…")
    app.click("Find duplicates")
    assert app.keepers == ["film.bin", "song.bin", "may.txt"]
    assert app.marked == set()

    app.click("Mark safe copies")
    assert app.marked == COPIES
    app.click("Move to the trash…")
    assert app.dialog.heading.text() == "Move 3 files, 220 kB, to the trash?"
    assert names_in(folder) >= COPIES
    app.click("Move to the trash")
    assert not names_in(folder) & COPIES
    assert app.dialog is None and "Moved 3 files" in app.banner and "220 kB" in app.banner
    assert app.keepers == ["may.txt"]

    app.click("Undo")
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before
    assert app.keepers == ["film.bin", "song.bin", "may.txt"]


def test_a_whole_review_by_keyboard(app, folder, tmp_path):
    app.answer_file_dialog(folder)
    app.press("Ctrl+O", "F5")
    assert app.current == "film (1).bin"
    app.press("D")
    assert (app.marked, app.current) == ({"film (1).bin"}, "film (2).bin")
    app.press("Del", "P", "K", "Space")
    assert (app.marked, app.current) == (set(), "film (2).bin")
    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.marked == {"film (1).bin", "film (2).bin"}
    app.press("Ctrl+Shift+Z")
    assert app.marked == {"film (2).bin"}

    app.press("Left", "Down")
    assert app.current == "song.bin"
    app.press("Up", "Right", "Down")
    assert app.current == "film (1).bin"
    app.press("U", "N", "X")
    assert (app.keepers, app.current) == (["film.bin", "may.txt"], "april.txt")

    app.press("Ctrl+F")
    app.type("kind")
    app.press("Return")
    assert app.groups == []
    app.press("Esc", "End", "D", "Ctrl+M")
    assert app.marked == {"film (1).bin", "film (2).bin", "april.txt"}

    app.answer_file_dialog(tmp_path / "report")
    app.press("Ctrl+E")
    with open(tmp_path / "report.csv", encoding="utf-8-sig", newline="") as report:
        assert [row["action"] for row in csv.DictReader(report)].count("delete") == 3

    app.press("Ctrl+Return", "Esc")
    assert len(names_in(folder)) == 7
    app.press("Ctrl+Return")
    assert [row[0][-9:] for row in cells(app.dialog.losses)] == ["april.txt"]
    app.press("Return")
    assert names_in(folder) == {"film.bin", "song.bin", "song (1).bin", "may.txt"}
    assert app.page.overview.isVisible() and app.groups == []
    app.press("Ctrl+Z")
    assert len(names_in(folder)) == 7
    app.press("Ctrl+Shift+Z", "Home", "Down", "Space")
    assert len(names_in(folder)) == 7
    assert app.marked == {"film (2).bin", "april.txt"}
