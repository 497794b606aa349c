"""What a video costs: its fingerprint beside decoding all of it, and the memory for an hour.

    python -m benchmarks.videos [CLIP]

A minute and an hour are made by repeating the clip's packets. Without a clip, ten seconds of 1080p
are made from the sample photos, with a keyframe every second as a phone has. The hour needs about
3 GB in the temporary folder. Times are processor time; the memory is measured on Linux and macOS.
"""

import multiprocessing
import os
import resource
import sys
import tempfile
import time
from pathlib import Path

import av
import cv2
import numpy as np

from dupfinder import assets
from dupfinder.files.source import Source
from dupfinder.kinds.protocol import Recipe, Subject
from dupfinder.kinds.videos.matcher import VideoMatcher

SIZE, RATE, SHOT_SECONDS, SHOTS = (1920, 1080), 30, 2, 5


def make_clip(path):
    """A camera that drifts over one photo after another, with a sensor's noise."""
    photos = sorted(assets.resource("samples/Pictures").glob("*20*/*.jpg"))[:SHOTS]
    noise = np.random.default_rng(1).integers(0, 6, (7, *SIZE[::-1], 3), np.uint8)
    with av.open(str(path), "w") as file:
        options = {"preset": "veryfast", "b": "6M", "g": str(RATE)}
        stream = file.add_stream("libx264", RATE, options)
        stream.width, stream.height = SIZE
        for photo in (cv2.resize(cv2.imread(str(photo)), (2400, 1600)) for photo in photos):
            for n in range(SHOT_SECONDS * RATE):
                view = cv2.getRectSubPix(photo, SIZE, (970 + 6.3 * n, 800 + 90 * np.sin(n / 17)))
                frame = av.VideoFrame.from_ndarray(cv2.add(view, noise[n % len(noise)]), "bgr24")
                file.mux(stream.encode(frame))
        file.mux(stream.encode())
    return path


def repeat(clip, path, seconds):
    with av.open(str(clip)) as old, av.open(str(path), "w") as new:
        source = old.streams.video[0]
        stream = new.add_stream_from_template(source)
        packets = [(bytes(p), p.pts, p.dts, p.duration, p.is_keyframe) for p in old.demux(source)]
        for start in range(0, round(seconds / source.time_base), source.duration):
            for data, pts, dts, duration, is_keyframe in packets[:-1]:
                packet = av.Packet(data)
                packet.stream, packet.time_base = stream, source.time_base
                packet.pts, packet.dts, packet.duration = pts + start, dts + start, duration
                packet.is_keyframe = is_keyframe
                new.mux(packet)
    return path


def decode(path):
    with av.open(str(path)) as file:
        file.streams.video[0].thread_count = 1
        return f"{sum(1 for _ in file.decode(video=0))} frames"


def subject(path):
    source = Source.of_file(str(path))
    (found,) = VideoMatcher(Recipe("one-permutation", 60)).fingerprint([source])
    return Subject(source, found.traits, found.payload)


def fingerprint(path):
    return f"{len(subject(path).payload) // 1000} kB of samples"


def compare(*paths):
    found = VideoMatcher(Recipe("one-permutation", 60)).compare(*map(subject, paths))
    return f"{found.second.relation}: {found.second.note}" if found else "no match"


def measured(work, *paths):
    started = time.process_time()
    said = work(*paths)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return f"{time.process_time() - started:6.2f} s {megabytes:5.0f} MB  {said}"


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in a scan's workers; idle threads would count
    fresh_processes = multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1)
    with tempfile.TemporaryDirectory() as scratch, fresh_processes as pool:
        folder = Path(scratch)
        clip = sys.argv[1] if sys.argv[1:] else pool.apply(make_clip, [folder / "clip.mp4"])
        minute, hour, remux = (
            pool.apply(repeat, (clip, folder / name, seconds))
            for name, seconds in (("minute.mp4", 60), ("hour.mp4", 3600), ("minute.mkv", 60))
        )
        for title, *job in (
            ("decoding a minute", decode, minute),
            ("its fingerprint", fingerprint, minute),
            ("the fingerprint of an hour", fingerprint, hour),
            ("a minute and its remux", compare, minute, remux),
            ("an hour and its first minute", compare, hour, minute),
        ):
            print(f"{title:30}{pool.apply(measured, job)}", flush=True)


if __name__ == "__main__":
    main()
