"""The edits of a review: marks, another keeper, and "not duplicates". Each can be undone."""

from collections.abc import Callable, Sequence, Set
from functools import partial

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.decisions import DecisionsDialog
from dupfinder.gui.dialogs.protected import ProtectedDialog
from dupfinder.gui.review import Edit
from dupfinder.gui.tasks import Task
from dupfinder.model import TWINS, Group
from dupfinder.review.change import Change, joined
from dupfinder.review.decisions import Decision, decision_on, forget, remember
from dupfinder.wording.translation import tr, trn


class _Stored:
    """Decisions that are written, and forgotten again, in the thread for small writes."""

    def __init__(self, decisions: Sequence[Decision]) -> None:
        self._decisions = decisions
        self._numbers: list[int] = []

    def remember(self) -> None:
        self._numbers.extend(map(remember, self._decisions))

    def forget(self) -> None:
        while self._numbers:
            forget(self._numbers.pop())


class Marking:
    def __init__(self, context: Context) -> None:
        self._context, self._review, self._list = context, context.review, context.page.list
        self._on_samples: list[_Stored] = []
        self._list.box_clicked.connect(lambda row: self._toggle([row.path]))
        context.page.overview.portion_toggled.connect(self._toggle_portion)
        context.actions.bind(
            {
                Do.KEEP: partial(self._decide, self._keep),
                Do.DELETE: partial(self._decide, self._mark),
                Do.TOGGLE: lambda: self._toggle(self._list.selected_paths()),
                Do.MARK_SAFE: partial(self._mark_by_rule, "same"),
                Do.MARK_EXACT: partial(self._mark_by_rule, "identical"),
                Do.CLEAR_MARKS: self._clear_marks,
                Do.UNDECIDED: self._leave_undecided,
                Do.PROTECTED: self._show_protected,
                Do.MAKE_KEEPER: self._make_keeper,
                Do.NOT_DUPLICATES: self._set_apart,
                Do.DECISIONS: lambda: DecisionsDialog(context.window, context.tasks).open(),
                Do.UNDO: partial(self._retrace, self._review.undo),
                Do.REDO: partial(self._retrace, self._review.redo),
            }
        )

    def close(self) -> None:
        """Forget the decisions on the samples, so that the next demo shows them all again."""
        for stored in self._on_samples:
            self._context.tasks.in_turn(stored.forget)

    def _show_protected(self) -> None:
        """Open the protected folders. On the first page, a new one joins the folders to scan."""
        context = self._context
        dialog = ProtectedDialog(context.window, context.protection)
        if context.is_on(context.start) and context.start.list.folders:
            dialog.added.connect(lambda folder: context.start.list.add([folder]))
        dialog.open()

    def _decide(self, edit: Callable[[list[str]], Change]) -> None:
        if not edit(self._list.selected_paths()).refused and self._list.selects_one_line():
            self._list.go_on()

    def _keep(self, paths: list[str]) -> Change:
        change = self._review.marks.keep(paths)
        self._review.edit(tr("keeping"), change)
        return change

    def _clear_marks(self) -> None:
        findings = self._review.findings

        def clear() -> Change:
            for path in [*findings.folder_marks.marked]:
                findings.folder_marks.unmark(path)
            findings.folders_to_mark = {}
            return findings.marks.unmark()

        self._review.edit_with_folders(tr("clearing the marks"), clear)

    def _leave_undecided(self) -> None:
        change = self._review.marks.leave_undecided(self._list.selected_paths())
        self._review.edit(tr("leaving undecided"), change)

    def _mark(self, paths: list[str]) -> Change:
        change = self._review.marks.mark(paths)
        self._review.edit(tr("marking"), change)
        if refused := change.refused:
            name, reason = wording.quoted_name(refused[0].path), wording.text_of(refused[0].reason)
            text = trn(
                "{name} was not marked: {reason}.",
                "{n} files were not marked, such as {name}: {reason}.",
                len(refused),
                name=name,
                reason=reason,
            )
            self._context.page.say(text, "caution")
        return change

    def _toggle(self, paths: list[str]) -> None:
        if self._context.job is None:
            if marked := [path for path in paths if path in self._review.marks.marked]:
                self._keep(marked)
            else:
                self._mark(paths)

    def _toggle_portion(self, paths: frozenset[str]) -> None:
        if self._context.job:
            return
        if paths <= self._review.marks.marked:
            self._review.edit(tr("clearing the marks"), self._review.marks.unmark(paths))
        else:
            self._mark_by_rule("same", paths)

    def _mark_by_rule(self, rule: str, only: Set[str] | None = None) -> None:
        self._context.page.filters.settle()
        self._context.protection.reload()
        change = self._review.marks.mark_by_rule(rule, only or self._context.page.shown.markable())
        self._review.edit(tr("marking safe copies"), change)
        text = trn(
            "Marked {n} copy that loses nothing.",
            "Marked {n} copies that lose nothing.",
            len(change.marked),
        )
        self._context.page.say(text if change else tr("No safe copies are left to mark."))

    def _make_keeper(self) -> None:
        if not (line := self._list.current()):
            return
        group, path, options = line.group, line.row.path, self._review.findings.options

        def work(task: Task) -> Group:
            from dupfinder.queries.regroup import with_keeper

            return with_keeper(group, path, options, task.cancel)

        def done(new: Group) -> None:
            self._review.edit(
                tr("the change of main copy"), self._review.marks.make_keeper(group, new)
            )
            self._context.page.say(
                tr("The main copy is now {name}.", name=wording.quoted_name(path))
            )

        self._context.occupy("", work, done, lambda: self._context.page.say(""))
        self._context.page.say(tr("Comparing the group again…"))

    def _set_apart(self) -> None:
        chosen: dict[str, tuple[Group, set[str]]] = {}
        for group, rows in self._list.selected():
            chosen.setdefault(group.keeper.path, (group, set()))[1].update(r.path for r in rows)
        decided = [
            (group, decision_on(group, () if self._stand_for_all(group, paths) else paths))
            for group, paths in chosen.values()
        ]
        if not decided:
            return
        change = joined([self._review.marks.set_apart(*each) for each in decided])
        stored = _Stored([decision for _, decision in decided])
        if self._review.findings.demo:
            self._on_samples.append(stored)

        def step(write: Callable[[], None], change: Change) -> None:
            self._context.tasks.in_turn(write)
            self._review.apply(change)

        self._context.tasks.in_turn(stored.remember)
        self._review.announce(change)
        undo, redo = (stored.forget, change.inverse()), (stored.remember, change)
        self._review.push(Edit(tr("“not duplicates”"), partial(step, *undo), partial(step, *redo)))
        self._context.page.say(tr("Remembered: these will not be offered together again."))

    def _stand_for_all(self, group: Group, paths: Set[str]) -> bool:
        """Whether these files mean their whole group: its main copy, or one file of a series."""
        if group.keeper.path in self._review.findings.series:
            return any(row.path in paths and row.relation not in TWINS for row in group)
        return group.keeper.path in paths

    def _retrace(self, step: Callable[[], None]) -> None:
        """Undo or redo, and go to the file or group concerned, so that the step can be seen."""
        changes: list[Change] = []

        def note(change: Change) -> None:
            changes.append(change)

        self._review.changed.connect(note)
        step()
        self._review.changed.disconnect(note)
        for change in changes:
            decided = {*change.marked, *change.unmarked, *change.kept, *change.released}
            paths = [group.rows[-1].path for group in change.added] or [*decided]
            if len(paths) == 1:
                self._list.go_to_file(paths[0])
