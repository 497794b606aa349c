"""Finding a second of one video in another, and checking that the same things move in both.

A window's motion is its frames less their mean. Two recordings from one fixed camera have the
same mean and other motion; a watermarked copy has another mean and the same motion.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.align.correlation import LocalCorrelation, Texture
from dupfinder.kinds.pictures.rasters import Plane
from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.align.placement import Placement
from dupfinder.kinds.videos.footage import Footage, ProxyFrames, Times

INSTANTS = 10  # at which a window is compared
SEARCH_AREA, CHECK_AREA = 32 * 18, 64 * 36  # cells
HELD = 0.1  # seconds; a frame that is older stands for the instant, as in a screen recording
OVERHANG = 0.1  # seconds of a window that may lie outside the other video
MOVING = 2.5  # grey levels of variation in a cell; compression alone stays below
ASTRAY = 4.0  # grey levels by which a cell's two courses part; a keyframe's flicker stays below
FEWEST_MOVING = 12  # cells
IN_STEP = 0.8  # the likeness of a cell's two courses, from -1 to 1
# Of the cells that move, the share that is in step: in the calmer video, and in either.
MOST_IN_STEP, SOME_IN_STEP = 0.7, 0.3
INTO_A_FRAME = 0.4  # of its duration: added to a time, it finds the nearest frame without a tie
SAME_PICTURE = 0.4  # the share of a frame that must agree beside its motion
SAME_VIEW = 0.6  # and where nothing moves
PICTURE_WEIGHT = 0.5  # of the picture's correlation beside the motion's, in a search
SPEED_COST = 0.01  # of that score; so much better must another speed fit than the first
MOST_GAIN = 2.0  # of contrast, as from HDR to an ordinary copy
_SPREAD = (20, 80)  # percentiles that measure contrast, and that lettering does not move


class WindowOutcome(Enum):
    IN_STEP = auto()
    STILL = auto()  # the same view, and nothing moves in either
    OTHER_MOTION = auto()  # the same view
    OTHER_PICTURE = auto()


class WindowMatch(NamedTuple):
    outcome: WindowOutcome
    time: float  # the window's middle, in the first video
    other_time: float  # that moment in the second
    speed: float  # seconds of the second for each of the first
    agreement: float = 0.0  # the share of the picture
    frames: tuple[float, float] = (0.0, 0.0)  # the times of the two frames that are most alike

    def predict(self, time: float) -> float:
        return self.other_time + (time - self.time) * self.speed


class MotionWindow:
    """About a second of the first video."""

    def __init__(self, first: Footage, second: Footage, placement: Placement, span: TimeSpan):
        self.span, self.time = span, (span[0] + span[1]) / 2
        self._second, self._placement = second, placement
        self._sizes = [placement.view_size(first.facts.size, a) for a in (SEARCH_AREA, CHECK_AREA)]
        self._own = first.proxies(*span)
        instants = span[0] + (np.arange(INSTANTS) + 0.5) / INSTANTS * (span[1] - span[0])
        self._places = self._own.showing_at(instants)
        shown = self._own.times[self._places]
        self._offsets = np.where(instants - shown < HELD, shown, instants) - self.time
        self._view = placement.view(0, self._own.frames, self._sizes[1])
        motion = _motion(self._view[self._places])
        self.moves = int((_pooled(motion * motion) > MOVING**2).sum()) >= FEWEST_MOVING

    def search(self, span: TimeSpan, speeds: Sequence[float]) -> WindowMatch:
        """Check the place in this span of the second video at which the window fits best."""
        reach = (self.span[1] - self.time) * max(speeds)
        theirs = self._second.proxies(span[0] - reach, span[1] + reach)
        a = _rows(self._placement.view(0, self._own.frames[self._places], self._sizes[0]))
        pieces = np.array_split(theirs.frames, 1 + len(theirs.frames) // 256)
        b = np.vstack([_rows(self._placement.view(1, one, self._sizes[0])) for one in pieces])
        moved = a - a.mean(axis=0)
        picture, motion, gram = a @ b.T, moved @ b.T, b @ b.T
        rows, best = np.arange(INSTANTS), (-np.inf, sum(span) / 2, speeds[0])
        for speed in speeds:
            # Each candidate lays the window's middle frame exactly on a frame of the second.
            middles = theirs.times - self._offsets[INSTANTS // 2] * speed
            middles = middles[(span[0] <= middles) & (middles <= span[1])]
            if not len(middles := middles[self._fits(middles, speed)]):
                continue
            at = self._nearest(theirs, middles[:, None] + self._offsets * speed)
            energy = gram[at, at].sum(1) - gram[at[..., None], at[:, None]].sum((1, 2)) / INSTANTS
            score = 2 * motion[rows, at].sum(1) / (energy + float((moved * moved).sum()) + 1e-5)
            score += PICTURE_WEIGHT * picture[rows, at].mean(1) - SPEED_COST * (speed != speeds[0])
            best = max(best, (float(score.max()), float(middles[score.argmax()]), speed))
        return self.check(best[1], best[2])

    def check(self, other_time: float, speed: float) -> WindowMatch:
        """Compare the window with the second video around this moment."""
        if not self._fits(np.array(other_time), speed):
            return WindowMatch(WindowOutcome.OTHER_PICTURE, self.time, other_time, speed)
        times = other_time + self._offsets * speed
        theirs = self._second.proxies(times[0] - HELD, times[-1] + HELD)
        ours = self._view
        view = _in_tones_of(self._placement.view(1, theirs.frames, self._sizes[1]), ours)
        # Where the frame rates differ, a frame's own copy is a neighbour of the nearest in time.
        others, _ = _closest(ours[self._places], view, self._nearest(theirs, times))
        places, apart = _closest(view[others], ours, self._places)
        a, b, best = ours[places], view[others], int(apart.argmin())
        everywhere = np.ones(a.shape[1:], bool)
        share = max(
            LocalCorrelation(Texture.of(a[n]), Texture.of(b[n])).agreement(everywhere)[0]
            for n in {best, INSTANTS // 2}
        )
        frames = float(self._own.times[places[best]]), float(theirs.times[others[best]])
        return WindowMatch(_judge(a, b, share), self.time, other_time, speed, share, frames)

    def _fits(self, middles: Times, speed: float) -> NDArray[np.bool_]:
        start, end = (middles + self._offsets[n] * speed for n in (0, -1))
        return np.asarray((start >= -OVERHANG) & (end <= self._second.facts.seconds + OVERHANG))

    def _nearest(self, theirs: ProxyFrames, times: Times) -> NDArray[np.intp]:
        return theirs.showing_at(times + min(INTO_A_FRAME / self._second.facts.rate, HELD))


def _judge(a: Plane, b: Plane, share: float) -> WindowOutcome:
    a, b = _motion(a), _motion(b)
    ours, theirs, both = _pooled(a * a), _pooled(b * b), _pooled(a * b)
    moving = ours > MOVING**2, theirs > MOVING**2
    either = moving[0] | moving[1]
    in_step = either & (2 * both > IN_STEP * (ours + theirs))
    count = int(in_step.sum())
    if (
        share >= SAME_PICTURE
        and count >= max(FEWEST_MOVING, SOME_IN_STEP * int(either.sum()))
        and any((in_step & own).sum() >= max(1, MOST_IN_STEP * own.sum()) for own in moving)
    ):
        return WindowOutcome.IN_STEP
    if share < SAME_VIEW:
        return WindowOutcome.OTHER_PICTURE
    astray = either & ~in_step & (ours + theirs - 2 * both > ASTRAY**2)
    return WindowOutcome.STILL if astray.sum() < FEWEST_MOVING else WindowOutcome.OTHER_MOTION


def _motion(frames: Plane) -> Plane:
    """Return the frames less their mean, and less any flicker of the whole picture."""
    moved = frames - frames.mean(axis=0)
    return np.asarray(moved - np.median(moved[:, ::2, ::2], axis=(1, 2), keepdims=True))


def _pooled(products: Plane) -> Plane:
    return np.asarray(cv2.blur(products.mean(axis=0), (3, 3)))


def _rows(frames: Plane) -> Plane:
    """Return each frame as a row without a mean, of length 1 unless it is nearly flat."""
    rows = frames.reshape(len(frames), -1)
    rows = rows - rows.mean(axis=1, keepdims=True)
    return np.asarray(rows / np.sqrt((rows * rows + MOVING**2).sum(axis=1, keepdims=True)))


def _in_tones_of(frames: Plane, model: Plane) -> Plane:
    (low, high), (model_low, model_high) = (
        np.percentile(each[:, ::3, ::3], _SPREAD).tolist() for each in (frames, model)
    )
    floor = 4 * MOVING  # keeps the gain of a flat picture at 1
    gain = min(
        max((model_high - model_low + floor) / (high - low + floor), 1 / MOST_GAIN), MOST_GAIN
    )
    return np.asarray((frames - (low + high) / 2) * gain + (model_low + model_high) / 2)


def _closest(
    frames: Plane, rivals: Plane, places: NDArray[np.intp]
) -> tuple[NDArray[np.intp], Plane]:
    """Return for each frame the most alike of the rivals around its place, and how far it is."""
    around = (places[:, None] + [0, -1, 1]).clip(0, len(rivals) - 1)
    apart = np.abs(rivals[around] - frames[:, None]).mean(axis=(2, 3))
    return around[np.arange(len(frames)), apart.argmin(axis=1)], apart.min(axis=1)
