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
from dupfinder.gui.results.page import Tab
from dupfinder.gui.tasks import Task
from dupfinder.model import Explanation, File
from dupfinder.wording.translation import tr

_ON_THE_FILE = (
    *(Do.KEEP, Do.DELETE, Do.UNDECIDED, Do.TOGGLE, Do.MAKE_KEEPER, Do.NOT_DUPLICATES),
    *(Do.MARK_FOLDER, Do.KEEP_FOLDER, Do.PROTECT_FOLDER, Do.FILTER_FOLDER, Do.FILTER),
    *(Do.OPEN_GROUP, Do.CLOSE_GROUP, Do.OPEN_ALL, Do.CLOSE_ALL),
    *(Do.WHY, Do.FIND_LIKE, Do.OPEN, Do.REVEAL, Do.COPY_PATH),
)
_ON_THE_COMPARISON = (
    *(Do.NEXT_VIEW, Do.ENLARGE, Do.FLIP, Do.NEXT_CHANGE, Do.PREVIOUS_CHANGE),
    *(Do.ZOOM_IN, Do.ZOOM_OUT, Do.ZOOM_FIT, Do.ZOOM_ACTUAL),
)


class Browsing:
    def __init__(self, context: Context) -> None:
        self._context = context
        view, pane = context.page.list, context.page.pane
        view.doubleClicked.connect(
            lambda index: (
                None
                if index.column() == Column.MARK
                else self._with_file(partial(open_file, context))
            )
        )
        page = context.page
        # Made before all other flows, so that the file is in sight when their commands act on it.
        context.actions.bind(dict.fromkeys(_ON_THE_FILE, page.come_to_files))
        context.actions.bind(dict.fromkeys(_ON_THE_COMPARISON, self._come_to_comparison))
        context.actions.bind(
            {
                Do.UP: lambda: self._move(view.step, -1),
                Do.DOWN: lambda: self._move(view.step, 1),
                Do.PREVIOUS_GROUP: lambda: self._move(view.step_group, -1),
                Do.NEXT_GROUP: lambda: self._move(view.step_group, 1),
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
                Do.OPEN: partial(self._with_file, partial(open_file, context)),
                Do.REVEAL: partial(self._with_file, lambda file: reveal(context, file.path)),
                Do.COPY_PATH: self._copy_paths,
                Do.SKIPPED: self._show_skipped,
            }
        )

    def _move(self, step: Callable[[int], None], by: int) -> None:
        """Step through the list. From another tab, only switch to it, so no file is skipped."""
        if not self._context.page.come_to_files():
            step(by)

    def _come_to_comparison(self) -> None:
        if self._context.page.tab is not Tab.FILES:
            self._context.page.show_tab(Tab.FILES)

    def _cancel(self) -> None:
        """Escape undoes the innermost thing: a job, the large view, the filter, the banner."""
        context, page = self._context, self._context.page
        if context.job:
            context.job.cancel.set()
        elif context.actions[Do.ENLARGE].isChecked():
            context.actions[Do.ENLARGE].setChecked(False)
        elif context.is_on(page) and (page.filters.narrows() or page.filters.text.hasFocus()):
            page.files.clear_filter()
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
        context.page.say(tr("Comparing…"))


def open_file(context: Context, file: File) -> None:
    if desktop.would_run(file):
        context.page.say(tr("Opening a program would run it, so here is its folder."))
        reveal(context, file.path)
    elif not desktop.open_file(file.path):
        context.complain(_not_opened(file.path))


def reveal(context: Context, path: str) -> None:
    def otherwise(shown: bool) -> None:
        folder = os.path.dirname(path)
        if not shown and not desktop.open_file(folder):
            context.complain(_not_opened(folder))

    context.tasks.start(lambda _: desktop.reveal(path), otherwise)


def _not_opened(path: str) -> str:
    name = wording.quoted_name(path)
    if os.path.exists(path):
        return tr("No application could open {name}.", name=name)
    return tr("{name} is no longer there.", name=name)
