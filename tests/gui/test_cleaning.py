import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from dupfinder.gui.actions import Do
from tests.gui.driver import cells, names_in

pytestmark = pytest.mark.usefixtures("in_process")


def test_a_changed_file_is_refused_and_the_banner_says_why(scanned, folder):
    scanned.press("Ctrl+M")
    (folder / "Old/song (1).bin").write_bytes(b"new work")
    scanned.press("Ctrl+Return", "Return")
    assert "Moved 2 files" in scanned.banner
    assert "song (1).bin" in scanned.banner and "changed" in scanned.banner
    assert (folder / "Old/song (1).bin").read_bytes() == b"new work"


def test_neither_a_held_key_nor_return_on_cancel_confirms(scanned, folder):
    scanned.press("Ctrl+M", "Ctrl+Return")
    control = Qt.KeyboardModifier.ControlModifier
    held = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Return, control, autorep=True)
    QApplication.sendEvent(QApplication.focusWidget(), held)
    (cancel,) = [button for button in scanned.dialog.buttons.buttons() if button.text() == "Cancel"]
    cancel.setFocus()
    scanned.press("Return")
    assert scanned.dialog is None and len(names_in(folder)) == 7


def test_a_folder_is_offered_where_the_trash_fails(scanned, folder, home, tmp_path):
    (home / "data/Trash").write_text("in the way")
    scanned.press("Ctrl+M", "Ctrl+Return", "Return")
    assert len(names_in(folder)) == 7 and "the trash cannot take it" in scanned.banner
    scanned.answer_file_dialog(tmp_path / "Spare")
    scanned.click("Move to a folder instead…")
    assert (tmp_path / "Spare/Old/film (1).bin").exists() and len(names_in(folder)) == 4
    scanned.press("Ctrl+Z")
    assert len(names_in(folder)) == 7


def test_undo_leaves_a_file_that_has_taken_the_name(scanned, folder):
    scanned.press("Ctrl+M", "Ctrl+Return", "Return")
    (folder / "Old/song (1).bin").write_bytes(b"another song")
    scanned.press("Ctrl+Z")
    assert (folder / "Old/song (1).bin").read_bytes() == b"another song"
    assert "taken its name" in scanned.banner
    assert scanned.keepers == ["film.bin", "may.txt"]


def test_the_history_restores_after_a_restart(scanned, launch, folder):
    scanned.press("Ctrl+M", "Ctrl+Return", "Return")
    scanned.window.close()
    again = launch()
    again.choose(Do.HISTORY)
    assert cells(again.dialog.table)[0][1:] == ["3 files, 220 kB", "The trash", "3 can be restored"]
    assert len(cells(again.dialog.files)) == 3
    again.click("Restore the whole clean-up")
    assert len(names_in(folder)) == 7
