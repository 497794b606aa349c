"""The formats that Pillow reads."""

import contextlib
import functools
import io
import warnings
from collections.abc import Iterator

import numpy as np
from PIL import ExifTags, Image, ImageFile, UnidentifiedImageError

from dupfinder.kinds.pictures import limits
from dupfinder.kinds.pictures.decode import metadata
from dupfinder.kinds.pictures.decode.picture_file import SIDEWAYS, DecodedImage, PictureFile
from dupfinder.kinds.pictures.rasters import Raster, Size
from dupfinder.kinds.pictures.wording import PicturePart, PictureProblem
from dupfinder.model.errors import Unreadable
from dupfinder.wording.problems import Problem

Image.MAX_IMAGE_PIXELS = None  # `limits.MAX_PIXELS` is checked instead, with a clear reason

TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_UNDOING = {TURNS[6]: TURNS[8], TURNS[8]: TURNS[6]}  # the others undo themselves
_PILLOW_NAMES = {"HEIC": "HEIF"}
# A JPEG that ends early is filled up with this grey. With most of it filled, it shows too little.
_FILLING = 128
_MOST_FILLED = 0.5


class Bitmap(PictureFile):
    def __init__(self, data: bytes, format: str) -> None:
        self.format, self.data = format, data
        self._unused: Image.Image | None = None
        with _as_unreadable():
            self._unused = self.header = image = self._open()
            self.exif = metadata.exif_of(image)
            # A JPEG's further pictures are previews, depth or HDR maps, and not frames.
            self.pages = 1 if format == "JPEG" else getattr(image, "n_frames", 1)
            self._first = image.tell()  # the main picture of a HEIC need not be its first
        self.turn = self._turn()
        self._sizes = {0: self._upright(image.size)}

    def size(self, page: int = 0) -> Size:
        if page not in self._sizes:
            with _as_unreadable():
                self._sizes[page] = self._upright(self._frame(page).size)
        return self._sizes[page]

    def has_camera_data(self) -> bool:
        return metadata.has_camera_data(self.exif)

    def moment(self) -> tuple[str, str]:
        return metadata.moment_of(self.exif)

    def as_stored(self, upright: Raster) -> Raster:
        """Turn upright pixels back to how the file holds them."""
        if self.turn is None:
            return upright
        return np.asarray(Image.fromarray(upright).transpose(_UNDOING.get(self.turn, self.turn)))

    def extras(self) -> frozenset[PicturePart]:
        with _as_unreadable():
            return metadata.extras_of(self._open(), self.exif, self.data)

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        with _as_unreadable():
            if self.pages > 1:
                image = self._frame(page)
                image.load()
                return DecodedImage(image, None, self.turn)
            try:
                return self._load(size, colour)
            except OSError as error:
                if self.format != "JPEG" or "truncated" not in str(error):
                    raise
            return self._load_what_is_there(size, colour)

    def _load(self, size: Size, colour: bool) -> DecodedImage:
        image, self._unused = self._unused or self._open(), None
        mode = "L" if self.format == "JPEG" and not colour else None
        drafted = image.draft(mode, self._upright(size))
        image.load()
        return DecodedImage(image, drafted[1] if drafted else None, self.turn)

    def _load_what_is_there(self, size: Size, colour: bool) -> DecodedImage:
        ImageFile.LOAD_TRUNCATED_IMAGES = True
        try:
            decoded = self._load(size, colour)
        finally:
            ImageFile.LOAD_TRUNCATED_IMAGES = False
        width, height = decoded.image.size
        end = decoded.image.crop((0, int(height * (1 - _MOST_FILLED)), width, height))
        if end.convert("L").getextrema() in ((0, 0), (_FILLING, _FILLING)):
            raise Unreadable(PictureProblem.MOSTLY_MISSING)
        self.cut_off = True
        return decoded

    @functools.cached_property
    def _frames(self) -> Image.Image:
        """One reader for all frames, since an animation can only be played forwards."""
        return self._open()

    def _frame(self, page: int) -> Image.Image:
        self._frames.seek((self._first + page) % self.pages)
        _check_size(self._frames.size)
        return self._frames

    def _open(self) -> Image.Image:
        if self.format == "HEIC":
            _register_heif()
        image = Image.open(
            io.BytesIO(self.data), formats=[_PILLOW_NAMES.get(self.format, self.format)]
        )
        _check_size(image.size)
        return image

    def _turn(self) -> Image.Transpose | None:
        if self.format in ("TIFF", "HEIC"):
            return None  # their readers turn them
        orientation = self.exif.get(ExifTags.Base.Orientation)
        return TURNS.get(orientation) if isinstance(orientation, int) else None

    def _upright(self, size: Size) -> Size:
        return (size[1], size[0]) if self.turn in SIDEWAYS else size


def _check_size(size: Size) -> None:
    if size[0] * size[1] > limits.MAX_PIXELS:
        raise Unreadable(
            PictureProblem.TOO_MANY_PIXELS.of(
                width=size[0], height=size[1], limit=limits.MAX_PIXELS // 10**6
            )
        )


@contextlib.contextmanager
def _as_unreadable() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (Unreadable, MemoryError):
        raise
    except UnidentifiedImageError as error:
        raise Unreadable(PictureProblem.UNKNOWN_VARIANT) from error
    except Exception as error:  # decoders raise all kinds
        raise Unreadable(Problem.DAMAGED.of(detail=" ".join(str(error).split()))) from error


@functools.cache
def _register_heif() -> None:
    from pillow_heif import as_plugin

    as_plugin.register_heif_opener(decode_threads=1)
