"""The main window: it holds the pages, hands each job to a flow, and takes dropped files."""

import os

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from dupfinder.gui.availability import keep_actions_current
from dupfinder.gui.context import Context
from dupfinder.gui.controls import down, frame
from dupfinder.gui.desktop import path_of
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.flows.appearance import Appearance
from dupfinder.gui.flows.browsing import Browsing
from dupfinder.gui.flows.cleaning import Cleaning
from dupfinder.gui.flows.exporting import Exporting
from dupfinder.gui.flows.finding import Finding
from dupfinder.gui.flows.in_folder import InFolder
from dupfinder.gui.flows.marking import Marking
from dupfinder.gui.flows.matches import Matches
from dupfinder.gui.flows.missing import Missing
from dupfinder.gui.flows.place import remember_place
from dupfinder.gui.flows.reopening import Reopening
from dupfinder.gui.flows.repeats import Repeats
from dupfinder.gui.flows.scanning import Scanning
from dupfinder.gui.icons import icon


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("dupfinder")
        self.setWindowIcon(icon("dupfinder"))
        self.setAcceptDrops(True)
        self.context = context = Context(self)
        self._browsing = Browsing(context)
        cleaning = Cleaning(context)
        matches = Matches(context, cleaning)
        self.scanning, self.finding = Scanning(context), Finding(context, matches)
        self._marking, self._appearance = Marking(context), Appearance(context)
        self._other_flows = (
            InFolder(context),
            Exporting(context),
            Reopening(context),
            Repeats(context, matches),
        )
        self.missing = Missing(context, cleaning, matches)
        self._closed = False
        self.setCentralWidget(frame("", down(context.banner, context.pages, margin=10)))
        keep_actions_current(context)
        context.go_to(context.start)
        context.complain(context.preferences.problem)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self.context.job is None and any(url.isLocalFile() for url in event.mimeData().urls()):
            self.context.start.show_dropping(True)
            _accept_as_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        _accept_as_copy(event)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.context.start.show_dropping(False)

    def dropEvent(self, event: QDropEvent) -> None:
        self.context.start.show_dropping(False)
        _accept_as_copy(event)
        self.take([path_of(url) for url in event.mimeData().urls() if url.isLocalFile()])

    def take(self, paths: list[str]) -> None:
        """Folders are added to those to scan, and files are looked up."""
        folders = [path for path in paths if os.path.isdir(path)]
        if folders:
            self.scanning.add_folders(folders)
        if files := [path for path in paths if path not in folders]:
            self.finding.find(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed:
            return
        self._closed = True
        for dialog in reversed(self.findChildren(Dialog)):
            dialog.reject()
        remember_place(self.context)
        self._appearance.close()
        self._marking.close()
        self.context.close()
        self.scanning.close()


def _accept_as_copy(event: QDropEvent) -> None:
    """Accept a drop as a copy: after a move, a file manager may delete what was dragged."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
