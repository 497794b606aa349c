"""Whether the pages of two PDFs look alike. Their text does not show a black box or a crop."""

from contextlib import closing
from enum import Enum, auto
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from dupfinder.kinds.documents.formats.pdf import open_pdf

PageRaster = NDArray[np.int16]  # rows, columns, and three colours

_SCALE = 100 / 72  # 100 pixels an inch, at which a hairline or a small full stop still shows
_MOST_PIXELS = 4_000_000  # an A2 sheet; a larger one is drawn smaller
# Drawing a pair of pages takes about 15 ms, and comparing two unequal ones 60 ms more.
_MOST_PAGES, _MOST_UNEQUAL_PAGES = 2000, 300
_SIZE_SLACK = 2  # pixels; programs round A4 differently
# Two programs place and smooth one letter a little differently. So the fine test, which finds a
# thin stroke, blurs both pages and lets a pixel have any value that its neighbours have in the
# other. The coarse test finds a pale tint, in the means of blocks that have no ink in them.
_FINE_TOLERANCE, _COARSE_TOLERANCE, _BLOCK = 56, 6, 4
_INK_CONTRAST = 60  # a pixel so far from white is written or drawn on


class PageLook(Enum):
    ALIKE = auto()
    FIRST_ADDS = auto()  # it has more, drawn where the second is blank, as a signature is
    SECOND_ADDS = auto()
    DIFFERENT = auto()
    TOO_LONG = auto()


def compare_looks(first: bytes, second: bytes) -> PageLook:
    found, unequal = {PageLook.ALIKE}, 0
    with closing(open_pdf(first)) as ours, closing(open_pdf(second)) as theirs:
        if len(ours) != len(theirs):
            return PageLook.DIFFERENT
        if len(ours) > _MOST_PAGES:
            return PageLook.TOO_LONG
        for number in range(len(ours)):
            pages = _render(ours, number), _render(theirs, number)
            if np.array_equal(*pages):
                continue
            if (unequal := unequal + 1) > _MOST_UNEQUAL_PAGES:
                return PageLook.TOO_LONG
            found.add(_compare_pages(*pages))
            if PageLook.DIFFERENT in found or {PageLook.FIRST_ADDS, PageLook.SECOND_ADDS} <= found:
                return PageLook.DIFFERENT
    return next(iter(found - {PageLook.ALIKE}), PageLook.ALIKE)


def has_turned_pages(first: bytes, second: bytes) -> bool:
    with closing(open_pdf(first)) as ours, closing(open_pdf(second)) as theirs:
        numbers = range(min(len(ours), len(theirs), _MOST_PAGES))
        return any(_rotation(ours, number) != _rotation(theirs, number) for number in numbers)


def _rotation(pdf: pdfium.PdfDocument, number: int) -> int:
    with closing(pdf[number]) as page:
        return int(page.get_rotation())


def _render(pdf: pdfium.PdfDocument, number: int) -> NDArray[np.uint8]:
    with closing(pdf[number]) as page:
        width, height = page.get_size()
        scale = min(_SCALE, (_MOST_PIXELS / max(width * height, 1)) ** 0.5)
        pixels: NDArray[np.uint8] = page.render(scale=scale).to_numpy()[:, :, :3].copy()
    return pixels


def _compare_pages(first: NDArray[np.uint8], second: NDArray[np.uint8]) -> PageLook:
    if np.abs(np.subtract(first.shape, second.shape)).max() > _SIZE_SLACK:
        return PageLook.DIFFERENT
    rows, columns = (min(first.shape[n], second.shape[n]) // _BLOCK * _BLOCK for n in (0, 1))
    if not rows or not columns:
        return PageLook.DIFFERENT
    ours, theirs = (page[:rows, :columns].astype(np.int16) for page in (first, second))
    changed = _blocks(_differing(_blur(ours), _blur(theirs))).any(axis=(0, 1))
    changed |= _tinted(_blocks(ours), _blocks(theirs))
    if not changed.any():
        return PageLook.ALIKE
    if _is_blank_at(theirs, changed):
        return PageLook.DIFFERENT if _is_blank_at(ours, changed) else PageLook.FIRST_ADDS
    return PageLook.SECOND_ADDS if _is_blank_at(ours, changed) else PageLook.DIFFERENT


def _blur(page: PageRaster) -> PageRaster:
    """Return the mean of each 2 x 2 square, which a shift by half a pixel hardly changes."""
    padded = np.pad(page, ((0, 1), (0, 1), (0, 0)), "edge")
    rows = padded[:-1] + padded[1:]
    blurred: PageRaster = (rows[:, :-1] + rows[:, 1:]) // 4
    return blurred


def _differing(first: PageRaster, second: PageRaster) -> NDArray[np.bool_]:
    flags = np.zeros(first.shape, np.bool_)
    for ours, theirs in ((first, second), (second, first)):
        flags |= ours > _around(theirs, np.maximum) + _FINE_TOLERANCE
        flags |= ours < _around(theirs, np.minimum) - _FINE_TOLERANCE
    return _in_any_colour(flags)


def _tinted(first: PageRaster, second: PageRaster) -> NDArray[np.bool_]:
    """Flag the blocks that are even in both pages, but not of one colour."""
    pixels = 0, 1
    shift = np.abs((first - second).sum(pixels, dtype=np.int16)) // _BLOCK**2
    spread = np.maximum(np.ptp(first, pixels), np.ptp(second, pixels))
    return _in_any_colour(shift > _COARSE_TOLERANCE + spread)


def _in_any_colour(flags: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return flags[..., 0] | flags[..., 1] | flags[..., 2]


def _around(page: PageRaster, pick: np.ufunc) -> PageRaster:
    """Return the greatest or the least value of each 3 x 3 neighbourhood."""
    padded = np.pad(page, ((1, 1), (1, 1), (0, 0)), "edge")
    rows = pick(pick(padded[:-2], padded[1:-1]), padded[2:])
    picked: PageRaster = pick(pick(rows[:, :-2], rows[:, 1:-1]), rows[:, 2:])
    return picked


def _blocks(values: NDArray[Any]) -> NDArray[Any]:
    """Rearrange a page so that the first two axes are the place within a block."""
    rows, columns = values.shape[:2]
    split = values.reshape(rows // _BLOCK, _BLOCK, columns // _BLOCK, _BLOCK, *values.shape[2:])
    return np.ascontiguousarray(np.moveaxis(split, (1, 3), (0, 1)))


def _is_blank_at(page: PageRaster, changed: NDArray[np.bool_]) -> bool:
    """Whether the page is bare paper in all of these blocks."""
    darkest = _blocks(page)[:, :, changed].min()
    return bool(darkest > np.iinfo(np.uint8).max - _INK_CONTRAST)
