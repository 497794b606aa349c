"""How strong a picture's detail is in bands of frequency."""

import functools

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import Plane, Raster

Band = tuple[float, float]  # of frequency, where 1 is the finest that a smaller picture can hold

BROAD, NEAR, FINER = (0.15, 0.35), (0.5, 0.8), (1.15, np.inf)
# An enlargement has next to nothing finer than its source's pixels: this much of the amplitude
# just short of them.
EMPTY_BEYOND = 0.22


class Spectrum:
    """The Fourier transform of a picture that has `zoom` times the smaller one's pixels a side."""

    def __init__(self, pixels: Raster, zoom: float) -> None:
        part = np.subtract(pixels, cv2.mean(pixels)[0], dtype=np.float32)
        part *= _window(len(part))[:, None]
        part *= _window(part.shape[1])
        self._values = np.fft.rfft2(part).ravel()
        self._shape, self._zoom = pixels.shape, zoom

    def power(self, band: Band, shared_with: "Spectrum | None" = None) -> float:
        """Return the band's mean power, or the part of it that another spectrum has too."""
        places = _places(self._shape, self._zoom, band)
        ours = self._values.take(places)
        theirs = shared_with._values.take(places) if shared_with else ours
        return float(np.vdot(ours, theirs).real) / max(1, len(places)) + 1e-9

    def is_empty_beyond(self) -> bool:
        """Check that it holds next to nothing finer than the smaller picture could."""
        return self.power(FINER) <= EMPTY_BEYOND**2 * self.power(NEAR)


@functools.lru_cache(maxsize=64)
def _window(length: int) -> Plane:
    return np.hanning(length).astype(np.float32)


@functools.lru_cache(maxsize=32)
def _places(shape: tuple[int, int], zoom: float, band: Band) -> NDArray[np.intp]:
    down, across = np.abs(np.fft.fftfreq(shape[0])), np.fft.rfftfreq(shape[1])
    frequency = 2 * zoom * np.maximum(down[:, None], across)
    return np.flatnonzero((frequency > band[0]) & (frequency < band[1]))
