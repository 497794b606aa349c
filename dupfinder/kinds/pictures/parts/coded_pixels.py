"""The bytes from which a picture is decoded. Two files that share them need no decoding."""

import struct

from dupfinder.files.digests import digest_of
from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.parts import jpeg, png

_READERS = {"JPEG": jpeg.coded_pixels, "PNG": png.coded_pixels}


def have_same_coded_pixels(first: PictureFile, second: PictureFile) -> bool:
    """Check whether two single pictures differ only in what does not change how they look."""
    if first.format not in _READERS or max(first.pages, second.pages) > 1:
        return False
    if (first.format, first.turn, first.profile) != (second.format, second.turn, second.profile):
        return False
    try:
        ours, theirs = ([*map(digest_of, _READERS[first.format](p.data))] for p in (first, second))
    except (ValueError, struct.error):
        return False
    return ours == theirs
