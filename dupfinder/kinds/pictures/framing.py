"""Reading the map between two pictures: cropped, mirrored, turned, squashed or framed."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from dupfinder.kinds.pictures import geometry
from dupfinder.kinds.pictures.geometry import Matrix, Points
from dupfinder.kinds.pictures.pair import Pair
from dupfinder.kinds.pictures.planes import Mask, Pixels, size_of

ALL_OF_IT = 0.96  # of a picture's area; a fitted map is not more exact than this
SQUASH = 1.03
TILT_DEGREES = 1.0
SLANT = 1.02  # between opposite sides
RIM_STEP = 2.0  # thumbnail pixels
SHARP_RIM = 0.5  # of the rim must be an edge, for what lies beyond to be a frame

_ALONG = np.linspace(0, 1, 40)[2:-2, None]
_ACROSS = np.array([-1.2, 1.2, 2.2])[:, None, None]  # in steps outwards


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
    surround: str  # what the other has around the base, if that is not more of the scene


def framing_of(pair: Pair) -> Framing:
    matrix = pair.overlay.straightened()
    outline = geometry.carried(matrix, geometry.CORNERS) * pair.other.size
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
        _surround(pair.other.portrait.thumbnail, matrix, tilted, slanted, squashed)
        if within and not fills
        else ""
    )
    quarter_turned = abs(degrees) > 45 and not (mirrored and abs(degrees) > 135)
    return Framing(
        mirrored, quarter_turned, tilted, squashed and not slanted, slanted, within, fills, surround
    )


def _ratio(first: Points, second: Points) -> float:
    less, more = sorted(float(np.hypot(*vector)) for vector in (first, second))
    return more / max(less, 1e-9)


def _surround(
    thumbnail: Pixels, matrix: Matrix, tilted: bool, slanted: bool, squashed: bool
) -> str:
    """A frame ends in an edge where the picture begins. A crop is cut through the scene."""
    outline = geometry.carried(matrix, geometry.CORNERS) * size_of(thumbnail) - 0.5
    edges = [
        _edge_along(thumbnail, outline[n], outline[(n + 1) % 4], outline.mean(0)) for n in range(4)
    ]
    seen = [edge for edge in edges if len(edge)]
    sharp = np.concatenate(seen).mean() if seen else 0
    beyond = thumbnail[~geometry.covered(_grown(matrix), size_of(thumbnail))]
    off_level = np.abs(beyond - np.median(beyond)) if len(beyond) else np.zeros(1)
    # Where all around is flat, as in an app, a pale sky may hide much of the rim.
    if sharp < (SHARP_RIM / 2 if np.mean(off_level < 3) > 0.6 else SHARP_RIM):
        return ""
    plain = np.mean(off_level < 12) > 0.985
    if slanted or (tilted and (squashed or not plain)):
        return "photographed from a print"
    if tilted:
        return "tilted"
    if plain:
        return "framed"
    return "captioned" if geometry.area_within(matrix) > 0.72 else "inside a screenshot"


def _grown(matrix: Matrix) -> Matrix:
    """From the other picture to the base with a little room around it."""
    room = np.array([[0.92, 0, 0.04], [0, 0.92, 0.04], [0, 0, 1]])
    return np.asarray(room @ geometry.inverse(matrix))


def _edge_along(pixels: Pixels, start: Points, end: Points, middle: Points) -> Mask:
    """For points on one side of the outline, whether the step across it dwarfs the next one out."""
    normal = np.array([end[1] - start[1], start[0] - end[0]])
    normal *= RIM_STEP * np.sign(normal @ (start - middle)) / (np.hypot(*normal) + 1e-9)
    places = (start + _ALONG * (end - start) + _ACROSS * normal).astype(np.float32)
    seen = ((places[2] >= 0) & (places[2] <= np.array(size_of(pixels)) - 1)).all(axis=1)
    inner, outer, farther = cv2.remap(
        pixels, places[..., 0], places[..., 1], cv2.INTER_LINEAR
    ).astype(float)
    return np.asarray((np.abs(inner - outer) > 5 + 4 * np.abs(outer - farther))[seen])
