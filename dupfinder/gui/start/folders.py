"""The folders chosen for a scan, each of which can be protected."""

import os
from collections.abc import Iterable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QWidget

from dupfinder.gui.controls import Glyph, ShortLabel, across, down, frame, icon_button, tooltip
from dupfinder.gui.protection import Protection
from dupfinder.gui.wording import name_of, short_path
from dupfinder.wording.translation import tr


class FolderList(QWidget):
    changed = Signal()

    def __init__(self, protection: Protection | None) -> None:
        """With no `protection`, the folders have no switch for it."""
        super().__init__()
        self._protection = protection
        if protection:
            protection.changed.connect(self._show_protection)
        self.switches: dict[str, QCheckBox] = {}
        self._cards: dict[str, QFrame] = {}
        self._column = down(spacing=6)
        self.setLayout(self._column)

    @property
    def folders(self) -> tuple[str, ...]:
        return tuple(self._cards)

    @property
    def protected(self) -> tuple[str, ...]:
        return tuple(folder for folder, switch in self.switches.items() if switch.isChecked())

    def add(self, folders: Iterable[str]) -> None:
        if self._protection:
            self._protection.reload()
        for folder in map(os.path.abspath, folders):
            if folder not in self._cards:
                self._cards[folder] = self._card(folder)
                self._column.addWidget(self._cards[folder])
        self.changed.emit()

    def remove(self, folder: str) -> None:
        self.switches.pop(folder, None)
        card = self._cards.pop(folder)
        card.hide()
        card.deleteLater()
        self.changed.emit()

    def clear(self) -> None:
        for folder in self.folders:
            self.remove(folder)

    def _is_protected(self, folder: str) -> bool:
        return bool(self._protection and self._protection.has(folder))

    def _show_protection(self) -> None:
        for folder, switch in self.switches.items():
            switch.setChecked(self._is_protected(folder))

    def _protect(self, folder: str, wanted: bool) -> None:
        if self._protection and wanted != self._protection.has(folder):
            self._protection.set(folder, wanted)
            self._show_protection()  # as it is, if that failed

    def _switch(self, folder: str) -> QCheckBox:
        switch = self.switches[folder] = QCheckBox(tr("Protected"))
        switch.setProperty("look", "switch")
        switch.setChecked(self._is_protected(folder))
        switch.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        switch.setAccessibleName(tr("Protect {name}", name=name_of(folder)))
        switch.setToolTip(tooltip(tr("Its files are compared, and are never marked or moved.")))
        switch.toggled.connect(lambda wanted: self._protect(folder, wanted))
        return switch

    def _card(self, folder: str) -> QFrame:
        name = name_of(folder)
        switch = [self._switch(folder)] if self._protection else []
        leave = icon_button("close", tr("Leave out {name}", name=name), lambda: self.remove(folder))
        names = down(ShortLabel(name, "strong"), ShortLabel(short_path(folder), "muted"), spacing=0)
        row = across(4, Glyph("folder", "accent", 24), 2, names, *switch, leave, margin=5)
        row.setStretchFactor(names, 1)
        return frame("card", row)
