"""An opened picture, whatever its format: its facts, and its pixels at any smaller size."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from dupfinder.model import Traits

Pixels = NDArray[np.uint8]
Plane = NDArray[np.float32]
Size = tuple[int, int]  # width, height
Box = tuple[float, float, float, float]

cv2.setNumThreads(1)  # there is a worker for each core already

_ALPHA_MODES = ("RGBA", "LA", "PA", "RGBa", "La")
# White shapes that lie only in alpha would vanish on white, so they are laid on this grey.
_BACKDROP_FOR_WHITE = 96
_NEARLY_WHITE = 235


class Decoded(NamedTuple):
    """Pixels as a decoder gave them."""

    image: Image.Image
    box: Box | None = None  # the part that is picture, where a reduced decode has a margin
    turn: Image.Transpose | None = None  # what makes it upright


class Picture(ABC):
    format: str
    pages: int = 1
    master: bool = False
    cut_off: bool = False  # the file ends early; known once it has been rendered

    @abstractmethod
    def size(self, page: int = 0) -> Size:
        """Upright, in pixels."""

    @abstractmethod
    def decode(self, page: int, size: Size, colour: bool) -> Decoded:
        """The page at about this upright size or larger, as cheaply as the format allows."""

    def has_camera_data(self) -> bool:
        return False

    def moment(self) -> tuple[str, str]:
        """When it was taken, and the fraction of that second; empty where unknown."""
        return "", ""

    def extras(self) -> frozenset[str]:
        """What the file holds beside what is seen, in the words of a note."""
        return frozenset()

    def traits(self) -> Traits:
        pages = self.pages if self.pages > 1 or self.format == "PDF" else 0
        return Traits(self.format, 0, *self.size(), pages, self.master, self.has_camera_data())

    def render(self, size: Size, page: int = 0, colour: bool = True) -> Pixels:
        """The page upright and opaque at exactly this size, in RGB or in grey."""
        image, box, turn = self.decode(page, size, colour)
        image = opaque(eight_bit(image), "RGB" if colour else "L")
        stored = size[::-1] if turn in SIDEWAYS else size
        if box is not None and box[2:] != image.size:
            pixels = np.asarray(image.resize(stored, Image.Resampling.HAMMING, box))
        else:
            pixels = resized(np.asarray(_reduced(image, stored)), stored)
        return pixels if turn is None else np.asarray(Image.fromarray(pixels).transpose(turn))


SIDEWAYS = (
    Image.Transpose.ROTATE_90,
    Image.Transpose.ROTATE_270,
    Image.Transpose.TRANSPOSE,
    Image.Transpose.TRANSVERSE,
)


def size_for_area(size: Size, area: float) -> Size:
    """The size of this shape that has about that many pixels."""
    factor = (area / (size[0] * size[1])) ** 0.5
    return max(1, round(size[0] * factor)), max(1, round(size[1] * factor))


def at_most(size: Size, area: float) -> Size:
    return size if size[0] * size[1] <= area else size_for_area(size, area)


def size_of(pixels: NDArray[np.generic]) -> Size:
    return pixels.shape[1], pixels.shape[0]


def resized(pixels: Pixels, size: Size) -> Pixels:
    if size_of(pixels) == size:
        return pixels
    grows = size[0] > pixels.shape[1] or size[1] > pixels.shape[0]
    return np.asarray(
        cv2.resize(pixels, size, interpolation=cv2.INTER_CUBIC if grows else cv2.INTER_AREA)
    )


def grey(pixels: Pixels) -> Pixels:
    return pixels if pixels.ndim == 2 else np.asarray(cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY))


def blurred(plane: NDArray[np.generic], sigma: float) -> Plane:
    floats = plane.astype(np.float32, copy=False)
    return np.asarray(cv2.GaussianBlur(floats, (0, 0), sigma, borderType=cv2.BORDER_REPLICATE))


def averaged(plane: Plane, side: int) -> Plane:
    """The mean of the square around each pixel."""
    return np.asarray(cv2.blur(plane, (side, side)))


def has_alpha(image: Image.Image) -> bool:
    return image.mode in _ALPHA_MODES or "transparency" in image.info


def eight_bit(image: Image.Image) -> Image.Image:
    """Pillow's own conversion would clip deep grey values to white."""
    if not image.mode.startswith(("I", "F")):
        return image
    values = np.nan_to_num(np.asarray(image, np.float32))
    top = float(values.max())
    white = 65535 if image.mode != "F" else 1 if top <= 1 else 255
    return Image.fromarray((values.clip(0) * (255 / max(white, top)) + 0.5).astype(np.uint8))


def opaque(image: Image.Image, mode: str) -> Image.Image:
    if has_alpha(image):
        image = image.convert("RGBA")
        if np.asarray(image.getchannel("A")).min() < 255:
            flat = _laid_on(image, 255)
            vanished = np.asarray(flat.convert("L")).min() > _NEARLY_WHITE
            image = _laid_on(image, _BACKDROP_FOR_WHITE) if vanished else flat
    if image.mode == "LAB":
        image = image.convert("RGB")
    return image if image.mode == mode else image.convert(mode)


def _laid_on(image: Image.Image, level: int) -> Image.Image:
    backdrop = Image.new("RGB", image.size, (level,) * 3)
    backdrop.paste(image, mask=image)
    return backdrop


def _reduced(image: Image.Image, size: Size) -> Image.Image:
    """A very large picture is shrunk in Pillow, to spare a second full copy of it."""
    if image.width * image.height < 1 << 24 or image.width < 2 * size[0]:
        return image
    return image.resize(size, Image.Resampling.HAMMING, reducing_gap=3)
