"""Telling text from scenery: where a picture is a page, a receipt or a screen.

Text is thin marks on a calm ground: darker than paper, or lighter than a dark screen. With the
marks rubbed out, text leaves a flat ground, and scenery a rough one. That holds however faded,
creased or unevenly lit the page is.
"""

from typing import NamedTuple

import cv2
import numpy as np

from dupfinder.kinds.pictures.rasters import PixelMask, Plane, Raster, averaged, square

STROKE = square(7)  # wider than any stroke of body text
WINDOW = 15  # pixels; about a line of text
MARKED = 3.0  # mean grey levels of marks, for a window to hold anything
CALM = 4.0  # how much deeper the marks of text are than its ground is rough
BARE = 0.3  # the least share of ground that shows between marks; in grass or sand, little does
GRAIN = 0.4  # grey levels of roughness that any ground is granted

# Pages and screens are nearly all above this share, and 96 in 100 photos below it.
PAGE_SHARE = 0.7
LEAST_TEXT = 0.03  # of the area; less is a bird in a clear sky
SHEET_SIDE = 0.25  # of the picture's
SHEET_SHARE, SHEET_TEXT = 0.88, 0.3  # of a sheet's marks, and of its area, are text
BARE_BELOW = 3  # a pixel is bare ground if its window's marks are this many times as deep


class TextRegions(NamedTuple):
    text: PixelMask
    marked: PixelMask

    def share(self, inside: PixelMask) -> float:
        """Return, of the area that holds anything, the part that is text."""
        return int((self.text & inside).sum()) / max(1, int((self.marked & inside).sum()))

    def is_page(self, inside: PixelMask) -> bool:
        return self.share(inside) >= PAGE_SHARE and bool(self.text.mean() >= LEAST_TEXT)

    def sheets(self) -> PixelMask:
        """Return the stretches that are a page, in a picture that is not all page."""
        side = int(self.text.size**0.5 * SHEET_SIDE) | 1
        text, marked = (cv2.blur(m.view(np.uint8) * np.uint8(255), (side, side)) for m in self)
        middles = (text > 255 * SHEET_TEXT) & (text >= SHEET_SHARE * marked)
        if not middles.any():
            return np.asarray(middles)
        return np.asarray(cv2.blur(middles.view(np.uint8) * np.uint8(255), (side, side))) > 0


def find_text_regions(pixels: Raster) -> TextRegions:
    dark, on_paper = _marks(pixels, cv2.MORPH_CLOSE)
    light, on_screen = _marks(pixels, cv2.MORPH_OPEN)
    text = on_paper | on_screen
    return TextRegions(text, text | (np.minimum(dark, light) > MARKED))


def _marks(pixels: Raster, rubbing: int) -> tuple[Plane, PixelMask]:
    """Return how deep the marks are around each pixel, and where they are text."""
    ground = cv2.morphologyEx(pixels, rubbing, STROKE)
    marks = cv2.absdiff(ground, pixels)
    depth = averaged(marks, WINDOW)
    roughness = averaged(cv2.absdiff(ground, cv2.blur(ground, (WINDOW, WINDOW))), WINDOW) + GRAIN
    bare = averaged((BARE_BELOW * marks.astype(np.uint16) < depth).view(np.uint8), WINDOW)
    return depth, (depth > np.maximum(MARKED, CALM * roughness)) & (bare > BARE)
