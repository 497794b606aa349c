"""The list of what the user has called "not duplicates", from which entries can be removed."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from dupfinder.gui import wording
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog, Table
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.review.decisions import Remembered, clear_decisions, forget, list_decisions
from dupfinder.wording.translation import tr, trn


class DecisionsDialog(Dialog):
    def __init__(self, parent: QWidget, tasks: Tasks) -> None:
        super().__init__(parent, tr("Not duplicates"), width=760)
        self._tasks = tasks
        self._entries: list[Remembered] = []
        self._reading: Task | None = None
        titles = (tr("File"), tr("Is no duplicate of"), tr("Decided"))
        self.table = Table(tr("Decisions"), titles, lines=4, wished_lines=8)
        self.table.narrow_column(2, wording.date_of(0) + "mm")
        self._about = label(look="muted", wrap=True)
        self.forget_one = self.add_button(tr("Forget this one"), self._forget_chosen)
        self.forget_all = self.add_button(tr("Forget all…"), self._ask_to_forget_all)
        self.fill(self._about, self.table, stretch=self.table)
        self.finished.connect(self._stop_reading)
        self._show([])
        self._after(lambda: None)

    def _after(self, write: Callable[[], object]) -> None:
        def read(_: Task) -> list[Remembered]:
            self._tasks.wait_for_writes()
            return list_decisions()

        self._stop_reading()
        self._tasks.in_turn(write)
        self._reading = self._tasks.start(read, self._show, self._about.setText)

    def _stop_reading(self) -> None:
        if self._reading:
            self._reading.abandon()

    def _show(self, entries: list[Remembered]) -> None:
        self._entries = entries
        about = tr(
            "These are remembered by content, whatever they are renamed to. "
            "What you forget here is offered again from the next scan."
        )
        self._about.setText(
            about if entries else tr("Files that you call “not duplicates” are listed here.")
        )
        self.table.show_rows([_row(entry) for entry in entries])
        self.table.selectRow(0)
        self.forget_one.setEnabled(bool(entries))
        self.forget_all.setEnabled(bool(entries))
        self.table.setVisible(bool(entries))
        self.fit()

    def _forget_chosen(self) -> None:
        if (place := self.table.chosen()) is not None:
            number = self._entries[place].id
            self._after(lambda: forget(number))

    def _ask_to_forget_all(self) -> None:
        title = trn("Forget {n} decision?", "Forget all {n} decisions?", len(self._entries))
        question = Dialog(self, title, width=420)
        question.fill(label(tr("This cannot be undone. No file is touched.")), confirm=tr("Forget"))
        question.accepted.connect(lambda: self._after(clear_decisions))
        question.open()


def _row(entry: Remembered) -> tuple[str, str, str]:
    first, *others = entry.decision.paths
    names = ", ".join(map(wording.name_of, others))
    return wording.short_path(first), names, wording.date_of(entry.made)
