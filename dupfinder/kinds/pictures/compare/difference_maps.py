"""An aligned pair at one size, and the ways in which its two pictures can differ."""

import functools
from typing import NamedTuple

import cv2
import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.geometry import Overlay
from dupfinder.kinds.pictures.rasters import (
    PixelMask,
    Plane,
    Raster,
    Size,
    averaged,
    blurred,
    blurred_rows,
    median,
    resized,
    size_of,
    square,
)

SOFTENING = 1.0  # hides the grain of compression and the habits of resampling
PATCH = 5  # pixels a side
SURROUNDINGS = 25  # what changes over more pixels than this is lighting, not content
LEAST_CONTRAST = 14  # grey levels; a difference is never measured against less
# Grey levels in the worst patch. Below these, no contrast brings a difference over its limit.
UNTOUCHED, FITTED_UNTOUCHED = 3.8, 4.9
SLIP = 0.4  # pixels by which a fitted map may be off
RIM = 10  # pixels along the rim of a fitted overlap that what lies beyond it bleeds into
COLOUR_CELL = 8  # compression keeps colour far more coarsely than brightness
CHROMA_BLUR = 0.6  # sigma in cells; hides where each format puts its colour samples
FLAT = 0.1  # grey levels added to both contrasts, so that two flat pictures have a gain of 1
LOCAL_GAIN = 0.67, 1.5  # a change of tone alters local contrast by no more; an edit does
BLUR_STEPS = (0.6, 0.9, 1.3, 1.8, 2.5, 3.5)  # sigmas that are tried to match the focus
SAME_FOCUS = 0.04  # relative difference of focus that resampling alone makes
FOCUS_LAGS = (1, 6)  # pixels over which the fine and the coarse slopes are taken
GRAIN_ROWS = 100  # about so many rows are sampled for grain


class ChromaDifference(NamedTuple):
    shift: float  # the mean difference of colour, in levels
    worst: float  # the worst cell's
    base: float  # how colourful each is
    other: float


