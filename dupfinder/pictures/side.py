"""One picture of a pair being compared. It decodes the file only when pixels are asked for."""

import functools
from collections import OrderedDict

import numpy as np
from PIL import Image

from dupfinder import digests
from dupfinder.matching import Subject
from dupfinder.pictures.decode import open_picture
from dupfinder.pictures.picture import Picture, Pixels, Size, at_most, resized
from dupfinder.pictures.portrait import Portrait, study

KEPT_BYTES = 96 << 20  # of pixels, since a keeper is compared with many files in a row


class Renderings:
    """The pixels decoded last, by content and page."""

    def __init__(self) -> None:
        self._kept: OrderedDict[tuple[str, int, Size], tuple[Pixels, bool]] = OrderedDict()
        self._bytes = 0

    def get(self, key: tuple[str, int, Size]) -> tuple[Pixels, bool] | None:
        if key in self._kept:
            self._kept.move_to_end(key)
        return self._kept.get(key)

    def put(self, key: tuple[str, int, Size], pixels: Pixels, cut_off: bool) -> None:
        self._kept[key] = pixels, cut_off
        self._bytes += pixels.nbytes
        while self._bytes > KEPT_BYTES:
            self._bytes -= self._kept.popitem(last=False)[1][0].nbytes


class Side:
    def __init__(self, subject: Subject, renderings: Renderings, page: int = 0) -> None:
        self.subject, self.page, self._renderings = subject, page, renderings
        self.cut_off = False
        self._master: Size | None = None

    @functools.cached_property
    def picture(self) -> Picture:
        return open_picture(digests.read_unchanged(self.subject.path, self.subject.digest))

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
        side.picture = self.picture
        return side

    def prepare(self, size: Size) -> None:
        """Decode once at this size, and make the smaller sizes from that."""
        self._master = size

    def pixels(self, size: Size) -> Pixels:
        """In RGB. They never depend on what was compared before, so neither does a verdict."""
        master = self._master
        decoded = master if master and size[0] <= master[0] and size[1] <= master[1] else size
        key = (self.subject.digest, self.page, decoded)
        if (found := self._renderings.get(key)) is None:
            found = self.picture.render(decoded, self.page), self.picture.cut_off
            self._renderings.put(key, *found)
        pixels, self.cut_off = found
        return resized(pixels, size)

    def unsoftened(self, size: Size) -> Pixels:
        """In grey, and shrunk with a filter that leaves fine detail at its full strength."""
        image = Image.fromarray(
            self.picture.render(at_most(self.size, 4 * size[0] * size[1]), self.page, False)
        )
        return np.asarray(image.resize(size, Image.Resampling.LANCZOS))
