"""The parts of Photoshop's image resources, and of the IPTC records that they carry."""

import struct

from dupfinder.kinds.pictures.parts.part import (
    FilePart,
    FileParts,
    opaque_part,
    print_size_part,
    profile_part,
    text_of,
    text_part,
    unknown,
)
from dupfinder.kinds.pictures.parts.xmp import xmp_parts
from dupfinder.kinds.pictures.wording import PicturePart

_RESOLUTION, _IPTC, _PROFILE, _XMP = 1005, 1028, 1039, 1060
_PATHS = range(2000, 3000)
_FIXED_POINT = 1 << 16
# What Photoshop writes into every file
_HARMLESS_RESOURCES = {
    *(1033, 1036),  # thumbnails
    *(1030, 1041, 1057, 1061, 1064),  # the JPEG quality, its version, a checksum, square pixels
    *(1002, 1010, 1011, 1012, 1013, 1015, 1016, 1034, 1062, 1082, 1083, 10000),  # the print dialog
    *(1024, 1026, 1032, 1037, 1044, 1049, 1050, 1054, 1069, 1072),  # the panels, grid and slices
}
_RECORD = struct.Struct(">BBBH")
_RECORD_MARK, _LONG_RECORD = 0x1C, 0x8000
# The versions of the records, the character set, and the saving program with its version.
_HARMLESS_RECORDS = {(1, 0), (2, 0), (1, 90), (2, 65), (2, 70)}
_TEXT_RECORDS = {
    **dict.fromkeys([(2, 5), (2, 105), (2, 120)], PicturePart.CAPTION),
    (2, 25): PicturePart.KEYWORDS,
    **dict.fromkeys([(2, 80), (2, 110), (2, 116)], PicturePart.AUTHOR),
}
_OTHER_RECORDS = {
    **dict.fromkeys([(2, 55), (2, 60), (2, 62), (2, 63)], PicturePart.DATE_TAKEN),
    **dict.fromkeys([(2, 90), (2, 92), (2, 95), (2, 100), (2, 101)], PicturePart.PLACE),
}


def resource_parts(data: bytes) -> FileParts:
    at = 0
    while data[at : at + 4] == b"8BIM" and at + 12 <= len(data):
        number, name_length = struct.unpack_from(">HB", data, at + 4)
        at += 6 + (name_length + 2) // 2 * 2  # the name, with its length, is padded to even
        size = int.from_bytes(data[at : at + 4])
        body = data[at + 4 : at + 4 + size]
        at += 4 + size + size % 2
        if number == _IPTC:
            yield from iptc_parts(body)
        elif number == _XMP:
            yield from xmp_parts(body)
        elif number == _PROFILE:
            yield from profile_part(body)
        elif number == _RESOLUTION:
            yield from print_size_part(int.from_bytes(body[:4]) / _FIXED_POINT)
        elif number in _PATHS:
            yield from opaque_part(PicturePart.PATHS, body)
        elif number not in _HARMLESS_RESOURCES:
            yield from opaque_part(unknown(f"Photoshop {number}"), body)
    yield from opaque_part(unknown("Photoshop"), data[at:])


def iptc_parts(data: bytes) -> FileParts:
    at = 0
    while at + _RECORD.size <= len(data):
        mark, section, number, size = _RECORD.unpack_from(data, at)
        if mark != _RECORD_MARK or size & _LONG_RECORD:
            break
        at += _RECORD.size + size
        record, text = (section, number), text_of(data[at - size : at])
        if record in _TEXT_RECORDS:
            yield from text_part(_TEXT_RECORDS[record], text)
        elif text and record not in _HARMLESS_RECORDS:
            yield FilePart(_OTHER_RECORDS.get(record) or unknown("IPTC"), record, text)
    yield from opaque_part(unknown("IPTC"), data[at:])
