"""Showing the results that a report holds."""

import os
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFileDialog

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.dialog import ask
from dupfinder.gui.dialogs.reasons import show_reasons
from dupfinder.gui.findings import Findings
from dupfinder.gui.flows.resuming import flag_changed_files
from dupfinder.gui.results.page import Tab
from dupfinder.gui.tasks import Task
from dupfinder.model import Relation
from dupfinder.model.options import Options
from dupfinder.reports.reading import read_report
from dupfinder.reports.reopening import Reopened, reopen
from dupfinder.review.choices import load_choices
from dupfinder.review.marks import Marks
from dupfinder.review.saved import saved_marks
from dupfinder.store.scans import protected_folders
from dupfinder.wording.refusals import Refused
from dupfinder.wording.translation import tr, trn


class Reopening:
    def __init__(self, context: Context) -> None:
        self._context = context
        context.actions.bind({Do.OPEN_REPORT: self._choose})

    def _choose(self) -> None:
        context = self._context
        near = context.preferences.text("export_folder") or os.path.expanduser("~")
        kinds = tr("Reports (*.csv *.json)")
        if path := QFileDialog.getOpenFileName(context.window, tr("Open a report"), near, kinds)[0]:
            work = partial(self._read, path, context.preferences.options)
            context.occupy(tr("Opening the report…"), work, lambda found: self._offer(*found))

    def _read(self, path: str, options: Options, _: Task) -> tuple[Reopened, Findings, int]:
        with open(path, "rb") as file:
            found = reopen(read_report(file.read(), os.path.basename(path)))
        groups = found.result.groups
        marks = Marks(groups, (), load_choices())
        marks.protect(protected_folders())
        marks.mark(path for path in found.marked if path not in marks.kept)
        look_alikes = any(row.relation is Relation.LOOK_ALIKE for group in groups for row in group)
        self._context.review.wait_until_saved()
        lost = len(set(saved_marks()) - marks.marked)
        return found, Findings(found.result, replace(options, look_alikes=look_alikes), marks), lost

    def _offer(self, found: Reopened, findings: Findings, lost_marks: int) -> None:
        if not findings.marks.groups:
            self._tell(found, tr("There is nothing to show from this report."))
        elif lost_marks:
            text = trn(
                "You have marked {n} file that this report does not mark. "
                "Its mark would be forgotten.",
                "You have marked {n} files that this report does not mark. "
                "Their marks would be forgotten.",
                lost_marks,
            )
            title, confirm = tr("Give up your marks?"), tr("Forget the marks and open it")
            ask(self._context.window, title, text, confirm, partial(self._open, found, findings))
        else:
            self._open(found, findings)

    def _open(self, found: Reopened, findings: Findings) -> None:
        context = self._context
        context.review.begin(findings)
        context.page.show_tab(Tab.OVERVIEW)
        context.go_to(context.page)
        self._tell(found, "")
        flag_changed_files(context, announce=context.banner.isHidden())

    def _tell(self, found: Reopened, first: str) -> None:
        marks, said = self._context.review.marks, [first]
        rows = [(path, tr("It is no longer there.")) for path in found.gone]
        rows += [(path, tr("No scan on this computer has reported it.")) for path in found.unknown]
        if found.gone:
            said.append(
                trn("{n} of its files has gone.", "{n} of its files have gone.", len(found.gone))
            )
        if found.unknown:
            said.append(
                trn(
                    "{n} of its files is not known here. Scan its folder again to see it.",
                    "{n} of its files are not known here. Scan their folders again to see them.",
                    len(found.unknown),
                )
            )
        if not first and (refused := [path for path in found.marked if path not in marks.marked]):
            said.append(trn("{n} file was not marked.", "{n} files were not marked.", len(refused)))
            rows += [(p, wording.text_of(marks.why_not(p) or Refused.KEPT)) for p in refused]
        details = partial(show_reasons, self._context.window, tr("Files of the report"), rows, "")
        if text := " ".join(filter(None, said)):
            offers = [(tr("Details"), details)] if rows else []
            self._context.banner.say("warning", text, *offers)
