"""Which of two twins of different sizes was made from the other. More pixels do not say."""

import functools
import itertools
import math

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from PIL import Image

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.lineage import quantisation, residual
from dupfinder.kinds.pictures.compare.lineage.descent import Derivation, Descent
from dupfinder.kinds.pictures.compare.lineage.encodings import stated_steps
from dupfinder.kinds.pictures.compare.lineage.quantisation import LOWEST, Spread
from dupfinder.kinds.pictures.compare.lineage.spectrum import BROAD, NEAR, Spectrum
from dupfinder.kinds.pictures.compare.pair import BEYOND, AlignedPair
from dupfinder.kinds.pictures.compare.role import Role
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, at_most, blurred, size_of

# Just short of its source's finest detail, an enlargement is no stronger than that source.
# A picture is stronger than its reduced copy.
SOURCE_AS_STRONG = 0.96
KEPT_BROAD = 0.91  # of the broad band is left by the softest usual resampler, the bilinear
SAMPLE = 320  # pixels a side of the smaller picture that are examined
EXACT = 0.6  # root mean square of grey levels: two programs' rounding of one resampling
SAME_DRAWING = 3.0  # and of their different filters; an icon drawn anew for its size differs more
CLEARLY_NEARER = 0.7  # of the error of resampling the other way
FAR_NEARER = 0.37  # the same; an enlargement that was sharpened or given grain stays above this
AVERAGED = 3.5  # times the pixels; reducing so much leaves too little noise to mislead
REAL_DETAIL = 3.5  # grey levels beyond the smaller; sharpening adds less to a soft enlargement
# Grey levels that are left unexplained where the smaller is saved finely: about 0.5 for a reduced
# copy, and over 1 for an enlargement that was sharpened or given grain.
EXPLAINED = 0.8
_UPSCALING_FACTORS = (2, 3, 4)
_SOFTENINGS = (0.7, 1.5)  # sigmas; mixed with the picture itself, they give most filters' effect
_KERNEL, _FIT_STRIDE = 7, 3  # pixels a side of a fitted filter, and between those it is fitted to
_FEWEST_FITTED = 60  # values; anything can be fitted to fewer
_TIE = 1e-3  # pixels; of two that are equally near, resamplers pick the later
_LANCZOS, _LANCZOS_LOBES = Image.Resampling.LANCZOS, 3
_SMOOTH = (_LANCZOS, Image.Resampling.BICUBIC, Image.Resampling.BILINEAR)


def descent_by_size(pair: AlignedPair, larger: Role) -> Descent:
    large, small = pair.seen_from(larger)
    reduced = Descent(Derivation.REDUCED, larger)
    if large.is_surely_source_of(small):
        return reduced
    perhaps_enlarged = Descent(Derivation.PERHAPS_ENLARGED, larger.opposite)
    pose = pair.matrix if small is pair.base else geometry.inverse(pair.matrix)
    sample = _Sample(small, large, pose)
    is_empty, is_as_strong, is_sharpened = sample.spectral_signs()
    looks_enlarged = is_empty and is_as_strong
    smooth, blocky = sample.enlarging_errors()
    is_blocky = blocky < CLEARLY_NEARER * smooth
    up, down = min(smooth, blocky), sample.reducing_error()
    if up < EXACT and up < CLEARLY_NEARER * down:
        return Descent(Derivation.ENLARGED, larger.opposite)
    spread = sample.spread()
    if spread is Spread.ON_THE_STEPS and (looks_enlarged or is_blocky):
        return Descent(Derivation.ENLARGED, larger.opposite)
    # A smooth drawing has nothing finer at any size. Without loss, an enlargement would be exact.
    if spread is Spread.ON_THE_STEPS or ((looks_enlarged or is_blocky) and large.picture.lossy):
        return perhaps_enlarged
    if is_sharpened:
        return Descent(Derivation.UNKNOWN, larger)
    is_far_nearer, has_grain_only = down < FAR_NEARER * up, not sample.surplus_follows_detail()
    # The larger's own grain or rounding moves it off the steps too, the sooner the finer they are.
    is_fine = not sample.is_coarsely_rounded
    may_be_noise = large.area < AVERAGED * small.area and (has_grain_only or (is_fine and is_empty))
    if spread is Spread.ANYWHERE:
        is_telling = is_far_nearer or not may_be_noise
    else:
        is_telling = is_far_nearer and is_fine
    if is_telling and down < up and not (looks_enlarged or is_blocky) and sample.is_explained():
        return reduced
    # The smaller may have errors of its own, from a quick resampler or from another codec.
    has_detail = up > REAL_DETAIL and not (is_empty or has_grain_only)
    is_nearer = is_far_nearer or (has_detail and down < CLEARLY_NEARER * up)
    has_more = is_nearer and not _may_be_upscaled(large, small)
    if has_more and (small.picture.lossy or down < SAME_DRAWING):
        return reduced
    return Descent(Derivation.UNKNOWN, larger)


