"""Moving about in the review, and looking at its files. Nothing here changes anything."""

import os
from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication

from dupfinder.gui import desktop, wording
from dupfinder.gui.actions import Do
from dupfinder.gui.context import Context
from dupfinder.gui.dialogs.reasons import show_skipped
from dupfinder.gui.dialogs.why import WhyDialog
from dupfinder.gui.listing.model import Column
from dupfinder.gui.tasks import Task
from dupfinder.model import Explanation, File
from dupfinder.wording.translation import tr


class Browsing:
    def __init__(self, context: Context) -> None:
        self._context = context
        view, pane = context.page.list, context.page.pane
        view.doubleClicked.connect(
            lambda index: None if index.column() == Column.MARK else self._with_file(self._open)
        )
        context.actions.bind(
            {
                Do.UP: partial(view.step, -1),
                Do.DOWN: partial(view.step, 1),
                Do.PREVIOUS_GROUP: partial(view.step_group, -1),
                Do.NEXT_GROUP: partial(view.step_group, 1),
                Do.OPEN_GROUP: partial(view.set_open, True),
                Do.CLOSE_GROUP: partial(view.set_open, False),
                Do.OPEN_ALL: partial(view.set_all_open, True),
                Do.CLOSE_ALL: partial(view.set_all_open, False),
                Do.FILTER: self._focus_filter,
                Do.CANCEL: self._cancel,
                Do.NEXT_VIEW: pane.next_view,
                Do.FLIP: pane.flip,
                Do.NEXT_CHANGE: partial(pane.step, 1),
                Do.PREVIOUS_CHANGE: partial(pane.step, -1),
                Do.ZOOM_IN: partial(pane.pictures.zoom, 1),
                Do.ZOOM_OUT: partial(pane.pictures.zoom, -1),
                Do.ZOOM_FIT: pane.pictures.lens.fit,
                Do.ZOOM_ACTUAL: pane.pictures.actual_size,
                Do.WHY: self._explain,
                Do.OPEN: partial(self._with_file, self._open),
                Do.REVEAL: partial(self._with_file, partial(reveal, context)),
                Do.COPY_PATH: self._copy_paths,
                Do.SKIPPED: self._show_skipped,
            }
        )

    def _cancel(self) -> None:
        """Escape undoes the innermost thing: a job, the large view, the filter, the banner."""
        context, page = self._context, self._context.page
        if context.job:
            context.job.cancel.set()
        elif context.actions[Do.ENLARGE].isChecked():
            context.actions[Do.ENLARGE].setChecked(False)
        elif context.is_on(page) and page.filters.is_in_use():
            page.clear_filter()
        elif not context.banner.isHidden():
            context.banner.hide()
        elif context.review.is_open:
            context.go_to(page)

    def _focus_filter(self) -> None:
        self._context.page.filters.text.setFocus()
        self._context.page.filters.text.selectAll()

    def _with_file(self, action: Callable[[File], None]) -> None:
        if line := self._context.page.list.current():
            action(line.row.file)

    def _open(self, file: File) -> None:
        if desktop.would_run(file):
            self._context.page.say(tr("Opening a program would run it, so here is its folder."))
            reveal(self._context, file)
        elif not desktop.open_file(file.path):
            self._context.complain(_not_opened(file.path))

    def _copy_paths(self) -> None:
        view = self._context.page.list
        line = view.current()
        chosen = [line.row.path] if line and view.selects_one_line() else view.selected_paths()
        paths = (path.encode(errors="backslashreplace").decode() for path in chosen)
        QGuiApplication.clipboard().setText("\n".join(paths))
        self._context.page.say(tr("Copied."))

    def _show_skipped(self) -> None:
        findings = self._context.review.findings
        show_skipped(self._context.window, findings.result, findings.base)

    def _explain(self) -> None:
        context, options = self._context, self._context.review.findings.options
        if not (pair := context.page.pane.pair):
            return

        def work(task: Task) -> Explanation:
            from dupfinder.queries.compare import explain

            return explain(pair[0].path, pair[1].path, options, task.cancel)

        def show(why: Explanation) -> None:
            context.page.say("")
            WhyDialog(context.window, why).open()

        context.occupy("", work, show, lambda: context.page.say(""))
        context.page.say(tr("Measuring…"))


def reveal(context: Context, file: File) -> None:
    def otherwise(shown: bool) -> None:
        folder = os.path.dirname(file.path)
        if not shown and not desktop.open_file(folder):
            context.complain(_not_opened(folder))

    context.tasks.start(lambda _: desktop.reveal(file.path), otherwise)


def _not_opened(path: str) -> str:
    name = wording.quoted_name(path)
    if os.path.exists(path):
        return tr("No application could open {name}.", name=name)
    return tr("{name} is no longer there.", name=name)
