import shutil

from dupfinder.gui.actions import Do
from tests.gui.driver import cells, names_in, prose


def test_a_dropped_file_is_looked_up_among_those_scanned(scanned, folder, tmp_path):
    shutil.copy(folder / "Home/may.txt", tmp_path / "asked.txt")
    scanned.drop(tmp_path / "asked.txt")
    matches = [row[2].split()[0] for row in cells(scanned.dialog.list)]
    assert matches == ["Your", "Exact", "Other"]
    assert "You already have it" in scanned.dialog.pane.notice.message.text()


def test_a_new_file_is_said_to_be_new(scanned, tmp_path):
    (tmp_path / "fresh.txt").write_text(prose(99))
    scanned.drop(tmp_path / "fresh.txt")
    assert scanned.dialog is None and "Nothing scanned so far is like" in scanned.banner


def test_a_search_of_folders_tells_what_it_could_not_read(app, folder, tmp_path):
    (folder / "broken.pdf").write_bytes(b"%PDF-1.7 and no more")
    (tmp_path / "fresh.txt").write_text(prose(99))
    app.drop(folder)
    app.drop(tmp_path / "fresh.txt")
    assert "Nothing in these folders" in app.banner and "was skipped" in app.banner


def test_before_any_scan_a_dropped_file_asks_for_folders(app, folder):
    app.drop(folder / "Home/may.txt")
    assert "First choose the folders" in app.banner


def test_watching_reports_an_arrival_and_moves_it_only_on_request(scanned, folder):
    scanned.click("Watch", wait=False)
    scanned.until(lambda: scanned.page.hint.text() == "Watching for new duplicates.")
    shutil.copy(folder / "Home/may.txt", folder / "Old/arrival.txt")
    scanned.until(lambda: "arrival.txt" in scanned.banner)
    assert "may.txt" in scanned.banner
    scanned.click("Watch")
    assert len(names_in(folder)) == 8 and not scanned.context.actions[Do.WATCH].isChecked()
    scanned.click("Show")
    scanned.press("Home")
    scanned.click("Move this file to the trash…")
    scanned.click("Move to the trash")
    assert len(names_in(folder)) == 7 and "arrival.txt" not in names_in(folder)


def test_why_starts_with_the_plain_reason_and_folds_the_slots_and_the_curve(scanned):
    scanned.select("april.txt")
    scanned.press("W")
    why = scanned.dialog
    assert why.reason.message.text().startswith("Most of their content is the same")
    assert not why.strip.isVisible()
    scanned.click("How the pair was found")
    assert why.strip.isVisible()
    assert 0.8 < sum(why.strip.slots) / len(why.strip.slots) <= 1
    assert "picked for a closer look" in why.curve.accessibleName()
    assert not why.grab().isNull()
