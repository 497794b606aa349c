"""One part of a file, in a form that is equal wherever and however the same thing is stored."""

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from dupfinder.files.digests import digest_of
from dupfinder.kinds.pictures.decode.colour_profiles import effect_of
from dupfinder.kinds.pictures.wording import PicturePart
from dupfinder.wording.terms import Message

CM_AN_INCH = 2.54
# What programs write when they know no size: 72 or 96, also in whole dots a centimetre.
_SCREEN_DPI = (0, 1, 71, 72, 94, 96, 97)
# The comments with which programs sign a file.
_PROGRAM_SIGNATURE = re.compile(
    r"(Created|Made|Generated) (with|by) (The )?(GIMP|ezgif\.com|IrfanView|XnView)[\w .()-]{0,24}"
    r"|CREATOR: (gd-jpeg|GIMP PNM Filter) .{0,70}|Lavc[\d.]+|LEAD Technologies Inc\. V[\d.]+"
    r"|Optimized by JPEGmini [\w. ]+|Compressed by jpeg-recompress|AppleMark"
    r"|File written by Adobe Photoshop.{0,8}|Intel\(R\) (IPP )?JPEG (Library|encoder).{0,40}"
    r"|Created by OpenJPEG version [\d.]+|Creator: JasPer Version [\d.]+|Kakadu-v[\d.]+"
)
_LONGEST_NAME = 24  # characters of a part's own name that a note shows


class FilePart(NamedTuple):
    what: Message  # as a note names it
    field: Hashable  # which of several such it is, where that matters
    value: Hashable  # a bare `object()` where it cannot be read, which then has no equal


FileParts = Iterator[FilePart]


def opaque_part(what: Message, data: bytes) -> FileParts:
    """Yield a part that only the same bytes can stand in for. Padding is none."""
    if data.strip(b"\0\xff \r\n"):
        yield FilePart(what, "", digest_of(data.rstrip(b"\0")))


def unknown(name: str | bytes) -> Message:
    """Return the words for a part of which only the name is known."""
    text = name.decode("latin-1") if isinstance(name, bytes) else name
    shown = "".join(filter(str.isprintable, text)).strip()[:_LONGEST_NAME]
    return PicturePart.NAMED_DATA.of(name=shown) if shown else PicturePart.OTHER_DATA


def text_of(data: bytes) -> str:
    """Decode text of no stated encoding, without losing a byte."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    return text.strip("\0 \t\r\n")


def text_part(what: Message, text: str) -> FileParts:
    """Yield a caption, a keyword or the like, which is the same in whichever field it stands."""
    text = text.strip("\0 \t\r\n")
    if text and not _PROGRAM_SIGNATURE.fullmatch(text):
        yield FilePart(what, "", text)


def date_part(exif_tag: int, text: str) -> FileParts:
    """Yield a date, a fraction of a second or a time zone, however it is punctuated."""
    if digits := "".join(filter(str.isdigit, text)).rstrip("0"):
        yield FilePart(PicturePart.DATE_TAKEN, exif_tag, (text.startswith("-"), digits))


def print_size_part(dots_an_inch: float) -> FileParts:
    if round(dots_an_inch) not in _SCREEN_DPI:
        yield FilePart(PicturePart.PRINT_SIZE, "", round(dots_an_inch))


def repeats_part(plays: int) -> FileParts:
    """Yield how often an animation plays, unless that is for ever, as most do."""
    if plays:
        yield FilePart(PicturePart.REPEATS, "", plays)


def profile_part(profile: bytes) -> FileParts:
    if effect := effect_of(profile):
        yield FilePart(PicturePart.COLOUR_PROFILE, "", digest_of(effect))


def trailer_part(data: bytes) -> FileParts:
    """Yield what follows the end of the picture."""
    if b"ftyp" in data and b"mdat" in data:
        return opaque_part(PicturePart.MOTION_CLIP, data)
    if data.lstrip(b"\0").startswith((b"\xff\xd8\xff", b"\x89PNG")):
        return opaque_part(PicturePart.SECOND_PICTURE, data)
    return opaque_part(PicturePart.TRAILER, data)


def gaps(data: bytes, extents: Iterable[tuple[int, int]], start: int, end: int) -> Iterator[bytes]:
    """Yield each stretch between `start` and `end` that no extent covers, and lastly the rest."""
    for first, last in sorted(extents):
        if start < first < end:
            yield data[start:first]
        if first < end:
            start = max(start, last)
    yield data[start:end]
