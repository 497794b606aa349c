"""The pages of a PDF as pictures, for scans, which have no text to compare."""

import contextlib
from collections.abc import Iterator
from typing import Any

import pypdfium2
from PIL import Image

from dupfinder.kinds.pictures.decode.picture_file import DecodedImage, PictureFile
from dupfinder.kinds.pictures.rasters import Size, at_most
from dupfinder.kinds.pictures.wording import PictureProblem
from dupfinder.model.errors import Unreadable
from dupfinder.wording.problems import Problem

_POINTS_AN_INCH = 72
_DRAWN_DPI = 200  # for a page that is not just one picture
_MOST_PIXELS = 100_000_000  # A4 at 1,000 dots an inch
_FILLS_PAGE = 0.5  # of its area; a scan may have margins
_DEEPEST_FORM = 8  # levels of nested groups that are looked into
_RAW = pypdfium2.raw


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
            scale = _scale_to_draw(sheet, width * height)
        return at_most((max(1, round(width * scale)), max(1, round(height * scale))), _MOST_PIXELS)

    def decode(self, page: int, size: Size, colour: bool) -> DecodedImage:
        # PDFium stretches a picture over whole pixels, which is exact only at its own size.
        native = self.size(page)
        drawn = native if size[0] * 4 > native[0] else (size[0] * 2, size[1] * 2)
        with _as_unreadable(), contextlib.closing(self._document[page]) as sheet:
            bitmap = pypdfium2.PdfBitmap.new_native(*drawn, _RAW.FPDFBitmap_BGRx)
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, *drawn)
            placing = (sheet, 0, 0, *drawn, 0, _RAW.FPDF_ANNOT)
            _RAW.FPDF_RenderPageBitmap(bitmap, *placing)
            if self._document.formenv:
                _RAW.FPDF_FFLDraw(self._document.formenv, bitmap, *placing)
            image: Image.Image = bitmap.to_pil().convert("RGB")
        return DecodedImage(image)


def _scale_to_draw(sheet: Any, area: float) -> float:
    """Return the pixels to a point at which nothing on the page is lost."""
    scan, finest = 0.0, 0.0
    for drawn in sheet.get_objects(max_depth=_DEEPEST_FORM):
        if drawn.type == _RAW.FPDF_PAGEOBJ_IMAGE and not drawn.level:
            left, bottom, right, top = drawn.get_bounds()
            if (covered := (right - left) * (top - bottom)) > _FILLS_PAGE * area:
                width, height = drawn.get_px_size()
                scan = max(scan, (width * height / covered) ** 0.5)
                continue
        if _is_visible(drawn):
            finest = _DRAWN_DPI / _POINTS_AN_INCH
    return max(scan, finest) or _DRAWN_DPI / _POINTS_AN_INCH


def _is_visible(drawn: Any) -> bool:
    """Check whether an object leaves a mark, which recognised text and a mere group do not."""
    if drawn.type == _RAW.FPDF_PAGEOBJ_TEXT:
        return bool(_RAW.FPDFTextObj_GetTextRenderMode(drawn) != _RAW.FPDF_TEXTRENDERMODE_INVISIBLE)
    return bool(drawn.type != _RAW.FPDF_PAGEOBJ_FORM)


@contextlib.contextmanager
def _as_unreadable() -> Iterator[None]:
    try:
        yield
    except pypdfium2.PdfiumError as error:
        locked = "password" in str(error).lower()
        raise Unreadable(Problem.LOCKED if locked else PictureProblem.DAMAGED_PDF) from error
