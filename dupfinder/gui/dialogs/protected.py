"""The list of protected folders, where a protection can be added or lifted."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from dupfinder.gui import wording
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog, Table
from dupfinder.gui.protection import Protection
from dupfinder.wording.translation import tr


class ProtectedDialog(Dialog):
    added = Signal(str)

    def __init__(self, parent: QWidget, protection: Protection) -> None:
        super().__init__(parent, tr("Protected folders"), width=600)
        self._protection = protection
        self.table = Table(tr("Protected folders"), [tr("Folder")], lines=6)
        self._about = label(look="muted", wrap=True)
        self.add_button(tr("Protect a folder…"), self._add)
        self.lift = self.add_button(tr("Stop protecting this one"), self._lift)
        self.fill(self._about, self.table, stretch=self.table)
        protection.changed.connect(self._show)
        protection.reload()
        self._show()

    def _show(self) -> None:
        folders = self._protection.folders
        about = tr("No file in these folders is marked or moved, whichever folder you scan.")
        self._about.setText(about if folders else tr("No folder is protected."))
        self.table.show_rows([(wording.short_path(folder),) for folder in folders])
        self.table.selectRow(0)
        self.table.setVisible(bool(folders))
        self.lift.setEnabled(bool(folders))
        self.fit()

    def _add(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, tr("Protect a folder")):
            self._protection.set(folder, True)
            self.added.emit(folder)

    def _lift(self) -> None:
        if (place := self.table.chosen()) is not None:
            self._protection.set(self._protection.folders[place], False)
