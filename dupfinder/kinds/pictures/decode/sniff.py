"""Telling a picture by its first bytes."""

from dupfinder.kinds.pictures import limits

RAW = "RAW"
_STARTS = {
    b"\xff\xd8\xff": "JPEG",
    b"\x89PNG\r\n\x1a\n": "PNG",
    b"GIF87a": "GIF",
    b"GIF89a": "GIF",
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


def format_of(head: bytes) -> str | None:
    if head.startswith(_ANY_START):
        return next(name for start, name in _STARTS.items() if head.startswith(start))
    if head[4:8] == b"ftyp":
        brands = head[8 : min(int.from_bytes(head[:4], "big"), 64)]
        return next((name for brand, name in _BRANDS.items() if brand in brands), None)
    if head[:4] == b"RIFF" and head[8:12] == b"WEBP":
        return "WEBP"
    if head[:2] == b"BM" and int.from_bytes(head[14:18], "little") in _BMP_HEADER_SIZES:
        return "BMP"
    return None


def size_limit(head: bytes, path: str) -> int | None:
    return limits.MAX_BYTES if format_of(head) else None
