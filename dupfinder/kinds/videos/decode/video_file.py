"""An open video: its facts, and its frames from any moment on."""

import contextlib
import itertools
import math
from collections import deque
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import av
from av.container import InputContainer
from av.stream import Disposition, Stream

from dupfinder import watchdog_timer
from dupfinder.kinds.videos import limits, sniff
from dupfinder.kinds.videos.wording import VideoProblem
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.wording.problems import Problem

_HDR_TRANSFERS = (16, 18)  # PQ and HLG, as ITU-T H.273 numbers them
_USUAL_RATE = 25.0  # frames a second, where a file names none
_FASTEST_RATE = 250  # a file that names more mostly names the ticks of its clock
_RUN_ON = 2.0  # seconds; without an index, decoding on so far is taken to be quicker than seeking
_RUN_UPS = (0.0, 1.0, 4.0, 16.0)  # seconds; without an index, a seek may land past its keyframe
_TAIL = 2.0  # seconds before the stated end, from which the last frame is looked for
_INSTANT = 1e-4  # seconds; times that differ by less are one


class NoPicture(Unreadable):
    """The file holds only sound, or sound and a cover."""


class VideoFacts(NamedTuple):
    format: str
    codec: str
    width: int  # as shown: upright, and with square pixels
    height: int
    turns: int  # quarter turns anticlockwise that a player applies
    start: float  # the time of the first frame; every other time counts from it
    seconds: float
    rate: float  # frames a second, on average
    hdr: bool
    bits: int  # of a sample
    colour_share: float  # colour samples for each pixel

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    @property
    def pixels(self) -> int:
        return self.width * self.height

    @property
    def work(self) -> float:
        """Return the pixels in all its frames."""
        return self.pixels * self.rate * self.seconds


class TimedFrame(NamedTuple):
    time: float
    frame: av.VideoFrame


@contextlib.contextmanager
def reading_errors() -> Iterator[None]:
    """Turn FFmpeg's and the disk's errors into `Unreadable`."""
    try:
        yield
    except MemoryError:
        raise
    except av.FFmpegError as error:
        raise Unreadable(Problem.DAMAGED.of(detail=str(error.strerror).lower())) from error
    except OSError as error:
        raise Unreadable(reason_of(error)) from error


def decode_packet(stream: Any, packet: "av.Packet[Any] | None") -> list[Any] | None:
    """Return a packet's frames, or None if it is damaged. `container.decode` would give up."""
    try:
        return list(stream.codec_context.decode(packet))
    except MemoryError:
        raise
    except av.FFmpegError:
        return None


