"""Which of two copies of a picture has more real detail. Neither pixels nor bytes can say."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare import quantisation
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.quantisation import FINEST_STEP, Quantisation
from dupfinder.kinds.pictures.compare.role import Role, greater, opposite
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.decode.bitmap import Bitmap
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, size_of

Spectrum = NDArray[np.complex128]

# An enlargement has next to nothing finer than its source's pixels, and just short of that its
# source holds up to it, as a reduced copy does not. Both must be so.
CLIFF, HOLDS_UP = 0.22, 0.96
BROAD, NEAR = (0.15, 0.35), (0.5, 0.8)  # frequencies; 1 is the finest that the smaller can hold
BEYOND = 1.5  # how much finer than the smaller picture the larger is examined
SAMPLE = 480  # pixels a side of the part that is examined
# Of `surplus_of_detail`. Added grain gives about 1, and a blur of the other 4 or more.
CLEAR_SURPLUS, BEYOND_GRAIN = 0.5, 2.0
_LOSSLESS = ("PNG", "BMP", "TIFF", "RAW")


class Ranking(NamedTuple):
    better: Role | None
    lost_detail: bool = True  # in the worse one
    sure: bool = True


def keeper_by_detail(pair: AlignedPair) -> Ranking:
    base, other = pair.base, pair.other
    if larger := pair.larger:
        return Ranking(larger.opposite if is_enlargement(pair) else larger)
    ours, theirs = (side.pixels(side.size) for side in (base, other))
    laid = geometry.posed(theirs, pair.matrix, base.size)
    if cv2.norm(ours, laid, cv2.NORM_INF) <= 1:
        return Ranking(greater(_is_lossless(other), _is_lossless(base)), lost_detail=False)
    if palette := greater(_has_palette(base), _has_palette(other)):
        # Dithering passes for detail. A palette suits a drawing, and spoils a photo.
        is_lossless = _is_lossless(pair.seen_from(palette)[1])
        return Ranking(palette.opposite if is_lossless else None, sure=is_lossless)
    back = geometry.posed(ours, geometry.inverse(pair.matrix), other.size)
    roundings = _rounding(base, ours, laid), _rounding(other, theirs, back)
    if not np.allclose(pair.matrix, np.eye(3)):  # it may have been rounded before it was turned
        before = quantisation.rounding(back, theirs, None), quantisation.rounding(laid, ours, None)
        roundings = max(roundings[0], before[0]), max(roundings[1], before[1])
    return _by_rounding(pair, roundings) or _by_detail(pair, roundings, ours, laid)


def is_enlargement(pair: AlignedPair) -> bool:
    """Whether the larger of the two was blown up from the smaller, or from one like it."""
    small, large = sorted((pair.base, pair.other), key=lambda side: side.area)
    theirs, ours = large.traits, small.traits
    if theirs.master or theirs.camera_data > ours.camera_data:
        return False
    zoom = min(BEYOND, (large.area / small.area) ** 0.5)
    matrix = pair.matrix if small is pair.base else geometry.inverse(pair.matrix)
    # The middle of both at one size, finer than the smaller picture and no finer than the larger.
    share = np.minimum(1, SAMPLE / zoom / np.array(small.size))
    size = round(small.size[0] * share[0] * zoom), round(small.size[1] * share[1] * zoom)
    coarse = _middle(small.pixels(small.size), share, size)
    wanted = round(small.size[0] * zoom), round(small.size[1] * zoom)
    if abs(matrix[0, 1]) > 0.5:  # the larger lies on its side
        pixels = _middle(large.pixels_of_at_least(wanted[::-1]), share[::-1], size[::-1])
    else:
        pixels = _middle(large.pixels_of_at_least(wanted), share, size)
    fine = geometry.warp(pixels, geometry.Overlay(matrix), size)
    (source, frequency), (suspect, _) = _spectrum(coarse, zoom), _spectrum(fine, zoom)
    if not (frequency > 1.15).any():
        return False

    def power(first: Spectrum, second: Spectrum, low: float, high: float) -> float:
        band = (frequency > low) & (frequency < high)
        return float((first[band] * second[band].conj()).real.sum() / max(1, band.sum())) + 1e-9

    # Only what the two have in common counts, since the smaller has noise of its own.
    broad, near = (power(source, suspect, *b) / power(suspect, suspect, *b) for b in (BROAD, NEAR))
    cliff = power(suspect, suspect, 1.15, np.inf) / power(suspect, suspect, *NEAR)
    # A thumbnail that was sharpened is stronger too, but in its broad waves as well.
    return bool(near > HOLDS_UP * max(broad, 1) ** 3 and cliff < CLIFF**2)


def _middle(pixels: Raster, share: NDArray[np.float64], size: Size) -> Raster:
    """Resized with a filter that leaves fine detail at its full strength."""
    corners = np.r_[1 - share, 1 + share] / 2 * np.tile(size_of(pixels), 2)
    box = (corners[0], corners[1], corners[2], corners[3])
    return np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.LANCZOS, box))


def _spectrum(pixels: NDArray[np.generic], zoom: float) -> tuple[Spectrum, NDArray[np.float64]]:
    """The picture's waves, and their frequency; 1 is the finest before the zoom."""
    (height, width), part = pixels.shape, pixels.astype(np.float64)
    waves = np.fft.rfft2((part - part.mean()) * np.outer(np.hanning(height), np.hanning(width)))
    return waves, 2 * zoom * np.maximum(
        np.abs(np.fft.fftfreq(height))[:, None], np.fft.rfftfreq(width)
    )


