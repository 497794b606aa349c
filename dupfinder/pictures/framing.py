"""Reading the map between two pictures: cropped, mirrored, turned, squashed or framed."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from dupfinder.pictures import geometry
from dupfinder.pictures.pair import Pair
from dupfinder.pictures.picture import Pixels, size_of

ALL_OF_IT = 0.96  # of a picture's area; a fitted map is not more exact than this
SQUASH = 1.03
TILT_DEGREES = 1.0
SLANT = 1.025  # between opposite sides
RIM_STEP = 2.0  # thumbnail pixels
SHARP_RIM = 0.55  # of the rim must be an edge, for what lies beyond to be a frame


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
    outline = geometry.carried(pair.matrix, geometry.CORNERS) * pair.other.size
    top, right, bottom, left = np.diff(outline, axis=0, append=outline[:1])
    across, down = (top - bottom) / pair.base.size[0], (right - left) / pair.base.size[1]
    mirrored = bool(across[0] * down[1] < across[1] * down[0])
    degrees = math.degrees(math.atan2(-down[0], down[1]))
    tilted = abs((degrees + 45) % 90 - 45) > TILT_DEGREES
    slanted = max(_ratio(top, bottom), _ratio(left, right)) > SLANT
    # Rounding a thumbnail's sides to whole pixels changes its shape a little.
    squashed = _ratio(across, down) > SQUASH + 1 / min(*pair.base.size, *pair.other.size)
    within = geometry.area_within(np.linalg.inv(pair.matrix)) > ALL_OF_IT
    fills = geometry.area_within(pair.matrix) > ALL_OF_IT
    surround = _surround(pair, tilted, slanted) if within and not fills else ""
    quarter_turned = abs(degrees) > 45 and not (mirrored and abs(degrees) > 135)
    return Framing(
        mirrored, quarter_turned, tilted, squashed and not slanted, slanted, within, fills, surround
    )


def _ratio(first: np.ndarray, second: np.ndarray) -> float:  # type: ignore[type-arg]
    less, more = sorted(float(np.hypot(*vector)) for vector in (first, second))
    return more / max(less, 1e-9)


def _surround(pair: Pair, tilted: bool, slanted: bool) -> str:
    """A frame ends in an edge where the picture begins. A crop is cut through the scene."""
    thumbnail = pair.other.portrait.thumbnail
    outline = geometry.carried(pair.matrix, geometry.CORNERS) * size_of(thumbnail) - 0.5
    edges = [
        _edge_along(thumbnail, outline[n], outline[(n + 1) % 4], outline.mean(0)) for n in range(4)
    ]
    seen = [edge for edge in edges if len(edge)]
    if not seen or np.concatenate(seen).mean() < SHARP_RIM:
        return ""
    beyond = thumbnail[~geometry.covered(_grown(pair.matrix), size_of(thumbnail))]
    plain = not len(beyond) or np.mean(np.abs(beyond - np.median(beyond)) < 12) > 0.985
    if slanted or (tilted and not plain):
        return "photographed from a print"
    if tilted:
        return "tilted"
    if plain:
        return "framed"
    return "captioned" if geometry.area_within(pair.matrix) > 0.72 else "inside a screenshot"


def _grown(matrix: geometry.Matrix) -> geometry.Matrix:
    """From the other picture to the base with a little room around it."""
    room = np.array([[0.92, 0, 0.04], [0, 0.92, 0.04], [0, 0, 1]])
    return np.asarray(room @ np.linalg.inv(matrix))


def _edge_along(
    pixels: Pixels, start: geometry.Matrix, end: geometry.Matrix, middle: geometry.Matrix
) -> geometry.Mask:
    """For points on one side of the outline, whether the step across it dwarfs the next one out."""
    normal = np.array([end[1] - start[1], start[0] - end[0]])
    normal *= RIM_STEP * np.sign(normal @ (start - middle)) / (np.hypot(*normal) + 1e-9)
    points = np.linspace(start, end, 40)[2:-2]
    places = np.stack([points + normal * reach for reach in (-1, 0.8, 1.8)]).astype(np.float32)
    seen = ((places[2] >= 0) & (places[2] <= np.array(size_of(pixels)) - 1)).all(axis=1)
    inner, outer, farther = cv2.remap(
        pixels, places[..., 0], places[..., 1], cv2.INTER_LINEAR
    ).astype(float)
    return np.asarray(np.abs(inner - outer) > 5 + 4 * np.abs(outer - farther))[seen]
