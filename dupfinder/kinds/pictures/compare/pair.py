"""Two aligned pictures, which can be viewed at any size."""

import math

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.thumbnail_pair import PictureAlignment, photo_mask
from dupfinder.kinds.pictures.compare.difference_maps import ChromaDifference, DifferenceMaps
from dupfinder.kinds.pictures.compare.role import Role, greater
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.rasters import Size, at_most, halved

SAME_SIZE = 1.03  # ratio of areas; trimming a picture to whole JPEG blocks changes less
BEYOND = 1.5  # how much finer than the smaller of two twins the larger is examined
BENDING_ROUNDS = 3  # a bend has settled by then
SMALL = 200  # pixels a side; a smaller picture is not halved for bending


class AlignedPair:
    """The base is the picture that shows less of the scene; the other is laid over it."""

    def __init__(self, first: Still, second: Still, alignment: PictureAlignment) -> None:
        self.alignment = alignment
        self.base, self.other = (first, second) if alignment.first_is_base else (second, first)
        self.matrix = alignment.overlay.matrix
        self.overlay = alignment.overlay
        self._views: dict[Size, DifferenceMaps] = {}

    def seen_from(self, role: Role) -> tuple[Still, Still]:
        """Return the picture with this role, and then its partner."""
        return (self.base, self.other) if role is Role.BASE else (self.other, self.base)

    @property
    def larger(self) -> Role | None:
        """The one with clearly more pixels."""
        return greater(self.base.area, self.other.area, by=SAME_SIZE)

    def sizes(self, area: float) -> tuple[Size, Size]:
        """Return the sizes at which neither is enlarged and the base has at most this area."""
        inverse = geometry.inverse(self.matrix)
        base = at_most(geometry.size_over(inverse, self.base.size, self.other.size), area)
        return base, geometry.size_over(self.matrix, self.other.size, base)

    @property
    def zoom(self) -> float:
        """How many of the base's pixels lie along one of the other's."""
        return math.sqrt(self.base.area / (self.other.area * geometry.area_of(self.matrix)))

    def prepare_full_look(self) -> None:
        """Decode each file once, large enough for all that is asked of twins."""
        for role in Role:
            still, partner = self.seen_from(role)
            beyond = 1 if still.is_surely_source_of(partner) else BEYOND
            still.prepare(at_most(still.size, partner.area * beyond**2))

    def view(self, area: float) -> DifferenceMaps:
        """Return the pair at about this area. Ask for small ones first: each refines the map."""
        sizes = self.sizes(area)
        if sizes[0] not in self._views:
            self._views[sizes[0]] = self._new_view(*sizes)
        return self._views[sizes[0]]

    def colours(self, view: DifferenceMaps) -> ChromaDifference:
        other = geometry.size_over(self.matrix, self.other.size, view.size)
        return view.colours(self.base.colours(view.size), self.other.colours(other))

    def _new_view(self, size: Size, other_size: Size) -> DifferenceMaps:
        base, other = self.base.pixels(size), self.other.pixels(other_size)
        if not self.alignment.whole_frame:
            # Half the size places it to a small part of a pixel, at a quarter of the cost.
            halves = (halved(pixels) if min(size) > SMALL else pixels for pixels in (base, other))
            self.overlay = geometry.refine_bend(
                next(halves), next(halves), self.overlay, BENDING_ROUNDS
            )
        view = DifferenceMaps(base, other, self.overlay, self.alignment.whole_frame)
        if self.alignment.trimmed:
            view.inside &= photo_mask(
                self.base.descriptor, self.other.descriptor, self.matrix, size
            )
        return view
