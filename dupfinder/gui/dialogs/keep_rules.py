"""The ordered list of rules by which each group's keeper is chosen."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QFileDialog, QListWidget, QMenu, QPushButton, QWidget

from dupfinder.gui.controls import STRETCH, across, button, down, label, literal
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.wording import short_path
from dupfinder.model.options import DEFAULT_KEEP, KEEP_RULES
from dupfinder.wording.display import format_name, printable
from dupfinder.wording.translation import tr

_NAMES = {
    "folder": tr("In a preferred folder"),
    "quality": tr("The most complete, best-quality copy"),
    "newest": tr("The newest"),
    "oldest": tr("The oldest"),
    "format": tr("In a preferred format"),
    "shortest-path": tr("The shortest name and path"),
}
USUAL_FORMATS = ("JPEG", "HEIC", "PNG", "TIFF", "RAW", "DOCX", "ODT", "PDF")


class KeepRulesDialog(Dialog):
    def __init__(self, parent: QWidget, rules: Sequence[str], formats: Sequence[str] = ()) -> None:
        super().__init__(parent, tr("How the main copy is chosen"), width=560)
        self._rules = list(rules)
        self.list = QListWidget()
        self.list.setAccessibleName(tr("The rules, in order"))
        adder = QPushButton(tr("Add a rule"), autoDefault=False)
        adder.setProperty("look", "menu")
        adder.setMenu(self._menu(formats or USUAL_FORMATS))
        self._up = button(tr("Move up"), lambda: self.shift(-1))
        self._down = button(tr("Move down"), lambda: self.shift(1))
        self._remove = button(tr("Remove"), self.remove)
        how = tr(
            "The first rule decides. Where it cannot, the next one does. Whatever the rules, "
            "“Mark safe copies” never marks an original in favour of a poorer copy."
        )
        side = down(adder, self._up, self._down, self._remove, STRETCH)
        self.fill(
            label(how, "muted", wrap=True), across(self.list, side), confirm=tr("Use these rules")
        )
        self.list.currentRowChanged.connect(self._enable)
        self._refresh(0)

    @property
    def rules(self) -> tuple[str, ...]:
        return tuple(self._rules) or DEFAULT_KEEP

    def add(self, rule: str) -> None:
        """Put a rule first, since behind "quality" it would seldom decide."""
        self._rules = [rule, *(other for other in self._rules if other != rule)]
        self._refresh(0)

    def shift(self, by: int) -> None:
        place = self.list.currentRow()
        self._rules.insert(place + by, self._rules.pop(place))
        self._refresh(place + by)

    def remove(self) -> None:
        place = self.list.currentRow()
        del self._rules[place]
        self._refresh(min(place, len(self._rules) - 1))

    def _menu(self, formats: Sequence[str]) -> QMenu:
        menu = QMenu(self)
        for rule in KEEP_RULES:
            if rule == "folder":
                menu.addAction(_NAMES[rule] + "…", self._add_folder)
            elif rule == "format":
                choices = menu.addMenu(_NAMES[rule])
                for name in formats:
                    choices.addAction(
                        literal(format_name(name)), partial(self.add, f"format:{name.lower()}")
                    )
            else:
                menu.addAction(_NAMES[rule], partial(self.add, rule))
        return menu

    def _add_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, tr("Prefer the copies in this folder")):
            self.add(f"folder:{folder}")

    def _refresh(self, current: int) -> None:
        self.list.clear()
        self.list.addItems([f"{n}.  {described(rule)}" for n, rule in enumerate(self._rules, 1)])
        self.list.setCurrentRow(current)
        self._enable()

    def _enable(self) -> None:
        place, count = self.list.currentRow(), self.list.count()
        self._up.setEnabled(place > 0)
        self._down.setEnabled(0 <= place < count - 1)
        self._remove.setEnabled(place >= 0 and count > 1)


def described(rule: str) -> str:
    name, _, value = rule.partition(":")
    if name == "folder":
        return tr("In the folder {folder}", folder=short_path(value))
    if name == "format":
        return tr("In the format {format}", format=printable(value.upper()))
    return _NAMES[name]
