"""From chosen folders to a review: scanning, scanning again, the demo, and the saved review."""

import os
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFileDialog

from dupfinder.files.identity import lies_in
from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.dialog import ask
from dupfinder.gui.dialogs.keep_rules import KeepRulesDialog
from dupfinder.gui.dialogs.options import OptionsDialog
from dupfinder.gui.findings import Findings
from dupfinder.gui.flows.place import remembered_folders
from dupfinder.gui.listing.selection import Showing
from dupfinder.gui.results.page import Tab
from dupfinder.gui.tasks import Task
from dupfinder.model import Progress, Relation, ScanResult
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import ONLY, Options
from dupfinder.review.choices import Choices, load_choices
from dupfinder.review.marks import Marks
from dupfinder.review.saved import load_review, saved_marks
from dupfinder.system.paths import real_path
from dupfinder.wording.translation import tr, trn


class Scanning:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._samples = ExitStack()
        context.start.show_recent(context.preferences.texts("recent"))
        context.start.recent_chosen.connect(lambda folder: self.add_folders([folder]))
        context.start.resumed.connect(lambda: context.go_to(context.page))
        context.page.pane.videos.options = lambda: context.review.findings.options
        context.page.pane.videos.found_same.connect(self._offer_to_scan_again)
        context.actions.bind(
            {
                Do.ADD_FOLDER: self._choose_folder,
                Do.FOLDERS: lambda: context.go_to(context.start),
                Do.SCAN: self.scan,
                Do.FULL_SCAN: lambda: self._scan_again(
                    replace(context.review.findings.options, exact=False)
                ),
                Do.SAMPLES: self.open_samples,
                Do.OPTIONS: self._edit_options,
                Do.KEEP_RULES: self._edit_keep_rules,
                Do.LOOK_ALIKES: self._switch_look_alikes,
            }
        )

    def add_folders(self, folders: Sequence[str]) -> None:
        context = self._context
        start = context.start
        (start.missing.take if start.asks_missing else start.list.add)(folders)
        context.go_to(start)
        (start.missing.check if start.asks_missing else start.scan).setFocus()

    def scan(self) -> None:
        """Scan the chosen folders, or from the review the same ones again."""
        context, start = self._context, self._context.start
        preferred = context.preferences.options
        if context.is_on(context.page):
            old = context.review.findings.options
            own = {name: getattr(old, name) for name in ("only", "across", "cache", "exact")}
            look_alikes = context.actions[Do.LOOK_ALIKES].isChecked()
            keep = old.keep if context.review.findings.demo else preferred.keep
            self._scan_again(replace(preferred, look_alikes=look_alikes, keep=keep, **own))
            return
        if start.asks_missing or not context.is_on(start):
            return
        folders = start.list.folders
        context.preferences.note_scan(folders)
        start.show_recent(context.preferences.texts("recent"))
        across = start.across.isChecked() and len(folders) > 1
        only = start.only.currentData()
        # What is protected here is only compared with: its own duplicates are not listed.
        protected = start.list.protected if len(start.list.protected) < len(folders) else ()
        options = replace(preferred, only=only, across=across, exact=start.exact.isChecked())
        options = replace(options, protect=tuple(map(real_path, protected)))
        run = partial(self._run, [f for f in folders if f not in protected], options)
        if lost := self._marks_outside(folders, options):
            self._ask_to_discard(lost, run)
        else:
            run()

    def _marks_outside(self, folders: Sequence[str], options: Options) -> int:
        """How many marks of the review, open or saved, this scan would not come across."""
        review, roots = self._context.review, [*map(real_path, folders)]
        marked: Collection[str] = review.marks.marked
        if not review.is_open or review.findings.demo:
            marked = ()
            with suppress(DupfinderError):  # the saver reports it
                marked = saved_marks()

        def is_covered(path: str) -> bool:
            row = review.marks.row_of(path)
            if row and options.only and row.file.kind is not ONLY[options.only]:
                return False
            if row and options.exact and row.relation is not Relation.IDENTICAL:
                return False
            return any(lies_in(path, root) for root in roots)

        return sum(not is_covered(path) for path in {*marked, *remembered_folders(self._context)})

    def _ask_to_discard(self, count: int, scan: Callable[[], None]) -> None:
        text = trn(
            "You have marked {n} file that this scan does not cover. "
            "It has not been moved, and its mark would be forgotten.",
            "You have marked {n} files that this scan does not cover. "
            "They have not been moved, and their marks would be forgotten.",
            count,
        )
        title, confirm = tr("Give up your marks?"), tr("Forget the marks and scan")
        ask(self._context.window, title, text, confirm, scan)

    def open_samples(self) -> None:
        from dupfinder.demo import sample_folder

        def copied(folder: os.PathLike[str]) -> None:
            # Without the cache, the index never lists files that were only samples.
            self._run([os.fspath(folder)], Options(cache=False), demo=True)

        self._context.occupy("", lambda _: self._samples.enter_context(sample_folder()), copied)

    def close(self) -> None:
        self._samples.close()

    def _offer_to_scan_again(self) -> None:
        text = tr("The two videos have the same content. The next scan will list them so.")
        self._context.banner.say("accent", text, self._context.offer(Do.SCAN, tr("Scan again")))

    def _choose_folder(self) -> None:
        window = self._context.window
        recent = self._context.preferences.texts("recent")
        near = os.path.dirname(recent[0]) if recent else os.path.expanduser("~")
        if folder := QFileDialog.getExistingDirectory(window, tr("Choose a folder"), near):
            self.add_folders([folder])

    def _scan_again(self, options: Options, step: str = "") -> None:
        findings = self._context.review.findings
        self._context.protection.reload()
        folders, same = findings.scope(self._context.protection.folders)
        self._run(folders, replace(options, protect=same.protect), findings.demo, step)

    def _run(
        self, folders: Sequence[str], options: Options, demo: bool = False, step: str = ""
    ) -> None:
        context = self._context
        reviewing = context.review.is_open and not context.review.findings.demo
        earlier = context.review.marks.copy() if reviewing or demo else None
        marked_folders = {} if demo else remembered_folders(context)
        came_afresh = not context.is_on(context.page) or (demo and not context.review.findings.demo)

        def work(task: Task, progress: Callable[[Progress], None]) -> tuple[Findings, int]:
            from dupfinder.queries.folders import survey

            context.tasks.wait_for_writes()
            context.review.wait_until_saved()
            found = survey(folders, options, progress, task.cancel)
            result = found.result.scan
            # What is kept among the samples is not stored.
            choices = Choices(frozenset(earlier.kept)) if demo and earlier else load_choices()
            marks, dropped = carried_over(earlier or _saved_marks(), result, choices)
            findings = Findings(result, options, marks, demo, found)
            findings.mark_folders_again(marked_folders)
            return findings, dropped

        def stopped() -> None:
            context.actions[Do.LOOK_ALIKES].setChecked(context.review.findings.options.look_alikes)

        context.scan(
            [*folders, *options.protect],
            options,
            work,
            lambda found: self._finish(*found, step, came_afresh),
            stopped,
        )

    def _finish(self, findings: Findings, dropped: int, step: str, came_afresh: bool) -> None:
        context = self._context
        is_for_look_alikes = (
            findings.options.look_alikes > context.review.findings.options.look_alikes
        )
        if step:
            context.review.regroup(step, findings)
            if is_for_look_alikes and not context.page.shows_files:
                context.page.show_only(Showing.LOOK_ALIKES)
        else:
            context.review.begin(findings)
            context.page.show_tab(Tab.OVERVIEW if came_afresh else context.page.tab)
        context.protection.reload()
        context.go_to(context.page)
        remarks = [wording.sentence(wording.text_of(notice)) for notice in findings.result.notices]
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
                self._scan_again(
                    replace(options, keep=dialog.rules), tr("the choice of main copies")
                )

        dialog.accepted.connect(use)
        dialog.open()


def _saved_marks() -> Marks:
    """Return the saved review's marks, which a scan replaces even if it was never opened."""
    with suppress(DupfinderError):  # the saver reports it, when it cannot write there either
        if (saved := load_review()) and saved.marked:
            return Marks(saved.result.groups, saved.marked)
    return Marks(())


def carried_over(earlier: Marks, result: ScanResult, choices: Choices) -> tuple[Marks, int]:
    """The marks that still mean what they did on a new scan, and how many no longer do."""
    if not earlier.marked:
        return Marks(result.groups, (), choices), 0
    digests = {row.file.path: row.file.digest for group in result.groups for row in group.rows}
    rows = filter(None, map(earlier.row_of, earlier.marked))
    wanted = [row.file for row in rows if row.path in digests]
    unchanged = [file.path for file in wanted if file.digest == digests[file.path]]
    marks = Marks(earlier.groups, unchanged, choices)
    marks.replace(marks.groups, result.groups)
    return marks, len(wanted) - len(marks.marked)
