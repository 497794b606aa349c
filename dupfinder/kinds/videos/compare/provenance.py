"""Which of two twins came first. A video is the copy only if the other explains it."""

from dupfinder.kinds.videos.compare.pair import VideoPair
from dupfinder.kinds.videos.wording import VideoPart

MORE_PIXELS = 1.05  # times the other's; encoders pad or trim a few rows
# The next three compare a copy with its source, at the size of the smaller.
LESS_DETAIL = 0.99  # a re-encode keeps 0.6 to 0.99; a source has 1.09 or more of an enlargement's
# Of the sharpest edges: 0.88 to 1 is left of them, and a source has 0.8 to 0.88 of a sharpened
# export's. The two meet, so the lower limit needs other evidence beside it.
KEPT_CONTRAST, SOME_CONTRAST = 0.95, 0.86
ERROR_AT_EDGES = 1.3  # compression gives 1.5 to 7, and added grain 1
COARSER = 0.5  # of the source's bytes
_FROM_CAMERA = {VideoPart.PLACE, VideoPart.CAMERA}


def is_copy(pair: VideoPair, side: int) -> bool:
    """Whether this side's picture is the other's, made smaller or encoded more coarsely."""
    assert pair.look and pair.frames
    other, look = 1 - side, pair.look
    ours, theirs = pair.facts(side), pair.facts(other)
    own, source = pair.sides[side].inventory, pair.sides[other].inventory
    if ours.pixels > theirs.pixels * MORE_PIXELS or pair.frames.fuller == side:
        return False
    if source.converted and not own.converted:
        return False
    lost = set() if own.missing_from(source) else {*source.missing_from(own)}
    smaller = theirs.pixels > ours.pixels * MORE_PIXELS and own.picture_bytes < source.picture_bytes
    if smaller and lost & _FROM_CAMERA:
        return True  # a phone's own scaler may leave more fine detail than ours does
    if look.detail(side) > LESS_DETAIL or look.error_at_edges < ERROR_AT_EDGES:
        return False
    if smaller or lost & {VideoPart.DATE, *_FROM_CAMERA}:
        return look.contrast(side) >= SOME_CONTRAST
    coarser = own.picture_bytes < COARSER * source.picture_bytes or pair.frames.fuller == other
    return coarser and look.contrast(side) >= KEPT_CONTRAST
