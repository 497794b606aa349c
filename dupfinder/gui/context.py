"""What the window's flows share: the review, the pages, the banner, and one long job at a time."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.banner import Banner, Offer
from dupfinder.gui.preferences import Preferences
from dupfinder.gui.progress_page import ProgressPage
from dupfinder.gui.protection import Protection
from dupfinder.gui.review import Review
from dupfinder.gui.review_page import ReviewPage
from dupfinder.gui.start.page import StartPage
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.gui.wording import sentence
from dupfinder.wording.translation import tr

Result = TypeVar("Result")


class Context(QObject):
    changed = Signal()  # the page, or whether a job is running

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.window = window
        self.tasks = Tasks(self)
        self.preferences = Preferences(self.tasks.in_turn)
        self.actions = Actions(window)
        self.review = Review(self, self.tasks.report)
        self.banner = Banner()
        self.protection = Protection(self, self.tasks.report)
        self.start = StartPage(self.actions, self.protection)
        self.progress = ProgressPage(self.actions[Do.CANCEL])
        self.page = ReviewPage(self.review, self.actions)
        self.pages = QStackedWidget()
        for page in (self.start, self.progress, self.page):
            self.pages.addWidget(page)
        self.job: Task | None = None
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

    def close(self) -> None:
        self.tasks.close()
        self.page.loader.close()
        self.page.thumbnails.loader.close()
        self.review.close()
