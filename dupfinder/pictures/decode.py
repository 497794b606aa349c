"""Opening a picture by its content."""

import contextlib

from PIL import Image

from dupfinder import digests
from dupfinder.errors import Unreadable
from dupfinder.pictures import raw, sniff
from dupfinder.pictures.bitmap import Bitmap
from dupfinder.pictures.picture import Picture
from dupfinder.pictures.planes import at_most

_PDF_HEADER_WITHIN = 1024


def open_picture(data: bytes) -> Picture:
    """Raises `Unreadable`."""
    format = sniff.format_of(data[:64])
    if format is None:
        if b"%PDF" not in data[:_PDF_HEADER_WITHIN]:
            raise Unreadable("it is not a picture")
        from dupfinder.pictures.pdf import Pdf

        return Pdf(data)
    if format == sniff.RAW:
        return raw.Raw(data)
    return _tiff_or_raw(data) if format == "TIFF" else Bitmap(data, format)


def load_picture(path: str, area: float | None = None, page: int = 0) -> Image.Image:
    """A picture or a PDF's page to show: upright, opaque, and of at most about `area` pixels."""
    picture = open_picture(digests.read_file(path))
    if not 0 <= page < picture.pages:
        raise Unreadable(f"it has no page {page + 1}")
    size = picture.size(page)
    return Image.fromarray(picture.render(at_most(size, area) if area else size, page))


def page_count(path: str) -> int:
    return open_picture(digests.read_file(path)).pages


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
