"""One picture of a pair being compared. It decodes the file only when pixels are asked for."""

import functools
from collections import OrderedDict
from collections.abc import Callable
from typing import NamedTuple

from dupfinder.kinds.pictures.decode import open_picture
from dupfinder.kinds.pictures.picture import Picture, opaque
from dupfinder.kinds.pictures.planes import Pixels, Size, resized
from dupfinder.kinds.pictures.portrait import Portrait, study
from dupfinder.kinds.pictures.view import cells_of
from dupfinder.kinds.protocol import Subject

KEPT_BYTES = 96 << 20  # of pixels, since a keeper is compared with many files in a row
KEPT_WHOLE = 16_000_000  # pixels; a format that cannot decode smaller is decoded only once


class Rendering(NamedTuple):
    grey: Pixels
    colours: Pixels  # in RGB, at the `cells_of` that size
    cut_off: bool


class Renderings:
    """The pixels decoded last, by content, page and size."""

    def __init__(self) -> None:
        self._kept: OrderedDict[object, Rendering] = OrderedDict()
        self._bytes = 0

    def get(self, key: object, make: Callable[[], Rendering]) -> Rendering:
        found = self._kept.pop(key, None)
        if found is None:
            found = make()
            self._bytes += found.grey.nbytes + found.colours.nbytes
        self._kept[key] = found
        while self._bytes > KEPT_BYTES:
            _, oldest = self._kept.popitem(last=False)
            self._bytes -= oldest.grey.nbytes + oldest.colours.nbytes
        return found


class Side:
    def __init__(self, subject: Subject, renderings: Renderings, page: int = 0) -> None:
        self.subject, self.page, self._renderings = subject, page, renderings
        self.cut_off = False
        self._least = (1, 1)

    @functools.cached_property
    def data(self) -> bytes:
        return self.subject.source.read()

    @functools.cached_property
    def picture(self) -> Picture:
        return open_picture(self.data)

    @functools.cached_property
    def portrait(self) -> Portrait:
        if self.subject.payload and not self.page:
            return Portrait.from_bytes(self.subject.payload)
        return study(self.picture, self.page).portrait

    @property
    def size(self) -> Size:
        return self.portrait.size

    @property
    def area(self) -> int:
        return self.size[0] * self.size[1]

    def at_page(self, page: int) -> "Side":
        side = Side(self.subject, self._renderings, page)
        side.data, side.picture = self.data, self.picture
        return side

    def prepare(self, size: Size) -> None:
        """Decode for this size, and make the smaller sizes from that."""
        self._least = size

    def pixels(self, size: Size) -> Pixels:
        """In grey. They never depend on what was compared before, so neither does a verdict."""
        return resized(self._rendering(size).grey, size)

    def colours(self, size: Size) -> Pixels:
        return resized(self._rendering(size).colours, cells_of(size))

    def pixels_of_at_least(self, size: Size) -> Pixels:
        """In grey, as they were decoded."""
        return self._rendering(size).grey

    def _rendering(self, size: Size) -> Rendering:
        """The picture halved as often as leaves this size, which is how a JPEG decodes."""
        width, height = self.size
        needed = max(size[0], self._least[0]), max(size[1], self._least[1])
        step = 1
        while (
            step < 8
            and (self.subject.traits.format in ("JPEG", "PDF") or self.area > step**2 * KEPT_WHOLE)
            and width >= 2 * step * needed[0]
            and height >= 2 * step * needed[1]
        ):
            step *= 2
        key = (self.subject.source.digest, self.page, step)
        found = self._renderings.get(key, lambda: self._render((width // step, height // step)))
        self.cut_off = found.cut_off
        return found

    def _render(self, size: Size) -> Rendering:
        decoded = self.picture.decode(self.page, size, True)
        decoded = decoded._replace(image=opaque(decoded.image))
        return Rendering(
            decoded.at(size, False), decoded.at(cells_of(size), True), self.picture.cut_off
        )
