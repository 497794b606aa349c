"""The window's view of the one store of protected folders."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from dupfinder.model.errors import DupfinderError
from dupfinder.store import scans
from dupfinder.system.paths import real_path
from dupfinder.wording.terms import localised


class Protection(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, failed: Callable[[str], None]) -> None:
        super().__init__(parent)
        self._failed = failed
        self.folders: tuple[str, ...] = ()

    def reload(self) -> None:
        """Catch up with the store, which the command line and other windows write too."""
        try:
            folders = scans.protected_folders()
        except DupfinderError as error:
            self._failed(localised(error.message))
            return
        if folders != self.folders:
            self.folders = folders
            self.changed.emit()

    def has(self, folder: str) -> bool:
        return real_path(folder) in self.folders

    def set(self, folder: str, protected: bool) -> None:
        try:
            if protected:
                scans.protect([folder])
            else:
                scans.lift_protection(folder)
        except DupfinderError as error:
            self._failed(localised(error.message))
        self.reload()
