"""Acting on files that were found outside a scan: by a search, by watching, or picked by hand."""

import os
from collections.abc import Sequence, Set
from dataclasses import replace
from functools import partial

import shiboken6
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog

from dupfinder.cleanup.carry_out import Outcome
from dupfinder.cleanup.plan import make_plan
from dupfinder.files.wholes import Wholes
from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.matches import MatchesDialog
from dupfinder.gui.dialogs.why import plain_reason
from dupfinder.gui.flows.browsing import open_file, reveal
from dupfinder.gui.flows.cleaning import Cleaning
from dupfinder.gui.folders.sides_table import Facing
from dupfinder.gui.listing.model import Line
from dupfinder.gui.tasks import Task
from dupfinder.model import TWINS, Explanation, Group, Relation, Row
from dupfinder.review.marks import Marks
from dupfinder.wording.differences import Advantage
from dupfinder.wording.refusals import Refused
from dupfinder.wording.translation import tr


class Matches(QObject):
    moved = Signal(object)  # the set of paths that have been moved away

    def __init__(self, context: Context, cleaning: Cleaning) -> None:
        super().__init__(context)
        self._context, self._cleaning = context, cleaning
        context.actions.bind({Do.COMPARE_TWO: self._choose_two})

    def show(
        self, title: str, head: str, groups: Sequence[Group], answer: tuple[str, str] | None = None
    ) -> MatchesDialog:
        context = self._context
        dialog = MatchesDialog(context.window, title, head, context.page.thumbnails)
        dialog.answer = answer
        dialog.open_wanted.connect(lambda line: open_file(context, line.row.file))
        dialog.reveal_wanted.connect(lambda line: reveal(context, line.row.path))
        dialog.removal_wanted.connect(partial(self._remove, dialog))
        dialog.show_groups(groups, context.review.findings.base)
        dialog.open()
        return dialog

    def open_facing(self, line: Facing) -> None:
        """Compare the two files of a line, or open the one that it has."""
        files = [file for file in (line.left, line.right) if file]
        if self._context.job:
            return
        if not all(os.path.lexists(file.path) for file in files):
            self._context.banner.say(
                "accent", tr("That file is inside a zip archive, or has gone.")
            )
        elif len(files) == 2:
            self.compare(files[0].path, files[1].path)
        else:
            open_file(self._context, files[0])

    def compare(self, first: str, second: str) -> None:
        """Show any two files side by side, however unlike they are."""
        options = self._context.preferences.options

        def work(task: Task) -> Explanation:
            from dupfinder.queries.compare import explain

            return explain(first, second, options, task.cancel)

        def show(why: Explanation) -> None:
            relation = why.relation or Relation.SIMILAR
            # An explanation does not say what a copy holds of its own, so none counts as spare.
            unknown = (Advantage.NOT_COMPARED,) if relation is Relation.SAME_CONTENT else ()
            other = Row(
                why.second,
                relation,
                why.similarity,
                why.first.path,
                differences=why.differences,
                advantages=unknown,
            )
            answer = "good" if relation in TWINS else "accent", plain_reason(why)
            group = Group((Row(why.first, Relation.KEEPER), other))
            self.show(tr("Two files, compared"), tr("First file"), [group], answer)

        self._context.occupy(tr("Comparing…"), work, show)

    def _choose_two(self) -> None:
        window = self._context.window
        paths = QFileDialog.getOpenFileNames(window, tr("Choose two files to compare"))[0]
        if len(paths) == 1:
            title, near = tr("Choose the file to compare it with"), os.path.dirname(paths[0])
            paths += filter(None, QFileDialog.getOpenFileName(window, title, near)[:1])
        if len(paths) == 2:
            self.compare(*paths)
        elif len(paths) > 2:
            self._context.banner.say("accent", tr("Choose just two files to compare."))

    def _remove(self, dialog: MatchesDialog, line: Line) -> None:
        context, path = self._context, line.row.path
        if context.job:
            return
        context.protection.reload()
        marks = Marks([self._with_need(line.group, path)])
        marks.protect(context.protection.folders)
        reasons = [each.reason for each in marks.mark([path]).refused]
        if path in context.review.marks.kept:
            reasons.append(Refused.KEPT)
        if reasons:
            text = tr("This file will not be moved: {reason}.", reason=wording.text_of(reasons[0]))
            dialog.pane.notice.put("danger", text)
            return
        # The user has picked the file, wherever it lies.
        plan = make_plan(marks, [*{os.path.dirname(row.path) for row in line.group}])
        self._cleaning.confirm(dialog, (plan, plan), then=partial(self._removed, dialog))

    def _with_need(self, group: Group, path: str) -> Group:
        """Fill in what needs this file. A search leaves that out, but the confirmation must say."""
        known, whole = self._context.review.marks.row_of(path), Wholes().of_file(path)
        need = (known and known.file.needed) or (whole.need if whole else None)
        rows = (
            replace(r, file=replace(r.file, needed=need)) if r.path == path else r for r in group
        )
        return Group(tuple(rows))

    def _removed(self, dialog: MatchesDialog, outcome: Outcome) -> None:
        gone = {file.path for file in outcome.moved}
        self.moved.emit(gone)
        if not shiboken6.isValid(dialog):  # it was closed meanwhile
            return
        left = [rest for group, _ in dialog.list.lines.shown if (rest := remaining(group, gone))]
        if left and not outcome.refused:
            dialog.show_groups(left, dialog.list.lines.base)
        else:
            dialog.accept()  # the banner behind it says what happened


def remaining(group: Group, gone: Set[str]) -> Group | None:
    """Return a file with the matches that it still has, or None if there is no more to say."""
    rows = tuple(row for row in group if row.path not in gone)
    return Group(rows) if len(rows) > 1 and rows[0] is group.keeper else None
