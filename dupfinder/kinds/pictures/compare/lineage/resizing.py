"""Which of two twins of different sizes was made from the other. More pixels do not say."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.lineage import quantisation, residual
from dupfinder.kinds.pictures.compare.lineage.descent import Derivation, Descent
from dupfinder.kinds.pictures.compare.lineage.encodings import stated_steps
from dupfinder.kinds.pictures.compare.lineage.quantisation import Spread
from dupfinder.kinds.pictures.compare.pair import BEYOND, AlignedPair
from dupfinder.kinds.pictures.compare.role import Role
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.rasters import Raster, Size, at_most, size_of

Spectrum = NDArray[np.complex128]

# Bands of frequency, where 1 is the finest that the smaller picture can hold.
BROAD, NEAR, FINER = (0.15, 0.35), (0.5, 0.8), (1.15, np.inf)
# An enlargement has next to nothing finer than its source's pixels: this much of the amplitude
# just short of them. And there its source is as strong as it is, as a reduced copy is not.
EMPTY_BEYOND, SOURCE_AS_STRONG = 0.22, 0.96
SAMPLE = 320  # pixels a side of the smaller picture that are examined
EXACT = 0.6  # root mean square of grey levels: two programs' rounding of one resampling
SAME_DRAWING = 3.0  # and of their different filters; an icon drawn anew for its size differs more
CLEARLY_NEARER = 0.7  # of the error of resampling the other way
_LANCZOS = Image.Resampling.LANCZOS
_SMOOTH = (_LANCZOS, Image.Resampling.BICUBIC, Image.Resampling.BILINEAR)


def descent_by_size(pair: AlignedPair, larger: Role) -> Descent:
    large, small = pair.seen_from(larger)
    reduced = Descent(Derivation.REDUCED, larger)
    if large.traits.master or large.traits.camera_data > small.traits.camera_data:
        return reduced
    sample = _Sample(
        small, large, pair.matrix if small is pair.base else geometry.inverse(pair.matrix)
    )
    spread, (is_empty, is_as_strong) = sample.spread(), sample.spectral_signs()
    if spread is Spread.ANYWHERE and not (is_empty and is_as_strong):
        return reduced
    up, down = sample.enlarging_error(), sample.reducing_error()
    if up < EXACT and up < CLEARLY_NEARER * down and spread is not Spread.ANYWHERE:
        return Descent(Derivation.ENLARGED, larger.opposite)
    if spread is Spread.ON_THE_STEPS:
        how = Derivation.ENLARGED if is_empty and is_as_strong else Derivation.PERHAPS_ENLARGED
        return Descent(how, larger.opposite)
    if down < EXACT and down < CLEARLY_NEARER * up and not is_as_strong:
        return reduced
    if not is_empty:
        is_explained = small.picture.lossy or down < SAME_DRAWING
        return reduced if is_explained else Descent(Derivation.UNKNOWN, larger)
    # A smooth drawing has nothing finer at any size. Without loss, an enlargement would be exact.
    if is_as_strong and large.picture.lossy and spread is not Spread.ANYWHERE:
        return Descent(Derivation.PERHAPS_ENLARGED, larger.opposite)
    return Descent(Derivation.UNKNOWN, larger)


def has_detail_beyond(still: Still, zoom: float) -> bool:
    """Check whether a picture holds anything finer than it would at `zoom` times less a side."""
    examined = min(zoom, BEYOND)
    size = at_most(still.size, still.area * (examined / zoom) ** 2)
    pixels = still.pixels_of_at_least(size)
    side = round(SAMPLE * examined * pixels.shape[1] / size[0])
    part = Image.fromarray(pixels[residual.busiest_region(pixels, side)])
    shrunk = tuple(max(1, round(each * size[0] / pixels.shape[1])) for each in part.size)
    spectrum, frequency = _spectrum(
        np.asarray(part.resize((shrunk[0], shrunk[1]), _LANCZOS)), examined
    )
    return not _is_empty_beyond(spectrum, frequency)


class _Sample:
    """The busiest part of the smaller picture, as its file stores it, and the larger beside it."""

    def __init__(self, small: Still, large: Still, pose: geometry.Homography) -> None:
        self._steps = stated_steps(small.picture)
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
        own = quantisation.block_dct(self._part)
        reduced = quantisation.block_dct(self._reduced(size_of(self._part), _LANCZOS))
        return quantisation.spread_of(reduced, np.zeros_like(self._steps), own, self._steps)

    def spectral_signs(self) -> tuple[bool, bool]:
        """Return whether the larger has nothing finer, and whether the smaller is as strong."""
        width, height = (round(side * self._zoom) for side in size_of(self._part))
        coarse = _resample(self._small, self._box, (width, height), _LANCZOS)
        source, frequency = _spectrum(coarse, self._zoom)
        suspect, _ = _spectrum(self._reduced((width, height), _LANCZOS), self._zoom)
        # Only what the two have in common counts, since the smaller has noise of its own.
        broad, near = (
            _power(source, suspect, frequency, band) / _power(suspect, suspect, frequency, band)
            for band in (BROAD, NEAR)
        )
        # A thumbnail that was sharpened is stronger too, but at low frequencies as well.
        return _is_empty_beyond(suspect, frequency), near > SOURCE_AS_STRONG * max(broad, 1) ** 3

    def reducing_error(self) -> float:
        filters = (*_SMOOTH, Image.Resampling.BOX)
        return min(_error(self._reduced(size_of(self._part), each), self._part) for each in filters)

    def enlarging_error(self) -> float:
        # A few hundred pixels a side of the larger are enough.
        left, top = np.ceil(self._box[:2] * self._scale[:2]).astype(int)
        right, bottom = (self._box[2:] * self._scale[:2]).astype(int)
        left, top = (
            max(start, (start + end - SAMPLE) // 2) for start, end in ((left, right), (top, bottom))
        )
        part = self._large[top : min(bottom, top + SAMPLE), left : min(right, left + SAMPLE)]
        box = np.array([left, top, left + part.shape[1], top + len(part)]) / self._scale
        filters = (*_SMOOTH, Image.Resampling.NEAREST)
        return min(
            _error(_resample(self._small, box, size_of(part), each), part) for each in filters
        )

    def _reduced(self, size: Size, resampling: Image.Resampling) -> Raster:
        return _resample(self._large, self._box * self._scale, size, resampling)


def _resample(
    pixels: Raster, box: NDArray[np.generic], size: Size, resampling: Image.Resampling
) -> Raster:
    left, top, right, bottom = np.minimum(box, np.tile(size_of(pixels), 2)).tolist()
    image = Image.fromarray(np.ascontiguousarray(pixels))
    return np.asarray(image.resize(size, resampling, (left, top, right, bottom)))


def _error(first: Raster, second: Raster) -> float:
    return float(np.sqrt(np.mean(np.square(first.astype(np.float32) - second))))


def _spectrum(pixels: Raster, zoom: float) -> tuple[Spectrum, NDArray[np.float64]]:
    """Return the Fourier transform, and its frequencies; 1 is the finest before the zoom."""
    (height, width), part = pixels.shape, pixels.astype(np.float64)
    spectrum = np.fft.rfft2((part - part.mean()) * np.outer(np.hanning(height), np.hanning(width)))
    frequency = np.maximum(np.abs(np.fft.fftfreq(height))[:, None], np.fft.rfftfreq(width))
    return spectrum, 2 * zoom * frequency


def _power(
    first: Spectrum, second: Spectrum, frequency: NDArray[np.float64], band: tuple[float, float]
) -> float:
    within = (frequency > band[0]) & (frequency < band[1])
    return float((first[within] * second[within].conj()).real.sum() / max(1, within.sum())) + 1e-9


def _is_empty_beyond(spectrum: Spectrum, frequency: NDArray[np.float64]) -> bool:
    finer, near = (_power(spectrum, spectrum, frequency, band) for band in (FINER, NEAR))
    return finer <= EMPTY_BEYOND**2 * near
