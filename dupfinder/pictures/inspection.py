"""The detailed comparison: what differs between two aligned pictures.

Thumbnails cannot tell two receipts apart, so nothing is called the same, and no two pages are
grouped, without this. A quick look settles most pairs; only those that pass get a close one.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from dupfinder.pictures.geometry import Mask
from dupfinder.pictures.pair import Pair
from dupfinder.pictures.picture import Plane, resized
from dupfinder.pictures.print_areas import print_areas
from dupfinder.pictures.view import View

QUICK_AREA = 450 * 450
CLOSE_AREA = 1200 * 1200
PAGE_AREA = 2000 * 2000  # small print on a large screen is still legible at this

PAGE_SHARE = 0.5  # of what is on it is print
SOME_PRINT = 0.05  # of its area is print, as on a receipt that lies on a table

# Copies saved at JPEG quality 25 stay under these; see docs/pictures.md for the margins.
PLAIN_LIMIT = 17  # grey levels in the worst patch
CONTENT_LIMIT = 0.28  # of the contrast there
FITTED_CONTENT_LIMIT = 0.36
PLAINLY_OTHER = 0.45  # at a quick look, which spares the close one
BRIGHTNESS_LIMIT = 2.0
COLOUR_SHIFT_LIMIT, COLOUR_CELL_LIMIT, FITTED_COLOUR_CELL_LIMIT = 2.6, 15, 26
BLUR_LIMIT = 1.0
GRAIN_LIMIT, GRAIN_RATIO = 2.0, 1.7
COLOURLESS = 1.2

# Saving again spoils a picture all over. One spot that stands out from the next worst is an
# edit, however faint: a comma for a point.
SPOT_CELL, SPOT_RANK, SPOT_RATIO, SPOT_FLOOR = 16, 12, 2.5, 3.0


@dataclass(frozen=True)
class Findings:
    """Where a field has a sign, 1 means the base, and -1 the other picture."""

    other_print: bool = False  # the same layout with other content
    other_content: bool = False
    overlaid: int = 0  # which has something drawn on it
    grey: int = 0  # which has lost its colour
    other_colours: bool = False
    lighter: int = 0
    softer: int = 0
    grainier: int = 0

    @property
    def nothing(self) -> bool:
        return self == Findings()


def inspect(pair: Pair) -> Findings:
    if pair.alignment.whole_frame and pair.alignment.share > 0.97:
        pair.prepare(CLOSE_AREA)
    view = pair.view(QUICK_AREA)
    areas = print_areas(view.base)
    is_page = areas.share(view.inside) >= PAGE_SHARE
    strict: Mask | None = view.inside if is_page else None
    if not is_page and areas.printed.mean() >= SOME_PRINT:
        strict = areas.printed & print_areas(view.laid.astype(np.uint8)).printed
    if strict is not None and view.worst(view.content_difference, strict) > PLAINLY_OTHER:
        return Findings(other_print=True)
    found = _findings(view)
    if is_page or (found.nothing and view.exact):
        view = pair.view(PAGE_AREA if strict is not None else CLOSE_AREA)
        found = _findings(view)
    if strict is not None and found.other_content and (is_page or _lies_in(view, strict)):
        return Findings(other_print=True)
    return found


def _findings(view: View) -> Findings:
    other_content = view.worst(view.content_difference) > (
        CONTENT_LIMIT if view.exact else FITTED_CONTENT_LIMIT
    )
    lighter = _lighter(view)
    softer = -int(np.sign(view.blur_gap)) if abs(view.blur_gap) > BLUR_LIMIT else 0
    grey, other_colours = _colour_changes(view)
    if view.exact and not (other_content or lighter or softer or grey or other_colours):
        plain = view.plain_difference
        other_content = view.worst(plain) > PLAIN_LIMIT or _has_spot(plain)
    overlaid = _overlaid(view) if other_content else 0
    grainier = _grainier(view) if view.exact and not softer else 0
    return Findings(False, other_content, overlaid, grey, other_colours, lighter, softer, grainier)


def _lighter(view: View) -> int:
    if view.brightness <= BRIGHTNESS_LIMIT:
        return 0
    return 1 if view.mean(view.base - view.laid) > 0 else -1


def _colour_changes(view: View) -> tuple[int, bool]:
    colours = view.colours
    cell_limit = COLOUR_CELL_LIMIT if view.exact else FITTED_COLOUR_CELL_LIMIT
    grey = int(colours.base < COLOURLESS) - int(colours.other < COLOURLESS)
    if colours.shift <= COLOUR_SHIFT_LIMIT and colours.worst <= cell_limit:
        return 0, False
    return grey, not grey


def _grainier(view: View) -> int:
    less, more = sorted(view.grain)
    if more - less < GRAIN_LIMIT or more < GRAIN_RATIO * less:
        return 0
    return 1 if view.grain[0] == more else -1


def _has_spot(difference: Plane) -> bool:
    square = np.ones((SPOT_CELL, SPOT_CELL), np.uint8)
    cells = np.sort(
        cv2.dilate(difference, square)[SPOT_CELL // 2 :: SPOT_CELL, SPOT_CELL // 2 :: SPOT_CELL],
        None,
    )
    if not len(cells):
        return False
    usual = cells[-min(SPOT_RANK, (len(cells) + 1) // 2)]
    return bool(difference.max() > SPOT_RATIO * usual + SPOT_FLOOR)


def _overlaid(view: View) -> int:
    """Where they differ, the picture with far stronger marks has had something drawn on it."""
    differs = (view.content_difference > CONTENT_LIMIT) & view.inside
    if not differs.any() or differs.mean() > 0.15:
        return 0
    base, laid = (float(np.abs(marks[differs]).mean()) for marks in view.marks)
    return int(base > 1.6 * laid) - int(laid > 1.6 * base)


def _lies_in(view: View, printed: Mask) -> bool:
    """Whether the worst difference lies in print, as found at a quick look."""
    within = resized(printed.view(np.uint8), view.size).astype(bool)
    difference = view.content_difference
    return view.worst(difference, within) >= min(0.9 * view.worst(difference), PLAINLY_OTHER)
