"""Lining two videos up in time: a few windows of the shorter are each found in the longer."""

import itertools
import statistics
from collections.abc import Iterator
from typing import NamedTuple

from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.align.clues import SampleClues
from dupfinder.kinds.videos.align.motion import MotionWindow, WindowMatch, WindowOutcome
from dupfinder.kinds.videos.align.placement import Placement
from dupfinder.kinds.videos.footage import Footage

WINDOW_SECONDS = 1.0
FEWEST_WINDOWS, MOST_WINDOWS = 3, 10
SPEEDS = (1.0, *(s for up in (1.1, 1.25, 4 / 3, 1.5, 1.75, 2.0, 3.0, 4.0) for s in (up, 1 / up)))
SLACK = 0.25  # seconds by which a window may lie off the place that its neighbour predicts
DRIFT = 0.05  # and so much more for each second between them, as a speed is only roughly known
MOST_SLACK = 1.0  # seconds that the two may add up to
MISSES = 3  # windows that are searched for in vain, before the search is given up
JUMP = 0.3  # seconds; a larger step in the offset between two windows is a cut
USUAL_STRETCHES = 2  # where there are more, one that is only a window long may well be chance
LONE_WINDOW = 1.25 * WINDOW_SECONDS
SAME_SPEED = 0.05  # a fitted speed this near to 1 is taken as 1
FOUND = (WindowOutcome.IN_STEP, WindowOutcome.STILL)
_MIDDLE_OUT = (0.5, 0.2, 0.8, 0.35, 0.65)  # an intro or an outro then decides nothing


class SharedStretch(NamedTuple):
    first: TimeSpan
    second: TimeSpan


class VideoAlignment(NamedTuple):
    """How two videos line up, in the frame and in time. The first is the shorter."""

    placement: Placement
    windows: list[WindowMatch]  # in the order of time
    stretches: list[SharedStretch]
    speed: float  # seconds of the second for each of the first

    def having(self, *outcomes: WindowOutcome) -> list[WindowMatch]:
        return [window for window in self.windows if window.outcome in outcomes]

    @property
    def share(self) -> float:
        """Return how much of the first is in the second. Stillness counts where motion agrees."""
        in_step, still = (len(self.having(outcome)) for outcome in FOUND)
        missing = len(self.windows) - in_step - still
        if len(self.stretches) > USUAL_STRETCHES:
            lone = sum(end - start < LONE_WINDOW for (start, end), _ in self.stretches)
            in_step, missing = max(in_step - lone, 0), missing + lone
        if missing and in_step <= missing:
            return in_step / (in_step + missing)
        return 1 - missing / len(self.windows)


def align_videos(first: Footage, second: Footage) -> VideoAlignment | None:
    """Return the best way to line them up; None if their samples have nothing in common."""
    clues, best = SampleClues(first, second), None
    for placement in clues.placements():
        found = _WindowSearch(first, second, placement, clues).run()
        if best is None or _merit(found) > _merit(best):
            best = found
        if found.share > 0.5 and found.having(WindowOutcome.IN_STEP):
            break
    return best


def _merit(found: VideoAlignment) -> tuple[float, float]:
    return found.share, statistics.mean(window.agreement for window in found.windows)


def _in_order(anchors: list[WindowMatch], length: float) -> list[WindowMatch]:
    """Return the longest chain that goes forwards in both videos.

    Motion that repeats, as scrolling does, is in step here and there in a stranger too.
    """
    chains: list[list[WindowMatch]] = []
    for anchor in sorted(anchors, key=lambda anchor: anchor.time):
        latest = anchor.other_time - length * anchor.speed / 2
        before = (chain for chain in chains if chain[-1].other_time <= latest)
        chains.append([*max(before, key=len, default=[]), anchor])
    return max(chains, key=len, default=[])


def _out_of_order(found: WindowMatch) -> WindowMatch:
    return found._replace(outcome=WindowOutcome.OTHER_MOTION)


