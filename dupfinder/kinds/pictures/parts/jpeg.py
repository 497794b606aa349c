"""The parts of a JPEG: its segments, and whatever follows the picture."""

import re
import struct
from collections.abc import Iterator

from dupfinder.kinds.pictures.decode.jpeg import MARKER
from dupfinder.kinds.pictures.parts.exif import exif_parts
from dupfinder.kinds.pictures.parts.part import (
    CM_AN_INCH,
    FileParts,
    gaps,
    opaque_part,
    print_size_part,
    profile_part,
    text_of,
    text_part,
    trailer_part,
    unknown,
)
from dupfinder.kinds.pictures.parts.photoshop import resource_parts
from dupfinder.kinds.pictures.parts.tiff_tags import TagReader
from dupfinder.kinds.pictures.parts.xmp import xmp_parts
from dupfinder.kinds.pictures.wording import PicturePart

_END, _SCAN, _COMMENT, _APP0 = 0xD9, 0xDA, 0xFE, 0xE0
_ENCODER_MARKERS = range(0xC0, _APP0)  # frames, tables and scans
_XMP = b"http://ns.adobe.com/xap/1.0/\0"
_PROFILE, _RESOURCES, _INDEX = b"ICC_PROFILE\0", b"Photoshop 3.0\0", b"MPF\0"
_THUMBNAILS = (b"JFXX\0", b"AMPF")
_ENCODER_SETTINGS, _SETTINGS_BYTES = (b"Adobe", b"Ducky"), 16  # a longer one holds a comment
_DENSITY_UNITS = {1: 1, 2: CM_AN_INCH}
_INDEX_ENTRIES = 0xB002
_TYPE_BITS, _PREVIEW_TYPES = 0xFFFFFF, range(0x010001, 0x010006)
_GAIN_MAP = re.compile(rb"hdr-gain-map|HDRGainMap|iso:ts:21496")
_NAME = re.compile(rb"[ -~]*")


def jpeg_parts(data: bytes) -> FileParts:
    at, in_scan = 2, False
    profile, resources = b"", b""  # each may be spread over several segments
    pictures: list[tuple[int, int, bool]] = []
    while found := MARKER.search(data, at):
        if not in_scan:
            yield from opaque_part(PicturePart.OTHER_DATA, data[at : found.start()])
        marker, at = found[0][1], found.end()
        if marker == _END:
            break
        start, at = at + 2, at + max(2, int.from_bytes(data[at : at + 2]))
        body, in_scan = data[start:at], marker == _SCAN
        if marker in _ENCODER_MARKERS:
            continue
        if body.startswith(_PROFILE):
            profile += body[len(_PROFILE) + 2 :]  # after its number and their count
        elif body.startswith(_RESOURCES):
            resources += body.removeprefix(_RESOURCES)
        elif body.startswith(_INDEX):
            pictures = _further_pictures(body.removeprefix(_INDEX), start + len(_INDEX))
        else:
            yield from _segment_parts(marker, body)
    else:
        at = len(data)  # it is cut off
    yield from profile_part(profile)
    yield from resource_parts(resources)
    # An editor may leave the index and drop the pictures, or shift them.
    pictures = [
        each for each in pictures if each[0] >= at and data.startswith(b"\xff\xd8", each[0])
    ]
    for start, end, is_preview in pictures:
        if not is_preview:
            is_gain_map = _GAIN_MAP.search(data, 0, end)
            what = PicturePart.HDR if is_gain_map else PicturePart.SECOND_PICTURE
            yield from opaque_part(what, data[start:end])
    for rest in gaps(data, [picture[:2] for picture in pictures], at, len(data)):
        yield from trailer_part(rest)


def coded_pixels(data: bytes) -> Iterator[bytes]:
    """Yield the tables, the frame and the scans. Raises ValueError if the picture has no end."""
    at, in_scan = 2, False
    while found := MARKER.search(data, at):
        if in_scan:
            yield data[at : found.start()]
        marker, start = found[0][1], found.end()
        if marker == _END:
            return
        at, in_scan = start + max(2, int.from_bytes(data[start : start + 2])), marker == _SCAN
        # Adobe's segment says whether the channels are RGB or YCbCr.
        if marker in _ENCODER_MARKERS or data.startswith(b"Adobe", start + 2):
            yield data[found.start() : at]
    raise ValueError("the file is cut off")


def _segment_parts(marker: int, body: bytes) -> FileParts:
    if marker == _COMMENT:
        yield from text_part(PicturePart.CAPTION, text_of(body))
    elif body.startswith(b"Exif\0"):
        yield from exif_parts(body[6:])
    elif body.startswith(_XMP):
        yield from xmp_parts(body.removeprefix(_XMP))
    elif body.startswith(b"JFIF\0"):
        unit, *densities = struct.unpack_from(">BHH", body, 7)
        for density in densities:
            yield from print_size_part(density * _DENSITY_UNITS.get(unit, 0))
    elif body.startswith(b"JP") and b"jumb" in body:
        yield from opaque_part(PicturePart.CREDENTIALS, body)
    elif not _is_harmless(body):
        name = _NAME.match(body)
        label = name[0] if name and body[name.end() :].startswith(b"\0") else b""
        yield from opaque_part(
            unknown(b"XMP" if b"/xmp/" in label else label or f"APP{marker - _APP0}"), body
        )


def _is_harmless(body: bytes) -> bool:
    is_setting = body.startswith(_ENCODER_SETTINGS) and len(body) <= _SETTINGS_BYTES
    return is_setting or body.startswith(_THUMBNAILS)


def _further_pictures(index: bytes, origin: int) -> list[tuple[int, int, bool]]:
    """Return the start and end of each picture in a multi-picture index, and if it is a preview."""
    try:
        reader = TagReader(index)
        entries = reader.directory(reader.first)[0].get(_INDEX_ENTRIES)
        listed = struct.iter_unpack(
            f"{reader.order}IIIHH", entries if isinstance(entries, bytes) else b""
        )
    except (ValueError, struct.error):
        return []  # they then count as data after the picture
    return [
        (origin + offset, origin + offset + size, attributes & _TYPE_BITS in _PREVIEW_TYPES)
        for attributes, size, offset, _, _ in listed
        if offset
    ]
