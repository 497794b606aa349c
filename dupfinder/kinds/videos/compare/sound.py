"""Whether two videos sound the same, by the loudness of 16 bands in every quarter second."""

import math
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.pictures.rasters import Plane
from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.compare.spans import merged
from dupfinder.kinds.videos.decode.spectrum import STEPS_A_SECOND, spectrogram
from dupfinder.kinds.videos.decode.video_file import VideoFile

QUARTER = 16  # steps; about a quarter of a second
DIFFERENT = 4.0  # decibels over all bands: re-encoding stays below 3, and a bleep is above 7
MOST_LAG = 8  # steps; encoders put up to a tenth of a second of silence first
SILENCE = 10 ** (-75 / 10)  # of the full power; nobody hears less
MASKED = 10 ** (-35 / 10)  # of the loudest band; an encoder may drop what is so much weaker
LIVELY = 3.0  # decibels of variation over time, from which equal sound is evidence of a copy
_LAG_STEPS = 2000  # that the lag is measured on
FULL_RATE = 44_100  # samples a second; more hold nothing that can be heard
FULL_BIT_RATE = 96_000  # a channel; likewise
BETTER_BIT_RATE = 1.5  # times the other's


class SoundMatch(NamedTuple):
    differing: list[TimeSpan]  # in the first's time
    seconds: float  # that were compared
    lively: bool = False


def compare_track(
    first: VideoFile, second: VideoFile, track: int, span: TimeSpan | None = None, offset: float = 0
) -> SoundMatch:
    """Compare a track in full, or a span of the first with that so much later in the second."""
    start, end = span or (0.0, math.inf)
    decoders = [video.container.streams.audio[track].codec_context for video in (first, second)]
    if not all(decoders):
        seconds = min(end, first.facts.seconds) - start
        return SoundMatch([(start, start + seconds)], seconds)
    channels = decoders[0].channels if decoders[0].channels == decoders[1].channels else 1
    ours = spectrogram(first, track, channels, start, end)
    theirs = spectrogram(second, track, channels, start + offset, end + offset)
    a, b = _levels(*_lined_up(ours, theirs))
    apart = np.sqrt(((a - b) ** 2).mean(axis=2)).max(axis=1)
    step = QUARTER / 2 / STEPS_A_SECOND
    times = (start + np.flatnonzero(apart > DIFFERENT) * step).tolist()
    differing = merged(((time, time + 2 * step) for time in times), step)
    inner = a[1:-2]
    lively = len(inner) > 1 and float(inner.std(axis=0).mean()) > LIVELY
    return SoundMatch(differing, len(apart) * step, lively)


def start_together(first: VideoFile, second: VideoFile, track: int) -> bool:
    """Whether a track lies alike against the picture in both, and was not moved into sync."""

    def start(video: VideoFile) -> float:
        stream = video.container.streams.audio[track]
        return float((stream.start_time or 0) * (stream.time_base or 0)) - video.facts.start

    return abs(start(first) - start(second)) <= MOST_LAG / STEPS_A_SECOND


def sounds_better(video: VideoFile, other: VideoFile) -> bool:
    """Whether a track has more channels, higher tones or far more bits than the other's."""
    tracks = video.container.streams.audio, other.container.streams.audio
    for ours, theirs in zip(*tracks, strict=False):
        a, b = ours.codec_context, theirs.codec_context
        if not (a and b):
            continue
        if a.channels > b.channels or min(a.sample_rate, FULL_RATE) > b.sample_rate:
            return True
        if a.codec.lossless and not b.codec.lossless:
            return True
        bits = min(a.bit_rate or 0, FULL_BIT_RATE * a.channels)
        if b.bit_rate and bits > BETTER_BIT_RATE * b.bit_rate:
            return True
    return False


def _lined_up(ours: Plane, theirs: Plane) -> tuple[Plane, Plane]:
    """Undo an encoder's delay, and give both one length. Each codec pads the end in its own way."""
    common = min(len(ours), len(theirs), _LAG_STEPS)
    if common > 2 * QUARTER:
        a, b = (np.log(each[:common] + SILENCE) for each in (ours, theirs))
        lags = sorted(range(-MOST_LAG, MOST_LAG + 1), key=abs)
        lag = min(lags, key=lambda lag: float(np.abs(a - np.roll(b, lag, axis=0)).mean()))
        ours, theirs = ours[max(lag, 0) :], theirs[max(-lag, 0) :]
    shorter, steps = sorted((len(ours), len(theirs)))
    if steps - shorter <= MOST_LAG:
        steps = shorter
    steps = max(steps, QUARTER)
    a, b = (
        np.pad(each[:steps], ((0, max(0, steps - len(each))), (0, 0), (0, 0)))
        for each in (ours, theirs)
    )
    return a, b


def _levels(ours: Plane, theirs: Plane) -> tuple[Plane, Plane]:
    """Return the decibels of each quarter second; these overlap by half.

    The lag is known to a step, by which a click may fall on either side of a quarter's edge. So
    the second's level is the nearest to the first's that a step either way gives.
    """

    def quarters(power: Plane) -> Plane:
        eighths = np.add.reduceat(power, np.arange(0, len(power), QUARTER // 2))
        return np.asarray((eighths[1:] + eighths[:-1]) / QUARTER)

    a, shifted = quarters(ours), [quarters(np.roll(theirs, by, axis=0)) for by in (-1, 0, 1)]
    b = a.clip(np.min(shifted, axis=0), np.max(shifted, axis=0))
    floor = SILENCE + MASKED * np.maximum(a, b).max(axis=2, keepdims=True)
    return 10 * np.log10(a + floor), 10 * np.log10(b + floor)