class _WindowSearch:
    def __init__(self, first: Footage, second: Footage, placement: Placement, clues: SampleClues):
        self._first, self._second, self._placement, self._clues = first, second, placement, clues
        self._seconds = first.facts.seconds
        self._count = min(max(int(self._seconds / WINDOW_SECONDS), FEWEST_WINDOWS), MOST_WINDOWS)
        self._length = min(WINDOW_SECONDS, self._seconds / self._count)
        self._anchors: list[WindowMatch] = []  # the windows that have been found
        self._misses = 0

    def run(self) -> VideoAlignment:
        done, waiting = [], []
        for window in map(self._window, self._middles()):
            found = self._find(window) if window.moves else None
            if found and found.outcome is WindowOutcome.IN_STEP:
                done.append(found)
                self._anchors.append(found)
            else:
                waiting.append((window, found))
            if self._misses >= MISSES and not self._anchors:
                return VideoAlignment(self._placement, [f for _, f in waiting if f], [], 1.0)
        self._anchors = _in_order(done, self._length)
        done = [found if found in self._anchors else _out_of_order(found) for found in done]
        speed = self._speed()
        self._anchors = [anchor._replace(speed=speed) for anchor in self._anchors]
        # A still window fits anywhere, so each follows its neighbours, outwards from the anchors.
        times = [anchor.time for anchor in self._anchors] or [0.0]
        waiting.sort(key=lambda each: min(abs(each[0].time - time) for time in times))
        for window, _ in waiting:
            done.append(found := self._check_by_neighbours(window))
            if found.outcome in FOUND:
                self._anchors.append(found)
        done.sort(key=lambda window: window.time)
        return VideoAlignment(self._placement, done, [*self._stretches(done, speed)], speed)

    def _middles(self) -> list[float]:
        step = (self._seconds - self._length) / (self._count - 1)
        order = [round(share * (self._count - 1)) for share in _MIDDLE_OUT]
        return [self._length / 2 + n * step for n in dict.fromkeys([*order, *range(self._count)])]

    def _window(self, middle: float) -> MotionWindow:
        span = middle - self._length / 2, middle + self._length / 2
        return MotionWindow(self._first, self._second, self._placement, span)

    def _guides(self, time: float) -> list[WindowMatch]:
        """Return the nearest anchor on each side."""
        ordered = sorted(self._anchors, key=lambda anchor: abs(anchor.time - time))
        sides = ([a for a in ordered if (a.time < time) == before] for before in (True, False))
        return sorted((side[0] for side in sides if side), key=ordered.index)

    def _guesses(self) -> list[WindowMatch]:
        """Return the lines on which both have the same start, the same end, or both."""
        longer, still = self._second.facts.seconds, WindowOutcome.STILL
        guides = [WindowMatch(still, 0.0, 0.0, 1.0)]
        if longer - self._seconds > SLACK:
            guides.append(WindowMatch(still, self._seconds, longer, 1.0))
            if longer / self._seconds <= max(SPEEDS):
                guides.append(WindowMatch(still, 0.0, 0.0, longer / self._seconds))
        return guides

    def _find(self, window: MotionWindow) -> WindowMatch | None:
        found = None
        # Slow motion is in step with its own neighbourhood, so the best of all places is wanted.
        if self._anchors or not self._second.is_searchable():
            for guide in self._guides(window.time) or self._guesses():
                expected = guide.predict(window.time)
                slack = min(SLACK + DRIFT * abs(window.time - guide.time), MOST_SLACK)
                found = window.search((expected - slack, expected + slack), [guide.speed])
                if found.outcome is WindowOutcome.IN_STEP:
                    return found
        if self._misses < MISSES:
            found = window.search(self._clues.where_to_look(window.time), SPEEDS)
            self._misses += found.outcome not in FOUND
        return found

    def _check_by_neighbours(self, window: MotionWindow) -> WindowMatch:
        results = []
        for guide in self._guides(window.time) + self._guesses():
            results.append(window.check(guide.predict(window.time), guide.speed))
            if results[-1].outcome in FOUND:
                return results[-1]
        return max(results, key=lambda found: found.agreement)

    def _speed(self) -> float:
        """Return the slope between neighbouring anchors; the median, since a cut bends one."""
        anchors = sorted(self._anchors, key=lambda anchor: anchor.time)
        slopes = [
            (b.other_time - a.other_time) / (b.time - a.time)
            for a, b in itertools.pairwise(anchors)
        ]
        if len(slopes) < FEWEST_WINDOWS:
            slopes += [anchor.speed for anchor in anchors]
        speed = statistics.median_low([slope for slope in slopes if slope > 0] or [1.0])
        # A place is known to a frame, which is enough to bend the slope between two windows.
        frame = 1 / min(self._first.facts.rate, self._second.facts.rate)
        for exact in (1.0, self._second.facts.seconds / self._seconds):
            offsets = [anchor.other_time - anchor.time * exact for anchor in anchors]
            if len(anchors) > 1 and max(offsets) - min(offsets) < min(frame + JUMP / 2, JUMP):
                return exact
        return 1.0 if abs(speed - 1) < SAME_SPEED else speed

    def _stretches(self, windows: list[WindowMatch], speed: float) -> Iterator[SharedStretch]:
        """Join the windows of one offset. A lone miss between two of them is a change, no cut."""
        runs: list[list[int]] = []
        offsets = [window.other_time - window.time * speed for window in windows]
        for n, window in enumerate(windows):
            if window.outcome not in FOUND:
                continue
            if runs and abs(offsets[n] - offsets[runs[-1][-1]]) < JUMP:
                runs[-1].append(n)
            else:
                runs.append([n])
        reached = 0.0
        for run in runs:
            offset = statistics.median(offsets[n] for n in run)
            start = max(self._edge(windows, run[0], -1, offset, speed), reached, -offset / speed)
            end = self._edge(windows, run[-1], 1, offset, speed)
            reached = end = min(end, (self._second.facts.seconds - offset) / speed)
            if start < end:
                yield SharedStretch((start, end), (start * speed + offset, end * speed + offset))

    def _edge(
        self, windows: list[WindowMatch], last: int, way: int, offset: float, speed: float
    ) -> float:
        """Return where a stretch ends, going this way from its last window, by bisection."""
        if not 0 <= last + way < len(windows):
            return self._seconds if way > 0 else 0.0
        inside, outside = windows[last].time, windows[last + way].time
        while abs(outside - inside) > self._length / 2:
            middle = (inside + outside) / 2
            if self._window(middle).check(middle * speed + offset, speed).outcome in FOUND:
                inside = middle
            else:
                outside = middle
        return inside + way * self._length / 2
