"""Small videos, drawn and encoded on the spot."""

import functools
from fractions import Fraction

import av
import cv2
import numpy as np

from dupfinder.files.source import Source
from dupfinder.kinds.protocol import Recipe, Subject
from dupfinder.kinds.videos.matcher import VideoMatcher

WIDTH, HEIGHT, RATE, SOUND_RATE = 256, 144, 10, 16000
FILMED = {"creation_time": "2024-07-14T10:42:00Z"}
QUICK = {
    "libx264": {"preset": "veryfast"},
    "libx265": {"preset": "ultrafast", "x265-params": "log-level=none:pools=1"},
    "libvpx-vp9": {"deadline": "realtime", "cpu-used": "8", "b": "0"},
    "libsvtav1": {"preset": "12", "svtav1-params": "lp=1"},
}


@functools.cache
def scene(view=1, action=1, seconds=4, rate=RATE):
    """A fixed camera's view, through which three discs wander."""
    rng = np.random.default_rng(view)
    ground = cv2.resize(rng.uniform(50, 190, (9, 16, 3)), (WIDTH, HEIGHT), interpolation=2)
    ground = ground.clip(0, 255).astype(np.uint8)
    for _ in range(60):
        centre = rng.integers(0, (WIDTH, HEIGHT)).tolist()
        colour = rng.uniform(30, 220, 3).tolist()
        cv2.circle(ground, centre, int(rng.integers(2, 9)), colour, -1, cv2.LINE_AA)
    paths = np.random.default_rng([view, action]).uniform(0.5, 2.2, (3, 2, 2)) * (1, 9)
    frames = []
    for time in np.arange(seconds * rate) / rate:
        frames.append(frame := ground.copy())
        for path, grey in zip(paths, (15, 245, 225), strict=True):
            place = (0.5 + 0.4 * np.sin(path[:, 0] * time + path[:, 1])) * (WIDTH, HEIGHT)
            cv2.circle(frame, place.astype(int).tolist(), 13, (grey,) * 3, -1, cv2.LINE_AA)
    return np.array(frames)


def screen(figures):
    """A list of sums that scrolls."""
    page, rng = np.full((400, 384, 3), 250, np.uint8), np.random.default_rng(figures)
    for row, name in enumerate(["Rent", "Water bill", "Bus", "Garden centre", "Books"] * 3):
        for x, text in ((20, f"{name} {row}"), (270, f"{rng.uniform(100, 999):.2f}")):
            cv2.putText(page, text, (x, 20 + 26 * row), 0, 0.45, (20, 20, 20), 1, cv2.LINE_AA)
    return np.array([page[top : top + 216] for top in range(0, 120, 4)])


def tune(seed=1, seconds=4):
    """Another chord every quarter second, over a little noise."""
    rng = np.random.default_rng(seed)
    pitches = rng.uniform(150, 3000, (3, 4 * seconds)).repeat(SOUND_RATE // 4, axis=1)
    chords = np.sin(pitches.cumsum(axis=1) * 2 * np.pi / SOUND_RATE).sum(axis=0)
    return (0.1 * chords + rng.normal(0, 0.01, len(chords))).astype(np.float32)


def resized(frames, width, height):
    return np.array([cv2.resize(f, (width, height), interpolation=cv2.INTER_AREA) for f in frames])


def lettered(frames, during=slice(None)):
    frames = frames.copy()
    for frame in frames[during]:
        for colour, thickness in (((0, 0, 0), 4), ((255, 255, 255), 2)):
            cv2.putText(frame, "proof", (30, 60), 0, 0.8, colour, thickness, cv2.LINE_AA)
    return frames


def write(path, frames, sound=(), codec="libx264", crf=20, rate=RATE, tags=None, **more):
    """`sound` is a list of tracks. `more` may hold `rotation`, `hdr`, `muxing` and `keyframes`."""
    with av.open(str(path), "w", options=more.get("muxing")) as file:
        file.metadata.update(tags or {})
        quality = {"crf": str(crf), **QUICK[codec]} if codec in QUICK else {"b": "900k"}
        video = file.add_stream(codec, rate, {"g": str(more.get("keyframes", 12)), **quality})
        video.height, video.width = frames.shape[1:3]
        video.thread_count = 1
        if more.get("hdr"):
            video.pix_fmt, video.color_primaries, video.color_trc = "yuv420p10le", 9, 18
        if more.get("rotation"):
            video.set_display_rotation(more["rotation"])
        tracks = [file.add_stream("aac", SOUND_RATE, layout="mono", bit_rate=48000) for _ in sound]
        for n, pixels in enumerate(frames):
            frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(pixels), "rgb24")
            frame.pts, frame.time_base = n, Fraction(1, rate)
            file.mux(video.encode(frame))
        file.mux(video.encode())
        for track, samples in zip(tracks, sound, strict=True):
            heard = av.AudioFrame.from_ndarray(samples[None], "fltp", "mono")
            heard.sample_rate, heard.pts = SOUND_RATE, 0
            file.mux([*track.encode(heard), *track.encode()])
    return path


def remux(source, target, tags=None, prepare=lambda file: None, only=None):
    with av.open(str(source)) as old, av.open(str(target), "w") as new:
        new.metadata.update(tags or {})
        kept = [stream for stream in old.streams if only in (None, stream.type)]
        streams = {stream.index: new.add_stream_from_template(stream) for stream in kept}
        prepare(new)
        for packet in old.demux(*kept):
            if packet.size:
                packet.stream = streams[packet.stream.index]
                new.mux(packet)
    return target


def new_matcher():
    return VideoMatcher(Recipe("one-permutation", 60))


def fingerprint(path):
    return new_matcher().fingerprint([Source.of_file(str(path))])[0]


def subject(path):
    found = fingerprint(path)
    return Subject(Source.of_file(str(path)), found.traits, found.payload)


def compare(first, second):
    return new_matcher().compare(subject(first), subject(second))
