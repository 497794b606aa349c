"""What a PDF holds beside its text: pictures, drawings, annotations, entries and attachments."""

import ctypes
from collections.abc import Callable, Iterable
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.pdf_parts.drawn import (
    WHITE,
    Handle,
    box_on_page,
    fetch_bytes,
    fill_colour,
    flatten,
    listed,
    page_objects,
    path_points,
)

_RULE_POINTS = 3.0  # anything thinner is an underline or a table's border
_OUTLINED_TEXT = 300  # paths; so many on a page with few words are letters turned into curves
_LEVEL_POINTS = 0.01  # the rounding error of a line that is level or upright
_FIRST_AND_LAST = 3  # objects; a scan's picture is drawn before its recognised text, or after it
_DRAWN = (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_STAMP)


def picture_share(page: pdfium.PdfPage) -> float:
    """Return the share of the page that pictures take."""
    area, paths = 0.0, 0
    for item, matrix in page_objects(page):
        kind = raw.FPDFPageObj_GetType(item)
        paths += kind == raw.FPDF_PAGEOBJ_PATH
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = box_on_page(item, matrix)
            area += (right - left) * (top - bottom)
    width, height = page.get_size()
    return 1.0 if paths >= _OUTLINED_TEXT else float(area / max(width * height, 1))


def has_recognised_text(page: pdfium.PdfPage, share: float) -> bool:
    """Whether a picture takes this share of the page, and the text is invisible or under it.

    Only the first and last few objects are looked at.
    """
    order = range(raw.FPDFPage_CountObjects(page.raw))
    places = sorted({*order[:_FIRST_AND_LAST], *order[-_FIRST_AND_LAST:]})
    width, height = page.get_size()
    has_picture = has_text = is_hidden = False
    for item, matrix in flatten(raw.FPDFPage_GetObject(page.raw, place) for place in places):
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            has_text = True
            is_hidden |= (
                raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            )
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = box_on_page(item, matrix)
            if (right - left) * (top - bottom) >= share * width * height:
                has_picture, is_hidden = True, is_hidden or has_text
    return has_picture and is_hidden


def note_graphics(out: DocumentBuilder, page: pdfium.PdfPage) -> None:
    """Note a page's pictures and paths, and the text that a box covers or a crop cuts off."""
    objects = list(page_objects(page))
    _note_objects(out, objects)
    texts: list[list[float]] = []
    for item, matrix in objects:
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            texts.append(box_on_page(item, matrix))
        elif kind == raw.FPDF_PAGEOBJ_PATH and texts and fill_colour(item):
            box = box_on_page(item, matrix)
            is_box = box[3] - box[1] > _RULE_POINTS and _is_ruled(path_points(item))
            if is_box and any(_covers(box, text) for text in texts):
                out.note(Extra.COVERED, repr([*map(round, box)]).encode())
    left, bottom, right, top = page.get_bbox()
    if outside := sum(t[2] < left or t[0] > right or t[3] < bottom or t[1] > top for t in texts):
        out.note(Extra.COVERED, b"%d outside" % outside)


def _covers(box: list[float], text: list[float]) -> bool:
    """Whether a box hides the middle of a line of text, for more than a hair's breadth."""
    is_level = box[1] < (text[1] + text[3]) / 2 < box[3]
    return is_level and min(box[2], text[2]) - max(box[0], text[0]) > _RULE_POINTS


def note_annotations(
    out: DocumentBuilder, pdf: pdfium.PdfDocument, page: pdfium.PdfPage, *, with_links: bool
) -> None:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        try:
            if with_links or raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_LINK:
                _note_annotation(out, pdf, annotation)
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def note_document(out: DocumentBuilder, pdf: pdfium.PdfDocument) -> None:
    for index in range(raw.FPDF_GetSignatureCount(pdf)):
        signature = raw.FPDF_GetSignatureObject(pdf, index)
        out.note(Extra.SIGNATURES, fetch_bytes(raw.FPDFSignatureObj_GetContents, signature) or None)
    for index in range(raw.FPDFDoc_GetAttachmentCount(pdf)):
        attachment = raw.FPDFDoc_GetAttachment(pdf, index)
        out.note(Extra.ATTACHMENTS, _sized(raw.FPDFAttachment_GetFile, attachment))
    # An XFA form keeps its entries apart from the pages, which may only say "please wait".
    for index in range(raw.FPDF_GetXFAPacketCount(pdf)):
        out.note(Extra.FIELDS, _sized(raw.FPDF_GetXFAPacketContent, pdf, index))


