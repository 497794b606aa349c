"""Where to copy the files that only one folder holds."""

import os

from PySide6.QtWidgets import QCheckBox, QFileDialog, QWidget

from dupfinder.gui import wording
from dupfinder.gui.controls import ShortLabel, across, button, label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.model.folders import MissingResult
from dupfinder.wording.translation import tr, trn


class CopyDialog(Dialog):
    def __init__(self, parent: QWidget, result: MissingResult, place: str, selected: int) -> None:
        super().__init__(parent, tr("Copy the missing files"), width=600)
        name = tr("From {folder}", folder=os.path.basename(result.folder)).strip()
        self.destination = os.path.join(place, name)
        self._place = ShortLabel(wording.short_path(self.destination), "strong")
        self.only_selected = QCheckBox(
            trn("Copy only the selected file", "Copy only the {n} selected files", selected)
        )
        about = tr(
            "They keep their subfolders and their dates. Nothing is overwritten, "
            "and each copy is checked."
        )
        where = across(label(tr("Into:")), self._place, button(tr("Change…"), self._choose))
        where.setStretchFactor(self._place, 1)
        self.fill(label(about, "muted", wrap=True), where, self.only_selected, confirm=tr("Copy"))
        self.only_selected.setVisible(0 < selected < len(result.rows))

    def _choose(self) -> None:
        title, near = tr("Copy the files into this folder"), os.path.dirname(self.destination)
        if folder := QFileDialog.getExistingDirectory(self, title, near):
            self.destination = folder
            self._place.setText(wording.short_path(folder))
