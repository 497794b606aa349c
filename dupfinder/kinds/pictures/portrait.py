"""All that is kept of a picture for aligning it with another: tiles and a small thumbnail."""

import functools
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures import frame
from dupfinder.kinds.pictures.picture import Picture
from dupfinder.kinds.pictures.planes import Pixels, Plane, Size, halved, size_for_area
from dupfinder.kinds.pictures.tiles import TILE, tiles_of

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


class Glance(NamedTuple):
    """A picture at the small size in which it is studied."""

    size: Size  # of the picture itself
    pixels: Pixels


def glance_at(picture: Picture, page: int = 0) -> Glance:
    size = picture.size(page)
    return Glance(size, picture.render(_working_size(size), page, colour=False))


def study(picture: Picture, page: int = 0) -> Study:
    return study_all([glance_at(picture, page)])[0]


def study_all(glances: Sequence[Glance]) -> list[Study]:
    """One step for all, then the next: that keeps each step's code in the processor's cache."""
    tiles = [*tiles_of([glance.pixels for glance in glances])]
    thumbnails = [_compressed_thumbnail(glance.pixels) for glance in glances]
    squares = [frame.square_of(glance.pixels) for glance in glances]
    return [
        Study(Portrait(size, frame.waves_of(square), own.tiles, thumbnail), own.elements, square)
        for (size, _), own, thumbnail, square in zip(
            glances, tiles, thumbnails, squares, strict=True
        )
    ]


def _compressed_thumbnail(pixels: Pixels) -> bytes:
    quality = [cv2.IMWRITE_JPEG_QUALITY, THUMBNAIL_QUALITY]
    return cv2.imencode(".jpg", halved(pixels), quality)[1].tobytes()


def _working_size(size: Size) -> Size:
    width, height = size
    shape = (min(width, height * LONGEST_SHAPE), min(height, width * LONGEST_SHAPE))
    wanted = size_for_area(shape, WORKING_AREA)
    for step in (1, 2, 4, 8):
        if not (width % step or height % step) and NEAR_ENOUGH < width / step / wanted[0] <= 1:
            return width // step, height // step
    return wanted
