"""A holiday clip, and the ways in which copies of clips come about."""

import io

import av
import numpy as np
from PIL import Image

from . import props
from .landscape import Scene, render

SECONDS, RATE, SOUND_RATE = 6, 15, 32000
SIZE = 512, 288


def regatta():
    """The camera follows two boats across a lake."""
    lake = render(Scene(seed=4)).transpose(Image.Transpose.FLIP_LEFT_RIGHT)
    frames = []
    for share in np.linspace(0, 1, SECONDS * RATE):
        picture = lake.copy()
        props.sailing_boat(picture, round(1250 - 420 * share), 880, 150, "#ffffff", "#f2c14e")
        props.sailing_boat(picture, round(330 + 1100 * share), 1030, 330, "#ffffff", "#c8402f")
        left = 20 + 320 * share
        frames.append(
            picture.resize(SIZE, Image.Resampling.LANCZOS, (left, 290, left + 1440, 1100))
        )
    return frames


def waves():
    """Noise that swells and fades."""
    times = np.arange(SECONDS * SOUND_RATE) / SOUND_RATE
    noise = np.convolve(np.random.default_rng(7).normal(size=len(times)), np.hanning(24), "same")
    return (noise * (0.012 + 0.009 * np.sin(times * 2.6))).astype(np.float32)


def mp4(frames, sound, quality, size=SIZE, filmed="", part=(0, SECONDS)):
    data = io.BytesIO()
    with av.open(data, "w", "mp4") as file:
        if filmed:
            file.metadata["creation_time"] = filmed.replace(" ", "T") + ":00Z"
        video = file.add_stream("libx264", RATE, {"crf": str(quality), "g": str(2 * RATE)})
        video.width, video.height = size
        audio = file.add_stream("aac", SOUND_RATE, layout="mono", bit_rate=48000)
        for picture in frames[part[0] * RATE : part[1] * RATE]:
            file.mux(video.encode(av.VideoFrame.from_image(picture.resize(size))))
        samples = sound[None, part[0] * SOUND_RATE : part[1] * SOUND_RATE]
        heard = av.AudioFrame.from_ndarray(samples, "fltp", "mono")
        heard.sample_rate, heard.pts = SOUND_RATE, 0
        file.mux([*video.encode(), *audio.encode(heard), *audio.encode()])
    return data.getvalue()
