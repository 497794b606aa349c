"""The formats that Pillow reads."""

import functools
import io
import re
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageFile, JpegImagePlugin, features

from dupfinder.files.digests import digest_of
from dupfinder.kinds.pictures.decode import metadata, samples, sniff
from dupfinder.kinds.pictures.decode.colour_profiles import effect_of
from dupfinder.kinds.pictures.decode.failures import as_unreadable, check_size
from dupfinder.kinds.pictures.decode.jpeg import decode_jpeg
from dupfinder.kinds.pictures.decode.picture_file import (
    SIDEWAYS,
    DecodedImage,
    JpegEncoding,
    PictureFile,
    turned,
)
from dupfinder.kinds.pictures.rasters import Raster, Size
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable

Image.MAX_IMAGE_PIXELS = None  # `check_size` is used instead, which gives a clear reason

_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_PILLOW_NAMES = {"HEIC": "HEIF", "JPEG 2000": "JPEG2000"}
_OPTIONAL_DECODERS = {"WEBP": "webp", "AVIF": "avif", "JPEG 2000": "jpg_2000"}
# What Pillow calls their further frames are previews, depth or HDR maps, or layers.
_ONE_PAGE = ("JPEG", "PSD")
_READ_DEEP_BY_OPENCV = ("PNG", "TIFF", "PPM", "JPEG 2000")
# A JPEG that ends early is filled up with this grey. With most of it filled, it shows too little.
_FILLING = 128
_MOST_FILLED = 0.5
_PNG_DEPTH_AT = 24
_PPM_MAXIMUM = re.compile(rb"(?:\s|#[^\r\n]*[\r\n])*(\d+)")
_JPEG_2000_DEPTH = re.compile(rb"\xff\x4f\xff\x51.{38}(.)", re.DOTALL)  # less one, with a sign bit
_AV1_HIGH_DEPTH = re.compile(rb"av1C\x81.[\x40-\x7f\xc0-\xff]", re.DOTALL)
_WEBP_LOSSY = re.compile(rb"VP8 .{7}\x9d\x01\x2a", re.DOTALL)
_JPEG_2000_LOSSY = re.compile(rb"\xff\x52\0.{10}\0\xff", re.DOTALL)  # the irreversible wavelet
# The resource in which Photoshop says that it saved the layers without their sum.
_PSD_WITHOUT_COMPOSITE = re.compile(rb"8BIM\x04\x21\0\0.{4}\0\0\0\x01\0", re.DOTALL)


