"""Two videos side by side at one moment, over their filmstrips aligned in time."""

from collections.abc import Callable
from functools import partial
from itertools import product

from PySide6.QtCore import Signal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QProgressBar, QWidget

from dupfinder.gui import rendering, wording
from dupfinder.gui.comparison.video_axis import TimeAxis
from dupfinder.gui.comparison.video_strips import Filmstrips, FramePanel
from dupfinder.gui.controls import ShortSentence, across, button, down, icon_button
from dupfinder.gui.loader import Loader, image_of
from dupfinder.gui.tasks import Task, Tasks
from dupfinder.kinds.protocol import FullComparison, Timeline
from dupfinder.model import TWINS, File, Row
from dupfinder.model.options import Options
from dupfinder.wording.display import clock_text
from dupfinder.wording.translation import tr

FRAME_AREA = 1280 * 720
STRIP_AREA = 160 * 90
SAME_PLACE = 0.01  # seconds; a change so near is the one that is showing
FIRST_PLACE = 0.3  # of a shared part; past any fade or title

_FilePair = tuple[File, File]


class VideoView(QWidget):
    found_same = Signal()  # a full comparison has shown a pair to be the same

    def __init__(self, loader: Loader) -> None:
        super().__init__()
        self.options: Callable[[], Options] = Options
        self.panels, self.strips = (FramePanel(), FramePanel()), Filmstrips()
        self.caption = ShortSentence(look="muted")
        self.progress = QProgressBar()
        self._in_full = button(tr("Compare every frame"), self._compare_in_full, "quiet")
        self._cancel = button(tr("Cancel"), self._stop, "quiet")
        self._steps = (
            icon_button("left", tr("Previous difference"), partial(self.step, -1)),
            icon_button("right", tr("Next difference"), partial(self.step, 1)),
        )
        # Lining up takes seconds, for which the frames on show must not wait.
        self._loader, self._aligner, self._tasks = loader, Loader(self), Tasks(self)
        self._files: _FilePair | None = None
        self._timeline: Timeline | None = None
        self._twins = self._moved = False
        self._remark = ""  # stands in for the caption until the slider moves
        self._comparing: tuple[Task, _FilePair] | None = None
        self._compared: dict[_FilePair, FullComparison] = {}
        self._build()

    def _build(self) -> None:
        self.progress.setTextVisible(False)
        self.progress.setFixedWidth(110)
        self.progress.setAccessibleName(tr("Comparing every frame"))
        tools = across(
            self.caption, self.progress, self._cancel, self._in_full, *self._steps, spacing=2
        )
        tools.setStretch(0, 1)
        for widget in (self.progress, self._cancel):
            widget.hide()  # or the narrowest window would have to hold all of these at once
        self.setLayout(down(across(*self.panels), self.strips, tools, spacing=4))
        self.strips.valueChanged.connect(self._follow_slider)
        self._loader.closing.connect(self._aligner.close)
        self._loader.closing.connect(self._tasks.close)

    def show_pair(self, first: Row, second: Row) -> None:
        if (files := (first.file, second.file)) == self._files:
            return
        self._files, self._moved, self._remark = files, False, ""
        self._twins = first.file.digest == second.file.digest or (
            second.relation in TWINS and second.compared_to == first.path
        )
        for panel in self.panels:
            panel.put(None, tr("Loading…"))
        self._aligner.drop("timeline")
        if self._twins:
            self.show_timeline(
                Timeline((((0, first.file.traits.seconds), (0, second.file.traits.seconds)),))
            )
        elif files in self._compared:
            self.show_timeline(self._compared[files].timeline)
        else:
            self.show_timeline(None)
            self._aligner.request(
                "timeline", rendering.timeline, files, self.show_timeline, self._say
            )

    def step(self, by: int) -> None:
        """Go to the next or the previous part that differs."""
        changes, here = self.strips.axis.changes(), self.strips.place
        if by < 0:
            changes = changes[::-1]
        if changes:
            ahead = (change for change in changes if (change - here) * by > SAME_PLACE)
            self.strips.go_to(next(ahead, changes[0]))

    def show_timeline(self, timeline: Timeline | None) -> None:
        assert self._files
        self._timeline = timeline
        axis = TimeAxis((self._files[0].traits.seconds, self._files[1].traits.seconds), timeline)
        start, end, *_ = next((piece for piece in axis.pieces if piece.shared), axis.pieces[0])
        self.strips.blockSignals(True)
        self.strips.set_axis(axis)
        if not self._moved:
            spans = axis.differing
            self.strips.go_to(sum(spans[0]) / 2 if spans else start + FIRST_PLACE * (end - start))
        self.strips.blockSignals(False)
        for key in product(("strip", "frame"), (0, 1)):
            self._loader.drop(key)
        for side in (0, 1) if timeline else ():
            self._load_strip(side)
        self._load_frames()

    def _load_strip(self, side: int) -> None:
        assert self._files
        times = self.strips.times_wanted(side)

        def done(frames: list[rendering.Pixels]) -> None:
            self.strips.put_frames(side, dict(zip(times, map(image_of, frames), strict=True)))

        arguments = self._files[side], [*times.values()], STRIP_AREA
        self._loader.request(("strip", side), rendering.frames, arguments, done)

    def _follow_slider(self) -> None:
        self._moved, self._remark = True, ""
        # A request that is under way is left to finish, or a drag would show nothing until it ends.
        self._load_frames(wait=True)

    def _load_frames(self, wait: bool = False) -> None:
        for side in (1, 0):
            if not (wait and self._loader.is_running(("frame", side))):
                self._load_frame(side)
        self._describe()

    def _time_shown(self, side: int) -> float | None:
        return self.strips.axis.piece_at(self.strips.place).time_at(side, self.strips.place)

    def _load_frame(self, side: int) -> None:
        assert self._files
        file, panel, key = self._files[side], self.panels[side], ("frame", side)
        if (time := self._time_shown(side)) is None:
            self._loader.drop(key)
            panel.put(None, tr("This part is not in this video."))
            return
        clock = tr(
            "{time} of {length}", time=clock_text(time), length=clock_text(file.traits.seconds)
        )

        def put(image: QImage | None, text: str) -> None:
            panel.put(image, text)
            if self._time_shown(side) != time:
                self._load_frame(side)

        self._loader.request(
            key,
            rendering.frames,
            (file, [time], FRAME_AREA),
            lambda frames: put(image_of(frames[0]), clock),
            lambda problem: put(None, wording.sentence(problem)),
        )

    def _say(self, remark: str) -> None:
        self._remark = wording.sentence(remark) if remark else ""
        self._describe()

    def _describe(self) -> None:
        running = self._comparing is not None
        self.caption.setText(self._remark or self._caption())
        self.progress.setVisible(running)
        self._cancel.setVisible(running)
        self._in_full.setVisible(
            bool(self._timeline and self._timeline.spot_checked) and not running
        )
        for step in self._steps:
            step.setVisible(bool(self.strips.axis.changes()))

    def _caption(self) -> str:
        axis, place = self.strips.axis, self.strips.place
        if self._comparing:
            name = wording.quoted_name(self._comparing[1][1].path)
            return tr("Comparing every frame of {name}…", name=name)
        if self._timeline is None:
            return tr("Lining the two up…")
        if not (piece := axis.piece_at(place)).shared and not all(piece.spans):
            return (
                tr("Only the left video has this part.")
                if piece.spans[0]
                else tr("Only the right video has this part.")
            )
        if not piece.shared or axis.differs_at(place):
            return tr("The picture or the sound differs here.")
        return tr("Both videos have this part.")

    def _compare_in_full(self) -> None:
        assert self._files
        files, options = self._files, self.options()

        def work(task: Task) -> FullComparison:
            from dupfinder.queries.in_full import compare_in_full

            report = partial(task.tell, self._show_progress)
            return compare_in_full(files[0].path, files[1].path, options, report, task.cancel)

        self.progress.setRange(0, 0)
        self._comparing = self._tasks.start(work, partial(self._finish, files), self._fail), files
        self._say("")

    def _show_progress(self, share: float) -> None:
        self.progress.setRange(0, 100)
        self.progress.setValue(round(share * 100))

    def _stop(self) -> None:
        if self._comparing:
            self._comparing[0].abandon()
        self._fail("")

    def _fail(self, problem: str) -> None:
        self._comparing = None
        self._say(problem)

    def _finish(self, files: _FilePair, found: FullComparison) -> None:
        self._comparing, self._compared[files] = None, found
        verdict = found.comparison.second if found.comparison else None
        same = verdict is not None and verdict.relation in TWINS
        if files == self._files:
            self._moved = False
            self.show_timeline(found.timeline)
            notes = wording.text_of(*verdict.differences) if verdict else ""
            self._say(tr("Every frame and all the sound are the same.") if same else notes)
        self._describe()
        if same:
            self.found_same.emit()
