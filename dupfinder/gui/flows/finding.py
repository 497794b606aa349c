"""Asking "do I already have this?": for one file, or for each that arrives while watching."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QApplication, QFileDialog

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.reasons import show_reasons
from dupfinder.gui.flows.matches import Matches, remaining
from dupfinder.gui.tasks import Task
from dupfinder.model import Group, Kind, Skipped
from dupfinder.model.errors import DupfinderError
from dupfinder.wording.translation import tr, trn


class Finding:
    def __init__(self, context: Context, matches: Matches) -> None:
        self._context, self._matches = context, matches
        self._watching: Task | None = None
        self._watched: tuple[str, ...] = ()
        self._arrivals: dict[str, Group] = {}
        matches.moved.connect(self._forget_arrivals)
        context.review.opened.connect(self._follow_review)
        context.actions[Do.WATCH].toggled.connect(self._watch)
        context.actions.bind({Do.FIND: self._choose_file, Do.FIND_LIKE: self._find_current})

    def find(self, paths: Sequence[str]) -> None:
        """Look among all that has been scanned, or in the folders chosen on the first page."""
        context, findings = self._context, self._context.review.findings
        folders, options = context.start.list.folders, context.preferences.options
        if context.is_on(context.page):
            folders, options = findings.result.roots if findings.demo else (), findings.options
        if not (folders or context.review.is_open or context.preferences.texts("recent")):
            text = tr("First choose the folders to look in, then drop the file here again.")
            context.banner.say("accent", text, context.offer(Do.ADD_FOLDER, tr("Choose a folder…")))
            return

        skipped: list[Skipped] = []

        def work(task: Task) -> list[Group]:
            from dupfinder.queries.find import find
            from dupfinder.store.cache_file import cache_info

            if not (folders or cache_info().files):
                raise DupfinderError(tr("No earlier scan is remembered. Scan your folders first."))
            return [
                find(path, folders, options, None, task.cancel, skipped.append) for path in paths
            ]

        doing = trn(
            "Looking for files like {name}…",
            "Looking for files like these {n}…",
            len(paths),
            name=wording.quoted_name(paths[0]),
        )
        context.occupy(doing, work, partial(self._found, bool(folders), skipped))

    def _found(self, in_folders: bool, skipped: list[Skipped], groups: list[Group]) -> None:
        context, said = self._context, []
        count, name = len(groups), wording.quoted_name(groups[0].keeper.path)
        if any(len(group) > 1 for group in groups):
            title = trn("Files like {name}", "Files like these {n}", count, name=name)
            self._matches.show(title, tr("Your file"), groups)
        elif in_folders:
            said.append(
                trn(
                    "Nothing in these folders is like {name}.",
                    "Nothing in these folders is like these {n} files.",
                    count,
                    name=name,
                )
            )
        else:
            said.append(
                trn(
                    "Nothing scanned so far is like {name}.",
                    "Nothing scanned so far is like these {n} files.",
                    count,
                    name=name,
                )
            )
        if all(len(group) == 1 and group.keeper.file.kind is Kind.OTHER for group in groups):
            said.append(tr("For this type of file, only exact copies can be found."))
        if rows := sorted({(item.path, wording.text_of(item.message)) for item in skipped}):
            said.append(trn("{n} file was skipped.", "{n} files were skipped.", len(rows)))
            base = context.review.findings.base
            details = partial(show_reasons, context.window, tr("Skipped files"), rows, base)
            context.banner.say("warning", " ".join(said), (tr("Details"), details))
        elif said:
            context.banner.say("good", " ".join(said))

    def _choose_file(self) -> None:
        title = tr("Look for files like these")
        if paths := QFileDialog.getOpenFileNames(self._context.window, title)[0]:
            self.find(paths)

    def _find_current(self) -> None:
        if line := self._context.page.list.current():
            self.find([line.row.path])

    def _follow_review(self) -> None:
        if self._context.review.findings.result.roots != self._watched:
            self._context.actions[Do.WATCH].setChecked(False)

    def _watch(self, wanted: bool) -> None:
        context, findings = self._context, self._context.review.findings
        if self._watching:
            self._watching.abandon()
        self._watching, self._watched = None, findings.result.roots
        context.page.say(tr("Getting ready to watch…") if wanted else "")
        if not wanted:
            return
        self._arrivals = {}

        def work(task: Task) -> None:
            from dupfinder.queries.watch import watch

            watch(
                findings.result.roots,
                findings.options,
                partial(task.tell, self._arrived),
                task.cancel,
                ready=partial(task.tell, context.page.say, tr("Watching for new duplicates.")),
                skipped=partial(task.tell, self._unreadable),
            )

        self._watching = context.tasks.start(work, failed=self._stopped)

    def _stopped(self, problem: str) -> None:
        self._context.actions[Do.WATCH].setChecked(False)
        self._context.complain(problem)

    def _arrived(self, group: Group) -> None:
        context, new = self._context, group.keeper.file
        known = context.review.marks.row_of(new.path)
        if known and known.file.digest == new.digest:  # it has come back through Undo
            return
        self._arrivals[new.path] = group
        text = trn(
            "{name} has arrived, and is like {other}.",
            "{n} new files are like ones you have. The latest is {name}.",
            len(self._arrivals),
            name=wording.quoted_name(new.path),
            other=wording.quoted_name(group.rows[1].path),
        )
        context.banner.say("accent", text, (tr("Show"), self._show_arrivals))
        QApplication.alert(context.window)

    def _forget_arrivals(self, gone: set[str]) -> None:
        left = (remaining(group, gone) for group in self._arrivals.values())
        self._arrivals = {group.keeper.path: group for group in left if group}

    def _unreadable(self, skipped: Skipped) -> None:
        name = wording.quoted_name(skipped.path)
        text = tr("{name} was skipped: {why}", name=name, why=wording.text_of(skipped.message))
        self._context.page.say(wording.sentence(text), "caution")

    def _show_arrivals(self) -> None:
        self._matches.show(
            tr("New files like ones you have"), tr("New file"), [*reversed(self._arrivals.values())]
        )
