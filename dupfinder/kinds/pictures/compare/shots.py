"""Telling two photos of one scene, as from a burst or a bracket, from a photo and its edit."""

import math
from typing import NamedTuple

import cv2

from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, greater
from dupfinder.kinds.pictures.decode.metadata import Shot
from dupfinder.kinds.pictures.rasters import Raster, blurred
from dupfinder.kinds.pictures.wording import ShotDifference
from dupfinder.wording.terms import Message

# Seconds. Further apart, it may as well be one photo whose time zone or date was corrected.
ONE_VISIT = 29 * 60
_MINUTES_FROM = 90  # seconds
_SAME_FRACTION = 0.01  # of a second; some programs keep two digits of it
_SAME_SETTING = 0.02  # relative; programs round an exposure differently
SHARPNESS_AREA = 900 * 900  # enough to see a shaken hand
SHARPER = 1.04  # times the other's; shots that look equally sharp differ by less
_FINE, _COARSE = 0.8, 3.0  # sigmas; the first leaves out a sensor's noise


class Interval(NamedTuple):
    """The time between two shots."""

    seconds: float  # by which the base was taken after the other

    @property
    def is_one_visit(self) -> bool:
        return abs(self.seconds) <= ONE_VISIT

    def note_for(self, role: Role) -> Message:
        seconds = self.seconds if role is Role.BASE else -self.seconds
        if not self.is_one_visit:
            return ShotDifference.OTHER_TIME
        if abs(seconds) < 1:
            return ShotDifference.SAME_SECOND
        if abs(seconds) < _MINUTES_FROM:
            term = ShotDifference.SECONDS_LATER if seconds > 0 else ShotDifference.SECONDS_EARLIER
            return term.of(count=round(abs(seconds)))
        term = ShotDifference.MINUTES_LATER if seconds > 0 else ShotDifference.MINUTES_EARLIER
        return term.of(count=round(abs(seconds) / 60))


def interval_between(pair: AlignedPair, seen_to_differ: bool) -> Interval | None:
    """Return the time between them, if their camera data are those of two shots."""
    if not (pair.base.traits.camera_data and pair.other.traits.camera_data):
        return None
    ours, theirs = pair.base.picture.shot(), pair.other.picture.shot()
    if ours.taken is None or theirs.taken is None:
        return None
    seconds = (ours.taken - theirs.taken).total_seconds()
    if ours.fraction is not None and theirs.fraction is not None:
        seconds += ours.fraction - theirs.fraction
    if abs(seconds) >= _SAME_FRACTION or _exposures_differ(ours, theirs):
        return Interval(seconds)
    # Within one second, a camera's private notes differ. But so they do once a program moves them.
    notes = ours.maker_note, theirs.maker_note
    is_untouched = not (ours.saved_later or theirs.saved_later)
    if seen_to_differ and is_untouched and notes[0] != notes[1] and len(notes[0]) == len(notes[1]):
        return Interval(0)
    return None


def sharper_of(pair: AlignedPair) -> Role | None:
    """Compare the sharpness of each at one scale, and unwarped, since warping softens."""
    size, other_size = pair.sizes(SHARPNESS_AREA)
    ours, theirs = _sharpness(pair.base.pixels(size)), _sharpness(pair.other.pixels(other_size))
    return greater(ours, theirs, by=SHARPER)


def _exposures_differ(ours: Shot, theirs: Shot) -> bool:
    return any(
        a is not None and b is not None and not math.isclose(a, b, rel_tol=_SAME_SETTING)
        for a, b in zip(ours.exposure, theirs.exposure, strict=True)
    )


def _sharpness(pixels: Raster) -> float:
    """Return fine slopes over coarse ones, which exposure does not change."""
    fine, coarse = (
        math.hypot(*(cv2.norm(cv2.Sobel(plane, cv2.CV_32F, *axis)) for axis in ((1, 0), (0, 1))))
        for plane in (blurred(pixels, _FINE), blurred(pixels, _COARSE))
    )
    return fine / (coarse + 1e-6)
