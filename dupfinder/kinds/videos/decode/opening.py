"""Opening a video that has not been seen before."""

import contextlib
from collections.abc import Iterator
from typing import BinaryIO

from dupfinder.kinds.videos.decode.video_file import VideoFile, reading_errors


@contextlib.contextmanager
def open_video(file: BinaryIO) -> Iterator[VideoFile]:
    """Open a video. Raises `Unreadable`, also for what goes wrong while it is open."""
    with reading_errors(), contextlib.closing(VideoFile(file)) as video:
        yield video