def _may_be_upscaled(large: Still, small: Still) -> bool:
    """Check for the whole factors of the programs that invent detail as they enlarge."""
    return any(large.area == factor**2 * small.area for factor in _UPSCALING_FACTORS)


def has_detail_beyond(still: Still, zoom: float) -> bool:
    """Check whether a picture holds anything finer than it would at `zoom` times less a side."""
    examined = min(zoom, BEYOND)
    size = at_most(still.size, still.area * (examined / zoom) ** 2)
    pixels = still.pixels_of_at_least(size)
    side = round(SAMPLE * examined * pixels.shape[1] / size[0])
    part = Image.fromarray(pixels[residual.busiest_region(pixels, side)])
    shrunk = tuple(max(1, round(each * size[0] / pixels.shape[1])) for each in part.size)
    reduced = np.asarray(part.resize((shrunk[0], shrunk[1]), _LANCZOS))
    return not Spectrum(reduced, examined).is_empty_beyond()


class _Sample:
    """The busiest part of the smaller picture, as its file stores it, and the larger beside it."""

    def __init__(self, small: Still, large: Still, pose: geometry.Homography) -> None:
        self._steps = stated_steps(small.picture)
        self.is_coarsely_rounded = quantisation.rounding_error(self._steps) > EXACT
        self._zoom = min(BEYOND, (large.area / small.area) ** 0.5)
        pixels = large.pixels_of_at_least(at_most(large.size, small.area * BEYOND**2))
        turned = size_of(pixels)[::-1] if abs(pose[0, 1]) > 1 / 2 else size_of(pixels)
        self._large = small.picture.as_stored(geometry.posed(pixels, pose, turned))
        self._small = small.picture.as_stored(small.pixels(small.size))
        self._region = rows, columns = residual.busiest_region(self._small, SAMPLE)
        self._scale = np.tile(np.divide(size_of(self._large), size_of(self._small)), 2)
        self._box = np.array([columns.start, rows.start, columns.stop, rows.stop])
        self._part = self._small[self._region]

    def spread(self) -> Spread:
        """Return how the larger, once reduced, lies among the smaller's JPEG steps."""
        if not self._steps.any():
            return Spread.UNCLEAR
        reduced, no_steps = quantisation.block_dct(self._filtered()), np.zeros_like(self._steps)
        return quantisation.spread_of(reduced, no_steps, self._dct, self._steps)

    def is_explained(self) -> bool:
        """Check that resampling and the smaller's own rounding explain how the two differ.

        That is judged at the lowest frequencies, where a JPEG's rounding is slight.
        """
        planes = [*self._reductions, *(blurred(self._reductions[0], by) for by in _SOFTENINGS)]
        columns = np.stack([quantisation.block_dct(each)[:, LOWEST].ravel() for each in planes], 1)
        wanted = self._dct[:, LOWEST].ravel()
        if len(wanted) < _FEWEST_FITTED:
            return self.reducing_error() < EXACT
        left = wanted - columns @ np.linalg.lstsq(columns, wanted)[0]
        rounding = quantisation.rounding_error(self._steps)
        return bool(np.mean(left**2) - rounding**2 < max(EXPLAINED, rounding) ** 2)

    @functools.cached_property
    def _dct(self) -> Plane:
        return quantisation.block_dct(self._part)

    @functools.cached_property
    def _reductions(self) -> list[Plane]:
        """The larger as the usual resamplers reduce it, the most faithful first."""
        size = size_of(self._part)
        averaged = [self._reduced(size, each) for each in (*_SMOOTH, Image.Resampling.BOX)]
        picked = [self._picked(each) for each in (cv2.INTER_NEAREST, cv2.INTER_LINEAR)]
        return [each.astype(np.float32) for each in averaged + picked]

    def _filtered(self) -> Plane:
        """Return the larger reduced, through the filter that brings it nearest to the smaller.

        That undoes whichever resampling and sharpening an enlargement has been through.
        """
        (smooth, *rest), some = self._reductions, np.s_[::_FIT_STRIDE, ::_FIT_STRIDE]
        windows = sliding_window_view(np.pad(smooth, _KERNEL // 2, "reflect"), (_KERNEL,) * 2)[some]
        others = np.dstack([*rest, np.ones_like(smooth)])
        columns = np.hstack(
            [windows.reshape(-1, _KERNEL**2), others[some].reshape(-1, others.shape[2])],
            dtype=np.float64,
        )
        wanted = self._part[some].ravel()
        if len(wanted) < _FEWEST_FITTED * _KERNEL:
            return smooth
        weights = np.linalg.lstsq(columns.T @ columns, columns.T @ wanted)[0].astype(np.float32)
        kernel = weights[: _KERNEL**2].reshape(_KERNEL, _KERNEL)
        return np.asarray(cv2.filter2D(smooth, -1, kernel) + others @ weights[_KERNEL**2 :])

    def _picked(self, interpolation: int) -> Raster:
        """Reduce as quick resamplers do, which pick pixels where others average them."""
        x, y = self._scale[:2]
        left, top = (self._box[:2] + 0.5) * self._scale[:2] - 0.5 + _TIE
        matrix, flags = np.array([[x, 0, left], [0, y, top]]), interpolation | cv2.WARP_INVERSE_MAP
        size, rim = size_of(self._part), cv2.BORDER_REPLICATE
        picked = cv2.warpAffine(self._large, matrix, size, flags=flags, borderMode=rim)
        return np.asarray(picked)

    @functools.cached_property
    def _zoomed(self) -> tuple[Raster, Raster]:
        """The larger and the smaller at one size, a little above the smaller's own."""
        width, height = (round(side * self._zoom) for side in size_of(self._part))
        enlarged = _resample(self._small, self._box, (width, height), _LANCZOS)
        return self._reduced((width, height), _LANCZOS), enlarged

    def surplus_follows_detail(self) -> bool:
        """Check that what only the larger has lies where the picture is busy, unlike grain."""
        return residual.follows_detail(*self._zoomed)

    def spectral_signs(self) -> tuple[bool, bool, bool]:
        """Return whether the larger has nothing finer, whether the smaller is as strong, and
        whether the larger's broad detail is stronger than any reduction explains.
        """
        suspect, source = (Spectrum(each, self._zoom) for each in self._zoomed)
        # Only what the two have in common counts, since the smaller has noise of its own.
        broad, near = (suspect.power(band, source) / suspect.power(band) for band in (BROAD, NEAR))
        # A thumbnail that was sharpened is stronger too, but at low frequencies as well.
        is_as_strong = near > SOURCE_AS_STRONG * max(broad, 1) ** 3
        return suspect.is_empty_beyond(), is_as_strong, broad < KEPT_BROAD

    def reducing_error(self) -> float:
        return min(_error(each, self._part) for each in self._reductions)

    def enlarging_errors(self) -> tuple[float, float]:
        """Return how far the larger is from the smaller enlarged smoothly, and in blocks."""
        # A few hundred pixels a side of the larger are enough.
        left, top = np.ceil(self._box[:2] * self._scale[:2]).astype(int)
        right, bottom = (self._box[2:] * self._scale[:2]).astype(int)
        left, top = (
            max(start, (start + end - SAMPLE) // 2) for start, end in ((left, right), (top, bottom))
        )
        part = self._large[top : min(bottom, top + SAMPLE), left : min(right, left + SAMPLE)]
        box = np.array([left, top, left + part.shape[1], top + len(part)]) / self._scale
        smooth = (_resample(self._small, box, size_of(part), each) for each in _SMOOTH)
        # Resamplers differ in which of two equally near pixels they take.
        columns, rows = (
            [((start + 0.5 + np.arange(count)) / scale + tie).astype(int) for tie in (-_TIE, _TIE)]
            for start, count, scale in zip((left, top), size_of(part), self._scale[:2], strict=True)
        )
        picks = [
            self._small.take(down, 0, mode="clip").take(across, 1, mode="clip")
            for down, across in itertools.product(rows, columns)
        ]
        blocky = np.min([cv2.absdiff(pick, part) for pick in picks], axis=0)
        return min(_error(each, part) for each in smooth), _error(blocky, np.zeros_like(blocky))

    def _reduced(self, size: Size, resampling: Image.Resampling) -> Raster:
        return _resample(self._large, self._box * self._scale, size, resampling)


def _resample(
    pixels: Raster, box: NDArray[np.generic], size: Size, resampling: Image.Resampling
) -> Raster:
    limits = zip(box.tolist(), size_of(pixels) * 2, strict=True)
    left, top, right, bottom = (min(edge, limit) for edge, limit in limits)
    # Only the box and what the filter reaches is copied, as the whole may be a full photo.
    reach = math.ceil(_LANCZOS_LOBES * max(1, (right - left) / size[0], (bottom - top) / size[1]))
    x, y = max(0, int(left) - reach), max(0, int(top) - reach)
    part = pixels[y : int(bottom) + reach + 1, x : int(right) + reach + 1]
    within = (left - x, top - y, right - x, bottom - y)
    image = Image.frombytes("L", size_of(part), part.tobytes())
    resampled = image.resize(size, resampling, within).tobytes()
    return np.frombuffer(resampled, np.uint8).reshape(size[::-1])


def _error(first: Raster | Plane, second: Raster) -> float:
    difference = np.subtract(first, second, dtype=np.float32)
    return cv2.norm(difference) / math.sqrt(difference.size)
