"""Opening the saved review again, and flagging the files that have changed since."""

from dupfinder.gui import wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.findings import Findings
from dupfinder.gui.flows.place import remembered_folders, return_to_place
from dupfinder.gui.tasks import Task
from dupfinder.review.choices import load_choices
from dupfinder.review.marks import Marks
from dupfinder.review.saved import SavedReview, changed_files, load_review
from dupfinder.store.scans import protected_folders
from dupfinder.wording.terms import Message
from dupfinder.wording.translation import tr, trn


def resume_review(context: Context) -> None:
    """Load the saved review in the background, and open it unless the user has gone on."""

    def loaded(found: tuple[SavedReview, Findings] | None) -> None:
        if not found or context.review.is_open or context.job:
            return
        saved, findings = found
        findings.folders_to_mark = remembered_folders(context, saved.token)
        context.review.begin(findings, saved)
        if not context.start.list.folders:
            context.start.list.add(saved.result.roots)
            return_to_place(context)
            context.go_to(context.page)
            when = wording.date_of(saved.saved, with_time=True)
            context.page.say(tr("These are your results of {when}.", when=when))
            if saved.outdated:
                text = tr(
                    "These results are from an earlier version. A new scan judges more carefully."
                )
                context.banner.say("accent", text, context.offer(Do.SCAN, tr("Scan again")))
        flag_changed_files(context, announce=True)

    context.tasks.start(_load, loaded)


def flag_changed_files(context: Context, announce: bool) -> None:
    findings = context.review.findings
    groups = findings.marks.groups

    def flag(changed: dict[str, Message]) -> None:
        findings.changed.clear()
        findings.changed.update(changed)
        if changed and findings is context.review.findings:
            context.page.list.lines.touch()
            context.page.files.compare()
            if announce and context.is_on(context.page) and not context.job:
                text = trn(
                    "{n} file has changed or gone since this scan, and will not be moved.",
                    "{n} files have changed or gone since this scan, and will not be moved.",
                    len(changed),
                )
                context.banner.say("warning", text, context.offer(Do.SCAN, tr("Scan again")))

    context.tasks.start(lambda task: changed_files(groups, task.cancel), flag)


def _load(_: Task) -> tuple[SavedReview, Findings] | None:
    saved = load_review()
    if not (saved and saved.result.groups):
        return None
    marks = Marks(saved.result.groups, saved.marked, load_choices())
    marks.protect(protected_folders())
    return saved, Findings(saved.result, saved.options, marks)
