"""A picture's descriptor: all that is stored of it for aligning it with another."""

import functools
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.kinds.pictures.features.photo_box import UnitBox, photo_box
from dupfinder.kinds.pictures.features.tiles import TILE, tiles_of
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, halved, size_for_area

WORKING_AREA = 224 * 224  # a crop to a quarter still has enough keypoints
# A JPEG decodes at a half, a quarter or an eighth. One of those this near is used as it comes.
NEAR_ENOUGH = 0.9
THUMBNAIL_QUALITY = 88  # its errors stay below what counts as texture
LONGEST_SHAPE = 40  # a longer strip is squashed to this ratio of its sides

_HEADER = struct.Struct(f"<IIH{frame_hash.DCT_SIDE**2 * 4}s")


@dataclass(frozen=True, eq=False)
class Descriptor:
    """The tiles, the lowest DCT coefficients of the whole frame, and a grey thumbnail."""

    size: Size  # of the picture itself
    dct: Plane
    tiles: NDArray[np.void]
    compressed: bytes  # the thumbnail, as a JPEG

    @functools.cached_property
    def thumbnail(self) -> Raster:
        return np.asarray(
            cv2.imdecode(np.frombuffer(self.compressed, np.uint8), cv2.IMREAD_GRAYSCALE)
        )

    @functools.cached_property
    def hashes(self) -> NDArray[np.uint64]:
        """Those of the tiles, side by side in memory."""
        return np.ascontiguousarray(self.tiles["hash"])

    @functools.cached_property
    def photo_box(self) -> UnitBox:
        return photo_box(self.thumbnail)

    def to_bytes(self) -> bytes:
        header = _HEADER.pack(*self.size, len(self.tiles), self.dct.astype("<f4").tobytes())
        return header + self.tiles.tobytes() + self.compressed

    @classmethod
    def from_bytes(cls, data: bytes) -> "Descriptor":
        width, height, count, dct = _HEADER.unpack_from(data)
        tiles = np.frombuffer(data, TILE, count, _HEADER.size)
        compressed = data[_HEADER.size + tiles.nbytes :]
        return cls((width, height), np.frombuffer(dct, "<f4"), tiles, compressed)


@dataclass(frozen=True)
class IndexFeatures:
    """A picture's descriptor, with what only the index needs."""

    descriptor: Descriptor
    elements: NDArray[np.uint64]  # the set that MinHash signs
    square: Plane  # the frame, squashed to a square


class WorkingCopy(NamedTuple):
    """A picture in grey, at the small size from which its features are extracted."""

    size: Size  # of the picture itself
    pixels: Raster


def working_copy_of(picture: PictureFile, page: int = 0) -> WorkingCopy:
    size = picture.size(page)
    return WorkingCopy(size, picture.render(working_size(size), page, colour=False))


def extract_features(picture: PictureFile, page: int = 0) -> IndexFeatures:
    return extract_all_features([working_copy_of(picture, page)])[0]


def extract_all_features(copies: Sequence[WorkingCopy]) -> list[IndexFeatures]:
    """Extract each copy's features. A batch is quicker, as each step is done for all in turn."""
    tiles = [*tiles_of([copy.pixels for copy in copies])]
    thumbnails = [_compressed_thumbnail(copy.pixels) for copy in copies]
    squares = [frame_hash.square_of(copy.pixels) for copy in copies]
    return [
        IndexFeatures(
            Descriptor(size, frame_hash.dct_of(square), own.tiles, thumbnail), own.elements, square
        )
        for (size, _), own, thumbnail, square in zip(
            copies, tiles, thumbnails, squares, strict=True
        )
    ]


def _compressed_thumbnail(pixels: Raster) -> bytes:
    quality = [cv2.IMWRITE_JPEG_QUALITY, THUMBNAIL_QUALITY]
    return cv2.imencode(".jpg", halved(pixels), quality)[1].tobytes()


def working_size(size: Size) -> Size:
    """Return the size at which the features of a picture of this size are extracted."""
    width, height = size
    shape = (min(width, height * LONGEST_SHAPE), min(height, width * LONGEST_SHAPE))
    wanted = size_for_area(shape, WORKING_AREA)
    for step in (1, 2, 4, 8):
        if not (width % step or height % step) and NEAR_ENOUGH < width / step / wanted[0] <= 1:
            return width // step, height // step
    return wanted
