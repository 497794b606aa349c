"""All that is kept of a picture for aligning it with another: tiles and a small thumbnail."""

import functools
import struct
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.pictures import frame
from dupfinder.pictures.picture import Picture
from dupfinder.pictures.planes import Pixels, Plane, Size, resized, size_for_area
from dupfinder.pictures.tiles import TILE, tiles_of

WORKING_AREA = 224 * 224
# A JPEG decodes at a half, a quarter or an eighth. One of those this near is used as it comes.
NEAR_ENOUGH = 0.9
THUMBNAIL_QUALITY = 88
LONGEST_SHAPE = 40  # a longer strip is squashed to this ratio of its sides

_HEADER = struct.Struct(f"<IIH{frame.WAVES**2 * 4}s")


@dataclass(frozen=True)
class Portrait:
    size: Size  # of the picture itself
    waves: Plane
    tiles: NDArray[np.void]
    compressed: bytes

    @functools.cached_property
    def thumbnail(self) -> Pixels:
        return np.asarray(
            cv2.imdecode(np.frombuffer(self.compressed, np.uint8), cv2.IMREAD_GRAYSCALE)
        )

    def to_bytes(self) -> bytes:
        header = _HEADER.pack(*self.size, len(self.tiles), self.waves.astype("<f4").tobytes())
        return header + self.tiles.tobytes() + self.compressed

    @classmethod
    def from_bytes(cls, data: bytes) -> "Portrait":
        width, height, count, waves = _HEADER.unpack_from(data)
        tiles = np.frombuffer(data, TILE, count, _HEADER.size)
        compressed = data[_HEADER.size + tiles.nbytes :]
        return cls((width, height), np.frombuffer(waves, "<f4"), tiles, compressed)


@dataclass(frozen=True)
class Study:
    """A picture's portrait, with what only the index needs."""

    portrait: Portrait
    elements: NDArray[np.uint64]
    square: Plane


def study(picture: Picture, page: int = 0) -> Study:
    size = picture.size(page)
    pixels = picture.render(_working_size(size), page, colour=False)
    tiles, elements = tiles_of(pixels)
    thumbnail = resized(pixels, ((pixels.shape[1] + 1) // 2, (len(pixels) + 1) // 2))
    _, compressed = cv2.imencode(".jpg", thumbnail, [cv2.IMWRITE_JPEG_QUALITY, THUMBNAIL_QUALITY])
    square = frame.square_of(pixels)
    return Study(
        Portrait(size, frame.waves_of(square), tiles, compressed.tobytes()), elements, square
    )


def _working_size(size: Size) -> Size:
    width, height = size
    shape = (min(width, height * LONGEST_SHAPE), min(height, width * LONGEST_SHAPE))
    wanted = size_for_area(shape, WORKING_AREA)
    for step in (1, 2, 4, 8):
        if not (width % step or height % step) and NEAR_ENOUGH < width / step / wanted[0] <= 1:
            return width // step, height // step
    return wanted
