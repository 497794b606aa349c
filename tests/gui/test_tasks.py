"""The two things that people come for, from the first page to the trash and back, by mouse."""

import shutil

import pytest

from dupfinder.gui.actions import Do
from tests.gui.driver import cells, tree_of

pytestmark = pytest.mark.usefixtures("in_process")


def files_in(folder):
    return {p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file()}


def choose_folder(app, button, folder):
    app.answer_file_dialog(folder)
    app.click(button)


def test_freeing_up_space_takes_five_clicks(app, messy):
    before, files = tree_of(messy), files_in(messy)
    choose_folder(app, "Choose a folder…", messy)
    app.click("Find duplicates")
    overview = app.page.overview
    assert overview.isVisible() and overview.heading.text().startswith("16 kB can be freed")
    app.click("Mark safe copies")
    app.click("Move to the trash…")
    assert cells(app.dialog.tree)[0][1] == "4 of 5"
    app.click("Move to the trash")
    assert app.clicks == 5
    gone = files - files_in(messy)
    assert len(gone) == 8 and all(name.startswith(("Desktop", "Backup")) for name in gone)

    app.click(next(text for text in app.offers if "emptied" in text))
    assert not (messy / "Desktop/to sort").exists()
    app.click("Undo the whole clean-up")
    assert tree_of(messy) == before


def test_a_backup_is_checked_in_four_clicks_and_cleared_away_in_four_more(app, messy):
    backup, before = messy / "Backup 2019", tree_of(messy / "Backup 2019")
    app.click("Can I delete this?")
    choose_folder(app, "Choose the folder…", backup)
    choose_folder(app, "Choose the place…", messy / "Pictures")
    app.click("Check what would be lost")
    page = app.context.missing
    assert app.clicks == 4
    assert "4 of 6 files are already in Pictures" in page.answer.message.text()
    assert [line.left.path for line in page.table.facings.lines] == [
        str(backup / ".notes/keys.txt"),
        str(backup / "Wedding/IMG_24.raw1"),
    ]
    app.until(lambda: page.preview.text == "behind the shed")
    assert not page.remove.isVisible()

    app.click("Copy these 2 files over…")
    app.click("Copy")
    assert files_in(messy / "Pictures/From Backup 2019") == {
        ".notes/keys.txt",
        "Wedding/IMG_24.raw1",
    }
    app.click("Move the folder to the trash…")
    assert "whole folder" in cells(app.dialog.tree)[0][1]
    app.click("Move to the trash")
    assert app.clicks == 8 and not backup.exists() and not page.remove.isVisible()

    app.choose(Do.HISTORY)
    assert "(the whole folder, 6 files)" in cells(app.dialog.files)[0][0]
    app.press("Esc", "Ctrl+Z")
    assert tree_of(backup) == before and page.remove.isVisible()


def test_files_that_are_copied_elsewhere_count_as_safe_and_one_can_be_copied_alone(app, messy):
    app.choose(Do.MISSING)
    app.drop(messy / "Backup 2019", messy / "Pictures")
    app.press("F5", "Down")
    app.click("Copy these 2 files over…")
    app.dialog.only_selected.setChecked(True)
    choose_folder(app, "Change…", messy / "Rescued")
    app.click("Copy")
    assert files_in(messy / "Rescued") == {"Wedding/IMG_24.raw1"}
    assert "5 of 6 files are already in" in app.context.missing.answer.message.text()

    app.click("Copy this file over…")
    app.click("Copy")
    app.click("Move the folder to the trash…")
    assert cells(app.dialog.tree)[0][3] == f"{messy / 'Pictures'}, {messy / 'Rescued'}"
    app.click("Move to the trash")
    assert not (messy / "Backup 2019").exists()


def test_a_backup_that_changed_after_the_answer_stays(app, messy):
    copy = shutil.copytree(messy / "Pictures", messy / "Old")
    app.choose(Do.MISSING)
    app.drop(copy, messy / "Pictures")
    app.press("F5")
    (copy / "new.txt").write_bytes(b"written since")
    app.click("Move the folder to the trash…")
    app.press("Return")
    assert len(files_in(copy)) == 9 and "“Old” was left as it is" in app.banner
