"""Which of two copies of one size was made from the other. How each was last saved does not say.

A JPEG rounds the DCT of its 8 x 8 blocks to steps. Those show in the pixels for good, even once
they have been saved again at a high quality, or as a PNG.
"""

from typing import NamedTuple

import cv2
import numpy as np

from dupfinder.kinds.pictures.rasters import Plane, Raster

MOST_BLOCKS = 4000
NOISE = 1.5  # by which whole grey levels, and a fine saving on top, move a coefficient
LOST_IN_NOISE = 2  # a step this fine tells nothing
FINEST_STEP, COARSEST_STEP = 4, 100  # that can be told from the pixels
ON_STEPS = 0.55  # 1 if all coefficients are multiples of a step, and 0 if they lie anywhere
FEWEST_COEFFICIENTS, FEWEST_FREQUENCIES = 30, 3
# Rounding leaves errors of 0.29 steps. A picture that stays nearer to a JPEG was made from it.
NEARER, FAITHFUL = 0.26, 0.15
ALIKE = 1.3  # between steps so alike, each picture seems to be rounded from the other
STRAYS = 0.025  # of the coefficients are moved off their step by clipped colours
SIBLINGS = 0.15  # and of a finer copy of the same original, so many

_DCT = np.asarray(cv2.dct(np.eye(8, dtype=np.float32), flags=cv2.DCT_ROWS))
_ORDER = np.indices((8, 8)).sum(axis=0).ravel()
_BROAD = np.flatnonzero(
    (_ORDER > 0) & (_ORDER <= 5)
)  # the finer frequencies are mostly rounded to 0
_MIXING = 31 ** (np.arange(len(_BROAD)) % 11) + np.arange(len(_BROAD))
_STEPS = np.arange(FINEST_STEP, COARSEST_STEP + 1)
_BINS, _BINS_A_LEVEL = 600, 2
_LEVELS = np.arange(_BINS) / _BINS_A_LEVEL
_TELLING = _LEVELS > 2 * NOISE
# A small coefficient is near to 0 whatever the step, which must not speak for the large steps.
_NEARNESS = np.where(
    _LEVELS[_TELLING, None] < _STEPS / 2, -0.3, np.cos(2 * np.pi * _LEVELS[_TELLING, None] / _STEPS)
)


class Quantisation(NamedTuple):
    """How a picture was rounded, and how another lies among its steps."""

    coarseness: float = 0  # 0 if it shows no rounding
    spread: float = np.inf  # in steps
    outside: float = 1  # the share of the other's coefficients that round to another step

    @property
    def fits(self) -> bool:
        return self.outside < STRAYS


def rounding(ours: Raster, theirs: Raster, stated: Plane | None) -> Quantisation:
    """Both lie as our file stores them. `stated` are the 64 steps of its last saving, if a JPEG."""
    own, other = _blocks(ours), _blocks(theirs)
    steps = _steps_in(own)
    if stated is not None and steps.sum() <= 1.2 * stated[steps > 0].sum():
        steps = stated
    used = _BROAD[steps[_BROAD] > LOST_IN_NOISE]
    own, other, sizes = own[:, used], other[:, used], steps[used]
    telling = np.maximum(np.abs(own), np.abs(other)) > sizes / 2
    if telling.sum() < FEWEST_FREQUENCIES * FEWEST_COEFFICIENTS:
        return Quantisation()
    errors, broad = np.abs(own - other), steps[_BROAD]
    spread = np.sqrt(np.mean((errors / sizes)[telling] ** 2))
    outside = (errors > sizes / 2 + NOISE)[telling].mean()
    return Quantisation(float(np.median(broad[broad > 0])), float(spread), float(outside))


def surplus_of_detail(ours: Raster, theirs: Raster) -> float:
    """How much more detail ours has: about 1 if all that differs is missing from theirs."""
    own, other = (_blocks(pixels)[:, 1:].astype(np.float64) for pixels in (ours, theirs))
    apart = ((own - other) ** 2).sum() + NOISE * own.size + 1
    return float((own * own - other * other).sum() / apart)


def _blocks(pixels: Raster) -> Plane:
    """A row of 64 coefficients for each block of every few rows of blocks."""
    rows, columns = len(pixels) // 8, pixels.shape[1] // 8
    blocks = pixels[: rows * 8, : columns * 8].reshape(rows, 8, columns, 8).swapaxes(1, 2)
    some = blocks[:: 1 + rows * columns // MOST_BLOCKS].astype(np.float32)
    return np.asarray(_DCT.T @ some @ _DCT).reshape(-1, 64)


def _steps_in(blocks: Plane) -> Plane:
    """For each broad frequency the coarsest step that its coefficients keep to; 0 where none."""
    bins = np.minimum(np.abs(blocks[:, _BROAD]) * _BINS_A_LEVEL + 0.5, _BINS).astype(np.intp)
    # A ruled line repeats one block, whose coefficients would each pass for a step.
    bins = bins[np.unique(bins @ _MIXING, return_index=True)[1]]
    counts = np.array(
        [np.bincount(frequency, minlength=_BINS + 1)[:_BINS][_TELLING] for frequency in bins.T]
    )
    fit = counts @ _NEARNESS / np.maximum(counts.sum(axis=1, keepdims=True), FEWEST_COEFFICIENTS)
    coarsest = (_STEPS * (fit > ON_STEPS)).max(axis=1, keepdims=True)
    steps = np.zeros(64, np.float32)
    if np.count_nonzero(coarsest) >= FEWEST_FREQUENCIES:
        best = np.where(0.7 * coarsest < _STEPS, fit, -1).argmax(axis=1)
        steps[_BROAD] = _STEPS[best] * (coarsest[:, 0] > 0)
    return steps
