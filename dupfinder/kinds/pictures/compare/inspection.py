"""The detailed comparison: what differs between two aligned pictures.

Thumbnails cannot tell two receipts apart, so nothing is called the same, and no two pages are
grouped, without this. A quick look settles most pairs; only those that pass get a close one.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from dupfinder.kinds.pictures.compare.colour_management import apply_profiles
from dupfinder.kinds.pictures.compare.difference_maps import ChromaDifference, DifferenceMaps
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, greater
from dupfinder.kinds.pictures.compare.text_regions import find_text_regions
from dupfinder.kinds.pictures.rasters import PixelMask, Plane, cell_maxima, resized

QUICK_AREA = 450 * 450  # enough to see an edit of tone, a watermark or another receipt
CLOSE_AREA = 1200 * 1200  # enough to see a retouched detail
PAGE_AREA = 2000 * 2000  # small text on a large screen is still legible at this

LIKELY_TWINS, SURE_MIRROR = 0.985, 0.9  # share of the thumbnails that agrees

# Copies saved at JPEG quality 25 stay under these; see docs/pictures.md for the margins.
PLAIN_LIMIT = 17  # grey levels in the worst patch
CONTENT_LIMIT = 0.28  # of the contrast there
FITTED_CONTENT_LIMIT = 0.36  # wider, as a fitted map is less exact
PLAINLY_OTHER = 0.45  # at a quick look, which spares the close one
BRIGHTNESS_LIMIT = 2.0  # mean grey levels; saving again moves the mean by less than one
RIM_ALLOWANCE = 0.9  # two ways of averaging differ by less, and only at the rim
# Levels of chroma: the mean over the picture, and the worst cell of an exact and a fitted map.
COLOUR_SHIFT_LIMIT, COLOUR_CELL_LIMIT, FITTED_COLOUR_CELL_LIMIT = 2.6, 15, 26
BLUR_LIMIT = 1.0  # sigma in pixels; resampling and compression blur by less
GRAIN_LIMIT, GRAIN_RATIO = 2.0, 1.7  # grey levels more, and times as much; both must be so
ADDED = 1.25  # how much stronger the marks of an addition are than what they cover
FAINTEST_TEXT = 0.45  # of the other's, once their overall contrast is made equal
COLOURLESS = 1.2  # mean levels of chroma that compression leaves in a grey picture
STAMP_DEPTH = 14  # grey levels
STAMP_LETTER = 0.03  # of the picture's side; twice the height of body text
STAMP_SHARE = 0.08  # of its area
STAMP_LETTERS = 3  # the shortest word; one or two tall marks may be a figure or a tick
STAMP_IN_LETTERS = 0.6  # of the stamp's ink lies in those; the rest is cut up by the text beneath
STAMP_STRAYS = 2  # pixels that compression may push the other way
ADDITION_SHARE = 0.15  # of the area; where more differs, it is not something drawn on top
NEARLY_THE_WORST = 0.9  # of the worst difference anywhere: then that one lies in the text

# Saving again spoils a picture all over. One spot that stands out from the next worst is an
# edit, however faint: a comma for a point.
SPOT_CELL, SPOT_RANK, SPOT_RATIO, SPOT_FLOOR = 16, 12, 2.5, 3.0


@dataclass(frozen=True)
class VisibleChanges:
    """What a viewer can see to differ. A `Role` names the picture of which the field is true."""

    other_text: bool = False  # the same layout with other content
    other_content: bool = False
    overlaid: Role | None = None  # which has something drawn on it
    is_stamp: bool = False  # that is large lettering across a page
    grey: Role | None = None  # which has lost its colour
    other_colours: bool = False
    other_edges: bool = False  # the same things, as bright on the whole, but otherwise outlined
    lighter: Role | None = None
    softer: Role | None = None
    grainier: Role | None = None

    @property
    def nothing(self) -> bool:
        return self == VisibleChanges()


def inspect(pair: AlignedPair) -> VisibleChanges:
    """Find what differs, at the smallest size that settles it."""
    if pair.alignment.whole_frame and pair.alignment.share > LIKELY_TWINS:
        pair.prepare_full_look()
    apply_profiles(pair, QUICK_AREA)
    view = pair.view(QUICK_AREA)
    is_whole = pair.sizes(PAGE_AREA)[0] == view.size
    if is_whole and view.worst(view.content_difference) <= _content_limit(view):
        found = _changes_in(pair, view)
        if not found.other_content:
            return found  # a page or not, there is no closer look to take
    # No two receipts are each other's mirror image, but a page may be nearly its own.
    is_mirror = np.linalg.det(pair.matrix[:2, :2]) < 0 and pair.alignment.share > SURE_MIRROR
    sheets = None if is_mirror and not view.exact else _sheets(view)
    if (
        sheets is not None
        and _worst_on(sheets, view) > CONTENT_LIMIT
        and (stamped := _stamped(view))
    ):
        return replace(_changes_in(pair, view), other_content=True, overlaid=stamped, is_stamp=True)
    if sheets is not None and _worst_on(sheets, view) > PLAINLY_OTHER:
        return VisibleChanges(other_text=True)
    found = _changes_in(pair, view)
    if sheets is not None or (found.nothing and view.exact):
        close = pair.view(CLOSE_AREA if sheets is None else PAGE_AREA)
        if close is not view:
            view, found = close, _changes_in(pair, close)
    if sheets is None or not found.other_content:
        return found
    limit = min(PLAINLY_OTHER, NEARLY_THE_WORST * view.worst(view.content_difference))
    return VisibleChanges(other_text=True) if _worst_on(sheets, view) >= limit else found


def _sheets(view: DifferenceMaps) -> PixelMask | None:
    """Return where both show text: all of a page, or a receipt that lies on a table."""
    planes = [view.base]
    if view.worst(view.content_difference) > CONTENT_LIMIT:  # one may be too faded to tell by
        planes.append(view.laid.clip(0, 255).astype(np.uint8))
    found = np.zeros_like(view.inside)
    for n, plane in enumerate(planes):
        areas = find_text_regions(plane)
        is_page = areas.is_page(view.inside)
        sheets = view.inside if is_page else areas.sheets() & view.inside
        if sheets.any() and _both_have_text(view, sheets & areas.text, n):
            found |= sheets
            if is_page:
                break
    return found if found.any() else None


def _both_have_text(view: DifferenceMaps, text: PixelMask, seen_in: int) -> bool:
    """Check that text seen in one is in the other too, unlike a watermark on a clear sky."""
    sums = [cv2.norm(marks, cv2.NORM_L1, text.view(np.uint8)) for marks in view.marks]
    return bool(sums[1 - seen_in] > FAINTEST_TEXT * sums[seen_in])


def _worst_on(sheets: PixelMask, view: DifferenceMaps) -> float:
    return view.worst(view.content_difference, resized(sheets.view(np.uint8), view.size) > 0)


def _changes_in(pair: AlignedPair, view: DifferenceMaps) -> VisibleChanges:
    other_content = view.worst(view.content_difference) > _content_limit(view)
    lighter = _lighter(view)
    grey, other_colours = _colour_changes(pair.colours(view), view.exact, other_content)
    if other_content:  # which would pass for grain or focus too
        return VisibleChanges(
            other_content=True,
            overlaid=None if grey else _overlaid(view),
            grey=grey,
            other_colours=other_colours,
            lighter=lighter,
        )
    softer = greater(0, view.blur_gap) if abs(view.blur_gap) > BLUR_LIMIT else None
    if view.exact and not (lighter or softer or grey or other_colours):
        if _has_spot(view.plain_difference):
            return VisibleChanges(other_content=True)
        if view.worst(view.plain_difference) > PLAIN_LIMIT:
            return VisibleChanges(other_edges=True, grainier=_grainier(view))
    grainier = _grainier(view) if view.exact and not softer else None
    return VisibleChanges(
        grey=grey, other_colours=other_colours, lighter=lighter, softer=softer, grainier=grainier
    )


def _content_limit(view: DifferenceMaps) -> float:
    return CONTENT_LIMIT if view.exact else FITTED_CONTENT_LIMIT


def _lighter(view: DifferenceMaps) -> Role | None:
    # Over a whole frame, surroundings cannot differ by more than the patches in them do.
    is_near = view.exact and view.mean(view.plain_difference) < BRIGHTNESS_LIMIT * RIM_ALLOWANCE
    if is_near or view.brightness <= BRIGHTNESS_LIMIT:
        return None
    return Role.BASE if view.mean(view.base - view.laid) > 0 else Role.OTHER


def _colour_changes(
    colours: ChromaDifference, exact: bool, other_content: bool
) -> tuple[Role | None, bool]:
    cell_limit = COLOUR_CELL_LIMIT if exact else FITTED_COLOUR_CELL_LIMIT
    grey = greater(colours.base < COLOURLESS, colours.other < COLOURLESS)
    if colours.shift <= COLOUR_SHIFT_LIMIT and (other_content or colours.worst <= cell_limit):
        return None, False
    return grey, not grey


def _grainier(view: DifferenceMaps) -> Role | None:
    less, more = sorted(view.grain)
    if more - less < GRAIN_LIMIT or more < GRAIN_RATIO * less:
        return None
    return greater(*view.grain)


def _has_spot(difference: Plane) -> bool:
    """Check whether one place differs far more than the next worst ones."""
    cells = np.sort(cell_maxima(difference, SPOT_CELL), None)
    if not len(cells):
        return False
    usual = cells[-min(SPOT_RANK, (len(cells) + 1) // 2)]
    return bool(difference.max() > SPOT_RATIO * usual + SPOT_FLOOR)


def _strength_of_marks(view: DifferenceMaps, within: PixelMask) -> tuple[float, float]:
    base, laid = (float(np.linalg.norm(marks[within])) for marks in view.marks)
    return base, laid


def _stamped(view: DifferenceMaps) -> Role | None:
    """Return the one that has large letters laid over it, and differs in nothing else.

    Other text takes ink away as well as adding it, and an added figure or entry is small.
    """
    if not view.exact:
        return None
    change = view.soft_difference
    lighter, darker = change > STAMP_DEPTH, change < -STAMP_DEPTH
    against, stamp = sorted((lighter, darker), key=np.count_nonzero)
    if np.count_nonzero(against) > STAMP_STRAYS or not 0 < stamp.mean() < STAMP_SHARE:
        return None
    boxes = cv2.connectedComponentsWithStats(stamp.view(np.uint8))[2][1:]
    tall = boxes[:, cv2.CC_STAT_HEIGHT] > STAMP_LETTER * stamp.size**0.5
    if (
        tall.sum() < STAMP_LETTERS
        or boxes[tall, cv2.CC_STAT_AREA].sum() < STAMP_IN_LETTERS * stamp.sum()
    ):
        return None
    base, laid = _strength_of_marks(view, stamp)
    return Role.BASE if base > laid else Role.OTHER


def _overlaid(view: DifferenceMaps) -> Role | None:
    """Return the one with something drawn on it: it has far stronger marks where they differ."""
    differs = (view.content_difference > PLAINLY_OTHER) & view.inside
    if not differs.any() or differs.mean() > ADDITION_SHARE:
        return None
    if np.mean((view.content_difference > CONTENT_LIMIT / 2) & view.inside) > 2 * ADDITION_SHARE:
        return None  # it differs all over, as after strong sharpening
    return greater(*_strength_of_marks(view, differs), by=ADDED)
