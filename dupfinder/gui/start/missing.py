"""The first page's form for "can I delete this?": one folder, and where its files should be."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.controls import STRETCH, across, action_button, button, down, label, set_look
from dupfinder.gui.start.folders import FolderList
from dupfinder.wording.translation import tr


class MissingForm(QWidget):
    changed = Signal()
    folder_wanted = Signal(object)  # with the FolderList that it is for

    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.subject, self.others = FolderList(None), FolderList(None)
        self._choose = button(
            tr("Choose the folder…"), lambda: self.folder_wanted.emit(self.subject)
        )
        self._add = button("", lambda: self.folder_wanted.emit(self.others))
        self.check = action_button(actions[Do.SCAN], tr("Check what would be lost"), "primary")
        self.setLayout(
            down(
                label(tr("1. Which folder do you want to delete?"), "strong", wrap=True),
                self.subject,
                across(self._choose, STRETCH),
                6,
                label(tr("2. Where should its files already be?"), "strong", wrap=True),
                self.others,
                across(self._add, STRETCH, self.check),
                spacing=6,
            )
        )
        for folders in (self.subject, self.others):
            folders.changed.connect(self._refresh)
        self._refresh()

    @property
    def is_complete(self) -> bool:
        return bool(self.subject.folders and self.others.folders)

    def take(self, folders: Iterable[str]) -> None:
        """Fill the form from the top."""
        for folder in folders:
            (self.others if self.subject.folders else self.subject).add([folder])

    def _refresh(self) -> None:
        has_subject, has_others = bool(self.subject.folders), bool(self.others.folders)
        self.subject.setVisible(has_subject)
        self.others.setVisible(has_others)
        self._choose.setVisible(not has_subject)
        self._add.setText(tr("Add another place…") if has_others else tr("Choose the place…"))
        set_look(self._choose, "primary")
        set_look(self._add, "primary" if has_subject and not has_others else "")
        self.changed.emit()
