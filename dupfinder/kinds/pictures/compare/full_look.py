"""The last look before two pictures are called twins: at every pixel, and at transparency."""

import math

import cv2
import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.difference_maps import PATCH, SOFTENING, cells_of
from dupfinder.kinds.pictures.compare.inspection import CLOSE_AREA, SPOT_CELL, SPOT_RANK, SPOT_RATIO
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.rasters import Raster, averaged, blurred, cell_maxima

# What a spot must exceed beyond `SPOT_RATIO` times the usual worst: grey levels, and levels of
# colour. At full size one sharp object in a calm scene takes more compression error than that.
GREY_FLOOR, COLOUR_FLOOR = 6, 10
RANK_AREA = 250_000  # pixels for each cell that may be as bad as the usual worst
ALPHA_PATCH_LIMIT, ALPHA_MEAN_LIMIT = 40, 4  # levels; resampling an edge stays under these
STRIP = 96  # rows that are worked on at once, within the processor's cache
BLANK = 16  # grey levels; a picture that spans no more shows nothing to compare
_PLAINLY_NOT_BLANK = 4 * BLANK  # in a thumbnail, whatever its own compression has added


def has_small_edit(pair: AlignedPair) -> bool:
    """Check for one spot that differs at full size, such as a blurred number plate."""
    size, other_size = pair.sizes(math.inf)
    if size[0] * size[1] <= CLOSE_AREA:
        return False  # the close look has seen every pixel
    laid = geometry.posed(pair.other.pixels(other_size), pair.matrix, size)
    rank = SPOT_RANK + size[0] * size[1] // RANK_AREA
    if _has_spot(_patch_differences(pair.base.pixels(size), laid), SPOT_CELL, rank, GREY_FLOOR):
        return True
    cells = geometry.posed(pair.other.colours(other_size), pair.matrix, cells_of(size))
    red, green, blue = cv2.split(cv2.absdiff(pair.base.colours(size), cells))
    return _has_spot(np.maximum(np.maximum(red, green), blue), 2, rank, COLOUR_FLOOR)


def transparency_differs(pair: AlignedPair) -> bool:
    """Compare the alpha channels, since white lettering vanishes when it is laid on white."""
    size, other_size = pair.sizes(math.inf)
    ours, theirs = pair.base.alpha(size), pair.other.alpha(other_size)
    if ours is None or theirs is None:
        return False
    difference = ours.astype(np.float32) - geometry.posed(theirs, pair.matrix, size)
    apart = averaged(np.abs(blurred(difference, SOFTENING)), PATCH)
    return bool(apart.max() > ALPHA_PATCH_LIMIT or abs(difference.mean()) > ALPHA_MEAN_LIMIT)


def is_blank(pair: AlignedPair) -> bool:
    """Check whether neither shows anything, so that looking alike is no evidence."""
    if np.ptp(pair.base.descriptor.thumbnail) > _PLAINLY_NOT_BLANK:
        return False
    sizes = pair.sizes(math.inf)
    spans = (
        cv2.minMaxLoc(s.pixels(size))[:2]
        for s, size in zip((pair.base, pair.other), sizes, strict=True)
    )
    return all(high - low <= BLANK for low, high in spans)


def _patch_differences(first: Raster, second: Raster) -> Raster:
    """Return how far each patch differs, in grey levels."""
    found, reach = np.empty_like(first), 2 * (PATCH // 2)
    for top in range(0, len(first), STRIP):
        above = min(top, reach)
        rows = slice(top - above, top + STRIP + reach)
        difference = cv2.subtract(first[rows], second[rows], dtype=cv2.CV_16S)
        soft = cv2.convertScaleAbs(cv2.GaussianBlur(difference, (PATCH, PATCH), SOFTENING))
        found[top : top + STRIP] = cv2.blur(soft, (PATCH, PATCH))[above : above + STRIP]
    return found


def _has_spot(difference: Raster, cell: int, rank: int, floor: float) -> bool:
    if difference.max() <= floor:
        return False
    ranked = np.sort(cell_maxima(difference, cell), None)
    return bool(ranked.size > rank and difference.max() > SPOT_RATIO * ranked[-rank] + floor)
