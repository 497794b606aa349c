import os
import shutil

import pytest

from dupfinder.gui.actions import Do
from tests.gui.driver import cells, tree_of, write_files
from tests.gui.test_restarts import restart

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture
def app(app, messy):
    app.scan(messy, tab="Folders")
    return app


def pair_ending(app, ending):
    (pair,) = [p for p in app.context.review.findings.pairs if p.path.endswith(ending)]
    app.page.repeats.list.go_to(pair.path)
    app.settle()
    return pair


def marked_folders(app):
    return set(app.context.review.findings.folder_marks.marked)


def marked_in(app, messy):
    paths = app.context.review.marks.marked
    return {os.path.relpath(path, messy).split(os.sep)[0] for path in paths}


def backup_pair(app):
    (pair,) = [p for p in app.context.review.findings.pairs if p.only_here and "Backup" in p.path][
        :1
    ]
    return pair_ending(app, pair.path)


def test_a_spare_folder_goes_whole_from_the_overview_and_comes_back(app, messy):
    before = tree_of(messy)
    app.press("Ctrl+1")
    app.page.overview.folders.action.click()
    assert app.page.tally.text() == "4 files marked, 8.0 kB"
    app.press("Ctrl+Return")
    assert [line[:2] for line in cells(app.dialog.tree)] == [
        [f"Desktop{os.sep}to sort", "whole folder (4)"]
    ]
    app.press("Return")
    assert not (messy / "Desktop/to sort").exists() and "Moved 4 files" in app.banner
    assert all("Desktop" not in pair.path for pair in app.context.review.findings.pairs)
    assert (app.marked, len(app.groups)) == (set(), 5)
    app.press("Ctrl+Z")
    assert tree_of(messy) == before and pair_ending(app, "to sort")


def test_a_whole_folder_opens_to_its_files_and_is_found_in_the_history_by_one(app, messy):
    before, folder = tree_of(messy), messy / "Desktop/to sort"
    app.press("Ctrl+1")
    app.page.overview.folders.action.click()
    app.press("Ctrl+Return")
    line = app.dialog.tree.topLevelItem(0)
    line.setExpanded(True)
    app.settle()
    assert [line.child(n).text(0) for n in range(line.childCount())] == sorted(os.listdir(folder))
    app.press("Return")
    app.choose(Do.HISTORY)
    app.type("img_12")
    app.until(lambda: "with “IMG_12.raw1”" in str(cells(app.dialog.files)))
    app.click("Restore the selected one")
    assert tree_of(messy) == before


def test_the_space_that_the_overview_promises_includes_a_spare_archive(app, messy):
    shutil.make_archive(messy / "Wedding", "zip", messy / "Pictures/Wedding")
    app.press("F5", "Ctrl+1")
    promised = app.page.overview.heading.text().partition(" can")[0]
    app.page.overview.folders.action.click()
    app.press("Ctrl+M")
    assert app.page.tally.text() == f"9 files marked, {promised}"


def test_a_pair_shows_its_sides_and_only_the_shared_files_of_one_are_marked(app, messy):
    pair, page = backup_pair(app), app.page.repeats
    titles = [tab.text() for tab in page.tabs.buttons]
    assert titles[:2] == ["In both (4)", f"Only left ({pair.only_here})"]
    assert any("IMG_24" in left for left, _ in cells(page.table))
    app.click("Keep the right side")
    assert (len(app.marked), marked_in(app, messy), marked_folders(app)) == (
        4,
        {"Backup 2019"},
        set(),
    )
    assert "The folder stays" in app.banner


def test_keeping_the_other_side_takes_back_the_first_choice(app, messy):
    pair = pair_ending(app, "to sort")
    app.click("Keep the right side")
    assert (marked_folders(app), marked_in(app, messy)) == ({pair.path}, {"Desktop"})
    app.click("Keep the left side")
    assert (marked_folders(app), marked_in(app, messy)) == ({pair.compared_to}, {"Pictures"})
    app.press("Ctrl+Z")
    assert (marked_folders(app), marked_in(app, messy)) == ({pair.path}, {"Desktop"})
    app.press("Ctrl+Z")
    assert (marked_folders(app), app.marked, set(app.context.review.marks.kept)) == (
        set(),
        set(),
        set(),
    )


@pytest.mark.parametrize("how", ["keep a file", "protect it", "untick it"])
def test_a_marked_folder_stays_if_the_user_spares_it(app, messy, how):
    pair = pair_ending(app, "to sort")
    app.click("Keep the right side")
    app.press("N")
    app.page.list.go_to_file(spared := os.path.join(pair.path, "IMG_10.raw1"))
    assert "goes with the folder" in app.page.list.lines.remark(app.page.list.current())
    if how == "untick it":
        app.press("Ctrl+M", "Ctrl+Return")
        app.dialog.tree.leave_out([pair.path])
    else:
        app.choose(Do.KEEP if how == "keep a file" else Do.PROTECT_FOLDER)
        app.press("Ctrl+M", "Ctrl+Return")
    app.press("Return")
    assert "Moved" in app.banner and os.path.exists(spared)
    assert len(os.listdir(pair.path)) == (1 if how == "keep a file" else 4)


def test_a_folders_mark_outlasts_a_restart_unless_the_folder_changes(app, launch, messy):
    pair = pair_ending(app, "to sort")
    app.click("Keep the right side")
    app = restart(app, launch)
    assert app.page.repeats.isVisible() and marked_folders(app) == {pair.path}
    app = restart(app, launch, [str(messy)])
    assert marked_folders(app) == {pair.path}
    write_files(messy, {"Desktop/to sort/new.txt": "only here"})
    app.press("F5")
    assert marked_folders(app) == set()


def test_a_row_says_why_it_is_the_main_copy_or_what_needs_it(app, messy):
    app.press("Down")
    app.page.list.go_to_file(str(messy / "Pictures/Wedding/IMG_20.raw1"))
    assert "because another copy is in a backup" in app.page.pane.notice.message.text()
    (group,) = [g for g, _ in app.page.shown.groups if g.keeper.path.endswith("logo.bin")]
    app.page.list.go_to_file(group.rows[1].path)
    assert "needed where it is: part of the project" in app.page.pane.notice.message.text()
    app.choose(Do.MARK_FOLDER)
    assert app.marked == set() and "1 stays" in app.page.hint.text()


def test_a_folder_protected_on_the_first_page_is_compared_too(launch, messy):
    app = launch()
    app.drop(messy / "Backup 2019")
    app.choose(Do.PROTECTED)
    app.answer_file_dialog(messy / "Pictures")
    app.click("Protect a folder…")
    app.press("Esc", "F5", "Ctrl+M", "F5")
    assert (len(app.marked), marked_in(app, messy)) == (4, {"Backup 2019"})
    app.press("Ctrl+Return", "Return")
    assert "Moved 4 files" in app.banner
