"""Works the real window as a person does: by keys, clicks and drops."""

import os
import random
import warnings
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog

from dupfinder.gui.desktop import url_of
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.window import Window

PATIENCE_MS = 60_000


def prose(seed, words=300):
    chance = random.Random(seed)
    return " ".join("".join(chance.choices("abcdefghik", k=6)) for _ in range(words))


def make_files(folder):
    film, song = random.Random(1).randbytes(90_000), random.Random(2).randbytes(40_000)
    contents = {
        "Home/film.bin": film,
        "Old/film (1).bin": film,
        "Old/film (2).bin": film,
        "Home/song.bin": song,
        "Old/song (1).bin": song,
        "Home/april.txt": f"{prose(3)}\nTotal 120.50\n{prose(4)}\nPaid early".encode(),
        "Home/may.txt": f"{prose(3)}\nTotal 310.00\n{prose(4)}\nPaid late".encode(),
    }
    for age, (name, data) in enumerate(contents.items()):
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        os.utime(path, (1_700_000_000 + age * 86_400,) * 2)
    return folder


class Driver:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self._monkeypatch = qtbot, monkeypatch
        self.window = Window()
        self.context = self.window.context
        self.page = self.context.page
        self.clicks = 0
        self.opening_size = self.window.size()
        self.window.resize(1280, 720)
        with qtbot.waitActive(self.window):
            self.window.show()
            self.window.activateWindow()

    def dispose(self):
        # Under wine, a worker that is ended as it starts leaves its pipe open for ever.
        if os.name == "nt" and self.window.isVisible():
            self.until(lambda: self.page.loader.idle and self.page.thumbnails.loader.idle)
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        self.until(lambda: self.context.tasks.idle)
        self.context.tasks.wait_for_writes()
        self.until(lambda: QApplication.activeWindow() is (self.dialog or self.window))

    def scan(self, *folders, tab="Files"):
        self.drop(*folders)
        self.press("F5")
        assert self.context.is_on(self.page), self.banner
        if tab and self.page.shown.groups:
            self.click(tab)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            target = QApplication.focusWidget() or self.window
            self.qtbot.keyClick(target, combination.key(), combination.keyboardModifiers())
            self.settle()

    def type(self, text):
        self.qtbot.keyClicks(QApplication.focusWidget(), text)

    def click(self, text, wait=True):
        buttons = (self.dialog or self.window).findChildren(QAbstractButton)
        (button,) = [b for b in buttons if b.isVisible() and text in (b.text(), b.accessibleName())]
        place = QPoint(10, button.height() // 2)
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton, pos=place)
        self.clicks += 1
        if wait:
            self.settle()

    def click_in(self, view, place, modifiers=Qt.KeyboardModifier.NoModifier):
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifiers, place)
        self.clicks += 1
        self.settle()

    def choose(self, command):
        self.context.actions[command].trigger()
        self.settle()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([url_of(str(path)) for path in paths])
        allowed = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
        how = allowed, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier
        dropped = QDropEvent(QPointF(5, 50), *how)
        # Qt 6.12 would like a QPointF here, which earlier versions do not take.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            entered = QDragEnterEvent(QPoint(5, 50), *how)
        for event in (entered, dropped):
            QApplication.sendEvent(self.window, event)
        self.settle()
        return dropped.dropAction()

    def answer_file_dialog(self, path, kind=""):
        """The system's own dialogs are the one thing that is stood in for."""
        self._monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
        self._monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), kind))
        self._monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), kind))

    def select(self, name):
        (path,) = [r.path for _, rows in self.page.shown.groups for r in rows if _name(r) == name]
        self.page.list.go_to_file(path)

    @property
    def dialog(self):
        return next((d for d in reversed(self.window.findChildren(Dialog)) if d.isVisible()), None)

    @property
    def banner(self):
        return self.context.banner.message.text() if self.context.banner.isVisible() else ""

    @property
    def offers(self):
        return [
            b.text() for b in self.context.banner.findChildren(QAbstractButton) if b.isVisible()
        ]

    @property
    def current(self):
        return _name(self.page.list.current().row)

    @property
    def marked(self):
        return {Path(path).name for path in self.context.review.marks.marked}

    @property
    def groups(self):
        return [[_name(row) for row in rows] for _, rows in self.page.shown.groups]

    @property
    def keepers(self):
        return [names[0] for names in self.groups]


def _name(row):
    return Path(row.path).name


def names_in(folder):
    return {path.name for path in folder.rglob("*") if path.is_file()}


def tree_of(folder):
    """Return each file's bytes, and None for each folder."""
    return {path: None if path.is_dir() else path.read_bytes() for path in folder.rglob("*")}


def write_files(folder, contents):
    for name, data in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder


def cells(table):
    model = table.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]