class VideoFile:
    """Frames are decoded in one run, which goes on from one request to the next where it can."""

    def __init__(self, file: BinaryIO, facts: VideoFacts | None = None) -> None:
        self.file = file
        self.faults = 0  # damaged packets and frames met so far
        file.seek(0)
        if not (name := sniff.format_of(file.read(sniff.HEAD_BYTES))):
            raise Unreadable(VideoProblem.NOT_A_VIDEO)
        self._format = name
        self._run: Iterator[TimedFrame] = iter(())
        self._latest: deque[TimedFrame] = deque(maxlen=2)
        self._start = facts.start if facts else 0.0
        self._interval = 1 / (facts.rate if facts else _USUAL_RATE)
        self._open()
        try:
            self.facts = facts or self._probe()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._run = iter(())
        self.container.close()

    def rewind(self) -> None:
        """Go back to the first packet, which a seek does not reach in every format."""
        if self._moved:
            self.close()
            self._open()
        self._latest.clear()

    def packets(self, *streams: Stream) -> Iterator["av.Packet[Any]"]:
        """Yield the next packets of these streams, or of all."""
        self._moved = True
        try:
            for packet in self.container.demux(*streams):
                watchdog_timer.renew()
                if packet.size:
                    yield packet
        except (av.InvalidDataError, av.EOFError):
            self.faults += 1
        except IndexError:  # PyAV's answer to a stream that turned up after the file was opened
            self.faults += 1

    def frames(self, start: float = 0.0, end: float = math.inf) -> Iterator[TimedFrame]:
        """Yield the frame that shows at `start`, and those after it up to `end`."""
        if not self._can_run_on_to(start):
            self._restart_before(start)
        showing = None
        for timed in itertools.chain([*self._latest], self._run):
            if timed.time <= start + _INSTANT:
                showing = timed
                continue
            if showing:
                yield showing
                showing = None
            if timed.time > end + _INSTANT:
                return
            yield timed
        if showing:
            yield showing

    def frame_at(self, time: float) -> TimedFrame:
        for timed in self.frames(time):
            return timed
        raise Unreadable(VideoProblem.NO_FRAMES)

    def keyframes(self, times: list[float]) -> Iterator[TimedFrame]:
        """Yield the keyframe before each of these rising times, each keyframe once."""
        seen: set[int | None] = set()
        for time in times:
            self.seek(time)
            packet = next((p for p in self.packets(self.stream) if p.is_keyframe), None)
            if packet is None or (stamp := _stamp_of(packet)) in seen:
                continue
            seen.add(stamp)
            frames = decode_packet(self.stream, packet) or decode_packet(self.stream, None)
            if frames:
                yield TimedFrame(max(0.0, self._time_of(stamp, time)), frames[0])

    def seek(self, time: float) -> None:
        """Move to about the keyframe before this time, or to the start where that fails."""
        self._run, self._moved = iter(()), True
        self._latest.clear()
        try:
            if time > 0:
                self.container.seek(self._stamp_at(time), stream=self.stream)
                return
        except av.FFmpegError:
            pass
        self.rewind()

    def _open(self) -> None:
        self.file.seek(0)
        self._moved = False
        self.container: InputContainer = av.open(
            self.file,
            "r",
            format=sniff.DEMUXERS[self._format],
            # With no protocol allowed, a file that refers to others cannot have them opened.
            container_options={"protocol_whitelist": "none"},
            metadata_errors="backslashreplace",
        )
        try:
            self.stream = _main_picture(self.container)
        except Unreadable:
            self.container.close()
            raise
        self._tick = float(self.stream.time_base or 1)
        self.stream.codec_context.thread_count = 1  # there is a worker for each core already

    def _stamp_at(self, time: float) -> int:
        return round((time + self._start) / self._tick)

    def _time_of(self, stamp: int | None, otherwise: float) -> float:
        return otherwise if stamp is None else stamp * self._tick - self._start

    def _can_run_on_to(self, time: float) -> bool:
        if not self._latest or self._latest[0].time > time + _INSTANT:
            return False
        reached = self._latest[-1].time
        if time - reached < _RUN_ON:
            return True
        index = self.stream.index_entries
        place = index.search_timestamp(self._stamp_at(time))
        return 0 <= place < len(index) - 1 and index[place].timestamp <= self._stamp_at(reached)

    def _restart_before(self, time: float) -> None:
        for run_up in (*_RUN_UPS, time):
            self.seek(time - run_up)
            self._run = self._decode(from_keyframe=time > run_up)
            first = next(self._run, None)
            if time <= run_up or (first and first.time <= time + _INSTANT):
                return

    def _decode(self, from_keyframe: bool) -> Iterator[TimedFrame]:
        packets = self.packets(self.stream)
        if from_keyframe:
            packets = itertools.dropwhile(lambda packet: not packet.is_keyframe, packets)
        time = -math.inf
        for packet in itertools.chain(packets, [None]):
            frames = decode_packet(self.stream, packet)
            self.faults += frames is None
            for frame in frames or ():
                self.faults += frame.is_corrupt
                # AVI has no times of showing, and joined recordings start theirs again.
                stated = self._time_of(frame.best_effort_timestamp, 0.0)
                time = stated if stated > time else time + self._interval
                self._latest.append(timed := TimedFrame(time, frame))
                yield timed

    def _probe(self) -> VideoFacts:
        if not (first := next(self._decode(from_keyframe=False), None)):
            raise Unreadable(VideoProblem.NO_FRAMES)
        frame, stream = first.frame, self.stream
        self._start = first.time
        rate = float(stream.average_rate or stream.guessed_rate or _USUAL_RATE)
        if rate > _FASTEST_RATE:
            rate = self._measure_rate()
        self._interval = 1 / rate
        turns = round(frame.rotation / 90) % 4
        size = max(1, round(frame.width * (stream.sample_aspect_ratio or 1))), frame.height
        width, height = size[::-1] if turns % 2 else size
        codec, layout = stream.codec_context.codec.canonical_name, frame.format
        colour = layout.chroma_width(frame.width) * layout.chroma_height(frame.height)
        return VideoFacts(
            self._format,
            codec,
            width,
            height,
            turns,
            self._start,
            self._measure_length(),
            rate,
            hdr=frame.color_trc in _HDR_TRANSFERS,
            bits=layout.components[0].bits,
            colour_share=round(colour / (frame.width * frame.height), 1),
        )

    def _measure_rate(self) -> float:
        self.rewind()
        packets = itertools.islice(self.packets(self.stream), _FASTEST_RATE)
        times = [self._time_of(_stamp_of(packet), 0.0) for packet in packets]
        seconds = max(times) - min(times)
        return (len(times) - 1) / seconds if seconds else _USUAL_RATE

    def _measure_length(self) -> float:
        """Find the end of the last frame. A stated length may be the sound's, a guess or absent."""
        stated = (self.stream.duration or 0) * self._tick or (self.container.duration or 0) / 1e6
        end = 0.0
        for start in (stated - _TAIL, 0.0):
            self.seek(start)
            for packet in self.packets(self.stream):
                if not packet.is_discard:
                    lasts = (packet.duration or 0) * self._tick or self._interval
                    end = max(end, self._time_of(_stamp_of(packet), end) + lasts)
            if end:
                break
        return end or self._interval


def _stamp_of(packet: "av.Packet[Any]") -> int | None:
    return packet.dts if packet.pts is None else packet.pts


def _main_picture(container: InputContainer) -> av.VideoStream:
    stills = Disposition.attached_pic | Disposition.timed_thumbnails
    streams = [stream for stream in container.streams.video if not stream.disposition & stills]
    if not (streams or container.streams.audio):
        raise Unreadable(VideoProblem.NO_FRAMES)
    if not streams:
        raise NoPicture(VideoProblem.NOT_A_VIDEO)
    if not (known := [stream for stream in streams if stream.codec_context]):
        raise Unreadable(VideoProblem.UNKNOWN_CODEC)
    stream = max(known, key=lambda stream: stream.width * stream.height)
    if stream.width * stream.height > limits.MAX_PIXELS:
        raise Unreadable(VideoProblem.TOO_MANY_PIXELS.of(width=stream.width, height=stream.height))
    return stream