def _note_annotation(out: DocumentBuilder, pdf: pdfium.PdfDocument, annotation: Handle) -> None:
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind == raw.FPDF_ANNOT_LINK:
        action = raw.FPDFLink_GetAction(raw.FPDFAnnot_GetLink(annotation))
        target = fetch_bytes(raw.FPDFAction_GetURIPath, pdf, action) if action else b""
        out.note(Extra.LINKS, target.rstrip(b"\0").decode(errors="backslashreplace"))
    elif kind == raw.FPDF_ANNOT_WIDGET:
        out.note(Extra.FIELDS, _entry(pdf, annotation))
    elif kind == raw.FPDF_ANNOT_FILEATTACHMENT:
        attachment = raw.FPDFAnnot_GetFileAttachment(annotation)
        out.note(Extra.ATTACHMENTS, _sized(raw.FPDFAttachment_GetFile, attachment))
    elif kind != raw.FPDF_ANNOT_POPUP:
        out.note(Extra.COMMENTS, _text(raw.FPDFAnnot_GetStringValue, annotation, b"Contents"))
        out.note(Extra.DRAWINGS if kind in _DRAWN else Extra.COMMENTS, _look(annotation, kind))
    # A stamp or a signature field may show a picture.
    items = listed(raw.FPDFAnnot_GetObjectCount, raw.FPDFAnnot_GetObject, annotation)
    if kind in (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_WIDGET):
        drawn = flatten(items)
        _note_objects(out, drawn, pictures_only=kind == raw.FPDF_ANNOT_WIDGET)


def _entry(pdf: pdfium.PdfDocument, widget: Handle) -> str:
    name = _text(raw.FPDFAnnot_GetStringValue, widget, b"T")
    value = _text(raw.FPDFAnnot_GetStringValue, widget, b"V")
    if pdf.formenv:  # only through it are the entries of a field's parents seen
        name = _text(raw.FPDFAnnot_GetFormFieldName, pdf.formenv, widget) or name
        value = _text(raw.FPDFAnnot_GetFormFieldValue, pdf.formenv, widget) or value
    value = _text(raw.FPDFAnnot_GetStringValue, widget, b"AS") or value
    value = "; ".join(_chosen_options(pdf, widget)) or value
    return f"{name}: {value}" if value not in ("", "Off") else ""


def _chosen_options(pdf: pdfium.PdfDocument, widget: Handle) -> list[str]:
    """Return what is selected in a list box, whose value holds only the first choice."""
    form = pdf.formenv
    if not form or raw.FPDFAnnot_GetFormFieldType(form, widget) != raw.FPDF_FORMFIELD_LISTBOX:
        return []
    return [
        _text(raw.FPDFAnnot_GetOptionLabel, form, widget, index)
        for index in range(raw.FPDFAnnot_GetOptionCount(form, widget))
        if raw.FPDFAnnot_IsOptionSelected(form, widget, index)
    ]


def _look(annotation: Handle, kind: int) -> bytes:
    box = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, box)
    look = [kind, round(box.left), round(box.top), round(box.right), round(box.bottom)]
    for stroke in range(raw.FPDFAnnot_GetInkListCount(annotation)):
        points = (raw.FS_POINTF * raw.FPDFAnnot_GetInkListPath(annotation, stroke, None, 0))()
        raw.FPDFAnnot_GetInkListPath(annotation, stroke, points, len(points))
        look += [round(value) for point in points for value in (point.x, point.y)]
    appearance = _text(raw.FPDFAnnot_GetAP, annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL)
    return ascii((look, appearance)).encode()


def _note_objects(
    out: DocumentBuilder,
    objects: Iterable[tuple[Handle, pdfium.PdfMatrix]],
    pictures_only: bool = False,
) -> None:
    shapes: dict[Extra, list[object]] = {Extra.DRAWINGS: [], Extra.SHADING: [], Extra.RULES: []}
    for item, matrix in objects:
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            out.note(Extra.PICTURES, fetch_bytes(raw.FPDFImageObj_GetImageDataDecoded, item))
        elif kind == raw.FPDF_PAGEOBJ_PATH and not pictures_only:
            box = [round(edge) for edge in box_on_page(item, matrix)]
            points, fill = path_points(item), fill_colour(item)
            fill = () if fill == WHITE else fill
            if not _is_ruled(points):
                shapes[Extra.DRAWINGS].append(
                    (box, fill, [(round(x), round(y)) for x, y, _ in points])
                )
            elif fill and min(box[2] - box[0], box[3] - box[1]) > _RULE_POINTS:
                shapes[Extra.SHADING].append((box, fill))
            elif fill or _is_stroked(item):
                shapes[Extra.RULES].append(box)
    for extra, found in shapes.items():
        out.note(extra, repr(found).encode() if found else None)


def _is_ruled(points: list[tuple[float, float, int]]) -> bool:
    """Whether a path has only level and upright lines, as borders and boxes do."""
    return all(
        kind == raw.FPDF_SEGMENT_MOVETO
        or (
            kind == raw.FPDF_SEGMENT_LINETO
            and min(abs(x - last_x), abs(y - last_y)) < _LEVEL_POINTS
        )
        for (last_x, last_y, _), (x, y, kind) in pairwise(points)
    )


def _is_stroked(path: Handle) -> bool:
    stroked = ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, ctypes.c_int(), stroked)
    return bool(stroked.value)


def _text(function: Callable[..., int], *arguments: object) -> str:
    buffer = ctypes.create_string_buffer(function(*arguments, None, 0))
    function(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw.decode("utf-16-le", "surrogatepass").rstrip("\0")


def _sized(function: Callable[..., int], *arguments: object) -> bytes:
    size = ctypes.c_ulong()
    function(*arguments, None, 0, size)
    buffer = ctypes.create_string_buffer(size.value)
    function(*arguments, buffer, len(buffer), size)
    return buffer.raw
