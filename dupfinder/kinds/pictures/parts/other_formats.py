"""The parts of the formats whose containers are simple."""

import re
import struct

from dupfinder.kinds.pictures.decode import jpeg_xl, sniff
from dupfinder.kinds.pictures.decode.boxes import NOT_A_BOX, boxes_in
from dupfinder.kinds.pictures.parts.exif import exif_parts
from dupfinder.kinds.pictures.parts.part import (
    CM_AN_INCH,
    FilePart,
    FileParts,
    gaps,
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

_WEBP_PIXELS = (b"VP8 ", b"VP8L", b"VP8X", b"ALPH", b"ANMF")
_WEBP_METADATA = {b"EXIF": exif_parts, b"XMP ": xmp_parts, b"ICCP": profile_part}
_GIF_FRAME, _GIF_EXTENSION, _GIF_END = b",", b"!", b";"
_GIF_TIMING, _GIF_COMMENT = 0xF9, 0xFE
_GIF_LOOP, _GIF_ENCODER = b"NETSCAPE2.0\x01", b"ImageMagickgamma=0.4545"
_BMP_OLD_HEADER, _BMP_PROFILE_HEADER, _BMP_UNPACKED = 12, 124, (0, 3, 6)
_TGA_PACKED, _TGA_FOOTER = 8, b"TRUEVISION-XFILE.\0"
_PPM_COMMENT = re.compile(rb"#([^\r\n]*)")
_PPM_MAXIMUM = re.compile(rb"(?:\s|#[^\r\n]*[\r\n])*(\d+)\s")
_JP2_CODING = (b"jP  ", b"ftyp", b"rreq", b"ihdr", b"bpcc", b"pclr", b"cmap", b"cdef")
_JP2_XMP = bytes.fromhex("be7acfcb97a942e89c71999491e3afac")
_JP2_EXIF = b"JpgTiffExif->JP2"
_JP2_COMMENT, _JP2_FIRST_TILE, _JP2_END = 0xFF64, 0xFF90, b"\xff\xd9"
_JXL_CODING = (b"JXL ", b"ftyp", b"jxll", b"jxli", b"jbrd")


def webp_parts(data: bytes) -> FileParts:
    at, end = 12, min(len(data), 8 + int.from_bytes(data[4:8], "little"))
    while at + 8 <= end:
        name, size = struct.unpack_from("<4sI", data, at)
        start, at = at + 8, at + 8 + size + size % 2
        if name in _WEBP_METADATA:
            yield from _WEBP_METADATA[name](data[start : start + size])
        elif name == b"ANIM":
            yield from repeats_part(struct.unpack_from("<H", data, start + 4)[0])
        elif name not in _WEBP_PIXELS:
            yield from opaque_part(unknown(name), data[start : start + size])
    yield from trailer_part(data[at:])


def gif_parts(data: bytes) -> FileParts:
    def palette_bytes(flags: int) -> int:
        return 6 << (flags & 7) if flags & 0x80 else 0

    at, frames, plays = 13 + palette_bytes(data[10]), 0, 1
    while (mark := data[at : at + 1]) in (_GIF_FRAME, _GIF_EXTENSION):
        label = data[at + 1]
        at += 11 + palette_bytes(data[at + 9]) if mark == _GIF_FRAME else 2
        blocks = []
        while size := data[at]:
            blocks.append(data[at + 1 : at + 1 + size])
            at += 1 + size
        at, body = at + 1, b"".join(blocks)
        if mark == _GIF_FRAME:
            frames += 1
        elif label == _GIF_COMMENT:
            yield from text_part(PicturePart.CAPTION, text_of(body))
        elif body.startswith(_GIF_LOOP):
            repeats = int.from_bytes(body.removeprefix(_GIF_LOOP), "little")
            plays = repeats + 1 if repeats else 0
        elif label != _GIF_TIMING and not body.startswith(_GIF_ENCODER):
            yield from opaque_part(unknown(body[:8]), body)
    if frames > 1:
        yield from repeats_part(plays)
    yield from trailer_part(data[at:].removeprefix(_GIF_END))


def bmp_parts(data: bytes) -> FileParts:
    start, header = struct.unpack_from("<II", data, 10)
    if header == _BMP_OLD_HEADER:
        width, height, _, depth = struct.unpack_from("<HHHH", data, 18)
        packing = size = density = 0
    else:
        width, height, _, depth, packing, size, density = struct.unpack_from("<iiHHIIi", data, 18)
    if packing in _BMP_UNPACKED:
        size = (width * depth + 31) // 32 * 4 * abs(height)
    yield from print_size_part(density * CM_AN_INCH / 100)
    extents = [(0, start + size)]
    if header == _BMP_PROFILE_HEADER:
        offset, length = struct.unpack_from("<II", data, 126)
        extents.append((14 + offset, 14 + offset + length))
        yield from profile_part(data[slice(*extents[-1])])
    for rest in gaps(data, extents, 0, len(data)):
        yield from trailer_part(rest)


def ico_parts(data: bytes) -> FileParts:
    """Yield every icon of a file that has several, since only the largest is compared."""
    count = data[4]
    entries = [struct.unpack_from("<II", data, 14 + 16 * n) for n in range(count)]
    extents = [(offset, offset + size) for size, offset in entries]
    for start, end in extents if count > 1 else ():
        yield from opaque_part(PicturePart.OTHER_SIZES, data[start:end])
    for rest in gaps(data, extents, 6 + 16 * count, len(data)):
        yield from trailer_part(rest)


def tga_parts(data: bytes) -> FileParts:
    label, _, type, _, colours, colour_depth, _, _, width, height, depth, _ = (
        sniff.TGA_HEADER.unpack_from(data)
    )
    at = sniff.TGA_HEADER.size + label
    yield from text_part(PicturePart.CAPTION, text_of(data[at - label : at]))
    at += colours * ((colour_depth + 7) // 8)
    if type & _TGA_PACKED:
        left, pixel_bytes = width * height, (depth + 7) // 8
        while left > 0:
            is_run, more = divmod(data[at], 128)
            at, left = at + 1 + pixel_bytes * (1 if is_run else more + 1), left - more - 1
    else:
        at += (width * depth + 7) // 8 * height
    yield from trailer_part(data[at:].removesuffix(_TGA_FOOTER))


def ppm_parts(data: bytes) -> FileParts:
    header = sniff.PPM_HEADER.match(data)
    if header is None:
        raise ValueError("not a PPM header")
    magic, width, height = _PPM_COMMENT.sub(b"", header[0]).split()
    is_binary, end = magic > b"P3", header.end()
    size = (int(width) + 7) // 8 * int(height)
    if magic not in (b"P1", b"P4") and (maximum := _PPM_MAXIMUM.match(data, end)):
        end, sample_bytes = maximum.end(), 1 if int(maximum[1]) < 256 else 2
        size = int(width) * int(height) * sample_bytes * (3 if magic == b"P6" else 1)
    for comment in _PPM_COMMENT.findall(data[:end] if is_binary else data):
        yield from text_part(PicturePart.CAPTION, text_of(comment))
    if is_binary:
        yield from trailer_part(data[end + size :])
    else:
        yield from trailer_part(_PPM_COMMENT.sub(b"", data[end:]).lstrip(b"0123456789 \t\r\n"))


def jpeg_2000_parts(data: bytes) -> FileParts:
    if data.startswith(b"\xff"):
        yield from _jpeg_2000_codestream_parts(data)
        return
    outer = [*boxes_in(data)]
    inner = [b for box in outer if box.type == b"jp2h" for b in boxes_in(data, box.start, box.end)]
    first_codestream = next((box for box in outer if box.type == b"jp2c"), None)
    for box in outer + inner:
        body = box.body(data)
        if box is first_codestream:
            yield from _jpeg_2000_codestream_parts(body)
        elif box.type == b"colr":
            if body[0] > 1:  # otherwise it names sRGB, grey or YCC
                yield from profile_part(body[3:])
        elif body.startswith(_JP2_XMP):
            yield from xmp_parts(body.removeprefix(_JP2_XMP))
        elif body.startswith(_JP2_EXIF):
            yield from exif_parts(body.removeprefix(_JP2_EXIF))
        elif box.type == NOT_A_BOX:
            yield from trailer_part(body)
        elif box.type not in (*_JP2_CODING, b"jp2h"):
            yield from opaque_part(
                PicturePart.PRINT_SIZE if box.type == b"res " else unknown(box.type), body
            )


def _jpeg_2000_codestream_parts(data: bytes) -> FileParts:
    at = 2
    while (segment := struct.unpack_from(">HH", data, at))[0] != _JP2_FIRST_TILE:
        start, at = at + 6, at + 2 + segment[1]
        if segment[0] == _JP2_COMMENT:
            yield from text_part(PicturePart.CAPTION, text_of(data[start:at]))
    while int.from_bytes(data[at : at + 2]) == _JP2_FIRST_TILE:
        at += int.from_bytes(data[at + 6 : at + 10]) or data.index(_JP2_END, at) - at
    yield from trailer_part(data[at:].removeprefix(_JP2_END))


def jpeg_xl_parts(data: bytes) -> FileParts:
    if not jpeg_xl.header_of(data).plain:  # libjxl's binding gives only the pixels
        yield FilePart(PicturePart.OTHER_DATA, "", object())
    for name, body in jpeg_xl.metadata_boxes(data):
        if name == b"Exif":
            yield from exif_parts(body[4 + int.from_bytes(body[:4]) :])
        elif name == b"xml ":
            yield from xmp_parts(body)
        elif name not in _JXL_CODING:
            yield from opaque_part(PicturePart.HDR if name == b"jhgm" else unknown(name), body)
