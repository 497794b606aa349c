"""What the window shows of videos: a poster frame, frames over time, and how two line up."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from PIL import Image

from dupfinder.files import digests
from dupfinder.kinds.pictures.rasters import at_most
from dupfinder.kinds.protocol import Timeline
from dupfinder.kinds.videos import limits
from dupfinder.kinds.videos.compare.examination import examine
from dupfinder.kinds.videos.compare.timeline import timeline_of
from dupfinder.kinds.videos.decode.opening import open_video
from dupfinder.kinds.videos.decode.scaling import FrameScaler
from dupfinder.kinds.videos.decode.video_file import TimedFrame, VideoFile, reading_errors
from dupfinder.kinds.videos.footage import Footage
from dupfinder.kinds.videos.matcher import finish
from dupfinder.kinds.videos.samples import extract_video_features

POSTER_AT = 0.3  # of the length; past any fade or title
NEAR_ENOUGH = 0.25  # of the time between a filmstrip's frames; a keyframe so near stands in


def poster(path: str, area: float) -> Image.Image:
    with _opened(path) as file, open_video(file) as video:
        time = video.facts.seconds * POSTER_AT
        return _image(video, _near(video, time, time / 2), area)


def frames_at(path: str, times: Sequence[float], area: float) -> list[Image.Image]:
    slack = NEAR_ENOUGH * (times[-1] - times[0]) / len(times) if times else 0
    with _opened(path) as file, open_video(file) as video:
        return [_image(video, _near(video, time, slack), area) for time in times]


def timeline(first_path: str, second_path: str) -> Timeline:
    with contextlib.ExitStack() as stack:
        sides = []
        for path in (first_path, second_path):
            file = stack.enter_context(_opened(path))
            with open_video(file) as video:
                sides.append(Footage(extract_video_features(video).samples, path))
            stack.enter_context(sides[-1].reading(file))
        swapped = sides[0].facts.seconds > sides[1].facts.seconds
        pair = finish(examine(sides[swapped], sides[not swapped], limits.PREVIEW_WORK))
    return timeline_of(pair, swapped)


@contextlib.contextmanager
def _opened(path: str) -> Iterator[BinaryIO]:
    with reading_errors(), digests.open_regular(path) as file:
        yield file


def _near(video: VideoFile, time: float, slack: float) -> TimedFrame:
    """Return a keyframe within `slack` of the time, which is cheap, or else the exact frame."""
    if slack and video.facts.work > limits.SMALL_WORK:
        for keyframe in video.keyframes([time + slack]):
            if abs(keyframe.time - time) <= slack:
                return keyframe
    return video.frame_at(time)


def _image(video: VideoFile, timed: TimedFrame, area: float) -> Image.Image:
    scaler = FrameScaler(video.facts, at_most(video.facts.size, area), "BICUBIC")
    return Image.fromarray(scaler.for_screen(timed.frame))
