"""From marks to moved files and back: the confirmation, the clean-up, undo and the history."""

import os
from collections.abc import Callable, Set
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from dupfinder.cleanup.carry_out import Outcome, carry_out
from dupfinder.cleanup.emptied import Removal, remove_emptied
from dupfinder.cleanup.plan import Plan, make_plan
from dupfinder.cleanup.undo import Restoration, undo
from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.banner import Offer
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.confirm import ConfirmDialog, Replan, without
from dupfinder.gui.dialogs.history import HistoryDialog
from dupfinder.gui.flows.concluding import conclude
from dupfinder.gui.flows.resuming import flag_changed_files
from dupfinder.gui.review import Edit
from dupfinder.gui.tasks import Task
from dupfinder.review.change import Change
from dupfinder.review.in_folder import rows_in
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import later, tr, trn

# Up to this many marks are planned at once, so that a quick Return finds the confirmation open.
QUICK_MARKS = 1000


class Cleaning(QObject):
    restored = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self._review = context, context.review
        self._edits: dict[int, Edit] = {}  # by the number of the clean-up
        context.actions.bind({Do.CLEAN_UP: self._prepare, Do.HISTORY: self._show_history})

    def _prepare(self) -> None:
        context, result = self._context, self._review.findings.result
        context.page.filters.settle()
        context.protection.reload()  # a folder that has been protected since the scan counts too
        marks, hidden = self._review.marks.copy(), context.page.shown.hidden_marks()

        folders = [*self._review.findings.folder_marks.marked.values()]
        is_filtered = bool(hidden or (folders and context.page.filters.narrows()))

        def plans(_: object = None) -> tuple[Plan, Plan]:
            plan = partial(make_plan, marks, result.roots)
            everything = plan(folders=folders)
            if not is_filtered:
                return everything, everything
            return plan(only=marks.marked - hidden), everything

        def replan(plan: Plan, left_out: Set[str]) -> Plan:
            """Return the plan without the unticked files.

            A file that stays may leave a companion behind, or spare another its loss.
            """
            rest = without(plan, left_out)
            if len(marks.marked) > QUICK_MARKS:
                return rest
            files = (move.file.path for move in rest.moves)
            return make_plan(marks, result.roots, only=files, folders=rest.folders)

        def confirm(found: tuple[Plan, Plan]) -> None:
            self.confirm(context.window, found, replan)

        if len(marks.marked) <= QUICK_MARKS:
            confirm(plans())
        else:
            context.occupy(tr("Working out what would be moved…"), plans, confirm)

    def confirm(
        self,
        parent: QWidget,
        plans: tuple[Plan, Plan],
        replan: Replan = without,
        then: Callable[[Outcome], object] = lambda _: None,
    ) -> None:
        """Ask, and carry out what the user agrees to. `then` hears what came of it."""
        base = self._review.findings.base
        dialog = ConfirmDialog(parent, self._context.tasks, plans, base, replan)

        def unmark_unticked() -> Change:
            marks, unticked = self._review.marks, dialog.tree.left_out
            folders = [
                path for path in unticked if path in self._review.findings.folder_marks.marked
            ]
            for path in folders:
                self._review.findings.folder_marks.unmark(path)
            inside = rows_in(marks, *folders) if folders else []
            return marks.unmark([*unticked, *(row.path for row in inside)])

        def agreed(folder: str | None) -> None:
            self._review.edit_with_folders(tr("clearing the marks"), unmark_unticked)
            self._carry_out(dialog.plan, folder, then)

        dialog.accepted.connect(partial(agreed, None))
        dialog.folder_wanted.connect(partial(self._with_folder, agreed))
        dialog.open()

    def _with_folder(self, move_to: Callable[[str], None]) -> None:
        title = tr("Move the files to this folder")
        if folder := QFileDialog.getExistingDirectory(self._context.window, title):
            move_to(folder)

    def _carry_out(
        self, plan: Plan, folder: str | None, then: Callable[[Outcome], object] = lambda _: None
    ) -> None:
        def work(task: Task) -> Outcome:
            self._context.review.wait_until_saved()  # the checks read what has been kept
            doing = later("Checking and moving: {done:,} of {total:,}")
            return carry_out(plan, folder, self._context.reporter(task, doing), task.cancel)

        def done(outcome: Outcome) -> None:
            self._moved(plan, folder, outcome)
            then(outcome)

        self._context.occupy(tr("Checking and moving…"), work, done)

    def _moved(self, plan: Plan, folder: str | None, outcome: Outcome) -> None:
        offers: list[Offer] = []
        if (number := outcome.cleanup) is not None:
            paths = [file.path for file in outcome.moved]
            if outcome.folders:
                whole = (pair.path for pair in outcome.folders)
                paths += [row.path for row in rows_in(self._review.marks, *whole)]
            change = self._review.marks.remove_files(paths)
            self._review.findings.is_cleaned = True
            self._review.announce(change)
            self._edits[number] = Edit(
                tr("the clean-up"), partial(self._undo, number, change, paths), None
            )
            self._review.push(self._edits[number])
            if self._review.findings.pairs:
                self._review.take_survey(None)
            if count := len(outcome.emptied):
                text = trn("Remove the emptied folder", "Remove the {n} emptied folders", count)
                offers.append((text, partial(self._remove_emptied, outcome)))
            offers.append((tr("Undo"), partial(self._restore_on_request, number)))
        if outcome.refused:
            flag_changed_files(self._context, announce=False)
        if stranded := [refusal.path for refusal in outcome.refused if refusal.trash_failed]:
            to_folder = partial(self._move_stranded, plan, stranded)
            offers.append((tr("Move to a folder instead…"), to_folder))
        said = [_moved_text(outcome, folder), tr("You stopped it.") * outcome.cancelled]
        conclude(self._context, said, outcome.refused, tr("Files that were not moved"), offers)

    def _remove_emptied(self, outcome: Outcome) -> None:
        def done(removal: Removal) -> None:
            count = len(removal.removed)
            said = trn("Removed {n} empty folder.", "Removed {n} empty folders.", count)
            number, title = outcome.cleanup or 0, tr("Folders that were not removed")
            offer = tr("Undo the whole clean-up"), partial(self._restore_on_request, number)
            conclude(self._context, [said], removal.refused, title, [offer])

        if self._context.job is None:
            self._context.occupy(
                tr("Removing the empty folders…"), lambda _: remove_emptied(outcome), done
            )

    def _move_stranded(self, plan: Plan, paths: list[str]) -> None:
        if self._context.job is None:
            marks = self._review.marks
            wanted = (path for path in paths if path in marks.marked or not marks.row_of(path))
            self._with_folder(partial(self._carry_out, plan.only(wanted)))

    def _restore_on_request(self, number: int, only: Set[str] | None = None) -> None:
        """Restore a clean-up, or some of its files, even if other steps have followed it."""
        if self._context.job:
            return
        if only is None and self._review.done and self._review.done[-1] is self._edits.get(number):
            self._review.undo()
        else:
            on_results = self._context.is_on(self._context.page)
            offers = [self._context.offer(Do.SCAN, tr("Scan again"))] if on_results else []
            self._restore(
                number, [], lambda restoration, _: self._restored(restoration, offers), only=only
            )

    def _undo(self, number: int, change: Change, paths: list[str]) -> None:
        def done(restoration: Restoration, away: list[str]) -> None:
            self._review.apply(change.inverse())
            if away := away + [refusal.path for refusal in restoration.refused]:
                self._review.announce(self._review.marks.remove_files(away))
                # Earlier steps speak of files that have not come back.
                self._review.forget_steps()
            offers = [self._context.offer(Do.HISTORY, tr("History"))] if away else []
            self._restored(restoration, offers)

        self._restore(number, paths, done, lambda: self._review.push(self._edits[number]))

    def _restore(
        self,
        number: int,
        paths: list[str],
        done: Callable[[Restoration, list[str]], None],
        failed: Callable[[], None] = lambda: None,
        only: Set[str] | None = None,
    ) -> None:
        def work(task: Task) -> tuple[Restoration, list[str]]:
            restoration = undo(
                number,
                self._context.reporter(task, later("Restoring: {done:,} of {total:,}")),
                task.cancel,
                only,
            )
            return restoration, [path for path in paths if not os.path.lexists(path)]

        self._context.occupy(tr("Restoring…"), work, lambda result: done(*result), failed)

    def _restored(self, restoration: Restoration, offers: list[Offer]) -> None:
        count = restoration.count
        text = trn("{n} file is back in its place.", "{n} files are back in their places.", count)
        if count and self._review.is_open:
            self._review.take_survey(None)
        self.restored.emit()
        said = [
            text if count else tr("No file was restored."),
            tr("You stopped it.") * restoration.cancelled,
        ]
        conclude(
            self._context, said, restoration.refused, tr("Files that were not restored"), offers
        )

    def _show_history(self) -> None:
        dialog = HistoryDialog(self._context.window, self._context.tasks)
        dialog.restore_wanted.connect(self._restore_on_request)
        dialog.open()


def _moved_text(outcome: Outcome, folder: str | None) -> str:
    count, size = outcome.count, size_text(outcome.size)
    if not count:
        return tr("No file was moved.")
    if folder:
        place = wording.quoted_name(folder)
        return trn(
            "Moved {n} file, {size}, to {place}.",
            "Moved {n} files, {size}, to {place}.",
            count,
            size=size,
            place=place,
        )
    return trn(
        "Moved {n} file to the trash, which frees {size} once you empty it.",
        "Moved {n} files to the trash, which frees {size} once you empty it.",
        count,
        size=size,
    )
