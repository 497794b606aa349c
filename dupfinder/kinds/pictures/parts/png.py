"""The parts of a PNG: its chunks, and whatever follows the last."""

import struct
import zlib
from collections.abc import Iterator

from dupfinder.kinds.pictures.parts import photoshop
from dupfinder.kinds.pictures.parts.exif import exif_parts
from dupfinder.kinds.pictures.parts.part import (
    CM_AN_INCH,
    FilePart,
    FileParts,
    opaque_part,
    print_size_part,
    profile_part,
    repeats_part,
    text_of,
    text_part,
    trailer_part,
    unknown,
)
from dupfinder.kinds.pictures.parts.xmp import xmp_parts
from dupfinder.kinds.pictures.wording import PicturePart

_SIGNATURE_BYTES = 8
_PIXELS = (b"IHDR", b"PLTE", b"IDAT", b"tRNS", b"fcTL", b"fdAT")
# The time of saving, and hints to a decoder.
_HARMLESS = (b"tIME", b"sRGB", b"sBIT", b"bKGD", b"hIST", b"iDOT", b"orNT")
# ImageMagick repeats these from the colour profile, which is a part of its own.
_PROFILE_KEYS = ("icc:copyright", "icc:description", "icc:manufacturer", "icc:model")
_HARMLESS_KEYS = ("software", "date:create", "date:modify", "date:timestamp", *_PROFILE_KEYS)
_SRGB = {
    b"gAMA": (45455,),
    b"cHRM": (31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000),
}
_SRGB_TOLERANCE = 100  # in those hundred-thousandths
_SRGB_CODE_POINTS = b"\x01\x0d"
_TEXT_KEYS = {
    **dict.fromkeys(("title", "description", "comment"), PicturePart.CAPTION),
    **dict.fromkeys(("author", "copyright"), PicturePart.AUTHOR),
}
# ImageMagick and Exiv2 keep other formats' metadata as hexadecimal text.
_RAW_PROFILE = "raw profile type "
_RAW_PROFILES = {
    "exif": exif_parts,
    "app1": exif_parts,
    "xmp": xmp_parts,
    "iptc": photoshop.iptc_parts,
    "8bim": photoshop.resource_parts,
}
_MOST_UNPACKED = 16 << 20  # bytes of one text


def png_parts(data: bytes) -> FileParts:
    at = _SIGNATURE_BYTES
    while at + 8 <= len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        start, at = at + 8, at + 12 + size
        if name == b"IEND":
            break
        if name not in _PIXELS and name not in _HARMLESS:
            yield from _chunk_parts(name, data[start : start + size])
    yield from trailer_part(data[at:])


def coded_pixels(data: bytes) -> Iterator[bytes]:
    """Yield the chunks that hold the pixels. Raises struct.error if the picture has no end."""
    at = _SIGNATURE_BYTES
    while (header := struct.unpack_from(">I4s", data, at))[1] != b"IEND":
        start, at = at, at + 12 + header[0]
        if header[1] in _PIXELS:
            yield data[start:at]


def _chunk_parts(name: bytes, body: bytes) -> FileParts:
    if name in (b"tEXt", b"zTXt", b"iTXt"):
        yield from _text_parts(*_key_and_text(name, body))
    elif name == b"eXIf":
        yield from exif_parts(body)
    elif name == b"iCCP":
        yield from profile_part(_unpack(body.partition(b"\0")[2][1:]))
    elif name in _SRGB:
        values = zip(struct.unpack(f">{len(_SRGB[name])}I", body), _SRGB[name], strict=True)
        if any(abs(own - usual) > _SRGB_TOLERANCE for own, usual in values):
            yield FilePart(PicturePart.COLOUR_PROFILE, name, body)
    elif name == b"cICP":
        if not body.startswith(_SRGB_CODE_POINTS):
            yield FilePart(PicturePart.COLOUR_PROFILE, name, body)
    elif name == b"pHYs":
        *densities, is_in_metres = struct.unpack(">IIB", body)
        for density in densities if is_in_metres else ():
            yield from print_size_part(density * CM_AN_INCH / 100)
    elif name == b"acTL":
        yield from repeats_part(int.from_bytes(body[4:8]))
    else:
        yield from opaque_part(PicturePart.CREDENTIALS if name == b"caBX" else unknown(name), body)


def _key_and_text(name: bytes, body: bytes) -> tuple[str, bytes]:
    key, _, text = body.partition(b"\0")
    if name == b"zTXt":
        text = _unpack(text[1:])
    elif name == b"iTXt":
        is_packed, (_language, _translated_key, text) = text[0], text[2:].split(b"\0", 2)
        text = _unpack(text) if is_packed else text
    return text_of(key), text


def _text_parts(key: str, text: bytes) -> FileParts:
    known = key.lower()
    if known == "xml:com.adobe.xmp":
        yield from xmp_parts(text)
    elif known.startswith(_RAW_PROFILE) and (
        read := _RAW_PROFILES.get(known.removeprefix(_RAW_PROFILE))
    ):
        _name, _length, digits = text.decode("ascii").split(maxsplit=2)
        yield from read(bytes.fromhex(digits))
    elif known in _TEXT_KEYS:
        yield from text_part(_TEXT_KEYS[known], text_of(text))
    elif known not in _HARMLESS_KEYS and text_of(text):
        what = PicturePart.CAMERA_DATA if known.startswith("exif:") else unknown(key)
        yield FilePart(what, key, text_of(text))


def _unpack(packed: bytes) -> bytes:
    unpacker = zlib.decompressobj()
    unpacked = unpacker.decompress(packed, _MOST_UNPACKED)
    if not unpacker.eof:
        raise ValueError("a text is cut off, or too long")
    return unpacked
