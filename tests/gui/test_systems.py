"""The window, where Windows and macOS differ."""

from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from dupfinder.gui.actions import Do
from dupfinder.gui.app import FinderRequests
from dupfinder.system import host
from tests.gui.driver import names_in


def test_a_folder_is_offered_where_the_recycle_bin_has_no_room(scanned, folder, windows, tmp_path):
    windows.set_bin("MaxCapacity", 0)
    scanned.press("Ctrl+M", "Ctrl+Return", "Return")
    assert len(names_in(folder)) == 7 and "has room for 0 bytes" in scanned.banner
    scanned.answer_file_dialog(tmp_path / "Spare")
    scanned.click("Move to a folder instead…")
    assert len(names_in(folder)) == 4


def test_a_mac_marks_with_its_delete_key_and_leaves_command_m_alone(launch, folder, monkeypatch):
    with monkeypatch.context() as mac:  # only while the window gets its keys
        mac.setattr(host, "MACOS", True)
        app = launch()
    app.scan(folder)
    marks = app.context.review.marks
    app.press("Backspace")
    assert len(marks.marked) == 1
    app.press("Ctrl+M")
    assert len(marks.marked) == 1
    app.press("Meta+M")
    assert len(marks.marked) == 3
    shortcuts = [key.toString() for do in Do for key in app.context.actions[do].shortcuts()]
    assert len(set(shortcuts)) == len(shortcuts)


def test_a_folder_dropped_on_the_icon_of_a_mac_is_scanned(app, folder):
    application, requests = QApplication.instance(), FinderRequests(app.window)
    assert requests.eventFilter(application, QFileOpenEvent(str(folder)))
    app.until(lambda: app.context.review.is_open)
    assert len(app.keepers) == 3
