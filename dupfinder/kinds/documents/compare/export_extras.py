"""Checking the pictures and drawings of a PDF against those of the file that it may come from."""

import io
from collections.abc import Iterator, Sequence
from contextlib import closing

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray
from PIL import Image

from dupfinder.kinds.documents.compare.extras import ExtraSurplus
from dupfinder.kinds.documents.document import Document, digest_item
from dupfinder.kinds.documents.formats.pdf import open_pdf
from dupfinder.kinds.documents.wording import Extra
from dupfinder.wording.terms import Term

Miniature = NDArray[np.float32]

_SIDE = 12  # pixels of a miniature; an export shrinks and compresses its pictures
_RENDERED_SIDE = 20 * _SIDE  # so that each of those pixels is the mean of many
_TOLERANCE = 12.0  # the mean difference of two miniatures, of 255
_LARGEST_PICTURE = 100_000_000  # pixels; a larger one is not decoded, and stays unconfirmed
_DRAWN = (Extra.DRAWINGS, Extra.SHADING, Extra.RULES, Extra.PICTURES)
# What the source may have that a PDF shows as curves.
_PRINTED_AS_DRAWINGS = (Extra.DRAWINGS, Extra.FORMULAS, Extra.FIELDS, Extra.ATTACHMENTS)
# A print does not show these, so they are only advantages.
_NOT_PRINTED = frozenset(
    {Extra.LINKS, Extra.FORMULAS, Extra.NOTES, Extra.HIDDEN, Extra.MACROS, Extra.ATTACHMENTS}
)


def explain_extras(
    export: Document,
    source: Document,
    surpluses: tuple[ExtraSurplus, ExtraSurplus],
    has_margins: bool,
) -> tuple[ExtraSurplus, ExtraSurplus]:
    """Return the surplus of a PDF and of its source, without what exporting explains."""
    in_export: set[Term] = {Extra.SHADING}
    is_title_page = export.pages == 1 and source.typesetting.title_page
    in_source: set[Term] = {Extra.MARGINS} if has_margins or is_title_page else set()
    is_drawn = any(kind in export.extras for kind in _DRAWN)
    if is_drawn:
        in_source |= {Extra.DRAWINGS, Extra.STRUCK}
    originals = [*map(_decode, dict.fromkeys(source.pictures))]
    miniatures = [one for one in originals if one is not None]
    vectors = len(originals) - len(miniatures)  # an export keeps them as curves, or as pictures
    if vectors or any(kind in source.extras for kind in _PRINTED_AS_DRAWINGS):
        in_export.add(Extra.DRAWINGS)
    if Extra.DRAWINGS in source.extras:
        in_export.add(Extra.COVERED)
    printed = [*_printed_pictures(export)] if originals and Extra.PICTURES in export.extras else []
    if sum(not _is_among(one, miniatures) for one in printed) <= vectors and originals:
        in_export.add(Extra.PICTURES)
    stored = set(source.extras.get(Extra.PICTURES, ()))
    is_all_stored = stored <= set(map(digest_item, source.pictures))  # none is linked or cropped
    if is_drawn and is_all_stored and all(_is_among(one, printed) for one in miniatures):
        in_source.add(Extra.PICTURES)
    return (
        surpluses[0].without(in_export).demoted({Extra.LINKS}),
        surpluses[1].without(in_source).demoted(_NOT_PRINTED),
    )


def _is_among(picture: Miniature | None, others: Sequence[Miniature | None]) -> bool:
    return picture is not None and any(
        other is not None and np.abs(picture - other).mean() <= _TOLERANCE for other in others
    )


def _decode(data: bytes) -> Miniature | None:
    try:
        with Image.open(
            io.BytesIO(data), formats=("JPEG", "PNG", "GIF", "BMP", "TIFF", "WEBP")
        ) as image:
            image.draft("RGB", (_SIDE, _SIDE))
            return _miniature(image) if image.width * image.height <= _LARGEST_PICTURE else None
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None


def _printed_pictures(export: Document) -> Iterator[Miniature | None]:
    seen = set()
    with closing(open_pdf(export.source)) as pdf:
        for number in range(len(pdf)):
            with closing(pdf[number]) as page:
                for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
                    if (key := digest_item(bytes(picture.get_data()))) not in seen:
                        seen.add(key)
                        yield _render(picture)


def _render(picture: pdfium.PdfImage) -> Miniature | None:
    picture.set_matrix(pdfium.PdfMatrix().scale(_RENDERED_SIDE, _RENDERED_SIDE))  # upright
    try:
        return _miniature(picture.get_bitmap(render=True, scale_to_original=False).to_pil())
    except pdfium.PdfiumError:
        return None


def _miniature(image: Image.Image) -> Miniature:
    small = image.convert("RGBA").resize((_SIDE, _SIDE), Image.Resampling.BOX)
    on_white = Image.alpha_composite(Image.new("RGBA", small.size, "white"), small)
    return np.asarray(on_white.convert("RGB"), np.float32)
