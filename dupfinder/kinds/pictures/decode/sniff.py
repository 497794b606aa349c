"""Telling a picture by its first bytes."""

import re
import struct

from dupfinder.kinds.pictures import limits

HEAD_BYTES = 512  # a PPM may start with a comment
RAW = "RAW"
BARE_JPEG_XL = b"\xff\x0a"
_STARTS = {
    b"\xff\xd8\xff": "JPEG",
    b"\x89PNG\r\n\x1a\n": "PNG",
    b"GIF87a": "GIF",
    b"GIF89a": "GIF",
    b"8BPS\0\x01": "PSD",
    b"\0\0\0\x0cjP  \r\n\x87\n": "JPEG 2000",
    b"\xff\x4f\xff\x51": "JPEG 2000",  # a bare codestream
    b"\0\0\0\x0cJXL \r\n\x87\n": "JPEG XL",
    BARE_JPEG_XL: "JPEG XL",
    b"II*\0\x10\0\0\0CR": RAW,  # Canon
    b"II\x1a\0\0\0HEAPCCDR": RAW,  # older Canon
    b"IIU\0": RAW,  # Panasonic
    b"IIRO": RAW,  # Olympus
    b"IIRS": RAW,
    b"MMOR": RAW,
    b"FUJIFILMCCD-RAW": RAW,
    b"\0MRM": RAW,  # Minolta
    b"FOVb": RAW,  # Sigma
    # Most other cameras wrap their RAW in a TIFF, which takes a closer look to tell.
    b"II*\0": "TIFF",
    b"MM\0*": "TIFF",
    b"II+\0": "TIFF",
    b"MM\0+": "TIFF",
}
_ANY_START = tuple(_STARTS)
_BRANDS = {
    b"crx ": RAW,
    **dict.fromkeys((b"avif", b"avis"), "AVIF"),
    **dict.fromkeys((b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"), "HEIC"),
}
_BMP_HEADER_SIZES = (12, 40, 52, 56, 64, 108, 124)
# The magic number, the width and the height, with white space or comments between them.
PPM_HEADER = re.compile(rb"P[1-6](?:(?:\s|#[^\r\n]*[\r\n])+\d+){2}\s")
# A count of icons, and the first one's entry: its planes and depth are small, as is its offset.
_ICO_HEADER = re.compile(rb"\0\0\x01\0[^\0]\0...[\0\xff][\0\x01]\0[\0-\x20]\0...\0...\0", re.DOTALL)
TGA_HEADER = struct.Struct("<BBBHHBHHHHBB")
_TGA_TYPES, _TGA_DEPTHS = (1, 2, 3, 9, 10, 11), (1, 8, 15, 16, 24, 32)


def format_of(head: bytes) -> str | None:
    """Return the name of the format that starts with these bytes, if it is a picture's."""
    if head.startswith(_ANY_START):
        return next(name for start, name in _STARTS.items() if head.startswith(start))
    if head[4:8] == b"ftyp":
        brands = head[8 : min(int.from_bytes(head[:4], "big"), 64)]
        return next((name for brand, name in _BRANDS.items() if brand in brands), None)
    if head[:4] == b"RIFF" and head[8:12] == b"WEBP":
        return "WEBP"
    if head[:2] == b"BM" and int.from_bytes(head[14:18], "little") in _BMP_HEADER_SIZES:
        return "BMP"
    if PPM_HEADER.match(head, 0, HEAD_BYTES):
        return "PPM"
    if _ICO_HEADER.match(head):
        return "ICO"
    return "TGA" if _may_be_tga(head) else None


def size_limit(head: bytes, path: str) -> int | None:
    """Return the size limit for a file with these first bytes, or None if it is no picture."""
    format = format_of(head)
    # These two start with so little that other files would pass for them, so the name must agree.
    if format == "TGA" and not path.lower().endswith(".tga"):
        return None
    if head.startswith(BARE_JPEG_XL) and not path.lower().endswith(".jxl"):
        return None
    return limits.MAX_BYTES if format else None


def _may_be_tga(head: bytes) -> bool:
    if len(head) < TGA_HEADER.size or head[1] > 1:  # whether it has a palette
        return False
    _, _, type, *_, width, height, depth, _ = TGA_HEADER.unpack_from(head)
    return type in _TGA_TYPES and depth in _TGA_DEPTHS and width * height > 0
