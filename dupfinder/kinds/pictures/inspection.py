"""The detailed comparison: what differs between two aligned pictures.

Thumbnails cannot tell two receipts apart, so nothing is called the same, and no two pages are
grouped, without this. A quick look settles most pairs; only those that pass get a close one.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from dupfinder.kinds.pictures.pair import Pair
from dupfinder.kinds.pictures.planes import Mask, Plane, resized
from dupfinder.kinds.pictures.print_areas import print_areas
from dupfinder.kinds.pictures.view import Colours, View

QUICK_AREA = 450 * 450
CLOSE_AREA = 1200 * 1200
PAGE_AREA = 2000 * 2000  # small print on a large screen is still legible at this

LIKELY_TWINS, SURE_MIRROR = 0.985, 0.9  # share of the thumbnails that agrees

# Copies saved at JPEG quality 25 stay under these; see docs/pictures.md for the margins.
PLAIN_LIMIT = 17  # grey levels in the worst patch
CONTENT_LIMIT = 0.28  # of the contrast there
FITTED_CONTENT_LIMIT = 0.36
PLAINLY_OTHER = 0.45  # at a quick look, which spares the close one
BRIGHTNESS_LIMIT = 2.0
COLOUR_SHIFT_LIMIT, COLOUR_CELL_LIMIT, FITTED_COLOUR_CELL_LIMIT = 2.6, 15, 26
BLUR_LIMIT = 1.0
GRAIN_LIMIT, GRAIN_RATIO = 2.0, 1.7
ADDED = 1.25  # how much stronger the marks of an addition are than what they cover
FAINTEST_PRINT = 0.45  # of the other's, once their overall contrast is made equal
COLOURLESS = 1.2
STAMP_DEPTH = 14  # grey levels
STAMP_LETTER = 0.03  # of the picture's side; twice the height of body text
STAMP_SHARE = 0.08  # of its area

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
    if pair.alignment.whole_frame and pair.alignment.share > LIKELY_TWINS:
        pair.prepare(CLOSE_AREA)
    view = pair.view(QUICK_AREA)
    is_whole = pair.sizes(PAGE_AREA)[0] == view.size
    if is_whole and view.worst(view.content_difference) <= _content_limit(view):
        found = _findings(pair, view)
        if not found.other_content:
            return found  # a page or not, there is no closer look to take
    # No two receipts are each other's mirror image, but a page may be nearly its own.
    is_mirror = np.linalg.det(pair.matrix[:2, :2]) < 0 and pair.alignment.share > SURE_MIRROR
    sheets = None if is_mirror and not view.exact else _sheets(view)
    if sheets is not None and _worst_on(sheets, view) > CONTENT_LIMIT and (side := _stamped(view)):
        return replace(_findings(pair, view), other_content=True, overlaid=side)
    if sheets is not None and _worst_on(sheets, view) > PLAINLY_OTHER:
        return Findings(other_print=True)
    found = _findings(pair, view)
    if sheets is not None or (found.nothing and view.exact):
        close = pair.view(CLOSE_AREA if sheets is None else PAGE_AREA)
        if close is not view:
            view, found = close, _findings(pair, close)
    if sheets is None or not found.other_content:
        return found
    limit = min(PLAINLY_OTHER, 0.9 * view.worst(view.content_difference))
    return Findings(other_print=True) if _worst_on(sheets, view) >= limit else found


def _sheets(view: View) -> Mask | None:
    """Where any difference is other content: all of a page, or a receipt that lies on a table."""
    planes = [view.base]
    if view.worst(view.content_difference) > CONTENT_LIMIT:  # one may be too faded to tell by
        planes.append(view.laid.clip(0, 255).astype(np.uint8))
    found = np.zeros_like(view.inside)
    for n, plane in enumerate(planes):
        areas = print_areas(plane)
        is_page = areas.is_page(view.inside)
        sheets = view.inside if is_page else areas.sheets() & view.inside
        if sheets.any() and _both_have_print(view, sheets & areas.printed, n):
            found |= sheets
            if is_page:
                break
    return found if found.any() else None


def _both_have_print(view: View, printed: Mask, seen_in: int) -> bool:
    """A watermark on a clear sky looks like print too, but only in one of the two."""
    sums = [cv2.norm(marks, cv2.NORM_L1, printed.view(np.uint8)) for marks in view.marks]
    return bool(sums[1 - seen_in] > FAINTEST_PRINT * sums[seen_in])


def _worst_on(sheets: Mask, view: View) -> float:
    return view.worst(view.content_difference, resized(sheets.view(np.uint8), view.size) > 0)


def _findings(pair: Pair, view: View) -> Findings:
    other_content = view.worst(view.content_difference) > _content_limit(view)
    lighter = _lighter(view, view.brightness > BRIGHTNESS_LIMIT)
    grey, other_colours = _colour_changes(pair.colours(view), view.exact, other_content)
    if other_content:  # which would pass for grain or focus too
        return Findings(False, True, _overlaid(view), grey, other_colours, lighter)
    softer = -int(np.sign(view.blur_gap)) if abs(view.blur_gap) > BLUR_LIMIT else 0
    if view.exact and not (lighter or softer or grey or other_colours):
        if _has_spot(view.plain_difference):
            return Findings(other_content=True)
        lighter = _lighter(view, view.worst(view.plain_difference) > PLAIN_LIMIT)
    grainier = _grainier(view) if view.exact and not softer else 0
    return Findings(False, False, 0, grey, other_colours, lighter, softer, grainier)


def _content_limit(view: View) -> float:
    return CONTENT_LIMIT if view.exact else FITTED_CONTENT_LIMIT


def _lighter(view: View, differs: bool) -> int:
    if not differs:
        return 0
    return 1 if view.mean(view.base - view.laid) > 0 else -1


def _colour_changes(colours: Colours, exact: bool, other_content: bool) -> tuple[int, bool]:
    cell_limit = COLOUR_CELL_LIMIT if exact else FITTED_COLOUR_CELL_LIMIT
    grey = int(colours.base < COLOURLESS) - int(colours.other < COLOURLESS)
    if colours.shift <= COLOUR_SHIFT_LIMIT and (other_content or colours.worst <= cell_limit):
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


def _strength_of_marks(view: View, within: Mask) -> list[float]:
    return [float(np.linalg.norm(marks[within])) for marks in view.marks]


def _stamped(view: View) -> int:
    """Which has large letters laid over it, as a watermark is, and differs in nothing else.

    Other print takes ink away as well as adding it, and an added figure or entry is small.
    """
    if not view.exact:
        return 0
    change = view.soft[0] - view.soft[1]
    lighter, darker = change > STAMP_DEPTH, change < -STAMP_DEPTH
    against, stamp = sorted((lighter, darker), key=np.count_nonzero)
    if np.count_nonzero(against) > 2 or not 0 < stamp.mean() < STAMP_SHARE:
        return 0
    boxes = cv2.connectedComponentsWithStats(stamp.view(np.uint8))[2][1:]
    tall = boxes[:, cv2.CC_STAT_HEIGHT] > STAMP_LETTER * stamp.size**0.5
    if tall.sum() < 3 or boxes[tall, cv2.CC_STAT_AREA].sum() < 0.6 * stamp.sum():
        return 0
    base, laid = _strength_of_marks(view, stamp)
    return 1 if base > laid else -1


def _overlaid(view: View) -> int:
    """Where they differ, the picture with far stronger marks has had something drawn on it."""
    differs = (view.content_difference > PLAINLY_OTHER) & view.inside
    if not differs.any() or differs.mean() > 0.15:
        return 0
    base, laid = _strength_of_marks(view, differs)
    return int(base > ADDED * laid) - int(laid > ADDED * base)
