"""The objects that a page draws, as PDFium lists them, whether or not they end up visible."""

import ctypes
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

Handle = Any  # a pointer of PDFium's

WHITE = (255, 255, 255)
_DEEPEST = 64  # forms within forms; PDFium itself reads no deeper


def page_objects(page: pdfium.PdfPage) -> Iterator[tuple[Handle, pdfium.PdfMatrix]]:
    return flatten(listed(raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, page.raw))


def flatten(
    items: Iterable[Handle], matrix: pdfium.PdfMatrix | None = None, depth: int = _DEEPEST
) -> Iterator[tuple[Handle, pdfium.PdfMatrix]]:
    """Yield each object, also those inside forms, with the map from its form onto the page."""
    matrix = matrix or pdfium.PdfMatrix()
    for item in items:
        if raw.FPDFPageObj_GetType(item) != raw.FPDF_PAGEOBJ_FORM:
            yield item, matrix
        elif depth:
            own = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(item, own)
            inner = listed(raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, item)
            yield from flatten(inner, pdfium.PdfMatrix.from_raw(own).multiply(matrix), depth - 1)


def listed(
    count: Callable[..., int], get: Callable[..., Handle], owner: Handle
) -> Iterator[Handle]:
    return (get(owner, index) for index in range(count(owner)))


def box_on_page(item: Handle, matrix: pdfium.PdfMatrix) -> list[float]:
    """Return an object's left, bottom, right and top edges, in points."""
    edges = [ctypes.c_float() for _ in range(4)]
    raw.FPDFPageObj_GetBounds(item, *edges)
    return list(matrix.on_rect(*(edge.value for edge in edges)))


def path_points(path: Handle) -> list[tuple[float, float, int]]:
    """Return each segment's end point and type."""
    x, y, points = ctypes.c_float(), ctypes.c_float(), []
    for segment in listed(raw.FPDFPath_CountSegments, raw.FPDFPath_GetPathSegment, path):
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append((x.value, y.value, raw.FPDFPathSegment_GetType(segment)))
    return points


def fill_colour(path: Handle) -> tuple[int, ...]:
    """Return the red, green and blue with which a path is filled; empty if it is not filled."""
    mode, channels = ctypes.c_int(), [ctypes.c_uint() for _ in "RGBA"]
    raw.FPDFPath_GetDrawMode(path, mode, ctypes.c_int())
    raw.FPDFPageObj_GetFillColor(path, *channels)
    return tuple(channel.value for channel in channels[:3]) if mode.value else ()


def fetch_bytes(getter: Callable[..., int], *arguments: object) -> bytes:
    """Call a PDFium getter twice: for the size of its answer, and then for the answer."""
    buffer = ctypes.create_string_buffer(getter(*arguments, None, 0))
    getter(*arguments, buffer, len(buffer))
    return buffer.raw
