"""Comparing every frame of two videos of one length, a few frames in memory at a time."""

import functools
import heapq
import math
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Raster, Size, size_for_area
from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.align.placement import Placement
from dupfinder.kinds.videos.compare.spans import merged
from dupfinder.kinds.videos.decode.scaling import FrameScaler
from dupfinder.kinds.videos.decode.video_file import VideoFile

# Frames are compared at half the smaller one's size, which hides most compression, within these.
LEAST_AREA, MOST_AREA = 320 * 180, 960 * 540
MOST_OF_SMALLER = 0.6
CELL = 4  # pixels; a patch is two cells each way
LASTING = 0.2  # seconds
# Grey levels by which a patch may differ for that long, and in a single frame. A messenger's copy
# reaches 7 and 16, and faint lettering 34.
LASTING_LIMIT, BRIEF_LIMIT = 10, 28
BUSY_ALLOWANCE = 0.3  # of a patch's own variation, which is taken off its difference first
OTHER_RATE = 1.02  # times the other's frames
NEIGHBOUR = 1.1  # frames; a change of the frame rate moves a frame by up to one
FURTHEST_NEIGHBOUR = 0.25  # seconds


class FrameFindings(NamedTuple):
    differing: list[TimeSpan]
    worst: tuple[float, float]  # the times of the two frames that differ the most
    fuller: int | None  # the side that has more frames
    damaged: tuple[bool, bool]


@dataclass
class _ScaledFrame:
    time: float
    side: int
    planes: list[Raster]
    errors: dict[float, Raster] = field(default_factory=dict)  # by the time of the other frame

    @functools.cached_property
    def busyness(self) -> Raster:
        """Return by how many grey levels each patch's pixels stray from their surroundings."""
        light, blue, red = (cv2.absdiff(p, cv2.blur(p, (2 * CELL - 1,) * 2)) for p in self.planes)
        return _patch_means(cv2.max(light, cv2.max(blue, red)))


class _SideErrors:
    """The patches in which one video's frames differ from their closest in the other."""

    def __init__(self) -> None:
        self.count = 0
        self.differing: list[TimeSpan] = []
        self.worst = (0.0, 0.0, 0.0)  # in units of the limit; its time, and its partner's
        self._recent: deque[tuple[float, Raster]] = deque()

    def add(self, time: float, partner: float, errors: Raster) -> None:
        self.count += 1
        self._recent.append((time, errors))
        while len(self._recent) > 1 and self._recent[1][0] <= time - LASTING:
            self._recent.popleft()
        excess, since = int(errors.max()) / BRIEF_LIMIT, time
        if errors.max() > LASTING_LIMIT and self._recent[0][0] <= time - LASTING:
            lasting = int(np.min([each for _, each in self._recent], axis=0).max()) / LASTING_LIMIT
            excess, since = max((excess, since), (lasting, self._recent[0][0]))
        self.worst = max(self.worst, (excess, time, partner))
        if excess > 1:
            self.differing[-1:] = merged([*self.differing[-1:], (since, time)], LASTING)


