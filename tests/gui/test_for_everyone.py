import configparser
import os
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QWidget

from dupfinder.gui import desktop
from dupfinder.gui.actions import MENUS, Do
from dupfinder.gui.listing.model import Column
from dupfinder.model import File, Kind
from tests.gui.driver import names_in

FIXED_KEYS = "Up Down Right Left N P K D Del Space X Ctrl+M Ctrl+Return Ctrl+Z Ctrl+E Ctrl+F F5 Esc"

pytestmark = pytest.mark.usefixtures("in_process")


def nameless(root):
    """The controls that Tab reaches and that a screen reader could not name."""
    reached = [
        widget
        for widget in root.findChildren(QWidget)
        if widget.isVisible()
        and widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value
        and not widget.focusProxy()
    ]
    assert reached
    return [
        w
        for w in reached
        if not (w.accessibleName() or (w.property("text") and w.inherits("QAbstractButton")))
    ]


def test_every_command_is_in_a_menu_and_no_key_does_two_things(app):
    listed = [command for sections in MENUS.values() for section in sections for command in section]
    assert sorted(command.name for command in listed) == sorted(Do.__members__)
    keys = [key.toString() for action in app.context.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys)) and set(FIXED_KEYS.split()) <= set(keys)


def test_every_control_has_a_name(app, folder):
    app.drop(folder / "Home", folder / "Old")
    assert nameless(app.window) == []
    app.press("F5", "Ctrl+M")
    for name in ("song (1).bin", "april.txt"):
        app.select(name)
        assert nameless(app.window) == []
    for command in (Do.OPTIONS, Do.KEEP_RULES, Do.CLEAN_UP, Do.HISTORY, Do.DECISIONS, Do.HELP):
        app.choose(command)
        assert nameless(app.dialog) == [], command
        app.press("Esc")


def test_a_line_is_spoken_with_its_mark_and_relation(scanned):
    scanned.press("Space")
    spoken = scanned.page.list.currentIndex().data(Qt.ItemDataRole.AccessibleTextRole)
    assert all(part in spoken for part in ("Marked for the trash", "film (1)", "Exact copy"))


def test_every_page_and_dialog_fits_960_by_520(app, messy):
    app.window.resize(960, 520)
    app.scan(messy)
    app.press("D", "Ctrl+Return", "Return", "Ctrl+M", "End", "D")
    for command in (Do.SHOW_OVERVIEW, Do.SHOW_FOLDERS, Do.SHOW_THUMBNAILS, Do.SHOW_FILES):
        app.choose(command)
        assert app.banner and app.window.size().toTuple() == (960, 520), command
        assert nameless(app.window) == [], command
    for command in (
        Do.CLEAN_UP,
        Do.HISTORY,
        Do.OPTIONS,
        Do.KEEP_RULES,
        Do.SKIPPED,
        Do.HELP,
        Do.FIND_LIKE,
    ):
        app.choose(command)
        assert app.dialog.width() <= 960 and app.dialog.height() <= 520, command
        app.press("Esc")


def test_the_technical_words_are_only_under_advanced(app, folder):
    def technical():
        texts = [label.text() for label in app.window.findChildren(QLabel) if label.isVisible()]
        return [text for text in texts if "MinHash" in text or "LSH" in text]

    app.drop(folder)
    app.click("More options…")
    assert not technical()
    app.click("Advanced")
    assert technical()


@pytest.mark.needs("any names")
def test_odd_names_stay_text_from_the_drop_to_the_undo(app, tmp_path):
    folder = tmp_path / os.fsdecode(b"<i>caf\xe9 & co")
    folder.mkdir()
    names = ["<b>a.bin", "<b>a <img src=x> {0}\nand & more.bin"]
    for name in names:
        (folder / name).write_bytes(b"\0\1\2" * 100)
    app.scan(folder)
    tip = app.page.list.model().index(1, Column.FILE).data(Qt.ItemDataRole.ToolTipRole)
    shown = QTextDocumentFragment.fromHtml(tip).toPlainText()
    assert shown.endswith("<i>caf\\xe9 & co/<b>a <img src=x> {0}\\nand & more.bin")
    app.press("D", "Ctrl+Return")
    for label in app.window.findChildren(QLabel):
        assert label.textFormat() == Qt.TextFormat.PlainText or not label.text()
    app.press("Return")
    assert names_in(folder) == {names[0]}
    app.press("Ctrl+Z")
    assert names_in(folder) == set(names)


def test_the_path_can_be_copied(scanned, folder):
    scanned.press("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().text() == str(folder / "Old" / "film (1).bin")


def test_opening_never_runs_a_program():
    def runs(name):
        return desktop.would_run(File(name, 1, 0, "", Kind.OTHER))

    assert runs("Setup.EXE") and runs("tidy.sh") and not runs("holiday.mp4")


@pytest.mark.needs("freedesktop")
def test_the_desktop_entry_starts_this_installation(app, home):
    app.choose(Do.INSTALL)
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(home / "data/applications/dupfinder.desktop")
    assert entry["Desktop Entry"]["Exec"] == f'"{sys.executable}" -P -m dupfinder %F'
    assert (home / "data/icons/hicolor/scalable/apps/dupfinder.svg").exists()


def test_the_theme_follows_the_system_unless_one_is_chosen(app, monkeypatch):
    hints = QGuiApplication.styleHints()

    def system_turns(scheme):
        monkeypatch.setattr(type(hints), "colorScheme", lambda _: scheme)
        hints.colorSchemeChanged.emit(scheme)
        return QGuiApplication.palette().window().color().lightness()

    assert system_turns(Qt.ColorScheme.Dark) < 60 < 200 < system_turns(Qt.ColorScheme.Light)
    app.choose(Do.LIGHT_THEME)
    assert system_turns(Qt.ColorScheme.Dark) > 200
