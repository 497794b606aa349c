"""What a JPEG's quantisation says of which picture was made from which.

A JPEG rounds the DCT of its 8 x 8 blocks to steps, and they show in the pixels for good. With a
step of 20, one coefficient of five blocks may read:

    the picture it was made from     7   13  -26   33   48     anywhere, within half a step
    the JPEG                         0   20  -20   40   40
    a picture made from it           1   19  -21   40   41     still near the steps
"""

from enum import Enum, auto

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Plane, Raster

MOST_BLOCKS = 4000  # that are sampled
NOISE = 1.5  # by which whole grey levels, and a fine saving on top, move a coefficient
LOST_IN_NOISE = 2  # a step this fine tells nothing
TELLING_STEP = 6  # from this step on, lying near it can be told from lying anywhere
CLEARLY_COARSER = 1.5  # times the other's step
FINEST_STEP, COARSEST_STEP = 4, 100  # that can be told from the pixels
ON_STEPS = 0.55  # 1 if all coefficients are multiples of a step, and 0 if they lie anywhere
FEWEST_COEFFICIENTS, FEWEST_FREQUENCIES = 30, 3
STRAYS = 0.025  # of the coefficients are moved off their step by clipped colours
DEAD_ZONE = 0.3  # steps; a thrifty encoder rounds towards zero by so much more
# The share of coefficients within a quarter step: half at most by chance, and more in a copy.
BY_CHANCE, NEAR_STEPS = 0.52, 0.6
KEPT_NEAR_STEPS = 0.7  # the same among those that were not rounded to zero, which are fewer
# Coefficients of about half a step for each of about one step: two thirds or more in a source.
HALF_STEPS = 0.4
# A source has this much of the expected number of values that its copy cannot give, and for each
# of them at most so many that round to another step. Noise that fills the gaps gives more of those.
FILLS_GAPS, OVERSHOOTS = 0.8, 0.2
FINE_ROUNDING = 1.0  # the `rounding_error` of about JPEG quality 86
# Such a JPEG errs by at most so many times that, and by so many levels for converting its colours.
OWN_ROUNDING, CONVERSION = 1.3, 0.5
_FEWEST_IN_GAPS = 100  # coefficients
_TIE = 0.6  # a coefficient so near to the middle between two steps may be rounded either way
HIDDEN_COARSER = 1.2  # times the stated steps, for those seen in the pixels to be earlier ones
_SAME_STEP = 0.7  # of the coarsest step that fits; those below are its divisors
_AGAINST = -0.3  # the vote of a coefficient that a step would have rounded to zero
_LOW = 4  # frequencies each way, in which a local edit is looked for
_STRONGEST = 150  # coefficients
_STRIP = 32  # rows that are transformed at once, within the processor's cache

_DCT = np.asarray(cv2.dct(np.eye(8, dtype=np.float32), flags=cv2.DCT_ROWS))
_BLOCK_DCT = np.kron(_DCT, _DCT)  # of a block's 64 values in a row, which one product does for all
_ORDER = np.indices((8, 8)).sum(axis=0).ravel()
_BROAD = np.flatnonzero((_ORDER > 0) & (_ORDER <= 5))  # finer ones are mostly rounded to 0
LOWEST = np.flatnonzero((_ORDER > 0) & (_ORDER <= 2))  # every JPEG keeps these in fine steps
_MIXING = 31 ** (np.arange(len(_BROAD)) % 11) + np.arange(len(_BROAD))
_STEPS = np.arange(FINEST_STEP, COARSEST_STEP + 1)
_BINS, _BINS_A_LEVEL = 600, 2
_LEVELS = np.arange(_BINS) / _BINS_A_LEVEL
_TELLING = _LEVELS > 2 * NOISE
_NEARNESS = np.where(
    _LEVELS[_TELLING, None] < _STEPS / 2,
    _AGAINST,
    np.cos(2 * np.pi * _LEVELS[_TELLING, None] / _STEPS),
)


class Spread(Enum):
    """How another picture's coefficients lie among a JPEG's steps."""

    ON_THE_STEPS = auto()  # it was made from the JPEG
    ANYWHERE = auto()  # it was not
    UNCLEAR = auto()


