"""The last look before anything moves."""

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from dupfinder.cleanup.plan import Plan
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.dialogs.reasons import ReasonTable
from dupfinder.gui.wording import text_of
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn


class ConfirmDialog(Dialog):
    folder_wanted = Signal()

    def __init__(self, parent: QWidget, shown: Plan, everything: Plan, base: str) -> None:
        super().__init__(parent, tr("Move to the trash"), width=720 if everything.losses else 560)
        self._shown, self._everything = shown, everything
        hidden = everything.count - shown.count
        self.include_hidden = QCheckBox(
            trn(
                "Also move the {n} marked file that the filter hides",
                "Also move the {n} marked files that the filter hides",
                hidden,
            )
        )
        self.notice = NoticeBox()
        self.losses = ReasonTable(tr("What would be lost"), base, min(len(everything.losses), 5))
        promise = tr("Each file is checked again just before it moves, and you can undo this.")
        self._to_folder = self.add_button(tr("Move to a folder instead…"), self._want_folder)
        parts = (label(promise, "muted", wrap=True), self.include_hidden, self.notice, self.losses)
        self.fill(*parts, confirm=tr("Move to the trash"))
        self.main.installEventFilter(self)
        self.include_hidden.setVisible(hidden > 0)
        self.include_hidden.toggled.connect(self._describe)
        self._describe()

    @property
    def plan(self) -> Plan:
        return self._everything if self.include_hidden.isChecked() else self._shown

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Holding Ctrl+Return a little too long must not confirm as well."""
        return isinstance(event, QKeyEvent) and event.isAutoRepeat()

    def _describe(self) -> None:
        plan, losses = self.plan, self.plan.losses
        self.heading.setText(
            trn(
                "Move {n} file, {size}, to the trash?",
                "Move {n} files, {size}, to the trash?",
                plan.count,
                size=size_text(plan.size),
            )
        )
        if losses:
            text = trn(
                "{n} of them holds something of its own:",
                "{n} of them hold something of their own:",
                len(losses),
            )
            self.notice.put("warning", text)
        elif plan.count:
            self.notice.put(
                "good", tr("Nothing is lost: a copy that is at least as good stays for each.")
            )
        else:
            self.notice.put("accent", tr("The filter hides all the marked files."))
        self.losses.show_rows(
            [(move.file.path, text_of(*move.losses, separator="; ")) for move in losses]
        )
        self.losses.setVisible(bool(losses))
        self.main.setEnabled(plan.count > 0)
        self._to_folder.setEnabled(plan.count > 0)
        self.fit()

    def _want_folder(self) -> None:
        self.hide()
        self.folder_wanted.emit()
        self.reject()
