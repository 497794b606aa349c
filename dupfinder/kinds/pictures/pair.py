"""Two aligned pictures, which can be viewed at any size."""

from dupfinder.kinds.pictures import geometry
from dupfinder.kinds.pictures.align import Alignment, photo_mask
from dupfinder.kinds.pictures.planes import Size, at_most, halved
from dupfinder.kinds.pictures.side import Side
from dupfinder.kinds.pictures.view import Colours, View

BENDING_ROUNDS = 3
SMALL = 200  # pixels a side


class Pair:
    """The base is the picture that shows less of the scene; the other is laid over it."""

    def __init__(self, first: Side, second: Side, alignment: Alignment) -> None:
        self.alignment = alignment
        self.base, self.other = (first, second) if alignment.first_is_base else (second, first)
        self.matrix = alignment.overlay.matrix
        self.overlay = alignment.overlay
        self._views: dict[Size, View] = {}

    def sizes(self, area: float) -> tuple[Size, Size]:
        """The size of each at which neither is enlarged and the base has at most this area."""
        inverse = geometry.inverse(self.matrix)
        base = at_most(geometry.size_over(inverse, self.base.size, self.other.size), area)
        return base, geometry.size_over(self.matrix, self.other.size, base)

    def prepare(self, area: float) -> None:
        """A close look is likely, so decode each file once for that and for the quick one."""
        for side, size in zip((self.base, self.other), self.sizes(area), strict=True):
            side.prepare(size)

    def view(self, area: float) -> View:
        """Ask for the small ones first: each refines the map for the next."""
        sizes = self.sizes(area)
        if sizes[0] not in self._views:
            self._views[sizes[0]] = self._new_view(*sizes)
        return self._views[sizes[0]]

    def colours(self, view: View) -> Colours:
        other = geometry.size_over(self.matrix, self.other.size, view.size)
        return view.colours(self.base.colours(view.size), self.other.colours(other))

    def _new_view(self, size: Size, other_size: Size) -> View:
        base, other = self.base.pixels(size), self.other.pixels(other_size)
        if not self.alignment.whole_frame:
            # Half the size places it to a small part of a pixel, at a quarter of the cost.
            halves = (halved(pixels) if min(size) > SMALL else pixels for pixels in (base, other))
            self.overlay = geometry.bent(next(halves), next(halves), self.overlay, BENDING_ROUNDS)
        view = View(base, other, self.overlay, self.alignment.whole_frame)
        if self.alignment.trimmed:
            thumbnails = self.base.portrait.thumbnail, self.other.portrait.thumbnail
            view.inside &= photo_mask(*thumbnails, self.matrix, size)
        return view
