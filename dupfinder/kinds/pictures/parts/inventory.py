"""Listing a file's parts, and naming those that its twin lacks.

Each part of a file is its pixels, or is on a short list of harmless ones, or is listed. So a
part that nobody has thought of keeps its file from being marked.
"""

import struct
import zlib

from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.parts import exif, heif, jpeg, other_formats, png
from dupfinder.kinds.pictures.parts.part import FilePart, opaque_part
from dupfinder.kinds.pictures.wording import PicturePart
from dupfinder.wording.terms import Message, Term

_READERS = {
    "JPEG": jpeg.jpeg_parts,
    "PNG": png.png_parts,
    "TIFF": exif.tiff_parts,
    "HEIC": heif.heif_parts,
    "AVIF": heif.heif_parts,
    "WEBP": other_formats.webp_parts,
    "GIF": other_formats.gif_parts,
    "BMP": other_formats.bmp_parts,
    "ICO": other_formats.ico_parts,
    "TGA": other_formats.tga_parts,
    "PPM": other_formats.ppm_parts,
    "JPEG 2000": other_formats.jpeg_2000_parts,
    "JPEG XL": other_formats.jpeg_xl_parts,
}
# The words for a part where the twin has one of the same sort.
_WITH_OTHER_VALUE: dict[Message, Message] = {
    PicturePart.CAMERA_DATA: PicturePart.OTHER_CAMERA_DATA,
    PicturePart.DATE_TAKEN: PicturePart.OTHER_DATE,
    PicturePart.PLACE: PicturePart.OTHER_PLACE,
    PicturePart.CAPTION: PicturePart.OTHER_CAPTION,
    PicturePart.KEYWORDS: PicturePart.OTHER_KEYWORDS,
    PicturePart.RATING: PicturePart.OTHER_RATING,
    PicturePart.COLOUR_PROFILE: PicturePart.OTHER_COLOUR_PROFILE,
    PicturePart.PRINT_SIZE: PicturePart.OTHER_PRINT_SIZE,
}
_ORDER: dict[Term, int] = {term: place for place, term in enumerate(PicturePart)}
_MOST_NAMED = 2  # parts that are known only by their names; a note with more is unreadable


def inventory_of(picture: PictureFile) -> list[FilePart]:
    """List the parts. A file that cannot be taken apart has one more, of all its bytes."""
    parts: list[FilePart] = []
    try:
        for part in _READERS[picture.format](picture.data):
            parts.append(part)
    except (ValueError, LookupError, OverflowError, struct.error, zlib.error):
        parts += opaque_part(PicturePart.OTHER_DATA, picture.data)
    return parts


def parts_lacking(ours: list[FilePart], theirs: list[FilePart]) -> list[Message]:
    """Name the parts of ours that have no equal among theirs, the most telling first."""
    shared, their_sorts = set(theirs), {part.what for part in theirs}
    lacking = dict.fromkeys(part.what for part in ours if part not in shared)
    if PicturePart.CAMERA_DATA in lacking and PicturePart.CAMERA_DATA not in their_sorts:
        for implied in {PicturePart.DATE_TAKEN, PicturePart.PRINT_SIZE} - their_sorts:
            lacking.pop(implied, None)
    named = [what for what in lacking if what.term is PicturePart.NAMED_DATA]
    if len(named) > _MOST_NAMED:
        lacking = dict.fromkeys(
            PicturePart.OTHER_DATA if what in named else what for what in lacking
        )
    return [
        _WITH_OTHER_VALUE.get(what, what) if what in their_sorts else what
        for what in sorted(lacking, key=lambda what: _ORDER[what.term])
    ]
