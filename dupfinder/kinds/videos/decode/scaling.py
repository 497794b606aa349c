"""Decoded frames as upright arrays of a chosen size."""

import av
import numpy as np
from av.video.reformatter import ColorPrimaries, ColorRange, ColorTrc, VideoReformatter

from dupfinder.kinds.pictures.rasters import Raster, Size
from dupfinder.kinds.videos.decode.video_file import VideoFacts


class FrameScaler:
    """Scales frames to one size, upright. Reuse it: setting up costs more than scaling."""

    def __init__(self, facts: VideoFacts, size: Size, interpolation: str = "AREA") -> None:
        self._facts, self._interpolation = facts, interpolation
        self._size = size[::-1] if facts.turns % 2 else size
        self._reformatter = VideoReformatter()

    def grey(self, frame: av.VideoFrame) -> Raster:
        return self._upright(self._scale(frame, "gray"))

    def planes(self, frame: av.VideoFrame) -> list[Raster]:
        """Return the brightness and the two planes of colour, all of one size."""
        return [self._upright(plane) for plane in self._scale(frame, "yuv444p")]

    def for_screen(self, frame: av.VideoFrame) -> Raster:
        """Return RGB. HDR is mapped to an ordinary screen, on which it would look washed out."""
        if self._facts.hdr:
            frame = self._reformatter.reformat(
                frame,
                *self._size,
                "rgb24",
                dst_color_trc=ColorTrc.BT709,
                dst_color_primaries=ColorPrimaries.BT709,
                threads=1,
            )
        return self._upright(self._scale(frame, "rgb24"))

    def _scale(self, frame: av.VideoFrame, layout: str) -> Raster:
        scaled = self._reformatter.reformat(
            frame,
            *self._size,
            layout,
            interpolation=self._interpolation,
            src_color_range=frame.color_range,
            dst_color_range=ColorRange.JPEG,
            threads=1,
        )
        return np.asarray(scaled.to_ndarray(), np.uint8)

    def _upright(self, pixels: Raster) -> Raster:
        return np.rot90(pixels, self._facts.turns).copy()
