"""Keeps Python's garbage collector from stalling the window.

A full collection walks every object, which takes a large part of a second once a big scan is in
memory, and may run in any thread, where it must not destroy a widget. So the main thread collects
new objects only, and everything else while the user is in another application.
"""

import gc

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

INTERVAL_MS = 500
QUICK_OBJECTS = 30_000  # can be collected in about 10 ms


class Collector(QObject):
    def __init__(self, application: QGuiApplication) -> None:
        super().__init__(application)
        gc.disable()
        gc.freeze()
        timer = QTimer(self, interval=INTERVAL_MS)
        timer.timeout.connect(self._collect_new)
        timer.start()
        application.applicationStateChanged.connect(self._collect_all)

    def _collect_new(self) -> None:
        if gc.get_count()[0] < QUICK_OBJECTS:
            gc.collect(0)
        gc.freeze()

    def _collect_all(self, state: Qt.ApplicationState) -> None:
        if state != Qt.ApplicationState.ApplicationActive:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
