"""Opening a picture by its content."""

import contextlib

from dupfinder.kinds.pictures.decode import jpeg_xl, raw, sniff
from dupfinder.kinds.pictures.decode.bitmap import Bitmap
from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable

_PDF_HEADER_WITHIN = 1024


def open_picture(data: bytes) -> PictureFile:
    """Open a picture or a PDF with the decoder that its first bytes call for.

    Raises `Unreadable`.
    """
    format = sniff.format_of(data[: sniff.HEAD_BYTES])
    if format is None:
        if b"%PDF" not in data[:_PDF_HEADER_WITHIN]:
            raise Unreadable(PictureProblem.NOT_A_PICTURE)
        from dupfinder.kinds.pictures.decode.pdf import ScannedPdf

        return ScannedPdf(data)
    if format == jpeg_xl.FORMAT:
        return jpeg_xl.open_jpeg_xl(data)
    if format == sniff.RAW:
        return raw.RawFile(data)
    return _tiff_or_raw(data) if format == "TIFF" else Bitmap(data, format)


def _tiff_or_raw(data: bytes) -> PictureFile:
    try:
        tiff = Bitmap(data, "TIFF")
    except Unreadable as as_tiff:
        try:
            return raw.RawFile(data)
        except Unreadable:
            raise as_tiff from None
    if raw.may_be_raw(tiff):
        with contextlib.suppress(Unreadable):
            return raw.RawFile(data)
    return tiff
