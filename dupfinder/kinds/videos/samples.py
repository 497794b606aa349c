"""The few frames that stand for a video in the index, and what is stored of them."""

import json
import math
import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.kinds.pictures.features.descriptor import (
    WORKING_AREA,
    Descriptor,
    IndexFeatures,
    WorkingCopy,
    extract_all_features,
)
from dupfinder.kinds.pictures.rasters import Raster, Size, resized, size_for_area, size_of
from dupfinder.kinds.videos import limits
from dupfinder.kinds.videos.decode.scaling import FrameScaler
from dupfinder.kinds.videos.decode.video_file import TimedFrame, VideoFacts, VideoFile
from dupfinder.kinds.videos.wording import VideoProblem
from dupfinder.model.errors import Unreadable

SAMPLES_A_ROOT_SECOND = 4  # of a video that is decoded through
KEYFRAMES_A_ROOT_SECOND = 3  # 23 for a minute and 180 for an hour; each costs several frames
FEWEST_SAMPLES, MOST_SAMPLES = 6, 240
ENOUGH_KEYFRAMES = 4  # with fewer, a copy's may all show something else
STRONGEST_TILES = 48  # of each sample are signed; the weaker ones seldom outlast a few frames
BAR_LEVEL = 20  # the grey level up to which a pixel may belong to a black bar
BAR_SHARE = 0.6  # of a row's pixels; the rest may be lettering
LEAST_PICTURE = 0.25  # of a side; a video that is darker than that is a night scene, not barred
_LENGTH = struct.Struct("<I")


class VideoSamples(NamedTuple):
    facts: VideoFacts
    times: list[float]
    descriptors: list[Descriptor]

    def to_bytes(self) -> bytes:
        header = json.dumps([self.facts, self.times]).encode()
        pieces = [header, *(descriptor.to_bytes() for descriptor in self.descriptors)]
        return b"".join(_LENGTH.pack(len(piece)) + piece for piece in pieces)

    @classmethod
    def from_bytes(cls, data: bytes) -> "VideoSamples":
        pieces, at = [], 0
        while at < len(data):
            start = at + _LENGTH.size
            at = start + _LENGTH.unpack_from(data, at)[0]
            pieces.append(data[start:at])
        facts, times = json.loads(pieces[0])
        return cls(VideoFacts(*facts), times, [*map(Descriptor.from_bytes, pieces[1:])])


class VideoFeatures(NamedTuple):
    samples: VideoSamples
    elements: NDArray[np.uint64]  # the set that MinHash signs
    keys: NDArray[np.uint64]
    profile: bytes


def extract_video_features(video: VideoFile) -> VideoFeatures:
    times, frames = _take_samples(video)
    whole = features_of(frames, video.facts.size)
    inner = whole
    if (picture := _without_bars(frames)).shape != frames.shape:
        size = size_for_area(size_of(picture[0]), WORKING_AREA)
        inner = features_of(np.array([resized(frame, size) for frame in picture]), size)
    # Each tile gives a column of four elements, and the strongest tile comes first.
    strongest = [found.elements.reshape(4, -1)[:, :STRONGEST_TILES].ravel() for found in inner]
    dcts = np.array([found.descriptor.dct for found in inner])
    # Half of all videos have a black frame, so a plain one counts only where all are plain.
    patterned = np.array([frame_hash.variation(dct) > frame_hash.PLAIN_BELOW for dct in dcts])
    keys = frame_hash.keys_of(dcts[patterned] if patterned.any() else dcts)
    mean = np.mean([found.square for found in inner], axis=0)
    return VideoFeatures(
        VideoSamples(video.facts, times, [found.descriptor for found in whole]),
        np.unique(np.concatenate(strongest)),
        np.unique(np.concatenate(keys)),
        frame_hash.profile_of(mean, frame_hash.dct_of(mean)),
    )


def working_scaler(facts: VideoFacts) -> FrameScaler:
    return FrameScaler(facts, size_for_area(facts.size, WORKING_AREA))


def features_of(frames: Raster, size: Size) -> list[IndexFeatures]:
    return extract_all_features([WorkingCopy(size, frame) for frame in frames])


def _take_samples(video: VideoFile) -> tuple[list[float], Raster]:
    facts, scaler = video.facts, working_scaler(video.facts)
    is_small = facts.work <= limits.SMALL_WORK
    density = SAMPLES_A_ROOT_SECOND if is_small else KEYFRAMES_A_ROOT_SECOND
    count = round(density * math.sqrt(facts.seconds))
    count = min(max(count, FEWEST_SAMPLES), MOST_SAMPLES)
    times = [facts.seconds * (n + 0.5) / count for n in range(count)]
    found: dict[float, Raster] = {}
    if not is_small:
        found = {time: scaler.grey(frame) for time, frame in video.keyframes(times)}
    if len(found) < ENOUGH_KEYFRAMES:
        found |= {time: scaler.grey(frame) for time, frame in _decoded_through(video, times)}
    if not found:
        raise Unreadable(VideoProblem.NO_FRAMES)
    return sorted(found), np.array([found[time] for time in sorted(found)])


def _decoded_through(video: VideoFile, times: list[float]) -> Iterator[TimedFrame]:
    affordable = video.facts.seconds * limits.SAMPLING_WORK / video.facts.work
    for time in times:
        if time <= affordable:
            yield video.frame_at(time)


def _without_bars(frames: Raster) -> Raster:
    """Cut off black bars, whose edges would make the strongest tiles."""
    dark = frames.max(axis=0) <= BAR_LEVEL
    rows = _between_bars(dark.mean(axis=1) > BAR_SHARE)
    return frames[:, rows, _between_bars(dark[rows].mean(axis=0) > BAR_SHARE)]


def _between_bars(is_bar: NDArray[np.bool_]) -> slice:
    """Return the part between two bars. Unlike a picture's dark side, they are equally wide."""
    width = min(int(is_bar.argmin()), int(is_bar[::-1].argmin()))
    if not width or len(is_bar) - 2 * width < LEAST_PICTURE * len(is_bar):
        return slice(None)
    return slice(width + 1, -width - 1)
