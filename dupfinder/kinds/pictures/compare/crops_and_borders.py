"""Recognising a crop, a turn, a mirror, a squash or a border from the map between two pictures."""

import math
from dataclasses import dataclass
from enum import Enum, auto

import cv2
import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.geometry import Homography, Points
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.rasters import PixelMask, Raster, size_of

ALL_OF_IT = 0.96  # of a picture's area; a fitted map is not more exact than this
# A fitted map is wrong by less than each of these.
SQUASH = 1.03  # between the scales across and down
TILT_DEGREES = 1.0
SLANT = 1.02  # between opposite sides
RIM_STEP = 2.0  # thumbnail pixels
SHARP_RIM = 0.5  # of the rim must be an edge, for what lies beyond to be a frame
# A step across the rim is an edge if it has these grey levels, and this many times the next step.
EDGE_LEVELS, EDGE_RATIO = 5, 4
FLAT_LEVELS, MOSTLY_FLAT = 3, 0.6  # an app's background: so near to one grey, over this share
BORDER_LEVELS, BORDER_SHARE = 12, 0.985  # a plain border; a line of lettering breaks it
CAPTIONED_SHARE = 0.72  # of the area is left to a picture by a caption bar; an app takes more
ROOM = 0.04  # of each side is passed over beyond the rim, which the picture bleeds into

_ALONG = np.linspace(0, 1, 40)[2:-2, None]
_ACROSS = np.array([-1.2, 1.2, 2.2])[:, None, None]  # in steps outwards


class Surround(Enum):
    """What lies around a picture, where that is not more of the scene."""

    BORDER = auto()
    CAPTION = auto()
    SCREEN = auto()
    TABLE = auto()  # a print was photographed
    BLANK_CORNERS = auto()  # it was tilted on a larger canvas


@dataclass(frozen=True)
class Framing:
    """How the base, which shows less, lies in the other picture."""

    mirrored: bool
    quarter_turned: bool
    tilted: bool
    squashed: bool
    slanted: bool
    within: bool  # all of the base is in the other
    fills: bool  # all of the other is in the base
    surround: Surround | None  # what the other has around the base


def framing_of(pair: AlignedPair) -> Framing:
    matrix = pair.overlay.straightened()
    outline = geometry.transform(matrix, geometry.CORNERS) * pair.other.size
    top, right, bottom, left = np.diff(outline, axis=0, append=outline[:1])
    across, down = (top - bottom) / pair.base.size[0], (right - left) / pair.base.size[1]
    mirrored = bool(across[0] * down[1] < across[1] * down[0])
    degrees = math.degrees(math.atan2(-down[0], down[1]))
    tilted = abs((degrees + 45) % 90 - 45) > TILT_DEGREES
    slanted = max(_ratio(top, bottom), _ratio(left, right)) > SLANT
    # Rounding a thumbnail's sides to whole pixels changes its shape a little.
    squashed = _ratio(across, down) > SQUASH + 1 / min(*pair.base.size, *pair.other.size)
    within = geometry.area_within(geometry.inverse(matrix)) > ALL_OF_IT
    fills = geometry.area_within(matrix) > ALL_OF_IT
    surround = (
        _surround(pair.other.descriptor.thumbnail, matrix, tilted, slanted, squashed)
        if within and not fills
        else None
    )
    quarter_turned = abs(degrees) > 45 and not (mirrored and abs(degrees) > 135)
    return Framing(
        mirrored, quarter_turned, tilted, squashed and not slanted, slanted, within, fills, surround
    )


def _ratio(first: Points, second: Points) -> float:
    less, more = sorted(float(np.hypot(*vector)) for vector in (first, second))
    return more / max(less, 1e-9)


def _surround(
    thumbnail: Raster, matrix: Homography, tilted: bool, slanted: bool, squashed: bool
) -> Surround | None:
    """Return what lies around the base, or None for a crop.

    A border meets the picture in an edge, whereas a crop is cut through the scene.
    """
    outline = geometry.transform(matrix, geometry.CORNERS) * size_of(thumbnail) - 0.5
    edges = [
        _edge_along(thumbnail, outline[n], outline[(n + 1) % 4], outline.mean(0)) for n in range(4)
    ]
    seen = [edge for edge in edges if len(edge)]
    sharp = np.concatenate(seen).mean() if seen else 0
    beyond = thumbnail[~geometry.covered(_grown(matrix), size_of(thumbnail))]
    off_level = np.abs(beyond - np.median(beyond)) if len(beyond) else np.zeros(1)
    # Where all around is flat, as in an app, a pale sky may hide much of the rim.
    if sharp < (SHARP_RIM / 2 if np.mean(off_level < FLAT_LEVELS) > MOSTLY_FLAT else SHARP_RIM):
        return None
    plain = np.mean(off_level < BORDER_LEVELS) > BORDER_SHARE
    if slanted or (tilted and (squashed or not plain)):
        return Surround.TABLE
    if tilted:
        return Surround.BLANK_CORNERS
    if plain:
        return Surround.BORDER
    return Surround.CAPTION if geometry.area_within(matrix) > CAPTIONED_SHARE else Surround.SCREEN


def _grown(matrix: Homography) -> Homography:
    """Return the map from the other picture to the base with a little room around it."""
    room = np.array([[1 - 2 * ROOM, 0, ROOM], [0, 1 - 2 * ROOM, ROOM], [0, 0, 1]])
    return np.asarray(room @ geometry.inverse(matrix))


def _edge_along(pixels: Raster, start: Points, end: Points, middle: Points) -> PixelMask:
    """Return for points along one side of the outline whether there is an edge across it."""
    normal = np.array([end[1] - start[1], start[0] - end[0]])
    normal *= RIM_STEP * np.sign(normal @ (start - middle)) / (np.hypot(*normal) + 1e-9)
    places = (start + _ALONG * (end - start) + _ACROSS * normal).astype(np.float32)
    seen = ((places[2] >= 0) & (places[2] <= np.array(size_of(pixels)) - 1)).all(axis=1)
    inner, outer, farther = cv2.remap(
        pixels, places[..., 0], places[..., 1], cv2.INTER_LINEAR
    ).astype(float)
    return np.asarray(
        (np.abs(inner - outer) > EDGE_LEVELS + EDGE_RATIO * np.abs(outer - farther))[seen]
    )
