"""From chosen folders to a review: scanning, scanning again, the demo, and the saved review."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFileDialog

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.keep_rules import KeepRulesDialog
from dupfinder.gui.dialogs.options import OptionsDialog
from dupfinder.gui.review import Findings
from dupfinder.gui.tasks import Task
from dupfinder.model import ScanResult
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.review.marks import Marks
from dupfinder.review.saved import load_review
from dupfinder.store.scans import lift_protection
from dupfinder.wording.translation import tr, trn


class Scanning:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._samples = ExitStack()
        context.start.show_recent(context.preferences.texts("recent"))
        context.start.recent_chosen.connect(lambda folder: self.add_folders([folder]))
        context.start.resumed.connect(lambda: context.go_to(context.page))
        context.actions.bind(
            {
                Do.ADD_FOLDER: self._choose_folder,
                Do.FOLDERS: lambda: context.go_to(context.start),
                Do.SCAN: self.scan,
                Do.SAMPLES: self.open_samples,
                Do.OPTIONS: self._edit_options,
                Do.KEEP_RULES: self._edit_keep_rules,
                Do.LOOK_ALIKES: self._switch_look_alikes,
            }
        )

    def add_folders(self, folders: Sequence[str]) -> None:
        context = self._context
        context.start.list.add(folders, context.preferences.texts("protected"))
        context.go_to(context.start)
        context.start.scan.setFocus()

    def scan(self) -> None:
        """Scan the chosen folders, or from the review the same ones again."""
        context, start = self._context, self._context.start
        preferred = context.preferences.options
        if context.is_on(context.page):
            old = context.review.findings.options
            own = {name: getattr(old, name) for name in ("protect", "only", "across", "cache")}
            look_alikes = context.actions[Do.LOOK_ALIKES].isChecked()
            keep = old.keep if context.review.findings.demo else preferred.keep
            self._scan_again(replace(preferred, look_alikes=look_alikes, keep=keep, **own))
            return
        folders, protected = start.list.folders, start.list.protected
        for folder in set(context.preferences.texts("protected")) & {*folders} - {*protected}:
            context.tasks.in_turn(partial(lift_protection, folder))
        context.preferences.note_scan(folders, protected)
        start.show_recent(context.preferences.texts("recent"))
        across = start.across.isChecked() and len(folders) > 1
        only = start.only.currentData()
        self._run(folders, replace(preferred, protect=protected, only=only, across=across))

    def open_samples(self) -> None:
        from dupfinder.demo import sample_folder

        def copied(folder: os.PathLike[str]) -> None:
            # Without the cache, the index never lists files that were only samples.
            self._run([os.fspath(folder)], Options(cache=False), demo=True)

        self._context.occupy("", lambda _: self._samples.enter_context(sample_folder()), copied)

    def close(self) -> None:
        self._samples.close()

    def _choose_folder(self) -> None:
        window = self._context.window
        recent = self._context.preferences.texts("recent")
        near = os.path.dirname(recent[0]) if recent else os.path.expanduser("~")
        if folder := QFileDialog.getExistingDirectory(window, tr("Choose a folder"), near):
            self.add_folders([folder])

    def _scan_again(self, options: Options, step: str = "") -> None:
        findings = self._context.review.findings
        self._run(findings.result.roots, options, findings.demo, step)

    def _run(
        self, folders: Sequence[str], options: Options, demo: bool = False, step: str = ""
    ) -> None:
        context = self._context
        reviewing = context.review.is_open and not context.review.findings.demo
        earlier = context.review.marks.copy() if reviewing or demo else None
        came_from = context.page if context.is_on(context.page) else context.start

        def work(task: Task) -> tuple[Findings, int]:
            from dupfinder.scanning.pipeline import run_scan

            context.tasks.wait_for_writes()
            progress = partial(task.tell, context.progress.show_progress)
            result = run_scan(folders, options, progress, task.cancel)
            marks, dropped = carried_over(earlier or _saved_marks(), result)
            return Findings(result, options, marks, demo), dropped

        def stopped() -> None:
            context.actions[Do.LOOK_ALIKES].setChecked(context.review.findings.options.look_alikes)
            context.go_to(came_from)

        context.banner.hide()
        context.progress.begin(", ".join(map(wording.name_of, folders)))
        context.occupy("", work, lambda found: self._finish(*found, step), stopped)
        context.go_to(context.progress)

    def _finish(self, findings: Findings, dropped: int, step: str) -> None:
        context = self._context
        if step:
            context.review.regroup(step, findings)
        else:
            context.review.begin(findings)
        context.go_to(context.page)
        remarks = [wording.sentence(warning) for warning in findings.result.warnings]
        if dropped:
            remarks.append(
                trn(
                    "{n} mark was taken off, as its file or its group has changed.",
                    "{n} marks were taken off, as their files or groups have changed.",
                    dropped,
                )
            )
        if remarks:
            context.banner.say("warning", " ".join(remarks))
        elif findings.marks.marked:
            context.page.say(tr("Your earlier marks have been kept."))
        elif findings.demo:
            context.page.say(tr("These are throw-away samples: try anything."))

    def _switch_look_alikes(self) -> None:
        options = self._context.review.findings.options
        if self._context.actions[Do.LOOK_ALIKES].isChecked() and not options.look_alikes:
            self._scan_again(replace(options, look_alikes=True), tr("showing look-alikes"))
        else:
            self._context.page.shown.refresh()

    def _edit_options(self) -> None:
        context = self._context
        watching = context.actions[Do.WATCH].isChecked()
        dialog = OptionsDialog(context.window, context.preferences.options, context.tasks, watching)

        def save() -> None:
            before, context.preferences.options = context.preferences.options, dialog.options
            if context.is_on(context.page) and context.preferences.options != before:
                text = tr("The new options apply from the next scan.")
                context.banner.say("accent", text, context.offer(Do.SCAN, tr("Scan again")))

        dialog.accepted.connect(save)
        dialog.open()

    def _edit_keep_rules(self) -> None:
        context, findings = self._context, self._context.review.findings
        reviewing = context.is_on(context.page)
        options = findings.options if reviewing else context.preferences.options
        dialog = KeepRulesDialog(context.window, options.keep, findings.formats)

        def use() -> None:
            if not (reviewing and findings.demo):
                context.preferences.options = replace(
                    context.preferences.options, keep=dialog.rules
                )
            if reviewing and dialog.rules != options.keep:
                self._scan_again(replace(options, keep=dialog.rules), tr("the keep rules"))

        dialog.accepted.connect(use)
        dialog.open()


def _saved_marks() -> Marks:
    """A scan replaces the saved review, even one that has not been opened since the start."""
    with suppress(DupfinderError):  # the saver reports it, when it cannot write there either
        if (saved := load_review()) and saved.marked:
            return Marks(saved.result.groups, saved.marked)
    return Marks(())


def carried_over(marks: Marks, result: ScanResult) -> tuple[Marks, int]:
    """The marks that still mean what they did on a new scan, and how many no longer do."""
    if not marks.marked:
        return Marks(result.groups), 0
    digests = {row.file.path: row.file.digest for group in result.groups for row in group.rows}
    wanted = [row.file for path in marks.marked if path in digests and (row := marks.row_of(path))]
    marks.unmark([file.path for file in wanted if file.digest != digests[file.path]])
    marks.replace(marks.groups, result.groups)
    return marks, len(wanted) - len(marks.marked)
