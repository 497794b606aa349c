"""An opened picture, whatever its format: its facts, and its pixels at any smaller size."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from PIL import Image

from dupfinder.kinds.pictures.rasters import Raster, Size, resized
from dupfinder.kinds.pictures.wording import PicturePart
from dupfinder.model import Traits

PixelBox = tuple[float, float, float, float]

_ALPHA_MODES = ("RGBA", "LA", "PA", "RGBa", "La")
# White shapes that lie only in alpha would vanish on white, so they are laid on this grey.
_BACKDROP_FOR_WHITE = 96
_NEARLY_WHITE = 235  # grey level; a picture with nothing darker has vanished


class DecodedImage(NamedTuple):
    """Pixels as a decoder gave them."""

    image: Image.Image
    box: PixelBox | None = None  # the part that is picture, where a reduced decode has a margin
    turn: Image.Transpose | None = None  # what makes it upright

    def at(self, size: Size, colour: bool) -> Raster:
        """Return it upright and opaque at exactly this size, in RGB or in grey."""
        image = opaque(self.image) if colour else _in_mode(opaque(self.image), "L")
        stored = size[::-1] if self.turn in SIDEWAYS else size
        width, height = self.box[2:] if self.box else image.size
        # Pillow's own first step is quick, and spares a full copy of a large picture.
        if (step := int(min(width / stored[0], height / stored[1]) / 2)) > 2:
            image, width, height = image.reduce(step), width / step, height / step
        pixels = resized(
            np.asarray(_in_mode(image, "RGB") if colour else image), stored, (width, height)
        )
        return (
            pixels
            if self.turn is None
            else np.asarray(Image.fromarray(pixels).transpose(self.turn))
        )


class PictureFile(ABC):
    format: str
    data: bytes = b""
    pages: int = 1
    master: bool = False
    cut_off: bool = False  # the file ends early; known once it has been rendered

    @abstractmethod
    def size(self, page: int = 0) -> Size:
        """Return the page's upright size, in pixels."""

    @abstractmethod
    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        """Decode the page at about this upright size or larger, as cheaply as possible."""

    def has_camera_data(self) -> bool:
        return False

    def moment(self) -> tuple[str, str]:
        """When it was taken, and the fraction of that second; empty where unknown."""
        return "", ""

    def extras(self) -> frozenset[PicturePart]:
        """Return what the file holds beside what is seen."""
        return frozenset()

    def traits(self) -> Traits:
        pages = self.pages if self.pages > 1 or self.format == "PDF" else 0
        return Traits(self.format, 0, *self.size(), pages, self.master, self.has_camera_data())

    def render(self, size: Size, page: int = 0, colour: bool = True) -> Raster:
        """Return the page upright and opaque at exactly this size, in RGB or in grey."""
        return self.decode(page, size, colour).at(size, colour)


class ArrayPicture(PictureFile):
    """Pixels that are in memory already, in grey or RGB, such as a frame of a video."""

    format = ""

    def __init__(self, pixels: Raster) -> None:
        self._image = Image.fromarray(pixels)

    def size(self, page: int = 0) -> Size:
        return self._image.size

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        return DecodedImage(self._image)


SIDEWAYS = (
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.TRANSPOSE,
    Image.Transpose.TRANSVERSE,
)


def has_alpha(image: Image.Image) -> bool:
    return image.mode in _ALPHA_MODES or "transparency" in image.info


def _eight_bit(image: Image.Image) -> Image.Image:
    """Scale deep grey values to eight bits, which Pillow's own conversion would clip to white."""
    if not image.mode.startswith(("I", "F")):
        return image
    values = np.nan_to_num(np.asarray(image, np.float32))
    top = float(values.max())
    white = 65535 if image.mode != "F" else 1 if top <= 1 else 255
    return Image.fromarray((values.clip(0) * (255 / max(white, top)) + 0.5).astype(np.uint8))


def opaque(image: Image.Image) -> Image.Image:
    """Return it in eight-bit grey or RGB, with anything see-through laid on white."""
    image = _eight_bit(image)
    if has_alpha(image):
        image = image.convert("RGBA")
        if image.getchannel("A").getextrema() != (255, 255):
            flat = _laid_on(image, 255)
            vanished = np.asarray(flat.convert("L")).min() > _NEARLY_WHITE
            return _laid_on(image, _BACKDROP_FOR_WHITE) if vanished else flat
    return _in_mode(image, "L" if image.mode in ("1", "L") else "RGB")


def _in_mode(image: Image.Image, mode: str) -> Image.Image:
    return image if image.mode == mode else image.convert(mode)


def _laid_on(image: Image.Image, level: int) -> Image.Image:
    backdrop = Image.new("RGB", image.size, (level,) * 3)
    backdrop.paste(image, mask=image)
    return backdrop
