"""An opened picture, whatever its format: its facts, and its pixels at any smaller size."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from dupfinder.kinds.pictures.decode.colour_profiles import to_srgb
from dupfinder.kinds.pictures.decode.metadata import Shot
from dupfinder.kinds.pictures.decode.samples import eight_bit, in_mode, opaque
from dupfinder.kinds.pictures.rasters import Raster, Size, resized
from dupfinder.model import Traits

PixelBox = tuple[float, float, float, float]

SIDEWAYS = (
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.TRANSPOSE,
    Image.Transpose.TRANSVERSE,
)
_UNDOING = {SIDEWAYS[0]: SIDEWAYS[1], SIDEWAYS[1]: SIDEWAYS[0]}  # the other turns undo themselves
# How OpenCV flips for each turn, after transposing for the sideways ones.
_FLIP_CODES = {
    Image.Transpose.FLIP_LEFT_RIGHT: 1,
    Image.Transpose.FLIP_TOP_BOTTOM: 0,
    Image.Transpose.ROTATE_180: -1,
    Image.Transpose.ROTATE_90: 0,
    Image.Transpose.ROTATE_270: 1,
    Image.Transpose.TRANSVERSE: -1,
}


class JpegEncoding(NamedTuple):
    """How a JPEG was last saved."""

    tables: list[list[int]]  # of quantisation steps, the first for brightness
    subsampling: int  # as Pillow numbers it


class DecodedImage(NamedTuple):
    """Pixels as a decoder gave them."""

    image: Image.Image
    box: PixelBox | None = None  # the part that is picture, where a reduced decode has a margin
    turn: Image.Transpose | None = None  # what makes it upright

    def in_srgb(self, profile: bytes) -> "DecodedImage":
        return self._replace(image=to_srgb(eight_bit(self.image), profile))

    def at(self, size: Size, colour: bool) -> Raster:
        """Return it upright and opaque at exactly this size, in RGB or in grey."""
        image = opaque(self.image)
        image = image if colour else in_mode(image, "L")
        stored = size[::-1] if self.turn in SIDEWAYS else size
        width, height = self.box[2:] if self.box else image.size
        # Pillow's own first step is quick, and spares a full copy of a large picture.
        if (step := int(min(width / stored[0], height / stored[1]) / 2)) > 2:
            image, width, height = image.reduce(step), width / step, height / step
        pixels = np.asarray(in_mode(image, "RGB") if colour else image)
        return turned(resized(pixels, stored, (width, height)), self.turn)


class PictureFile(ABC):
    format: str
    data: bytes = b""
    pages: int = 1
    master: bool = False  # a camera's RAW or an editor's own file, as opposed to an export
    turn: Image.Transpose | None = None  # what makes the stored pixels upright
    profile: bytes = b""  # its ICC profile, unless that is as good as sRGB
    mode: str = "RGB"  # as Pillow names it
    jpeg: JpegEncoding | None = None
    lossy: bool = False  # known to be saved in a way that gives up detail
    deep: bool = False  # it has more than eight bits a sample
    cut_off: bool = False  # the file ends early; known once it has been rendered

    @abstractmethod
    def size(self, page: int = 0) -> Size:
        """Return the page's upright size, in pixels."""

    @abstractmethod
    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        """Decode the page at about this upright size or larger, as cheaply as possible."""

    def decode_to_array(self, size: Size, colour: bool) -> Raster | None:
        """Return what `decode(...).at(...)` would, where the format has a quicker way."""
        return None

    def has_camera_data(self) -> bool:
        return False

    def shot(self) -> Shot:
        return Shot()

    def duration(self, page: int) -> float:
        """Return the milliseconds for which a frame is shown; 0 for a page."""
        return 0

    def deep_digest(self) -> str | None:
        """Return a hash of the samples at their full depth, where they can be read so."""
        return None

    def traits(self) -> Traits:
        pages = self.pages if self.pages > 1 or self.format == "PDF" else 0
        return Traits(self.format, 0, *self.size(), pages, self.master, self.has_camera_data())

    def render(self, size: Size, page: int = 0, colour: bool = True) -> Raster:
        """Return the page upright and opaque at exactly this size, in sRGB or in grey."""
        if not colour and (pixels := self.decode_to_array(size, colour)) is not None:
            return pixels
        decoded = self.decode(page, size, colour)
        return (decoded.in_srgb(self.profile) if colour else decoded).at(size, colour)

    def as_stored(self, upright: Raster) -> Raster:
        """Turn upright pixels back to how the file holds them."""
        return upright if self.turn is None else turned(upright, _UNDOING.get(self.turn, self.turn))


class ArrayPicture(PictureFile):
    """Pixels that are in memory already, in grey or RGB, such as a frame of a video."""

    format = ""

    def __init__(self, pixels: Raster) -> None:
        self._image = Image.fromarray(pixels)

    def size(self, page: int = 0) -> Size:
        return self._image.size

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        return DecodedImage(self._image)


def turned(pixels: Raster, turn: Image.Transpose | None) -> Raster:
    """Do as Pillow's `transpose`, which would copy the pixels twice more."""
    if turn in SIDEWAYS:
        pixels = np.asarray(cv2.transpose(pixels))
    return np.asarray(cv2.flip(pixels, _FLIP_CODES[turn])) if turn in _FLIP_CODES else pixels
