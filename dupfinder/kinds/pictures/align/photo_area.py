"""Finding the photo inside borders, caption bars and an app's chrome."""

import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.geometry import Homography
from dupfinder.kinds.pictures.rasters import PixelMask, Raster, Size, size_of

OFF_LEVEL = 3  # grey levels from its row's median, for a pixel not to be background
BUSY = 0.45  # of a row's pixels are off level in a photo; fewer are in a line of lettering
SMALLEST_PHOTO = 0.25  # of the picture's side
MARGIN_PARTS = 60  # the photo's rim is known to one part in so many, and two pixels


def photo_mask(base: Raster, other: Raster, matrix: Homography, size: Size) -> PixelMask:
    """Return the pixels of the base, at this size, that lie in the `photo_area` of both."""
    mask = np.ones(size[::-1], bool)
    for pixels, into in ((base, np.eye(3)), (other, matrix)):
        (rows, columns), (width, height) = photo_area(pixels), size_of(pixels)
        box = np.diag(
            [(columns.stop - columns.start) / width, (rows.stop - rows.start) / height, 1]
        )
        box[:2, 2] = columns.start / width, rows.start / height
        mask &= geometry.covered(geometry.inverse(box) @ into, size, 2 + max(size) // MARGIN_PARTS)
    return mask


def photo_area(pixels: Raster) -> tuple[slice, slice]:
    """Return the rows and columns that the photo fills."""
    rows = _longest_busy_run(pixels)
    return rows, _longest_busy_run(pixels[rows].T)


def _longest_busy_run(pixels: Raster) -> slice:
    off_level = np.abs(pixels - np.median(pixels, axis=1, keepdims=True)) > OFF_LEVEL
    busy = np.r_[False, off_level.mean(axis=1) > BUSY, False]
    starts, ends = np.flatnonzero(busy[1:] != busy[:-1]).reshape(-1, 2).T
    if not len(starts) or (ends - starts).max() < len(pixels) * SMALLEST_PHOTO:
        return slice(0, len(pixels))
    longest = (ends - starts).argmax()
    return slice(int(starts[longest]), int(ends[longest]))
