"""JPEG XL, decoded by libjxl. Its header is read here, as the binding tells nothing of it."""

import functools
from typing import Any, NamedTuple

from numpy.typing import NDArray
from PIL import Image

from dupfinder.files.digests import digest_of
from dupfinder.kinds.pictures.decode import metadata, samples, sniff
from dupfinder.kinds.pictures.decode.bitmap import Bitmap
from dupfinder.kinds.pictures.decode.boxes import boxes_in
from dupfinder.kinds.pictures.decode.failures import as_unreadable, check_size
from dupfinder.kinds.pictures.decode.picture_file import DecodedImage, PictureFile
from dupfinder.kinds.pictures.rasters import Size
from dupfinder.model import Traits

FORMAT = "JPEG XL"
_HEADER_BYTES = 64
_MOST_METADATA = 16 << 20  # bytes to which a compressed box is unpacked
_ASPECTS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))
# A number is one of four choices, each an offset and a count of bits (ISO/IEC 18181-1).
_SIDE = ((1, 9), (1, 13), (1, 18), (1, 30))
_DEPTH = ((8, 0), (10, 0), (12, 0), (1, 6))
_CHANNELS = ((0, 0), (1, 0), (2, 4), (1, 12))
_ENUM = ((0, 0), (1, 0), (2, 4), (18, 6))
_RGB, _GREY, _D65, _SRGB_PRIMARIES, _SRGB_CURVE = 0, 1, 1, 1, 13


class CodestreamHeader(NamedTuple):
    size: Size
    plain: bool = False  # a still in sRGB, with no channel but alpha: the pixels are all of it
    lossy: bool = False


class JpegXl(PictureFile):
    format = FORMAT

    def __init__(self, data: bytes) -> None:
        self.data, self._exif = data, Image.Exif()
        with as_unreadable():
            boxes = metadata_boxes(data)
            header = header_of(data)
        check_size(header.size)
        with as_unreadable(header.size):
            decoded = _codecs().jpegxl_decode(data, numthreads=1)
        # An array of rows has the height first, or the width if it was turned.
        is_still = sorted(decoded.shape[:2]) == sorted(header.size) and decoded.ndim < 4
        self._frames: NDArray[Any] = decoded[None] if is_still else decoded
        self.pages, self.deep, self.lossy = len(self._frames), decoded.itemsize > 1, header.lossy
        for name, body in boxes:
            if name == b"Exif":
                carrier = Image.Image()
                carrier.info["exif"] = body[4 + int.from_bytes(body[:4]) :]
                self._exif = metadata.exif_of(carrier)

    def size(self, page: int = 0) -> Size:
        return self._frames.shape[2], self._frames.shape[1]

    def has_camera_data(self) -> bool:
        return metadata.has_camera_data(self._exif)

    def shot(self) -> metadata.Shot:
        return metadata.shot_of(self._exif)

    def deep_digest(self) -> str | None:
        return digest_of(self._frames.tobytes())

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        with as_unreadable():
            return DecodedImage(samples.image_of(self._frames[page]))


class RepackedJpeg(Bitmap):
    """A JPEG XL file that holds a JPEG without loss. Its `data` are those of that JPEG."""

    def traits(self) -> Traits:
        return super().traits()._replace(format=FORMAT)


def open_jpeg_xl(data: bytes) -> PictureFile:
    with as_unreadable():
        if any(name == b"jbrd" for name, _ in metadata_boxes(data)):
            check_size(header_of(data).size)
            try:
                return RepackedJpeg(bytes(_codecs().jpegxl_decode_jpeg(data)), "JPEG")
            except _codecs().JpegxlError:
                pass  # its metadata were edited since, and no longer fit the JPEG
    return JpegXl(data)


def metadata_boxes(data: bytes) -> list[tuple[bytes, bytes]]:
    """Return the type and the unpacked body of each box that is not the codestream."""
    if data.startswith(sniff.BARE_JPEG_XL):
        return []
    found = []
    for box in boxes_in(data):
        if box.type == b"brob":
            body = box.body(data)
            found.append((body[:4], bytes(_codecs().brotli_decode(body[4:], out=_MOST_METADATA))))
        elif box.type not in (b"jxlc", b"jxlp"):
            found.append((box.type, box.body(data)))
    return found


def header_of(data: bytes) -> CodestreamHeader:
    """Read the size, and as much of the rest as shows that the picture is a plain one."""
    bits = _BitReader(_codestream_start(data)[len(sniff.BARE_JPEG_XL) :])
    in_eighths = bits.read(1)

    def side() -> int:
        return 8 * (bits.read(5) + 1) if in_eighths else bits.number(_SIDE)

    height, aspect = side(), bits.read(3)
    width = height * _ASPECTS[aspect - 1][0] // _ASPECTS[aspect - 1][1] if aspect else side()
    unusual = CodestreamHeader((width, height))
    if bits.read(1):  # all is as by default
        return unusual._replace(plain=True, lossy=True)
    if bits.read(1):
        bits.read(3)  # the orientation
        if bits.read(3):  # a size to show it at, a preview or an animation
            return unusual
    if bits.read(1):  # floating point
        return unusual
    bits.number(_DEPTH)
    bits.read(1)  # a hint at the size of buffers
    if not all(bits.read(1) for _ in range(bits.number(_CHANNELS))):  # each is plain alpha
        return unusual
    lossy = bool(bits.read(1))
    return unusual._replace(plain=_is_srgb(bits), lossy=lossy)


class _BitReader:
    def __init__(self, data: bytes) -> None:
        self._bits = int.from_bytes(data, "little")

    def read(self, count: int) -> int:
        self._bits, value = divmod(self._bits, 1 << count)
        return value

    def number(self, choices: tuple[tuple[int, int], ...]) -> int:
        offset, count = choices[self.read(2)]
        return offset + self.read(count)


def _is_srgb(bits: _BitReader) -> bool:
    if bits.read(1):  # as by default
        return True
    if bits.read(1):  # an ICC profile follows
        return False
    space = bits.number(_ENUM)
    if space not in (_RGB, _GREY) or bits.number(_ENUM) != _D65:
        return False
    if space == _RGB and bits.number(_ENUM) != _SRGB_PRIMARIES:
        return False
    return not bits.read(1) and bits.number(_ENUM) == _SRGB_CURVE


def _codestream_start(data: bytes) -> bytes:
    if data.startswith(sniff.BARE_JPEG_XL):
        return data[:_HEADER_BYTES]
    start = b""
    for box in boxes_in(data):
        if box.type in (b"jxlc", b"jxlp") and len(start) < _HEADER_BYTES:
            at = box.start + (4 if box.type == b"jxlp" else 0)  # a part begins with its number
            start += data[at : min(box.end, at + _HEADER_BYTES)]
    return start


@functools.cache
def _codecs() -> Any:
    import imagecodecs

    if not imagecodecs.JPEGXL.available:
        raise ImportError("imagecodecs was built without JPEG XL", name="imagecodecs")
    return imagecodecs
