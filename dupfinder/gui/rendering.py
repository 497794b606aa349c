"""What the worker processes draw for the window, which never decodes a user's file itself.

This module imports no Qt, and loads the decoders only when a worker first calls it.
"""

import codecs
import os
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from dupfinder.files.digests import open_regular
from dupfinder.files.entry import facts_of
from dupfinder.kinds.protocol import Timeline
from dupfinder.kinds.registry import image_preview, previews_of, text_preview, timeline_preview
from dupfinder.model import File

if TYPE_CHECKING:
    from PIL.Image import Image

PREVIEW_AREA = 1_200_000  # pixels; zooming further fetches the visible part at full resolution
HIGHLIGHT = (255, 0, 170)  # rare in photos, and apart from grey for every kind of colour vision
HIGHLIGHT_OPACITY = 0.6
NEIGHBOURS_NAMED = 8
OPENING_LETTERS = 2000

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


class Neighbours(NamedTuple):
    total: int
    names: list[str]  # the first few


def neighbours(path: str) -> Neighbours:
    """Return what else is in the file's folder."""
    folder, own = os.path.split(path)
    names = [name for name in os.listdir(folder) if name != own and not name.startswith(".")]
    return Neighbours(len(names), sorted(names, key=str.casefold)[:NEIGHBOURS_NAMED])


def opening_words(file: File) -> str:
    """Return the start of the file's text, or nothing if it has none."""
    if previews_of(file).text:
        return text_preview(file).read_text(file.path)[:OPENING_LETTERS]
    with open_regular(file.path) as stream:  # a scan leaves hidden files unread
        head = stream.read(OPENING_LETTERS)
    try:
        return "" if b"\0" in head else codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return ""


def thumbnail(file: File, edge: int) -> Pixels:
    if previews_of(file).timeline:
        picture = timeline_preview(file).poster(file.path, 2 * edge * edge)
    else:
        picture = image_preview(file).load_picture(file.path, 2 * edge * edge, 0)
    picture.thumbnail((edge, edge))
    return _pixels(picture)


def preview(file: File, page: int) -> Preview:
    pages = max(image_preview(file).page_count(file.path), 1)
    return Preview(_pixels(_load(file, PREVIEW_AREA, min(page, pages - 1))), pages)


def detail(file: File, page: int, box: Box, area: int) -> tuple[Box, Pixels]:
    """A part of the picture at full resolution, or at `area` pixels where that is less."""
    picture = _load(file, None, page)
    width, height = picture.size
    left, top = int(box[0] * width), int(box[1] * height)
    right, bottom = min(width, int(box[2] * width) + 1), min(height, int(box[3] * height) + 1)
    part = picture.crop((left, top, right, bottom))
    if (scale := (area / (part.width * part.height)) ** 0.5) < 1:
        part.thumbnail((part.width * scale + 1, part.height * scale + 1))
    return (left / width, top / height, right / width, bottom / height), _pixels(part)


def alignment(first: File, second: File) -> Matrix | None:
    matrix = image_preview(first).alignment(first.path, second.path)
    return None if matrix is None else [[float(value) for value in row] for row in matrix]


def highlights(first: tuple[File, int], second: tuple[File, int], matrix: Matrix) -> Highlights:
    """A see-through sheet to lay over the first picture, coloured where the second differs."""
    import numpy as np
    from PIL import Image

    one, other = (_load(file, PREVIEW_AREA, page) for file, page in (first, second))
    mask = image_preview(first[0]).differences(one, other, np.array(matrix))
    sheet = Image.new("RGB", mask.size, HIGHLIGHT)
    sheet.putalpha(mask.point(lambda level: int(level * HIGHLIGHT_OPACITY)))
    return Highlights(_pixels(sheet), mask.getbbox() is not None)


def frames(file: File, times: list[float], area: int) -> list[Pixels]:
    return [*map(_pixels, timeline_preview(file).frames_at(file.path, times, area))]


def timeline(first: File, second: File) -> Timeline:
    return timeline_preview(first).timeline(first.path, second.path)


def _load(file: File, area: int | None, page: int) -> "Image":
    try:
        version: object = facts_of(file.path, os.stat(file.path))
    except OSError:
        version = None  # the decoder will give the reason
    return (_whole if area is None else _reduced)(file, area, page, version)


def _decode(file: File, area: int | None, page: int, version: object) -> "Image":
    return image_preview(file).load_picture(file.path, area, page)


_whole = lru_cache(maxsize=2)(_decode)  # the pair on screen, so that panning decodes nothing
_reduced = lru_cache(maxsize=8)(_decode)


def _pixels(picture: "Image") -> Pixels:
    return Pixels(picture.width, picture.height, picture.convert("RGBA").tobytes())