class Bitmap(PictureFile):
    def __init__(self, data: bytes, format: str) -> None:
        self.format, self.data, self.master = format, data, format == "PSD"
        self._unused: Image.Image | None = None
        if format == "PSD" and _PSD_WITHOUT_COMPOSITE.search(data):
            raise Unreadable(PictureProblem.ONLY_LAYERS)
        with as_unreadable():
            self._unused = image = self._open()
            self._header_bytes = _header_bytes(image)
            self.exif = metadata.exif_of(image)
            self.pages = 1 if format in _ONE_PAGE else getattr(image, "n_frames", 1)
            self._first = image.tell()  # the main picture of a HEIC need not be its first
            self.mode, self.deep = image.mode, self._is_deep(image)
            self.jpeg, self.lossy = _jpeg_encoding(image), self._is_lossy(image)
            profile = image.info.get("icc_profile")
            if isinstance(profile, bytes) and effect_of(profile):
                self.profile = profile
        self.turn = self._turn()
        self._sizes = {0: self._upright(image.size)}

    def size(self, page: int = 0) -> Size:
        if page not in self._sizes:
            with as_unreadable():
                self._sizes[page] = self._upright(self._frame(page).size)
        return self._sizes[page]

    def has_camera_data(self) -> bool:
        return metadata.has_camera_data(self.exif)

    def shot(self) -> metadata.Shot:
        return metadata.shot_of(self.exif)

    def duration(self, page: int) -> float:
        with as_unreadable(self.size()):
            frame = self._frame(page)
            frame.load()  # a WebP's is known only then
            return float(frame.info.get("duration") or 0)

    def deep_digest(self) -> str | None:
        found = self._deep_samples()
        return None if found is None else digest_of(found.tobytes())

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        with as_unreadable(self.size()):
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

    def decode_to_array(self, size: Size, colour: bool) -> Raster | None:
        if self.format != "JPEG" or self.mode != "RGB":
            return None
        own, wanted = self._upright(self.size()), self._upright(size)
        pixels = decode_jpeg(self.data, self._header_bytes, own, wanted, colour)
        return None if pixels is None else turned(pixels, self.turn)

    def _load(self, size: Size, colour: bool) -> DecodedImage:
        image, self._unused = self._unused or self._open(), None
        mode = "L" if self.format == "JPEG" and not colour else None
        drafted = image.draft(mode, self._upright(size))
        image.load()
        if self.deep and image.mode in ("RGB", "RGBA"):
            image = self._stretched_if_dim(image)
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

    def _stretched_if_dim(self, image: Image.Image) -> Image.Image:
        """Decode deep colour again where the top eight bits, which Pillow keeps, show little."""
        if not samples.is_dim(image) or (deep := self._deep_samples()) is None:
            return image
        if deep.ndim == 3:
            deep = deep[..., [2, 1, 0, 3][: deep.shape[2]]]  # OpenCV puts blue first
        stretched = samples.image_of(deep)
        return stretched if stretched.size == image.size else image

    def _deep_samples(self) -> NDArray[Any] | None:
        if self.format not in _READ_DEEP_BY_OPENCV or self.pages > 1:
            return None
        cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
        return cv2.imdecode(np.frombuffer(self.data, np.uint8), cv2.IMREAD_UNCHANGED)

    @functools.cached_property
    def _frames(self) -> Image.Image:
        """Open one reader for all frames, since an animation can only be played forwards."""
        return self._open()

    def _frame(self, page: int) -> Image.Image:
        self._frames.seek((self._first + page) % self.pages)
        check_size(self._frames.size)
        return self._frames

    def _open(self) -> Image.Image:
        _load_decoder(self.format)
        name = _PILLOW_NAMES.get(self.format, self.format)
        image = Image.open(io.BytesIO(self.data), formats=[name])
        check_size(image.size)
        return image

    def _is_deep(self, image: Image.Image) -> bool:
        match self.format:
            case "PNG":
                return self.data[_PNG_DEPTH_AT] > 8
            case "TIFF":
                bits = getattr(image, "tag_v2", {}).get(ExifTags.Base.BitsPerSample, (8,))
                return bool(max(bits) > 8)
            case "PPM" if image.mode != "1" and (header := sniff.PPM_HEADER.match(self.data)):
                maximum = _PPM_MAXIMUM.match(self.data, header.end())
                return bool(maximum and int(maximum[1]) > 255)
            case "JPEG 2000":
                depth = _JPEG_2000_DEPTH.search(self.data)
                return bool(depth and depth[1][0] & 0x7F >= 8)
            case "AVIF":
                return bool(_AV1_HIGH_DEPTH.search(self.data))
        return bool(image.info.get("bit_depth", 8) > 8)

    def _is_lossy(self, image: Image.Image) -> bool:
        match self.format:
            case "WEBP":
                return bool(_WEBP_LOSSY.search(self.data))
            case "JPEG 2000":
                return bool(_JPEG_2000_LOSSY.search(self.data))
            case "TIFF":
                return "jpeg" in image.info.get("compression", "")
        return self.format in ("JPEG", "HEIC", "AVIF")

    def _turn(self) -> Image.Transpose | None:
        if self.format in ("TIFF", "HEIC"):
            return None  # their readers turn them
        orientation = self.exif.get(ExifTags.Base.Orientation)
        return _TURNS.get(orientation) if isinstance(orientation, int) else None

    def _upright(self, size: Size) -> Size:
        return (size[1], size[0]) if self.turn in SIDEWAYS else size


def _header_bytes(image: Image.Image) -> int:
    """Return where the coded pixels begin in a JPEG that has just been opened."""
    return image.fp.tell() if isinstance(image, JpegImagePlugin.JpegImageFile) and image.fp else 0


def _jpeg_encoding(image: Image.Image) -> JpegEncoding | None:
    if not isinstance(image, JpegImagePlugin.JpegImageFile) or not image.quantization:
        return None
    tables = [list(table) for _, table in sorted(image.quantization.items())]
    return JpegEncoding(tables, JpegImagePlugin.get_sampling(image))


@functools.cache
def _load_decoder(format: str) -> None:
    """Raise ImportError for a missing decoder, where Pillow would not recognise the file."""
    if format == "HEIC":
        from pillow_heif import as_plugin

        as_plugin.register_heif_opener(decode_threads=1)
    elif format in _OPTIONAL_DECODERS and not features.check(_OPTIONAL_DECODERS[format]):
        raise ImportError(f"Pillow was built without {format}", name="PIL")
