"""Starting the application."""

import os
import signal
import sys
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QLibraryInfo, QLocale, QObject, QTimer, QTranslator
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from dupfinder import __version__
from dupfinder.gui.collector import Collector
from dupfinder.gui.flows.resuming import resume_review
from dupfinder.gui.window import Window
from dupfinder.system import host, runtime
from dupfinder.wording import translation

INTERRUPTED = 130
SIGNAL_CHECK_MS = 200  # Python handles a signal only when it next runs
# Painting takes the interpreter's lock hundreds of times. With Python's usual 5 ms, each of those
# would wait that long for a busy worker thread.
SWITCH_SECONDS = 0.0002
GATHERING_MS = 200  # for the rest of what was dropped together


def run(folders: Sequence[str] = (), demo: bool = False) -> int:
    """Open the window, scanning these folders or the samples at once. Returns the exit status."""
    application = make_application()
    window = Window()
    window.show()
    QTimer.singleShot(0, window, lambda: begin(window, folders, demo))
    if host.MACOS and runtime.app_folder():
        application.installEventFilter(FinderRequests(window))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: application.exit(INTERRUPTED))
    wake = QTimer(application, interval=SIGNAL_CHECK_MS)
    wake.timeout.connect(lambda: None)
    wake.start()
    try:
        return application.exec()
    finally:
        window.close()


class FinderRequests(QObject):
    """Opens what is dropped on the app's icon. macOS sends an event for each, and no arguments."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        self._paths: list[str] = []

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        if not self._paths:
            QTimer.singleShot(GATHERING_MS, self, self._open)
        self._paths.append(event.file())
        return True

    def _open(self) -> None:
        paths, self._paths = self._paths, []
        if self._window.context.job:  # a scan or clean-up is not interrupted
            QApplication.beep()
        else:
            begin(self._window, paths, demo=False)


def make_application() -> QApplication:
    application = QApplication(["dupfinder"])
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("dupfinder")
    _translate_qt(application)
    sys.setswitchinterval(SWITCH_SECONDS)
    runtime.restore_environment()
    Collector(application)
    return application


def _translate_qt(application: QApplication) -> None:
    """Have Qt's own buttons, keys and dates in the language of our texts, and in no other."""
    code = translation.chosen().code
    QLocale.setDefault(QLocale(code))
    translator = QTranslator(application)
    catalogues = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(f"qtbase_{code}", catalogues):
        application.installTranslator(translator)


def begin(window: Window, folders: Sequence[str], demo: bool) -> None:
    if demo:
        window.scanning.open_samples()
    elif not folders:
        resume_review(window.context)
    elif all(map(os.path.isfile, folders)):  # dropped on the application's icon
        window.finding.find([os.path.abspath(path) for path in folders])
    else:
        window.scanning.add_folders(folders)
        window.scanning.scan()
