"""The pages of a PDF as pictures, for scans, which have no text to compare."""

import contextlib
from collections.abc import Iterator
from typing import Any

import pypdfium2
from PIL import Image

from dupfinder.kinds.pictures.decode.picture_file import DecodedImage, PictureFile
from dupfinder.kinds.pictures.rasters import Size, at_most
from dupfinder.kinds.pictures.wording import PicturePart, PictureProblem
from dupfinder.model.errors import Unreadable
from dupfinder.wording.problems import Problem

_POINTS_AN_INCH = 72
_DRAWN_DPI = 200  # for a page that is not one picture
_MOST_PIXELS = 100_000_000  # A4 at 1,000 dots an inch
_FILLS_PAGE = 0.5  # of its area; a scan may have margins


class ScannedPdf(PictureFile):
    format = "PDF"

    def __init__(self, data: bytes) -> None:
        self.data = data
        with _as_unreadable():
            self._document = pypdfium2.PdfDocument(data)
            self._document.init_forms()  # or filled fields would not be drawn
            self.pages = len(self._document)
        if not self.pages:
            raise Unreadable(PictureProblem.NO_PAGES)

    def size(self, page: int = 0) -> Size:
        """Return the page's size: for a scan, as many pixels as the scanner gave it."""
        with _as_unreadable(), contextlib.closing(self._document[page]) as sheet:
            width, height = sheet.get_size()
            scale = _scan_scale(sheet, width * height) or _DRAWN_DPI / _POINTS_AN_INCH
        return at_most((max(1, round(width * scale)), max(1, round(height * scale))), _MOST_PIXELS)

    def extras(self) -> frozenset[PicturePart]:
        found = {
            PicturePart.ATTACHMENTS: self._document.count_attachments(),
            PicturePart.SIGNATURE: pypdfium2.raw.FPDF_GetSignatureCount(self._document) > 0,
            PicturePart.COMMENTS: any(map(self._has_annotations, range(self.pages))),
        }
        return frozenset(name for name, present in found.items() if present)

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        # PDFium stretches a picture over whole pixels, which is exact only at its own size.
        native = self.size(page)
        drawn = native if size[0] * 4 > native[0] else (size[0] * 2, size[1] * 2)
        raw = pypdfium2.raw
        with _as_unreadable(), contextlib.closing(self._document[page]) as sheet:
            bitmap = pypdfium2.PdfBitmap.new_native(*drawn, raw.FPDFBitmap_BGRx)
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, *drawn)
            placing = (sheet, 0, 0, *drawn, 0, raw.FPDF_ANNOT)
            raw.FPDF_RenderPageBitmap(bitmap, *placing)
            if self._document.formenv:
                raw.FPDF_FFLDraw(self._document.formenv, bitmap, *placing)
            image: Image.Image = bitmap.to_pil().convert("RGB")
        return DecodedImage(image)

    def _has_annotations(self, page: int) -> bool:
        with _as_unreadable(), contextlib.closing(self._document[page]) as sheet:
            return bool(pypdfium2.raw.FPDFPage_GetAnnotCount(sheet) > 0)


def _scan_scale(sheet: Any, area: float) -> float:
    """Return the pixels to a point of the finest picture that fills the page; 0 if none does."""
    scales = [0.0]
    for picture in sheet.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE], max_depth=1):
        left, bottom, right, top = picture.get_bounds()
        if (covered := (right - left) * (top - bottom)) > _FILLS_PAGE * area:
            width, height = picture.get_px_size()
            scales.append((width * height / covered) ** 0.5)
    return max(scales)


@contextlib.contextmanager
def _as_unreadable() -> Iterator[None]:
    try:
        yield
    except pypdfium2.PdfiumError as error:
        locked = "password" in str(error).lower()
        raise Unreadable(Problem.LOCKED if locked else PictureProblem.DAMAGED_PDF) from error
