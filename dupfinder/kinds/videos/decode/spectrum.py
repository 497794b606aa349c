"""A sound track as its loudness in a few bands over time, which is small enough to hold."""

import itertools
import math
from collections.abc import Iterator

import av
import numpy as np

from dupfinder.kinds.pictures.rasters import Plane
from dupfinder.kinds.videos.decode.video_file import VideoFile, decode_packet

RATE = 16_000  # samples a second; every codec keeps what lies below half of it
STEP = 256  # samples from one spectrum to the next
STEPS_A_SECOND = RATE / STEP
BANDS = 16
_WINDOW = np.hanning(2 * STEP).astype(np.float32) / STEP
# From 60 Hz to 7 kHz, wider towards the top as hearing is.
_EDGES = np.round(np.linspace(2**0.4, 224**0.4, BANDS + 1) ** 2.5).astype(int)
_BLOCK = 64 * STEP  # samples that are worked on at once
_RUN_UP = 1.0  # seconds; sound may lie this much earlier in the file than its picture


def spectrogram(
    video: VideoFile, track: int, channels: int, start: float = 0.0, end: float = math.inf
) -> Plane:
    """Return the power by step, channel and band, from `start` in the picture's time."""
    rest, powers = np.zeros((channels, 0), np.float32), [np.zeros((0, channels, BANDS), np.float32)]
    first_time, steps = None, 0
    for time, samples in _blocks(video, track, channels, start):
        first_time = time if first_time is None else first_time
        rest = np.concatenate([rest, samples], axis=1)
        if count := max(0, rest.shape[1] // STEP - 1):
            pieces = np.lib.stride_tricks.sliding_window_view(rest, 2 * STEP, axis=1)[:, ::STEP]
            power = np.abs(np.fft.rfft(pieces * _WINDOW)) ** 2
            powers.append(np.add.reduceat(power, _EDGES, axis=2)[..., :-1].swapaxes(0, 1))
            rest, steps = rest[:, count * STEP :], steps + count
        if first_time + steps / STEPS_A_SECOND > end:
            break
    late = round(((start if first_time is None else first_time) - start) * STEPS_A_SECOND)
    late = min(late, math.ceil(video.facts.seconds * STEPS_A_SECOND))
    found = np.pad(np.concatenate(powers)[max(0, -late) :], ((max(0, late), 0), (0, 0), (0, 0)))
    return found if math.isinf(end) else found[: round((end - start) * STEPS_A_SECOND)]


def _blocks(
    video: VideoFile, track: int, channels: int, start: float
) -> Iterator[tuple[float, Plane]]:
    video.seek(start - _RUN_UP)
    stream = video.container.streams.audio[track]
    layout = "mono" if channels == 1 else stream.layout
    resampler, heard = None, None
    for packet in itertools.chain(video.packets(stream), [None]):
        for frame in decode_packet(stream, packet) or ():
            # A broadcast changes its channels in mid-stream, which one resampler cannot follow.
            if (setting := (frame.format.name, frame.layout.name, frame.sample_rate)) != heard:
                yield from _resampled(video, resampler, None)
                resampler, heard = av.AudioResampler("fltp", layout, RATE, _BLOCK), setting
            yield from _resampled(video, resampler, frame)
    yield from _resampled(video, resampler, None)


def _resampled(
    video: VideoFile, resampler: av.AudioResampler | None, frame: av.AudioFrame | None
) -> Iterator[tuple[float, Plane]]:
    for block in resampler.resample(frame) if resampler else ():
        yield (block.time or 0.0) - video.facts.start, np.asarray(block.to_ndarray(), np.float32)