def block_dct(pixels: Raster | Plane) -> Plane:
    """Return a row of 64 coefficients for each block of every few rows of blocks."""
    rows, columns = len(pixels) // 8, pixels.shape[1] // 8
    blocks = pixels[: rows * 8, : columns * 8].reshape(rows, 8, columns, 8).swapaxes(1, 2)
    some = blocks[:: 1 + rows * columns // MOST_BLOCKS].astype(np.float32, order="C")
    return np.asarray(some.reshape(-1, 64) @ _BLOCK_DCT)


def earlier_steps(own: Plane, stated: Plane) -> Plane | None:
    """Return the steps of an earlier, coarser saving that show in the pixels; 0 where unknown."""
    steps = _steps_in(own)
    return steps if steps.sum() > HIDDEN_COARSER * stated[steps > 0].sum() else None


def rounds_to(source: Plane, jpeg: Plane, steps: Plane) -> bool:
    """Check whether rounding the source's coefficients to these steps gives the JPEG's."""
    other, rounded, sizes = _in_steps(source, jpeg, steps, steps > LOST_IN_NOISE)
    # Black print on white overshoots, and a decoder's clipping moves that to other steps.
    clipped, _, _ = _in_steps(_as_decoded(source, steps), jpeg, steps, steps > LOST_IN_NOISE)
    telling = (np.abs(other) > 1 / 2) | (rounded != 0)
    reach = 1 / 2 + NOISE / sizes + DEAD_ZONE * (np.abs(rounded) < np.abs(other))
    strays = np.count_nonzero((np.abs(other - rounded) > reach) & (np.round(clipped) != rounded))
    return bool(strays <= STRAYS * np.count_nonzero(telling))


def rounding_error(steps: Plane) -> float:
    """Return the root mean square by which these steps move the `LOWEST` coefficients."""
    return float(np.sqrt(np.mean(steps[LOWEST] ** 2) / 12))


def errs_beyond(source: Plane, jpeg: Plane, steps: Plane) -> bool:
    """Check whether a finely saved JPEG differs from the source by more than its own rounding.

    Another codec's error, however slight, moves a copy off such steps, and it passes for a source.
    """
    rounding = rounding_error(steps)
    error = np.sqrt(np.mean(np.square(source - jpeg)[:, LOWEST])) if len(jpeg) else 0
    return bool(rounding < FINE_ROUNDING and error > np.hypot(OWN_ROUNDING * rounding, CONVERSION))


def fills_the_gaps(source: Plane, own_steps: Plane, jpeg: Plane, steps: Plane) -> bool:
    """Check that one JPEG rounds to a slightly coarser one, and has values that this cannot give.

    Multiples of 10, rounded to multiples of 7, become 0, 7, 21, 28 and never 14. So 14 is rare in
    a copy of the coarser JPEG, and in its source about as common as 7 and 21 suggest.
    """
    used = (steps >= own_steps + 2 * NOISE) & (steps <= 2 * own_steps) & (_ORDER > 0)
    values, rounded, sizes = _in_steps(source, jpeg, steps, used)
    multiples = np.round(values * sizes / own_steps[used])
    overshoots = np.abs(multiples * own_steps[used] - rounded * sizes) > sizes / 2 + _TIE
    seen = expected = 0.0
    for column, own, step in zip(multiples.T, own_steps[used], sizes, strict=True):
        counts = np.bincount(np.abs(column).astype(np.intp))
        inner = np.arange(2, len(counts) - 1)  # zeros are too many to estimate the ones from
        gaps = inner[np.abs(inner * own - np.round(inner * own / step) * step) > own / 2 + _TIE]
        seen += counts[gaps].sum()
        expected += np.sqrt(counts[gaps - 1] * counts[gaps + 1]).sum()
    is_filled = expected >= _FEWEST_IN_GAPS and seen > FILLS_GAPS * expected
    return bool(is_filled and np.count_nonzero(overshoots & (rounded != 0)) < OVERSHOOTS * seen)


def spread_of(other: Plane, others_steps: Plane, jpeg: Plane, steps: Plane) -> Spread:
    """Return how the other lies among the steps, where they are clearly coarser than its own."""
    used = (steps >= TELLING_STEP) & (steps > CLEARLY_COARSER * others_steps + NOISE)
    values, rounded, sizes = _in_steps(other, jpeg, steps, used)
    size, off = np.abs(values), np.abs(values - rounded)
    telling = (size > 1 / 4) | (rounded != 0)
    if np.count_nonzero(rounded) < FEWEST_FREQUENCIES * FEWEST_COEFFICIENTS:
        return Spread.UNCLEAR
    near = (off < 1 / 4)[telling].mean()
    astray = (off * sizes > others_steps[used & (_ORDER > 0)] / 2 + 1)[telling].mean()
    # Noise on a calm copy lifts its many zeros off their step, and would outvote the rest.
    near_kept = (off < 1 / 4)[rounded != 0].mean()
    if near > NEAR_STEPS or near_kept > KEPT_NEAR_STEPS or astray < 2 * STRAYS:
        return Spread.ON_THE_STEPS
    # Sharpening moves a copy's coefficients off the steps, but leaves its zeros at zero.
    halves, ones = (
        np.count_nonzero((a < size) & (size < b)) for a, b in ((0.25, 0.75), (0.75, 1.5))
    )
    is_even = near < BY_CHANCE and near_kept < NEAR_STEPS and halves >= HALF_STEPS * ones
    return Spread.ANYWHERE if is_even else Spread.UNCLEAR


def blocks_beyond(source: Raster, jpeg: Raster, steps: Plane) -> NDArray[np.intp]:
    """Return the row and column of each block that differs by more than rounding can explain."""
    rows, columns = len(jpeg) // 8 * 8, jpeg.shape[1] // 8
    reach = np.repeat(steps.reshape(8, 8)[:_LOW, None, :_LOW] + 4 * NOISE, columns, axis=1)
    found = np.zeros((rows // 8, columns), bool)
    for top in range(0, rows if columns else 0, _STRIP):
        strip = np.s_[top : min(top + _STRIP, rows), : columns * 8]
        difference = cv2.subtract(source[strip], jpeg[strip], dtype=cv2.CV_32F)
        down = _DCT.T[:_LOW] @ difference.reshape(-1, 8, columns * 8)
        both = (down.reshape(-1, 8) @ _DCT[:, :_LOW]).reshape(-1, _LOW, columns, _LOW)
        row, _, column, _ = np.unravel_index(np.flatnonzero(np.abs(both) > reach), both.shape)
        found[top // 8 + row, column] = True
    return np.argwhere(found)


def _as_decoded(blocks: Plane, steps: Plane) -> Plane:
    """Return the coefficients after rounding to the steps that are known, and clipping."""
    sizes = np.where(_ORDER > 0, np.maximum(steps, 1), 1).astype(np.float32)
    pixels = (np.round(blocks / sizes) * sizes) @ _BLOCK_DCT.T
    return np.asarray(pixels.clip(0, 255) @ _BLOCK_DCT)


def gain_at_edges(picture: Plane, other: Plane) -> float:
    """Return how many times as strong as the other's the picture's strongest fine details are."""
    ours, theirs = (blocks[:, _ORDER > 2].ravel() for blocks in (picture, other))
    strongest = np.argsort(np.abs(ours + theirs))[-_STRONGEST:]
    ours, theirs = ours[strongest], theirs[strongest]
    return float(ours @ theirs / (theirs @ theirs + 1e-6))


def _in_steps(
    other: Plane, jpeg: Plane, steps: Plane, used: NDArray[np.bool_]
) -> tuple[Plane, Plane, Plane]:
    """Return both in units of the steps, the JPEG's as whole numbers, and the steps."""
    used = used & (_ORDER > 0)
    distinct = _distinct(np.round(jpeg[:, _BROAD]).astype(np.intp))
    sizes = steps[used]
    return other[distinct][:, used] / sizes, np.round(jpeg[distinct][:, used] / sizes), sizes


def _distinct(broad: NDArray[np.intp]) -> NDArray[np.intp]:
    """Return one row of each sort. A ruled line repeats one block, which must count once."""
    return np.unique(broad @ _MIXING, return_index=True)[1]


def _steps_in(blocks: Plane) -> Plane:
    """Return for each low frequency the coarsest step that its coefficients keep to, or 0."""
    bins = np.minimum(np.abs(blocks[:, _BROAD]) * _BINS_A_LEVEL + 0.5, _BINS).astype(np.intp)
    bins = bins[_distinct(bins)]
    counts = np.array(
        [np.bincount(frequency, minlength=_BINS + 1)[:_BINS][_TELLING] for frequency in bins.T]
    )
    fit = counts @ _NEARNESS / np.maximum(counts.sum(axis=1, keepdims=True), FEWEST_COEFFICIENTS)
    coarsest = (_STEPS * (fit > ON_STEPS)).max(axis=1, keepdims=True)
    steps = np.zeros(64, np.float32)
    if np.count_nonzero(coarsest) >= FEWEST_FREQUENCIES:
        best = np.where(_SAME_STEP * coarsest < _STEPS, fit, -1).argmax(axis=1)
        steps[_BROAD] = _STEPS[best] * (coarsest[:, 0] > 0)
    return steps
