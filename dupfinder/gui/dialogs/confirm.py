"""The last look before anything moves."""

from collections.abc import Callable, Set

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from dupfinder.cleanup.by_folder import count_files
from dupfinder.cleanup.plan import Plan
from dupfinder.gui.banner import NoticeBox
from dupfinder.gui.controls import button, label
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.dialogs.plan_tree import PlanTree
from dupfinder.gui.dialogs.reasons import ReasonTable
from dupfinder.gui.tasks import Tasks
from dupfinder.gui.wording import text_of
from dupfinder.wording.display import size_text
from dupfinder.wording.translation import tr, trn

LOSSES_SHOWN = 2  # lines; the rest scroll, so that the folders keep their room

# Given a plan and the paths that were taken out of it, return the plan for the rest.
Replan = Callable[[Plan, Set[str]], Plan]


def without(plan: Plan, left_out: Set[str]) -> Plan:
    return plan.only(set(plan.paths) - left_out)


class ConfirmDialog(Dialog):
    folder_wanted = Signal()

    def __init__(
        self,
        parent: QWidget,
        tasks: Tasks,
        plans: tuple[Plan, Plan],
        base: str,
        replan: Replan = without,
    ) -> None:
        """`plans` has the plan for the marks that the filter shows, and that for all of them."""
        super().__init__(parent, tr("Move to the trash"), width=860)
        self._tasks, self._plans, self._replan = tasks, plans, replan
        self.plan = plans[0]
        hidden = max(plans[1].count - plans[0].count, 0)
        self.include_hidden = QCheckBox(
            trn(
                "Also move the {n} marked file that the filter hides",
                "Also move the {n} marked files that the filter hides",
                hidden,
            )
        )
        self.notice, self.tree = NoticeBox(), PlanTree(base, tasks)
        self._spare_losses = button(tr("Leave these out"), self._leave_out_losses)
        self.notice.add(self._spare_losses)
        lines = min(max(len(plans[1].losses), 1), LOSSES_SHOWN)
        self.losses = ReasonTable(tr("What would be lost"), base, lines)
        self.losses.setMaximumHeight(self.losses.minimumHeight())
        promise = tr("Untick what should stay. Each file is checked again, and you can undo this.")
        self._to_folder = self.add_button(tr("Move to a folder instead…"), self._want_folder)
        parts = (label(promise, "muted", wrap=True), self.include_hidden, self.tree, self.notice)
        self.fill(*parts, self.losses, confirm=tr("Move to the trash"), stretch=self.tree)
        self.main.installEventFilter(self)
        self.include_hidden.setVisible(hidden > 0)
        self.include_hidden.toggled.connect(self._list)
        self.tree.changed.connect(self._describe)
        self.finished.connect(self.tree.stop_listing)
        self._list()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Swallow repeats of a held key, so that a long Ctrl+Return does not confirm as well."""
        return isinstance(event, QKeyEvent) and event.isAutoRepeat()

    def _list(self) -> None:
        self.tree.show_plan(self._plans[self.include_hidden.isChecked()])
        folders = self.tree.folders
        counting = self._tasks.start(lambda _: count_files(folders), self.tree.show_totals)
        for signal in (self.finished, self.include_hidden.toggled):
            signal.connect(lambda: counting.abandon())
        self._describe()
        self.fit()

    def _describe(self) -> None:
        whole, left_out = self._plans[self.include_hidden.isChecked()], self.tree.left_out
        plan = self.plan = self._replan(whole, left_out) if left_out else whole
        self.heading.setText(
            trn(
                "Move {n} file, {size}, to the trash?",
                "Move {n} files, {size}, to the trash?",
                plan.count,
                size=size_text(plan.size),
            )
        )
        losses = [(move.file.path, text_of(*move.losses, separator="; ")) for move in plan.losses]
        losses += [(pair.path, text_of(pair.needed)) for pair in plan.folders if pair.needed]
        self._lossy = [path for path, _ in losses]
        if losses:
            text = trn(
                "{n} of them holds something of its own:",
                "{n} of them hold something of their own:",
                len(losses),
            )
            self.notice.put("warning", text)
        elif plan.count:
            text = tr("Nothing is lost: a copy that is at least as good stays for each.")
            self.notice.put("good", text)
        elif whole.count:
            self.notice.put("accent", tr("Nothing is ticked."))
        else:
            self.notice.put("accent", tr("The filter hides all the marked files."))
        self.losses.show_rows(losses)
        for widget in (self.losses, self._spare_losses):
            widget.setVisible(bool(losses))
        self.main.setEnabled(plan.count > 0)
        self._to_folder.setEnabled(plan.count > 0)

    def _leave_out_losses(self) -> None:
        self.tree.leave_out(self._lossy)

    def _want_folder(self) -> None:
        self.hide()
        self.folder_wanted.emit()
        self.reject()
