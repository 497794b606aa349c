"""Asking "can I delete this?", copying over what is missing, and clearing the folder away."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFileDialog

from dupfinder.cleanup.carry_out import Outcome
from dupfinder.cleanup.copy_over import Copied, copy_over
from dupfinder.cleanup.plan import Plan
from dupfinder.files.identity import Folders
from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.copy_over import CopyDialog
from dupfinder.gui.dialogs.reasons import show_reasons
from dupfinder.gui.flows.browsing import reveal
from dupfinder.gui.flows.cleaning import Cleaning
from dupfinder.gui.flows.concluding import conclude
from dupfinder.gui.flows.matches import Matches
from dupfinder.gui.start.folders import FolderList
from dupfinder.gui.tasks import Task
from dupfinder.model import Progress
from dupfinder.model.folders import MissingResult
from dupfinder.wording.translation import later, tr, trn


class Missing:
    def __init__(self, context: Context, cleaning: Cleaning, matches: Matches) -> None:
        self._context, self._cleaning, self._page = context, cleaning, context.missing
        self._is_gone = False
        self._others: Sequence[str] = ()  # in the user's order: copies go to the first
        context.start.missing.folder_wanted.connect(self._choose)
        context.actions.bind({Do.SCAN: self._check_on_request, Do.MISSING: self._show_form})
        self._page.table.opened.connect(matches.open_facing)
        self._page.copy_wanted.connect(self._ask_where)
        self._page.removal_wanted.connect(self._remove)
        self._page.faults_wanted.connect(self._show_faults)
        self._page.reveal_wanted.connect(self._reveal)
        cleaning.restored.connect(self._follow_undo)

    def check(
        self, folder: str, others: Sequence[str], then: Callable[[], object] = lambda: None
    ) -> None:
        context = self._context
        options = replace(context.preferences.options, min_size=0)

        def work(task: Task, progress: Callable[[Progress], None]) -> MissingResult:
            from dupfinder.queries.missing import find_missing

            context.tasks.wait_for_writes()
            return find_missing(folder, others, options, progress, task.cancel)

        def done(result: MissingResult) -> None:
            self._is_gone, self._others = False, others
            self._page.show_result(result)
            context.go_to(self._page)
            then()

        context.scan([folder, *others], options, work, done)

    def _show_form(self) -> None:
        self._context.start.show_task(asks_missing=True)
        self._context.go_to(self._context.start)

    def _choose(self, folders: FolderList) -> None:
        window, near = self._context.window, os.path.expanduser("~")
        if folder := QFileDialog.getExistingDirectory(window, tr("Choose a folder"), near):
            folders.add([folder])

    def _check_on_request(self) -> None:
        context, form = self._context, self._context.start.missing
        if context.is_on(self._page) and (result := self._page.result):
            self.check(result.folder, self._others)
        elif context.is_on(context.start) and context.start.asks_missing and form.is_complete:
            self.check(form.subject.folders[0], form.others.folders)

    def _ask_where(self) -> None:
        if not (result := self._page.result) or self._context.job:
            return
        selected = {line.left.path for line in self._page.table.selected() if line.left}
        dialog = CopyDialog(self._context.window, result, self._others[0], len(selected))
        dialog.accepted.connect(
            lambda: self._copy(
                result, dialog.destination, selected if dialog.only_selected.isChecked() else None
            )
        )
        dialog.open()

    def _copy(self, result: MissingResult, destination: str, paths: set[str] | None) -> None:
        context = self._context

        def work(task: Task) -> Copied:
            report = context.reporter(task, later("Copying and checking: {done:,} of {total:,}"))
            return copy_over(result, destination, paths, report, task.cancel)

        def tell(copied: Copied) -> None:
            text = trn(
                "Copied {n} file to {place}, and checked the copy.",
                "Copied {n} files to {place}, and checked the copies.",
                len(copied.copied),
                place=wording.short_path(destination),
            )
            said = [text, tr("You stopped it.") * copied.cancelled]
            conclude(context, said, copied.refused, tr("Files that were not copied"))

        def done(copied: Copied) -> None:
            others = self._others
            if copied.copied and not Folders(others).hold_folder(destination):
                others = (*others, destination)
            self.check(result.folder, others, partial(tell, copied))

        context.occupy(tr("Copying and checking…"), work, done)

    def _remove(self) -> None:
        if (result := self._page.result) and result.pair and not self._context.job:
            plan = Plan((), (result.folder, *result.others), folders=(result.pair,))
            self._cleaning.confirm(self._context.window, (plan, plan), then=self._removed)

    def _reveal(self) -> None:
        if result := self._page.result:
            reveal(self._context, result.folder)

    def _removed(self, outcome: Outcome) -> None:
        if outcome.folders:
            self._is_gone = True
            self._page.show_gone()

    def _follow_undo(self) -> None:
        result = self._page.result
        if self._is_gone and result and os.path.isdir(result.folder):
            self._is_gone = False
            self._page.show_result(result)

    def _show_faults(self) -> None:
        if result := self._page.result:
            rows = [(each.path, wording.text_of(each.message)) for each in result.skipped]
            about = tr("These could not be read, so they do not count as copies.")
            show_reasons(self._context.window, tr("Skipped files"), rows, "", about)
