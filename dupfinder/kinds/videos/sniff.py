"""Telling a video by its first bytes. Whether it has a picture at all shows once it is opened."""

from dupfinder.kinds.videos import limits

# FFmpeg's name for the reader of each format. It is never left to guess, since it would follow a
# playlist to other files.
DEMUXERS = {
    "MP4": "mov",
    "MOV": "mov",
    "3GP": "mov",
    "MKV": "matroska",
    "WebM": "matroska",
    "AVI": "avi",
    "MPEG": "mpeg",
    "MTS": "mpegts",
    "WMV": "asf",
    "FLV": "flv",
}
HEAD_BYTES = 2048

_STARTS = {
    b"\0\0\x01\xba": "MPEG",
    b"\x30\x26\xb2\x75\x8e\x66\xcf\x11": "WMV",
    b"FLV\x01": "FLV",
}
_ANY_START = tuple(_STARTS)
# Pictures and sound are kept in the same boxes as MP4.
_NO_VIDEO_BRANDS = (b"M4A ", b"M4B ", b"M4P ", b"mif1", b"msf1", b"heic", b"avif", b"crx ")
_OLD_QUICKTIME_BOXES = (b"moov", b"mdat", b"wide", b"free", b"skip", b"pnot")
_SYNC, _SYNCS_NEEDED = b"G", 8  # a transport stream's packets each start with this byte
_TRANSPORT_LAYOUTS = ((0, 188), (4, 192))  # the first sync and the step; camcorders add a time


def format_of(head: bytes) -> str | None:
    if head[4:8] == b"ftyp":
        return _by_brand(head[8:12])
    if head[4:8] in _OLD_QUICKTIME_BOXES and (head[0] == 0 or b"\0\0" in head[:HEAD_BYTES]):
        return "MOV"
    if head.startswith(b"\x1a\x45\xdf\xa3"):
        return "WebM" if b"webm" in head[:64] else "MKV"
    if head[:4] == b"RIFF" and head[8:12] == b"AVI ":
        return "AVI"
    for first, step in _TRANSPORT_LAYOUTS:
        if (
            head[first : step * _SYNCS_NEEDED : step] == _SYNC * _SYNCS_NEEDED
            and b"\0" in head[:HEAD_BYTES]
        ):
            return "MTS"
    if not head.startswith(_ANY_START):
        return None
    return next(name for start, name in _STARTS.items() if head.startswith(start))


def size_limit(head: bytes, path: str) -> int | None:
    return limits.MAX_BYTES if format_of(head) else None


def _by_brand(brand: bytes) -> str | None:
    if brand in _NO_VIDEO_BRANDS:
        return None
    if brand.startswith(b"3g"):
        return "3GP"
    return "MOV" if brand == b"qt  " else "MP4"
