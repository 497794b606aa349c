"""Deciding on whole folders, and keeping the list of those that repeat up to date.

A marked folder has its files marked too, as far as each is a spare copy on its own. So the list of
files shows what will go, and its guard on the last copy holds.
"""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from dupfinder.files.identity import lies_in
from dupfinder.gui import wording
from dupfinder.gui.context import Context
from dupfinder.gui.findings import Findings
from dupfinder.gui.flows.matches import Matches
from dupfinder.gui.flows.place import remember_marked_folders
from dupfinder.gui.tasks import Task
from dupfinder.model.folders import FolderPair
from dupfinder.review.change import Change, joined
from dupfinder.review.in_folder import rows_in
from dupfinder.review.sides import keep_side
from dupfinder.wording.translation import tr, trn

if TYPE_CHECKING:
    from dupfinder.queries.folders import Survey


class Repeats:
    def __init__(self, context: Context, matches: Matches) -> None:
        self._context, self._review, page = context, context.review, context.page
        self._surveying: tuple[Findings, Task] | None = None
        self._kept_with_a_side: set[str] = set()  # choosing the other side takes that back
        page.repeats.side_kept.connect(self._keep_side)
        page.repeats.unmarked.connect(lambda path: self._unmark([path]))
        page.repeats.table.opened.connect(matches.open_facing)
        page.overview.folders_toggled.connect(self._toggle_spare)
        for signal in (context.changed, page.switched, self._review.surveyed):
            signal.connect(self._survey_if_needed)
        for signal in (self._review.folders_marked, self._review.stepped):
            signal.connect(partial(remember_marked_folders, context))

    def _survey_if_needed(self) -> None:
        """Folders are not saved with a review, and a clean-up changes them, so look again."""
        context, findings = self._context, self._review.findings
        if self._surveying and (context.job or self._surveying[0] is not findings):
            self._surveying[1].abandon()
            self._surveying = None
        in_sight = context.is_on(context.page) and not context.page.shows_files
        is_known = findings.survey or findings.survey_problem
        if self._surveying or context.job or is_known or not (in_sight or findings.folders_to_mark):
            return
        folders, options = findings.scope(context.protection.folders)

        def work(task: Task) -> "Survey":
            from dupfinder.queries.folders import survey

            self._review.wait_until_saved()
            return survey(folders, options, None, task.cancel)

        def done(found: "Survey | None", problem: str = "") -> None:
            self._surveying = None
            self._review.take_survey(found, problem)

        self._surveying = findings, context.tasks.start(work, done, partial(done, None))

    def _toggle_spare(self) -> None:
        findings = self._review.findings
        spare, marks = findings.spare_folders(), findings.marks
        if self._context.job:
            return
        if all(pair.path in findings.folder_marks.marked for pair in spare):
            self._unmark([pair.path for pair in spare])
            return

        def mark() -> Change:
            tops = [pair.path for pair in spare if findings.folder_marks.mark(pair) is None]
            return marks.mark_by_rule("same", {row.path for row in rows_in(marks, *tops)})

        self._review.edit_with_folders(tr("marking folders"), mark)

    def _unmark(self, paths: list[str]) -> None:
        findings = self._review.findings

        def unmark() -> Change:
            for path in paths:
                findings.folder_marks.unmark(path)
            return findings.marks.unmark(row.path for row in rows_in(findings.marks, *paths))

        if not self._context.job:
            self._review.edit_with_folders(tr("clearing the marks"), unmark)

    def _keep_side(self, pair: FolderPair, keeps_left: bool) -> None:
        findings = self._review.findings
        if self._context.job or not findings.survey:
            return
        marks, folder_marks = findings.marks, findings.folder_marks
        going = findings.survey.reversed(pair) if keeps_left else pair
        keep, give_up = pair.compared_to, pair.path
        if keeps_left:
            keep, give_up = give_up, keep

        def settle() -> Change:
            folder_marks.unmark(keep)
            earlier = _inside(self._kept_with_a_side, give_up)
            change = joined([marks.leave_undecided(earlier), keep_side(marks, keep, give_up)])
            self._kept_with_a_side.update(change.kept)
            if going and not going.only_here and not _inside(marks.kept, give_up):
                folder_marks.mark(going)
            return change

        self._review.edit_with_folders(tr("keeping a side"), settle)
        self._tell(give_up, going)

    def _tell(self, give_up: str, going: FolderPair | None) -> None:
        findings, name = self._review.findings, wording.quoted_name(give_up)
        if give_up in findings.folder_marks.marked:
            self._context.page.say(tr("{name} is marked as a whole.", name=name))
            return
        count = len(_inside(findings.marks.marked, give_up))
        said = trn(
            "{n} file is marked in {name}.", "{n} files are marked in {name}.", count, name=name
        )
        if going and (reason := findings.folder_marks.why_not(going)):
            said += " " + tr("The folder stays: {reason}.", reason=wording.text_of(reason))
        self._context.banner.say("accent", said)


def _inside(paths: Iterable[str], folder: str) -> list[str]:
    return [path for path in paths if path == folder or lies_in(path, folder)]
