"""The clean-ups so far. They can be searched, and restored whole or a file at a time."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from dupfinder.cleanup.history_search import HistoryHit, HistorySearch
from dupfinder.gui import wording
from dupfinder.gui.controls import label, search_field
from dupfinder.gui.dialogs.dialog import Dialog, Table
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.store import journal
from dupfinder.store.journal import Cleanup, Moved, MoveState
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn

TYPING_PAUSE_MS = 150
_STATES = {
    MoveState.MOVING: tr("Interrupted"),
    MoveState.MOVED: tr("Can be restored"),
    MoveState.RESTORED: tr("Restored"),
    MoveState.MISSING: tr("Not found when last tried"),
}


class HistoryDialog(Dialog):
    restore_wanted = Signal(int, object)  # a clean-up, and some of its paths or None for all

    def __init__(self, parent: QWidget, tasks: Tasks) -> None:
        super().__init__(parent, tr("History of clean-ups"), width=860)
        self._tasks = tasks
        self._cleanups: list[Cleanup] = []
        self._entries: list[Moved] = []
        self._history = HistorySearch()
        self._reading: Task | None = None
        self.search = search_field(tr("Search for a file or a folder"))
        titles = (tr("When"), tr("What"), tr("Moved to"), tr("State"))
        self.table = Table(tr("Clean-ups"), titles, lines=3)
        self.table.setMaximumHeight(self.table.minimumHeight())
        columns = (tr("Where it was"), tr("Size"), tr("State"))
        self.files = Table(tr("Files of the chosen clean-up"), columns, lines=4, wished_lines=9)
        self.files.setSelectionMode(self.files.SelectionMode.ExtendedSelection)
        self.files.narrow_column(1, "888 bytes")
        self.files.narrow_column(2, max(_STATES.values(), key=len))
        self._about = label(look="muted", wrap=True)
        self.restore_some = self.add_button("", self._restore_some)
        self.restore = self.add_button(tr("Restore the whole clean-up"), self._restore_all)
        self.fill(self._about, self.search, self.table, self.files, stretch=self.files)
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._search)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.main.setDefault(False)  # Return in the search field must not close the dialog
        self.main.setAutoDefault(False)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.files.selectionModel().selectionChanged.connect(self._enable)
        self.finished.connect(self._stop_reading)
        self._enable()
        self._search()
        self.search.setFocus()

    def _stop_reading(self) -> None:
        self._pause.stop()
        if self._reading:
            self._reading.abandon()

    def _search(self) -> None:
        text = self.search.text().strip()

        def read(task: Task) -> list[Cleanup]:
            hits = partial(self._history.hits, text=text, check_cancelled=task.check_cancelled)
            return [each for each in journal.history() if not text or any(hits(each.id))]

        self._stop_reading()
        self._reading = self._tasks.start(read, self._show, self._about.setText)

    def _show(self, cleanups: list[Cleanup]) -> None:
        self._cleanups, is_searching = cleanups, bool(self.search.text().strip())
        about = tr("Files can be restored until the trash is emptied. Nothing is overwritten.")
        if not cleanups and is_searching:
            about = tr("No clean-up moved a file of that name.")
        elif not cleanups:
            about = tr("Nothing has been cleaned up yet.")
        self._about.setText(about)
        self._show_files([])
        self.table.show_rows([_row(cleanup) for cleanup in cleanups])
        self.table.selectRow(0)
        if not (cleanups or is_searching):
            for widget in (self.search, self.table, self.files, self.restore, self.restore_some):
                widget.hide()
            self.fit()

    def _choose(self) -> None:
        if (place := self.table.chosen()) is None:
            return
        number, text = self._cleanups[place].id, self.search.text()
        self._show_files([])
        if self._reading:
            self._reading.abandon()
        self._reading = self._tasks.start(
            lambda task: [*self._history.hits(number, text, task.check_cancelled)],
            self._show_files,
            self._about.setText,
        )

    def _show_files(self, hits: list[HistoryHit]) -> None:
        self._entries = [hit.entry for hit in hits]
        self.files.show_rows([_file_row(*hit) for hit in hits])
        if len(hits) == 1:
            self.files.selectRow(0)
        self._enable()

    def _selected(self) -> list[Moved]:
        spans = self.files.selectionModel().selection().toList()
        entries = (e for span in spans for e in self._entries[span.top() : span.bottom() + 1])
        return [entry for entry in entries if entry.state is not MoveState.RESTORED]

    def _enable(self) -> None:
        place, count = self.table.chosen(), len(self._selected())
        cleanup = self._cleanups[place] if place is not None and self._entries else None
        self.restore.setEnabled(bool(cleanup and cleanup.restorable + cleanup.missing))
        self.restore_some.setEnabled(count > 0)
        self.restore_some.setText(
            trn("Restore the selected one", "Restore the {n} selected ones", max(count, 1))
        )

    def _restore_some(self) -> None:
        self._restore(frozenset(entry.path for entry in self._selected()))

    def _restore_all(self) -> None:
        self._restore(None)

    def _restore(self, paths: frozenset[str] | None) -> None:
        if (place := self.table.chosen()) is not None:
            self.restore_wanted.emit(self._cleanups[place].id, paths)
            self.accept()


def _file_row(entry: Moved, inside: str) -> tuple[str, ...]:
    path = wording.short_path(entry.path)
    if inside:
        name = wording.quoted_name(inside)
        path = tr("{folder} (the whole folder, with {name})", folder=path, name=name)
    elif entry.is_folder and entry.files:
        path = trn(
            "{folder} (the whole folder, {n} file)",
            "{folder} (the whole folder, {n} files)",
            entry.files,
            folder=path,
        )
    elif entry.is_folder:
        path = tr("{folder} (an empty folder)", folder=path)
    return path, size_text(entry.size), _STATES[entry.state]


def _row(cleanup: Cleanup) -> tuple[str, ...]:
    if cleanup.restorable:
        state = trn("{n} can be restored", "{n} can be restored", cleanup.restorable)
    elif cleanup.missing:
        state = trn("{n} was not found", "{n} were not found", cleanup.missing)
    else:
        state = tr("Restored")
    return (
        wording.date_of(cleanup.started, with_time=True),
        wording.files_and_size(cleanup.count, cleanup.size),
        wording.short_path(cleanup.folder) if cleanup.folder else tr("The trash"),
        state,
    )