def compare_every_frame(
    first: VideoFile, second: VideoFile, placement: Placement
) -> Generator[float, None, FrameFindings]:
    """Yield the share that is done. Each frame of either must have its like in the other."""
    videos = first, second
    smaller = min(video.facts.pixels for video in videos)
    area = min(smaller * MOST_OF_SMALLER, max(LEAST_AREA, min(smaller / 4, MOST_AREA)))
    width, height = (CELL * max(2, round(s / CELL)) for s in size_for_area(first.facts.size, area))
    reach = min(NEIGHBOUR / min(video.facts.rate for video in videos), FURTHEST_NEIGHBOUR)
    streams = [_scaled(video, n, placement, (width, height)) for n, video in enumerate(videos)]
    sides = _SideErrors(), _SideErrors()
    for frame, rivals in _with_rivals(heapq.merge(*streams, key=lambda f: f.time), reach):
        sides[frame.side].add(frame.time, *_closest(frame, rivals))
        yield min(frame.time / first.facts.seconds, 1.0)
    counts = [side.count for side in sides]
    fuller = counts.index(max(counts)) if max(counts) > min(counts) * OTHER_RATE + 1 else None
    # A messenger evens out a phone's uneven rate by repeating frames, which adds nothing.
    if (
        fuller is not None
        and videos[fuller].facts.pixels == smaller < videos[1 - fuller].facts.pixels
    ):
        fuller = fuller if sides[fuller].differing else None
    # The frames that only the fuller video has are its advantage, and no difference.
    counted = [n for n in (0, 1) if n != fuller]
    worst = max(counted, key=lambda n: sides[n].worst)
    _, time, partner = sides[worst].worst
    return FrameFindings(
        merged(((a, b + reach) for n in counted for a, b in sides[n].differing), LASTING),
        (partner, time) if worst else (time, partner),
        fuller,
        (first.faults > 0, second.faults > 0),
    )


def _scaled(
    video: VideoFile, side: int, placement: Placement, size: Size
) -> Iterator[_ScaledFrame]:
    scaler = FrameScaler(video.facts, placement.posed_size(size) if side else size)
    video.seek(0)
    video.faults = 0  # those after a seek are the seek's
    for time, frame in video.frames():
        planes = scaler.planes(frame)
        if side:
            planes = [np.ascontiguousarray(placement.posed(plane)) for plane in planes]
        yield _ScaledFrame(time, side, planes)


def _with_rivals(
    frames: Iterator[_ScaledFrame], reach: float
) -> Iterator[tuple[_ScaledFrame, list[_ScaledFrame]]]:
    """Yield each frame with those of the other video that show within reach of its time."""
    recent: tuple[deque[_ScaledFrame], ...] = deque(), deque()
    waiting: deque[_ScaledFrame] = deque()

    def release(before: float) -> Iterator[tuple[_ScaledFrame, list[_ScaledFrame]]]:
        while waiting and waiting[0].time + reach < before:
            frame = waiting.popleft()
            for kept in recent:
                while len(kept) > 1 and kept[1].time <= frame.time - reach:
                    kept.popleft()
            yield frame, [*recent[1 - frame.side]]

    for frame in frames:
        yield from release(frame.time)
        recent[frame.side].append(frame)
        waiting.append(frame)
    yield from release(math.inf)


def _closest(frame: _ScaledFrame, rivals: list[_ScaledFrame]) -> tuple[float, Raster]:
    """Return the time of the rival that is most like the frame, and how each patch differs."""
    rows, columns = frame.planes[0].shape
    best = frame.time, np.full((rows // CELL, columns // CELL), 255, np.uint8)
    for rival in sorted(rivals, key=lambda rival: abs(rival.time - frame.time)):
        if rival.time not in frame.errors:
            frame.errors[rival.time] = rival.errors[frame.time] = _patch_errors(frame, rival)
        if frame.errors[rival.time].max() < best[1].max():
            best = rival.time, frame.errors[rival.time]
        if best[1].max() <= LASTING_LIMIT:
            break
    return best


def _patch_errors(first: _ScaledFrame, second: _ScaledFrame) -> Raster:
    light, blue, red = map(cv2.absdiff, first.planes, second.planes)
    apart = cv2.max(light, cv2.max(blue, red))
    errors = _patch_means(apart)
    if errors.max() <= LASTING_LIMIT:
        return errors
    # Compression errs where both are busy. Lettering or a blurred face leaves one of them calm.
    allowance = np.minimum(first.busyness, second.busyness) * BUSY_ALLOWANCE
    return np.asarray(cv2.subtract(errors, allowance.astype(np.uint8)))


def _patch_means(plane: NDArray[Any]) -> Raster:
    size = plane.shape[1] // CELL, plane.shape[0] // CELL
    return np.asarray(cv2.blur(cv2.resize(plane, size, interpolation=cv2.INTER_AREA), (2, 2)))
