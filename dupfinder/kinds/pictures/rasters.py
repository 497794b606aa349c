"""Arrays of pixels: their sizes, and resizing and smoothing them quickly."""

import functools
import math
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Raster = NDArray[np.uint8]  # rows of grey levels, or of RGB triples
Plane = NDArray[np.float32]
PixelMask = NDArray[np.bool_]
Size = tuple[int, int]  # width, height

cv2.setNumThreads(1)  # there is a worker for each core already

# Interpolation alone shrinks by up to this much without leaving out pixels that matter.
_GENTLE = 1.3
_WIDE = 20  # pixels; so wide a mean is as good when taken at half the size
_TOO_THIN = 8  # pixels; a thinner strip is not halved for that


def size_for_area(size: Size, area: float) -> Size:
    """Return the size of this shape that has about that many pixels."""
    factor = (area / (size[0] * size[1])) ** 0.5
    return max(1, round(size[0] * factor)), max(1, round(size[1] * factor))


def at_most(size: Size, area: float) -> Size:
    return size if size[0] * size[1] <= area else size_for_area(size, area)


def size_of(pixels: NDArray[np.generic]) -> Size:
    return pixels.shape[1], pixels.shape[0]


def resized(pixels: Raster, size: Size, used: tuple[float, float] | None = None) -> Raster:
    """Resize to exactly this size. `used` is the size of the part that is picture.

    OpenCV averages areas thirty times faster when it halves, so this interpolates to a size
    that can be halved down to the one wanted.
    """
    whole = size_of(pixels)
    width, height = used or whole
    if (width, height) == size:
        return pixels
    if width < size[0] and height < size[1] and (width, height) == whole:
        return np.asarray(cv2.resize(pixels, size, interpolation=cv2.INTER_CUBIC))
    times = [
        max(0, math.ceil(math.log2(a / b / _GENTLE)))
        for a, b in zip((width, height), size, strict=True)
    ]
    if min(times) > 1 and not (whole[0] % 2 or whole[1] % 2):
        return resized(_averaged_down(pixels, 1, 1), size, (width / 2, height / 2))
    between = size[0] << times[0], size[1] << times[1]
    if (width, height) != whole:
        x, y = width / between[0], height / between[1]
        matrix = np.array([[x, 0, (x - 1) / 2], [0, y, (y - 1) / 2]])
        flags, rim = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, cv2.BORDER_REPLICATE
        pixels = np.asarray(cv2.warpAffine(pixels, matrix, between, flags=flags, borderMode=rim))
    elif between != whole:
        pixels = np.asarray(cv2.resize(pixels, between))
    return _averaged_down(pixels, *times)


def halved(pixels: Raster) -> Raster:
    return resized(pixels, ((pixels.shape[1] + 1) // 2, (len(pixels) + 1) // 2))


def _averaged_down(pixels: Raster, across: int, down: int) -> Raster:
    while across > 0 or down > 0:
        size = pixels.shape[1] >> (across > 0), pixels.shape[0] >> (down > 0)
        pixels = np.asarray(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA))
        across, down = across - 1, down - 1
    return pixels


def grey(pixels: Raster) -> Raster:
    return pixels if pixels.ndim == 2 else np.asarray(cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY))


@functools.cache
def square(side: int) -> Raster:
    """Return a square kernel for eroding or dilating."""
    return np.ones((side, side), np.uint8)


def cell_maxima(plane: NDArray[Any], side: int) -> NDArray[Any]:
    """Return the greatest value in each square of a grid. Half a square or less is left out."""
    for _ in range(2):
        whole, rest = divmod(len(plane), side)
        rows = [plane[: whole * side].reshape(whole, side, plane.shape[1]).max(axis=1)]
        if rest > side // 2:
            rows.append(plane[whole * side :].max(axis=0, keepdims=True))
        plane = np.concatenate(rows).T.copy()
    return plane


def median(values: NDArray[Any]) -> float:
    """Do as `np.median`, whose checks take longer than sorting a thumbnail's values."""
    ordered = np.sort(values, None)
    return (float(ordered[(len(ordered) - 1) // 2]) + float(ordered[len(ordered) // 2])) / 2


def blurred(plane: NDArray[np.generic], sigma: float) -> Plane:
    floats, side = plane.astype(np.float32, copy=False), 2 * math.ceil(2 * sigma) + 1
    return np.asarray(
        cv2.GaussianBlur(floats, (side, side), sigma, borderType=cv2.BORDER_REPLICATE)
    )


def blurred_rows(plane: NDArray[np.generic], sigma: float, step: int) -> Plane:
    """Return every so many rows of the `blurred` plane, blurring only around those."""
    reach = math.ceil(2 * sigma)
    if step <= 2 * reach + 1:
        return blurred(plane, sigma)[::step]
    around = np.arange(0, len(plane), step)[:, None] + np.arange(-reach, reach + 1)
    return blurred(plane.take(around.ravel(), 0, mode="clip"), sigma)[reach :: 2 * reach + 1]


def averaged(plane: NDArray[Any], side: int) -> Plane:
    """Return the mean of the square around each pixel."""
    if side < _WIDE or min(plane.shape[:2]) < _TOO_THIN:
        return np.asarray(cv2.boxFilter(plane, cv2.CV_32F, (side, side)))
    size = size_of(plane)
    coarse = cv2.resize(plane, (size[0] // 2, size[1] // 2))
    return np.asarray(cv2.resize(cv2.boxFilter(coarse, cv2.CV_32F, (side // 2 | 1,) * 2), size))