class DifferenceMaps:
    """Two grey pictures, the other laid on the base, and lazily computed maps of how they differ.

    `exact` means that the two cover the same frame, pixel on pixel.
    """

    def __init__(self, base: Raster, other: Raster, overlay: Overlay, exact: bool) -> None:
        self.size, self.overlay, self.exact = size_of(base), overlay, exact
        self.base = base
        self.laid = geometry.warp(other, overlay, self.size)
        self.inside = (
            np.ones(base.shape, bool) if exact else geometry.covered(overlay.matrix, self.size, RIM)
        )

    @functools.cached_property
    def soft(self) -> tuple[Plane, Plane]:
        base = blurred(self.base, SOFTENING)
        return base, base - self.soft_difference

    def worst(self, plane: Plane, within: PixelMask | None = None) -> float:
        mask = self.inside if within is None else within & self.inside
        return float(cv2.minMaxLoc(plane, mask.view(np.uint8))[1])

    def mean(self, plane: Plane) -> float:
        return float(cv2.mean(plane, self.inside.view(np.uint8))[0])

    @functools.cached_property
    def plain_difference(self) -> Plane:
        """The mean absolute difference of each patch, in grey levels."""
        return averaged(np.abs(self.soft_difference), PATCH)

    @functools.cached_property
    def soft_difference(self) -> Plane:
        return blurred(np.subtract(self.base, self.laid, dtype=np.float32), SOFTENING)

    @functools.cached_property
    def _is_untouched(self) -> bool:
        """Whether they are so near, as most copies are, that no finer measure is needed."""
        return self.worst(self.plain_difference) < (UNTOUCHED if self.exact else FITTED_UNTOUCHED)

    @functools.cached_property
    def brightness(self) -> float:
        """The mean difference of the surroundings, in grey levels."""
        return self.mean(np.abs(averaged(self.soft_difference, SURROUNDINGS)))

    @functools.cached_property
    def content_difference(self) -> Plane:
        """Each patch's difference as a share of its contrast, at equal lighting and focus."""
        if self._is_untouched:
            return self.plain_difference / np.float32(LEAST_CONTRAST)  # at the most
        base, laid = self.marks
        contrast = np.maximum(np.abs(base), np.abs(laid))
        contrast = np.asarray(cv2.dilate(contrast, square(PATCH * 2 + 1)))
        # Where the pixels themselves agree, forgiving can only have made a difference up.
        difference = np.minimum(np.abs(base - laid), np.abs(self.soft_difference))
        if not self.exact:
            difference = np.maximum(difference - SLIP * _slope(base + laid) / 2, 0)
        return np.asarray(averaged(difference, PATCH) / (contrast + LEAST_CONTRAST), np.float32)

    @functools.cached_property
    def marks(self) -> tuple[Plane, Plane]:
        """What stands out from its surroundings in each, at equal focus and contrast."""
        pair = self.soft
        if abs(blur := self.blur_gap) > 0:
            pair = (
                (blurred(pair[0], blur), pair[1])
                if blur > 0
                else (pair[0], blurred(pair[1], -blur))
            )
        base, laid = (plane - averaged(plane, SURROUNDINGS) for plane in pair)
        overall = (self.mean(np.abs(base)) + FLAT) / (self.mean(np.abs(laid)) + FLAT)
        wide = 3 * SURROUNDINGS
        local = (averaged(np.abs(base), wide) + 1) / (averaged(np.abs(laid), wide) * overall + 1)
        return base, laid * (overall * local.clip(*LOCAL_GAIN))

    @functools.cached_property
    def blur_gap(self) -> float:
        """The blur that makes the base as soft as the other; negative if that is the sharper."""
        if self._is_untouched:
            return 0.0
        focus = [self._focus(plane) for plane in self.soft]
        sharper = int(focus[1] > focus[0])
        best, gap = 0.0, focus[sharper] - focus[1 - sharper]
        for blur in BLUR_STEPS:
            if gap < SAME_FOCUS * focus[sharper]:
                break
            left = self._focus(blurred(self.soft[sharper], blur)) - focus[1 - sharper]
            if abs(left) < gap:
                best = blur
            gap = left
        return -best if sharper else best

    @functools.cached_property
    def grain(self) -> tuple[float, float]:
        """The finest detail that each typically has, in grey levels."""
        step = 1 + len(self.base) // GRAIN_ROWS
        base, laid = (
            averaged(np.abs(plane[::step] - blurred_rows(plane, SOFTENING, step)), PATCH)
            for plane in (self.base, self.laid)
        )
        return median(base[:, ::3]), median(laid[:, ::3])

    def colours(self, base_cells: Raster, other_cells: Raster) -> ChromaDifference:
        """Compare the chroma, given both pictures in RGB at the `cells_of` their sizes."""
        base, other = _chroma(base_cells), _chroma(other_cells)
        laid = geometry.warp(other, self.overlay, size_of(base))
        inside = resized(self.inside.view(np.uint8) * np.uint8(255), size_of(base)) == 255
        if not inside.any():
            return ChromaDifference(0, 0, 0, 0)
        apart, ours, theirs = (
            cv2.magnitude(plane[..., 0], plane[..., 1])[inside]
            for plane in (base - laid, base, laid)
        )
        shift, *strengths = (float(each.sum()) / len(each) for each in (apart, ours, theirs))
        return ChromaDifference(shift, float(apart.max()), *strengths)

    def _focus(self, plane: Plane) -> float:
        """Measure sharpness as fine slopes over coarse ones, which contrast does not change."""
        fine, coarse = (plane[:-step, :-step] - plane[step:, step:] for step in FOCUS_LAGS)
        if not coarse.size:
            return 0.0
        strength = [
            cv2.norm(
                slopes, cv2.NORM_L2, self.inside[: len(slopes), : slopes.shape[1]].view(np.uint8)
            )
            for slopes in (fine, coarse)
        ]
        return float(strength[0] / (strength[1] + 1e-6))


def _slope(plane: Plane) -> Plane:
    across, down = (cv2.Sobel(plane, cv2.CV_32F, *axis, scale=1 / 8) for axis in ((1, 0), (0, 1)))
    return np.asarray(cv2.magnitude(across, down))


def cells_of(size: Size) -> Size:
    return max(1, size[0] // COLOUR_CELL), max(1, size[1] // COLOUR_CELL)


def _chroma(cells: Raster) -> Plane:
    return blurred(cv2.cvtColor(cells, cv2.COLOR_RGB2YCrCb)[..., 1:], CHROMA_BLUR) - 128