def _is_lossless(side: Still) -> bool:
    return side.traits.format in _LOSSLESS


def _steps(side: Still) -> Plane | None:
    """The steps to which a JPEG's brightness was last rounded."""
    header = side.picture.header if isinstance(side.picture, Bitmap) else None
    tables = getattr(header, "quantization", None)
    return np.array(tables[min(tables)], np.float32) if tables else None


def _rounding(side: Still, ours: Raster, theirs: Raster) -> Quantisation:
    if isinstance(side.picture, Bitmap):
        ours, theirs = side.picture.as_stored(ours), side.picture.as_stored(theirs)
    return quantisation.rounding(ours, theirs, _steps(side))


def _by_rounding(pair: AlignedPair, roundings: tuple[Quantisation, Quantisation]) -> Ranking | None:
    """The coarser one was rounded from the other, unless that keeps too near to its steps."""
    ours, theirs = roundings
    if max(ours.spread, theirs.spread) < quantisation.FAITHFUL:  # one rounding shows in both
        return Ranking(opposite(_saved_finer(pair.base, pair.other)), lost_detail=False)
    role, coarser = (
        (Role.BASE, ours) if ours.coarseness > theirs.coarseness else (Role.OTHER, theirs)
    )
    if not coarser.fits or ours.coarseness == theirs.coarseness:
        return None
    is_alike = coarser.coarseness < quantisation.ALIKE * min(ours.coarseness, theirs.coarseness)
    if coarser.spread < (quantisation.FAITHFUL if is_alike else quantisation.NEARER):
        return Ranking(role, lost_detail=coarser.spread > quantisation.FAITHFUL)
    return Ranking(role.opposite)


def _by_detail(
    pair: AlignedPair, roundings: tuple[Quantisation, Quantisation], ours: Raster, laid: Raster
) -> Ranking:
    """Neither is a JPEG of the other. Other ways of saving take detail away, or add noise."""
    base, other = pair.base, pair.other
    role = greater(roundings[0].coarseness, roundings[1].coarseness) or Role.OTHER
    coarser, finer = roundings if role is Role.BASE else roundings[::-1]
    side, fellow = pair.seen_from(role)
    is_near, both = coarser.outside < quantisation.SIBLINGS, finer.coarseness >= FINEST_STEP
    surplus = quantisation.surplus_of_detail(ours, laid)
    # Rounding twice can strengthen a picture, and added grain is a surplus too.
    if not (both and is_near) and abs(surplus) > (BEYOND_GRAIN if both else CLEAR_SURPLUS):
        return Ranking(greater(surplus, 0))
    formats = side.traits.format, fellow.traits.format
    if not coarser.coarseness:
        return Ranking(_saved_finer(base, other), sure=set(formats) == {"PNG", "WEBP"})
    if formats[1] == "WEBP":  # which no camera writes
        return Ranking(role)
    if is_near or both:  # both come from one original
        better = (
            role.opposite if coarser.coarseness > finer.coarseness else _saved_finer(base, other)
        )
        lead = {Role.BASE: surplus, Role.OTHER: -surplus, None: 0}[better]
        return Ranking(better, sure=is_near and both and lead > -BEYOND_GRAIN)
    return Ranking(role, sure=False)  # what a JPEG was not made from was probably made from it


def _has_palette(side: Still) -> bool:
    return isinstance(side.picture, Bitmap) and side.picture.header.mode == "P"


def _saved_finer(base: Still, other: Still) -> Role | None:
    if lossless := greater(_is_lossless(base), _is_lossless(other)):
        return lossless
    steps = _steps(base), _steps(other)
    if steps[0] is not None and steps[1] is not None:
        return greater(steps[1].sum(), steps[0].sum())
    return greater(len(base.picture.data), len(other.picture.data))
