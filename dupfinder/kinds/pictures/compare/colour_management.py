"""Deciding whether two pictures are compared by their numbers or through their colour profiles."""

import numpy as np
from PIL import Image

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.decode.colour_profiles import effect_of, to_srgb
from dupfinder.kinds.pictures.rasters import Raster, Size, size_of

# Mean levels by which the same numbers show differently with and without a profile. A phone's
# Display P3 stays under this; an editor's ProPhoto RGB does not, and that is seen at once.
PLAINLY_SEEN = 8


def have_other_profiles(*stills: Still) -> bool:
    """Check whether the same numbers would show as other colours in them."""
    return len({effect_of(s.picture.profile) if s.picture.profile else b"" for s in stills}) > 1


def apply_profiles(pair: AlignedPair, area: float) -> None:
    """Apply the profiles, unless one file only lacks the other's and looks much the same.

    Many programs drop a profile and keep the numbers. Such a copy is still a twin, and the
    profile is then the original's advantage.
    """
    stills, sizes = (pair.base, pair.other), pair.sizes(area)
    if not have_other_profiles(*stills):
        return
    if all(still.picture.mode != "CMYK" for still in stills):
        (ours, ours_shown), (theirs, theirs_shown) = map(_both_ways, stills, sizes)
        if _apart(pair, ours, theirs) < _apart(pair, ours_shown, theirs_shown) < PLAINLY_SEEN:
            return
    for still in stills:
        still.in_srgb = bool(still.picture.profile)


def _both_ways(still: Still, size: Size) -> tuple[Raster, Raster]:
    cells = still.colours(size)
    image = Image.fromarray(cells).convert("L" if still.picture.mode in ("L", "LA") else "RGB")
    return cells, np.asarray(to_srgb(image, still.picture.profile).convert("RGB"))


def _apart(pair: AlignedPair, base: Raster, other: Raster) -> float:
    difference = np.abs(base - geometry.warp(other, pair.overlay, size_of(base)))
    inside = difference[geometry.covered(pair.matrix, size_of(base))]
    return float(inside.mean()) if inside.size else 0
