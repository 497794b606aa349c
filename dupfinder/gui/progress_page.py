"""The page that is shown during a scan: its stage, how far it is, and the time left."""

import time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QWidget

from dupfinder.gui.actions import Actions, Do
from dupfinder.gui.controls import STRETCH, ShortLabel, across, action_button, down, frame, label
from dupfinder.model import Progress, Stage
from dupfinder.model.remarks import STAGE_NAMES
from dupfinder.wording.translation import tr, trn

SETTLING_SECONDS = 1.5  # a stage's pace means little before this
TOLD_IN_SECONDS = 55  # more would be rounded up to "60 seconds"
TOLD_IN_MINUTES = 90 * 60
BAR_STEPS = 1000


class ProgressPage(QWidget):
    def __init__(self, actions: Actions) -> None:
        super().__init__()
        self.stage, self.left = label(look="heading"), label(look="muted")
        self._step, self._count = label(look="muted"), label(look="muted")
        self._folders = ShortLabel(look="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName(tr("Progress of the scan"))
        self.promise = label(look="muted", wrap=True)
        self._pause = action_button(actions[Do.PAUSE])
        card = frame(
            "card",
            down(
                across(self.stage, STRETCH, self._step),
                self._folders,
                8,
                self._bar,
                across(self._count, STRETCH, self.left),
                10,
                self.promise,
                across(STRETCH, self._pause, action_button(actions[Do.CANCEL], tr("Cancel"))),
                margin=28,
            ),
        )
        card.setFixedWidth(620)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setLayout(down(STRETCH, across(STRETCH, card, STRETCH), STRETCH, 40))
        self.begin("", keeps_work=True)

    def begin(self, folders: str, keeps_work: bool) -> None:
        self._folders.setText(folders)
        said = [tr("Scanning only reads. No file is changed or moved.")]
        if keeps_work:
            said.append(
                tr(
                    "You can close the window at any time: the work so far is kept, "
                    "and the next scan of these folders goes on from there."
                )
            )
        self.promise.setText(" ".join(said))
        self._since: tuple[Progress, float] | None = None
        self._paused_at: float | None = None
        self._progress = Progress(Stage.LISTING, 0, 0)
        self.show_paused(False)

    def show_paused(self, paused: bool) -> None:
        """Show the scan as paused or running. A pause is left out of the estimate of time left."""
        if self._since and self._paused_at is not None:
            self._since = (self._since[0], self._since[1] + time.monotonic() - self._paused_at)
        self._paused_at = time.monotonic() if paused else None
        self._pause.setText(tr("Continue") if paused else tr("Pause"))
        self.show_progress(self._progress)

    def show_progress(self, progress: Progress) -> None:
        now, paused = self._paused_at or time.monotonic(), self._paused_at is not None
        # A stage may run more than once, and then counts from the start.
        starts_again = not progress.done and progress is not self._progress
        if not self._since or self._since[0].stage != progress.stage or starts_again:
            self._since = (progress, now)
        self._progress, share = progress, _share_of(progress)
        self.stage.setText(tr("Paused") if paused else tr(STAGE_NAMES[progress.stage]))
        step = list(Stage).index(progress.stage) + 1
        self._step.setText(tr("Step {step} of {steps}", step=step, steps=len(Stage)))
        self._bar.setRange(0, BAR_STEPS if progress.total or paused else 0)
        self._bar.setValue(int(share * BAR_STEPS))
        if progress.total:
            count = tr("{done:,} of {total:,}", done=progress.done, total=progress.total)
        else:
            count = tr("{done:,} so far", done=progress.done) if progress.done else ""
        self._count.setText(count)
        first, began = self._since
        left = time_left(share - _share_of(first), 1 - share, now - began)
        self.left.setText("" if paused else left)


def _share_of(progress: Progress) -> float:
    if progress.share is not None:
        return progress.share
    return progress.done / progress.total if progress.total else 0


def time_left(done: float, remaining: float, seconds: float) -> str:
    if done <= 0 or remaining <= 0 or seconds < SETTLING_SECONDS:
        return ""
    left = remaining * seconds / done
    if left < TOLD_IN_SECONDS:
        count = 5 * (int(left) // 5 + 1)
        return trn(
            "About {n} second left in this step", "About {n} seconds left in this step", count
        )
    if left < TOLD_IN_MINUTES:
        count = round(left / 60)
        return trn(
            "About {n} minute left in this step", "About {n} minutes left in this step", count
        )
    count = round(left / 3600)
    return trn("About {n} hour left in this step", "About {n} hours left in this step", count)
