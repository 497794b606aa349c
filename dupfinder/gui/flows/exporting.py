"""Saving the list as a report: all of it, or what the filter shows."""

import os
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFileDialog, QRadioButton

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.dialog import Dialog
from dupfinder.gui.listing.selection import Shown
from dupfinder.gui.tasks import Task
from dupfinder.model import Group, Row
from dupfinder.review.reshape import without
from dupfinder.wording.terms import Message
from dupfinder.wording.translation import tr, trn

_FORMS = {tr("Spreadsheet (*.csv)"): "csv", tr("JSON (*.json)"): "json"}


class Exporting:
    def __init__(self, context: Context) -> None:
        self._context = context
        context.actions.bind({Do.EXPORT: self._ask_which})

    def _ask_which(self) -> None:
        context, shown = self._context, self._context.page.shown
        if not shown.is_filtered:
            self._ask_where(shown.groups)
            return
        groups = context.review.marks.groups
        some = QRadioButton(tr("Only what the filter shows ({count:,})", count=len(shown.groups)))
        whole = QRadioButton(tr("All groups ({count:,}), with all their marks", count=len(groups)))
        some.setEnabled(bool(shown.groups))
        (some if shown.groups else whole).setChecked(True)
        dialog = Dialog(context.window, tr("Export which groups?"), width=420)
        dialog.fill(some, whole, confirm=tr("Export…"))
        dialog.accepted.connect(
            lambda: self._ask_where(
                shown.groups if some.isChecked() else [(g, g.rows) for g in groups]
            )
        )
        dialog.open()

    def _ask_where(self, shown: list[Shown]) -> None:
        context = self._context
        near = context.preferences.text("export_folder") or os.path.expanduser("~")
        suggested = os.path.join(near, tr("duplicates"))
        chosen, kind = QFileDialog.getSaveFileName(
            context.window, tr("Export"), suggested, ";;".join(_FORMS)
        )
        if not chosen:
            return
        suffix = os.path.splitext(chosen)[1][1:].lower()
        form = suffix if suffix in _FORMS.values() else _FORMS.get(kind, "csv")
        path = chosen if suffix == form else f"{chosen}.{form}"
        context.preferences.store(export_folder=os.path.dirname(path))
        result, marked = context.review.findings.result, frozenset(context.review.marks.marked)

        def work(_: Task) -> tuple[int, tuple[Message, ...]]:
            from dupfinder.reports import write_report

            groups = tuple(group for each in shown for group in _as_shown(*each))
            # The dialog has asked about replacing the name that was chosen, and no other.
            asked = path == chosen
            return len(groups), write_report(
                path, replace(result, groups=groups), marked, form, asked
            )

        context.tasks.start(work, partial(self._saved, path))
        context.page.say(tr("Exporting…"))

    def _saved(self, path: str, outcome: tuple[int, tuple[Message, ...]]) -> None:
        count, warnings = outcome
        text = trn(
            "Saved {n} group to {path}.",
            "Saved {n} groups to {path}.",
            count,
            path=wording.short_path(path),
        )
        said = " ".join([text, *map(wording.text_of, warnings)])
        self._context.page.say("")
        self._context.banner.say("warning" if warnings else "good", said)


def _as_shown(group: Group, rows: tuple[Row, ...]) -> list[Group]:
    if len(rows) == len(group):
        return [group]
    return without(group, {row.path for row in group} - {row.path for row in rows})
