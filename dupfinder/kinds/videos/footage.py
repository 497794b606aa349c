"""One side of a comparison: a video, with what has been decoded of it so far."""

import contextlib
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Raster, size_for_area
from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos import limits
from dupfinder.kinds.videos.decode.scaling import FrameScaler
from dupfinder.kinds.videos.decode.video_file import VideoFile
from dupfinder.kinds.videos.parts.inventory import VideoInventory, take_inventory
from dupfinder.kinds.videos.samples import VideoSamples
from dupfinder.kinds.videos.wording import VideoProblem
from dupfinder.model.errors import Unreadable

PROXY_AREA = 160 * 90  # pixels; an upright crop of that still has enough to follow its motion
MOST_PROXIES = 2 * limits.SEARCH_FRAMES  # that are kept of one video
TIME_ROUNDING = 0.005  # seconds; a frame stamped so little after a time is the one at that time

Times = NDArray[np.float64]


class ProxyFrames(NamedTuple):
    """Consecutive frames, small and grey."""

    times: Times
    frames: Raster  # frame, y, x

    def showing_at(self, times: Times) -> NDArray[np.intp]:
        """Return the place of the frame that shows at each time."""
        return np.maximum(self.times.searchsorted(times + TIME_ROUNDING) - 1, 0)


class Footage:
    """A video with its decoded frames, kept between comparisons since most have several."""

    def __init__(self, samples: VideoSamples, digest: str) -> None:
        self.samples, self.facts, self._digest = samples, samples.facts, digest
        self._size = size_for_area(self.facts.size, PROXY_AREA)
        self._proxies: dict[float, Raster] = {}
        self._covered: list[TimeSpan] = []
        self._inventory: VideoInventory | None = None
        self._file: BinaryIO | None = None
        self._video: VideoFile | None = None

    @contextlib.contextmanager
    def reading(self, file: BinaryIO) -> Iterator[None]:
        self._file = file
        try:
            yield
        finally:
            if self._video:
                self._video.close()
            self._file = self._video = None

    @property
    def video(self) -> VideoFile:
        """Opened on first use: most strangers are told apart by their samples alone."""
        assert self._file
        self._video = self._video or VideoFile(self._file, self.facts)
        return self._video

    @property
    def inventory(self) -> VideoInventory:
        self._inventory = self._inventory or take_inventory(self.video, self._digest)
        return self._inventory

    def memory(self) -> int:
        """Return about how many bytes it holds."""
        return (len(self._proxies) + len(self.samples.times)) * PROXY_AREA

    def proxies(self, start: float, end: float) -> ProxyFrames:
        """Return the frames that show between these times."""
        start = min(max(start, 0.0), self.facts.seconds)
        end = min(max(end, start), self.facts.seconds)
        if not any(low <= start and end <= high for low, high in self._covered):
            small = self.facts.work <= limits.SMALL_WORK and self.is_searchable()
            self._decode(*((0.0, self.facts.seconds) if small else (start, end)))
        if not self._proxies:
            raise Unreadable(VideoProblem.NO_FRAMES)
        times = np.array(sorted(self._proxies))
        first, last = times.searchsorted([start, end], "right").tolist()
        times = times[max(first - 1, 0) : max(last, 1)]
        return ProxyFrames(times, np.array([self._proxies[time] for time in times.tolist()]))

    def search_seconds(self) -> float:
        """Return how much of it one search may decode."""
        return min(limits.SEARCH_WORK / self.facts.pixels, limits.SEARCH_FRAMES) / self.facts.rate

    def is_searchable(self) -> bool:
        return self.facts.seconds <= self.search_seconds()

    def _decode(self, start: float, end: float) -> None:
        if len(self._proxies) > MOST_PROXIES:
            self._proxies, self._covered = {}, []
        resume = max((high for low, high in self._covered if low <= start <= high), default=start)
        scaler = FrameScaler(self.facts, self._size)
        for time, frame in self.video.frames(resume, end):
            self._proxies[time] = scaler.grey(frame)
        self._covered.append((start, end))
