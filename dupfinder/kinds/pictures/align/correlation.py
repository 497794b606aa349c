"""Measuring how much of two aligned thumbnails agrees, by their local correlation."""

from typing import NamedTuple, Self

import cv2
import numpy as np

from dupfinder.kinds.pictures.rasters import PixelMask, Plane, averaged, blurred

WINDOW = 9  # pixels a side over which the correlation is taken
RIM = 2  # thumbnail pixels that resampling mixes with what lies beyond the picture
CORRELATED = 0.8  # a window of a heavily compressed copy still reaches this
TEXTURED = 1.2  # grey levels of local variation
# Two flat areas are weak evidence, but enough that a word on a clear sky does not part them.
FLAT_WEIGHT = 0.15
SHADED = 8  # grey levels by which the flat areas of a picture vary
SHARED_SHADING = 0.3  # of that; a change of tone or contrast leaves more in common
OTHER_GROUND = 0.25  # of the textured area; a print in uneven light loses so much, and still passes
SOFTENING = 0.8  # sigma; hides the thumbnails' own compression
_NOISE_FLOOR = 0.02  # under the root, so that two flat windows do not correlate
_MUCH_IS_FLAT = 0.1  # flat weight for each textured pixel, from which the backgrounds are checked


class Texture(NamedTuple):
    """A picture, with what correlating needs of it alone."""

    plane: Plane
    detail: Plane
    variance: Plane  # of the detail, in the window around each pixel

    @classmethod
    def of(cls, plane: Plane) -> Self:
        detail = band_pass(plane)
        return cls(plane, detail, averaged(detail * detail, WINDOW))


class LocalCorrelation:
    """Where two aligned pictures have texture, and where that correlates."""

    def __init__(self, base: Texture, laid: Texture) -> None:
        self._base, self._laid = base.plane, laid.plane
        self._textured = np.maximum(base.variance, laid.variance) > TEXTURED**2
        covariance = averaged(base.detail * laid.detail, WINDOW)
        least = CORRELATED * cv2.sqrt(np.abs(base.variance * laid.variance) + _NOISE_FLOOR)
        self._agreeing = self._textured & (covariance > least)

    def agreement(self, inside: PixelMask) -> tuple[float, int]:
        """Return the share of the textured area that correlates, and its pixels."""
        plain = inside & ~self._textured
        agrees, count = (
            int(np.count_nonzero(m & inside)) for m in (self._agreeing, self._textured)
        )
        flat = min(FLAT_WEIGHT * int(np.count_nonzero(plain)), agrees + 1)
        is_much_flat = flat > count * _MUCH_IS_FLAT > 0
        if is_much_flat and _backgrounds_differ(self._base[plain], self._laid[plain]):
            return agrees / (count + min(flat, OTHER_GROUND * count)), agrees
        return (agrees + flat) / max(count + flat, 1e-9), agrees


def _backgrounds_differ(ours: Plane, theirs: Plane) -> bool:
    """Check whether the flat areas are shaded differently.

    That rejects a match which rests on one small object, as with two photos of the moon.
    """
    ours, theirs = ours - ours.sum() / len(ours), theirs - theirs.sum() / len(theirs)
    shading = max(float(ours @ ours), float(theirs @ theirs))
    return shading > SHADED**2 * len(ours) and float(ours @ theirs) < SHARED_SHADING * shading


def band_pass(plane: Plane) -> Plane:
    """Take out noise, and the slow changes by which any two skies would correlate."""
    return blurred(plane, SOFTENING) - averaged(plane, WINDOW)


def without_rim(plane: Plane) -> Plane:
    """Replace the rim, into which a white canvas bleeds, with the pixels just inside it."""
    if min(plane.shape) <= 4 * RIM:
        return plane
    inner = plane[RIM:-RIM, RIM:-RIM]
    return np.asarray(cv2.copyMakeBorder(inner, RIM, RIM, RIM, RIM, cv2.BORDER_REPLICATE))
