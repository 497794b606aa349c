"""Finding the photo inside borders, caption bars and an app's chrome."""

import numpy as np

from dupfinder.kinds.pictures.rasters import Raster, size_of

UnitBox = tuple[float, float, float, float]  # left, top, width and height, in parts of the picture

OFF_LEVEL = 3  # grey levels from its row's median, for a pixel not to be background
BUSY = 0.45  # of a row's pixels are off level in a photo; fewer are in a line of lettering
SMALLEST_PHOTO = 0.25  # of the picture's side


def photo_box(pixels: Raster) -> UnitBox:
    """Return the part that the photo fills."""
    rows, (width, height) = _longest_busy_run(pixels), size_of(pixels)
    columns = _longest_busy_run(pixels[rows].T)
    left, top = columns.start / width, rows.start / height
    return left, top, (columns.stop - columns.start) / width, (rows.stop - rows.start) / height


def _longest_busy_run(pixels: Raster) -> slice:
    ranked, width = pixels.astype(np.int16, order="C"), pixels.shape[1]
    ranked.sort()
    twice_off = 2 * ranked - (ranked[:, (width - 1) // 2, None] + ranked[:, width // 2, None])
    busy = np.zeros(len(pixels) + 2, bool)
    busy[1:-1] = (np.abs(twice_off) > 2 * OFF_LEVEL).sum(axis=1, dtype=np.int16) > BUSY * width
    starts, ends = np.flatnonzero(busy[1:] != busy[:-1]).reshape(-1, 2).T
    if not len(starts) or (ends - starts).max() < len(pixels) * SMALLEST_PHOTO:
        return slice(0, len(pixels))
    longest = (ends - starts).argmax()
    return slice(int(starts[longest]), int(ends[longest]))
