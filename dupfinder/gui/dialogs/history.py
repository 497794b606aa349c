"""The clean-ups so far, any of which can be restored."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from dupfinder.gui import wording
from dupfinder.gui.controls import label
from dupfinder.gui.dialogs.dialog import Dialog, Table
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.store import journal
from dupfinder.store.journal import Cleanup, MoveState
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn

_STATES = {
    MoveState.MOVING: tr("Interrupted"),
    MoveState.MOVED: tr("Can be restored"),
    MoveState.RESTORED: tr("Restored"),
    MoveState.MISSING: tr("Not found when last tried"),
}


class HistoryDialog(Dialog):
    restore_wanted = Signal(int)

    def __init__(self, parent: QWidget, tasks: Tasks) -> None:
        super().__init__(parent, tr("History of clean-ups"), width=760)
        self._tasks = tasks
        self._cleanups: list[Cleanup] = []
        titles = (tr("When"), tr("What"), tr("Moved to"), tr("State"))
        self.table = Table(tr("Clean-ups"), titles, lines=5)
        self.files = Table(tr("Files of the chosen clean-up"), (tr("File"), tr("State")), lines=6)
        self.files.narrow_column(1, tr("Not found when last tried"))
        self._about = label(look="muted", wrap=True)
        self.restore = self.add_button(tr("Restore these files"), self._restore)
        self.restore.setEnabled(False)
        self.fill(self._about, self.table, self.files, stretch=self.files)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self._reading = tasks.start(lambda _: journal.history(), self._show, self._about.setText)
        self.finished.connect(lambda: self._reading.abandon())

    def _show(self, cleanups: list[Cleanup]) -> None:
        self._cleanups = cleanups
        about = tr("Files can be restored until the trash is emptied. Nothing is overwritten.")
        self._about.setText(about if cleanups else tr("Nothing has been cleaned up yet."))
        self.table.show_rows([_row(cleanup) for cleanup in cleanups])
        self.table.selectRow(0)
        self.table.setVisible(bool(cleanups))
        self.files.setVisible(bool(cleanups))
        self.fit()

    def _choose(self) -> None:
        if (place := self.table.chosen()) is None:
            return
        cleanup = self._cleanups[place]
        self.restore.setEnabled(cleanup.restorable + cleanup.missing > 0)

        def read(_: Task) -> list[tuple[str, str]]:
            return [
                (wording.short_path(e.path), _STATES[e.state]) for e in journal.entries(cleanup.id)
            ]

        self._reading.abandon()
        self._reading = self._tasks.start(read, self.files.show_rows, self._about.setText)

    def _restore(self) -> None:
        if (place := self.table.chosen()) is not None:
            self.restore_wanted.emit(self._cleanups[place].id)
            self.accept()


def _row(cleanup: Cleanup) -> tuple[str, ...]:
    if cleanup.restorable:
        state = tr("{count:,} can be restored", count=cleanup.restorable)
    else:
        state = (
            tr("{count:,} not found", count=cleanup.missing) if cleanup.missing else tr("Restored")
        )
    return (
        wording.date_of(cleanup.started, with_time=True),
        trn("{n} file, {size}", "{n} files, {size}", cleanup.count, size=size_text(cleanup.size)),
        wording.short_path(cleanup.folder) if cleanup.folder else tr("The trash"),
        state,
    )
