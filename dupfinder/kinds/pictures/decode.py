"""Opening a picture by its content."""

import contextlib

from dupfinder.kinds.pictures import raw, sniff
from dupfinder.kinds.pictures.bitmap import Bitmap
from dupfinder.kinds.pictures.picture import Picture
from dupfinder.model.errors import Unreadable

_PDF_HEADER_WITHIN = 1024


def open_picture(data: bytes) -> Picture:
    """Raises `Unreadable`."""
    format = sniff.format_of(data[:64])
    if format is None:
        if b"%PDF" not in data[:_PDF_HEADER_WITHIN]:
            raise Unreadable("it is not a picture")
        from dupfinder.kinds.pictures.pdf import Pdf

        return Pdf(data)
    if format == sniff.RAW:
        return raw.Raw(data)
    return _tiff_or_raw(data) if format == "TIFF" else Bitmap(data, format)


def _tiff_or_raw(data: bytes) -> Picture:
    try:
        tiff = Bitmap(data, "TIFF")
    except Unreadable as as_tiff:
        try:
            return raw.Raw(data)
        except Unreadable:
            raise as_tiff from None
    if raw.may_be_raw(tiff):
        with contextlib.suppress(Unreadable):
            return raw.Raw(data)
    return tiff
