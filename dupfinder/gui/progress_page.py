"""The page that is shown during a scan: its stage, how far it is, and the time left."""

import time

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QWidget

from dupfinder.gui.controls import STRETCH, ShortLabel, across, action_button, down, frame, label
from dupfinder.model import Progress, Stage
from dupfinder.wording.translation import tr, trn

STAGE_NAMES = {
    Stage.LISTING: tr("Listing files"),
    Stage.READING: tr("Reading files"),
    Stage.HASHING: tr("Checking large files"),
    Stage.COMPARING: tr("Comparing"),
    Stage.GROUPING: tr("Forming groups"),
}
SETTLING_SECONDS = 1.5  # a stage's pace means little before this


class ProgressPage(QWidget):
    def __init__(self, cancel: QAction) -> None:
        super().__init__()
        self.stage, self.left = label(look="heading"), label(look="muted")
        self._step, self._count = label(look="muted"), label(look="muted")
        self._folders = ShortLabel(look="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName(tr("Progress of the scan"))
        promise = label(tr("Scanning only reads. No file is changed or moved."), "muted")
        card = frame(
            "card",
            down(
                across(self.stage, STRETCH, self._step),
                self._folders,
                8,
                self._bar,
                across(self._count, STRETCH, self.left),
                14,
                across(promise, STRETCH, action_button(cancel, tr("Cancel"))),
                margin=28,
            ),
        )
        card.setFixedWidth(580)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setLayout(down(STRETCH, across(STRETCH, card, STRETCH), STRETCH, 60))
        self.begin("")

    def begin(self, folders: str) -> None:
        self._folders.setText(folders)
        self._since: tuple[Progress, float] | None = None
        self.show_progress(Progress(Stage.LISTING, 0, 0))

    def show_progress(self, progress: Progress) -> None:
        now = time.monotonic()
        if not self._since or self._since[0].stage != progress.stage:
            self._since = (progress, now)
        self.stage.setText(STAGE_NAMES[progress.stage])
        step = list(Stage).index(progress.stage) + 1
        self._step.setText(tr("Step {step} of {steps}", step=step, steps=len(Stage)))
        self._bar.setRange(0, progress.total)
        self._bar.setValue(progress.done)
        if progress.total:
            count = tr("{done:,} of {total:,}", done=progress.done, total=progress.total)
        else:
            count = tr("{done:,} so far", done=progress.done) if progress.done else ""
        self._count.setText(count)
        first, began = self._since
        self.left.setText(
            time_left(progress.done - first.done, progress.total - progress.done, now - began)
        )


def time_left(done: int, remaining: int, seconds: float) -> str:
    if done <= 0 or remaining <= 0 or seconds < SETTLING_SECONDS:
        return ""
    left = remaining * seconds / done
    if left < 55:
        rounded = 5 * (int(left) // 5 + 1)
        return trn("About {n} second left", "About {n} seconds left", rounded)
    if left < 90 * 60:
        return trn("About {n} minute left", "About {n} minutes left", round(left / 60))
    return trn("About {n} hour left", "About {n} hours left", round(left / 3600))
