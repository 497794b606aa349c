"""Telling two flags, icons or QR codes of one design from a picture and its edit.

Photos agree in so much fine detail that it cannot be chance. Drawings have little, and share it
by design: every tricolour has the same two edges.
"""

import cv2
import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.crops_and_borders import Framing
from dupfinder.kinds.pictures.compare.difference_maps import COLOUR_CELL
from dupfinder.kinds.pictures.compare.inspection import QUICK_AREA, VisibleChanges
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, resized, size_of, square

ICON_AREA = 64 * 64  # a lossless picture this small is a drawing, however it is shaded
# In a drawing, so much of the area differs from its neighbours by no more than so many levels.
FLAT_SHARE, FLAT_LEVELS = 0.55, 3
FEW_COLOURS, IN_FEW_COLOURS = 8, 0.8  # of 4,096, and the share of a flat drawing that they fill
INK_OR_PAPER, TWO_TONE_SHARE = 40, 0.85  # grey levels from either end, and the share of the area
LEAST_INK = 0.15  # of the area; a code has about half, and a line drawing less
# A filter makes a colour up to twice as strong, and shifts it by less than these levels of chroma.
SATURATION, OTHER_HUE = 2, 32
RECOLOURED_SHARE = 0.08  # of the area
# A drawing that was rendered for another size: at least so much larger, and agreeing in so much.
OTHER_SIZE, SAME_SHAPES = 1.2, 0.8
_COLOUR_AREA = 64 * 64


def are_other_designs(pair: AlignedPair, framing: Framing, changes: VisibleChanges) -> bool:
    """Check whether two pictures are drawings that differ in more than an edit would change."""
    is_same_cut = framing.within and not (framing.tilted or framing.slanted)
    if changes.is_stamp or (changes.nothing and is_same_cut):
        return False
    stills = (pair.base, pair.other)
    greys = [still.pixels(size) for still, size in zip(stills, pair.sizes(QUICK_AREA), strict=True)]
    is_lossless = not any(still.picture.lossy or still.traits.master for still in stills)
    are_icons = is_lossless and min(still.area for still in stills) <= ICON_AREA
    if not are_icons and not all(map(_is_flat, greys)):
        return False
    if changes.other_content and not changes.overlaid and all(map(_is_two_tone, greys)):
        return True
    colours = [*map(_colours, stills, pair.sizes(_COLOUR_AREA))]
    is_recoloured = not changes.grey and _recoloured_share(pair, *colours) > RECOLOURED_SHARE
    are_plain = [*map(_has_few_colours, colours)]
    # An emblem or a gloss gives one of two flags many colours.
    if is_lossless and any(are_plain) and changes.other_content and changes.other_colours:
        return True
    if not (are_icons or (is_lossless and is_recoloured) or all(are_plain)):
        return False  # a photo of a plain scene
    if not is_lossless:  # it may be clip art that has been through several edits
        return is_recoloured
    is_rendered_again = (
        max(pair.zoom, 1 / pair.zoom) > OTHER_SIZE
        and pair.alignment.share > SAME_SHAPES
        and not framing.squashed
    )
    if is_recoloured or is_rendered_again:
        return is_recoloured
    return are_icons or changes.other_content or not is_same_cut


def _is_flat(grey: Raster) -> bool:
    span = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, square(2))
    return bool(np.mean(span <= FLAT_LEVELS) > FLAT_SHARE)


def _is_two_tone(grey: Raster) -> bool:
    ink, paper = np.mean(grey < INK_OR_PAPER), np.mean(grey > 255 - INK_OR_PAPER)
    return bool(ink + paper > TWO_TONE_SHARE and min(ink, paper) > LEAST_INK)


def _has_few_colours(rgb: Raster) -> bool:
    counts = np.bincount((rgb.reshape(-1, 3) >> 4) @ np.array([256, 16, 1]))
    return bool(np.sort(counts)[-FEW_COLOURS:].sum() > IN_FEW_COLOURS * counts.sum())


def _colours(still: Still, size: Size) -> Raster:
    """Return it in RGB at this small size."""
    larger = size[0] * COLOUR_CELL, size[1] * COLOUR_CELL
    return still.colours(larger) if larger[0] <= still.size[0] else resized(still.rgb(), size)


def _recoloured_share(pair: AlignedPair, base: Raster, other: Raster) -> float:
    """Return the share of the area whose hue no filter turns into the other's."""
    ours, theirs = (cv2.cvtColor(each, cv2.COLOR_RGB2YCrCb)[..., 1:] for each in (base, other))
    laid = geometry.warp(theirs, pair.overlay, size_of(base)) - 128
    own = ours.astype(np.float32) - 128
    apart = np.minimum(_from_scaled(own, laid), _from_scaled(laid, own))
    inside = apart[geometry.covered(pair.matrix, size_of(base))]
    return float(np.mean(inside > OTHER_HUE)) if inside.size else 0


def _from_scaled(chroma: Plane, other: Plane) -> Plane:
    """Return how far each chroma lies from the other's, once that is made up to twice as strong."""
    scale = (chroma * other).sum(axis=2) / (np.square(other).sum(axis=2) + 1)
    nearest = other * scale.clip(1, SATURATION)[..., None]
    return np.asarray(np.linalg.norm(chroma - nearest, axis=2), np.float32)
