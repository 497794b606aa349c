"""What the window's flows share: the review, the pages, the banner, and one long job at a time."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.banner import Banner, Offer
from dupfinder.gui.folders.missing_page import MissingPage
from dupfinder.gui.preferences import Preferences
from dupfinder.gui.progress_page import ProgressPage
from dupfinder.gui.protection import Protection
from dupfinder.gui.results.page import ResultsPage
from dupfinder.gui.review import Review
from dupfinder.gui.start.page import StartPage
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.gui.wording import name_of, sentence
from dupfinder.model import Progress
from dupfinder.model.options import Options
from dupfinder.wording.translation import tr

Result = TypeVar("Result")

REPORT_SECONDS = 0.1


class Context(QObject):
    changed = Signal()  # the page, or whether a job is running

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.window = window
        self.tasks = Tasks(self)
        self.preferences = Preferences(self.tasks.in_turn)
        self.actions = Actions(window)
        self.review = Review(self, self.tasks)
        self.banner = Banner()
        self.protection = Protection(self, self.tasks.report)
        self.start = StartPage(self.actions, self.protection)
        self.progress = ProgressPage(self.actions)
        self.page = ResultsPage(self.review, self.tasks, self.actions)
        self.missing = MissingPage(self.actions, self.page.thumbnails, self.page.loader)
        self.pages = QStackedWidget()
        for page in (self.start, self.progress, self.page, self.missing):
            self.pages.addWidget(page)
        self.job: Task | None = None
        self.actions[Do.PAUSE].toggled.connect(self._pause)
        self.tasks.failed.connect(self.complain)
        self.protection.changed.connect(lambda: self.review.protect(self.protection.folders))
        self.protection.reload()

    def is_on(self, page: QWidget) -> bool:
        return self.pages.currentWidget() is page

    def go_to(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        self.changed.emit()
        page.setFocus()

    def offer(self, command: Do, text: str) -> Offer:
        """A banner's button for a command."""
        return text, self.actions[command].trigger

    def complain(self, problem: str) -> None:
        if problem:
            self.banner.say("danger", sentence(problem))

    def occupy(
        self,
        doing: str,
        work: Callable[[Task], Result],
        done: Callable[[Result], object],
        stopped: Callable[[], object] = lambda: None,
    ) -> None:
        """Run a job during which the review must not change. `doing` is shown meanwhile."""

        def end() -> None:
            self.job = None
            if doing:
                self.banner.hide()
            self.changed.emit()

        def succeed(result: Result) -> None:
            end()
            done(result)

        def fail(problem: str) -> None:
            end()
            stopped()
            self.complain(problem)

        self.job = self.tasks.start(work, succeed, fail)
        if doing:
            self.banner.say("accent", doing, (tr("Cancel"), self.job.cancel.set))
        self.changed.emit()

    def reporter(self, task: Task, doing: str) -> Callable[[int, int], None]:
        """Return what shows a job's progress on the banner. `doing` has `{done}` and `{total}`."""
        due = 0.0

        def report(done: int, total: int) -> None:
            nonlocal due
            if time.monotonic() > due:
                due = time.monotonic() + REPORT_SECONDS
                task.tell(self.banner.message.setText, tr(doing, done=done, total=total))

        return report

    def scan(
        self,
        folders: Sequence[str],
        options: Options,
        work: Callable[[Task, Callable[[Progress], None]], Result],
        done: Callable[[Result], object],
        stopped: Callable[[], object] = lambda: None,
    ) -> None:
        """Run a job that reads whole folders, on the page of progress. `done` leaves that page."""
        came_from = self.pages.currentWidget() or self.start

        def return_to_page() -> None:
            stopped()
            self.go_to(came_from)

        self.banner.hide()
        self.actions[Do.PAUSE].setChecked(False)
        self.progress.begin(", ".join(map(name_of, folders)), keeps_work=options.cache)
        show = self.progress.show_progress
        self.occupy("", lambda task: work(task, partial(task.tell, show)), done, return_to_page)
        self.go_to(self.progress)

    def _pause(self, paused: bool) -> None:
        if self.job:
            (self.job.cancel.pause if paused else self.job.cancel.resume)()
            self.progress.show_paused(paused)

    def close(self) -> None:
        self.tasks.close()
        self.page.loader.close()
        self.page.thumbnails.loader.close()
        self.review.close()
