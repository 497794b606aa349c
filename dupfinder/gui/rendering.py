"""What the worker processes draw for the window, which never decodes a user's file itself.

This module imports no Qt, and loads the decoders only when a worker first calls it.
"""

import os
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from PIL.Image import Image

PREVIEW_AREA = 1_200_000  # pixels; zooming further fetches the visible part at full resolution
HIGHLIGHT = (255, 0, 170)  # rare in photos, and apart from grey for every kind of colour vision
HIGHLIGHT_OPACITY = 0.6

Box = tuple[float, float, float, float]  # left, top, right and bottom, each from 0 to 1
Matrix = list[list[float]]


class Pixels(NamedTuple):
    width: int
    height: int
    data: bytes  # RGBA


class Preview(NamedTuple):
    pixels: Pixels
    pages: int


class Highlights(NamedTuple):
    pixels: Pixels
    any: bool


def thumbnail(path: str, edge: int) -> Pixels:
    from dupfinder.kinds.pictures.preview import load_picture

    picture = load_picture(path, 2 * edge * edge)
    picture.thumbnail((edge, edge))
    return _pixels(picture)


def preview(path: str, page: int) -> Preview:
    from dupfinder.kinds.pictures.preview import page_count

    pages = max(page_count(path), 1)
    return Preview(_pixels(_load(path, PREVIEW_AREA, min(page, pages - 1))), pages)


def detail(path: str, page: int, box: Box, area: int) -> tuple[Box, Pixels]:
    """A part of the picture at full resolution, or at `area` pixels where that is less."""
    picture = _load(path, None, page)
    width, height = picture.size
    left, top = int(box[0] * width), int(box[1] * height)
    right, bottom = min(width, int(box[2] * width) + 1), min(height, int(box[3] * height) + 1)
    part = picture.crop((left, top, right, bottom))
    if (scale := (area / (part.width * part.height)) ** 0.5) < 1:
        part.thumbnail((part.width * scale + 1, part.height * scale + 1))
    return (left / width, top / height, right / width, bottom / height), _pixels(part)


def alignment(first: str, second: str) -> Matrix | None:
    from dupfinder.kinds.pictures import preview

    matrix = preview.alignment(first, second)
    return None if matrix is None else [[float(value) for value in row] for row in matrix]


def highlights(first: tuple[str, int], second: tuple[str, int], matrix: Matrix) -> Highlights:
    """A see-through sheet to lay over the first picture, coloured where the second differs."""
    import numpy as np
    from PIL import Image

    from dupfinder.kinds.pictures.preview import differences

    one, other = (_load(path, PREVIEW_AREA, page) for path, page in (first, second))
    mask = differences(one, other, np.array(matrix))
    sheet = Image.new("RGB", mask.size, HIGHLIGHT)
    sheet.putalpha(mask.point(lambda level: int(level * HIGHLIGHT_OPACITY)))
    return Highlights(_pixels(sheet), mask.getbbox() is not None)


def _load(path: str, area: int | None, page: int) -> "Image":
    try:
        version = os.stat(path).st_ctime_ns
    except OSError:
        version = 0  # the decoder will give the reason
    return (_whole if area is None else _reduced)(path, area, page, version)


def _decode(path: str, area: int | None, page: int, version: int) -> "Image":
    from dupfinder.kinds.pictures.preview import load_picture

    return load_picture(path, area, page)


_whole = lru_cache(maxsize=2)(_decode)  # the pair on screen, so that panning decodes nothing
_reduced = lru_cache(maxsize=8)(_decode)


def _pixels(picture: "Image") -> Pixels:
    return Pixels(picture.width, picture.height, picture.convert("RGBA").tobytes())
