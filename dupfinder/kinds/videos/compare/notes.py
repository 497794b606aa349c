"""What is said of one video of a pair."""

from collections.abc import Iterator

from dupfinder.kinds.videos.align.placement import UPRIGHT, WHOLE
from dupfinder.kinds.videos.compare.pair import VideoPair
from dupfinder.kinds.videos.compare.provenance import MORE_PIXELS
from dupfinder.kinds.videos.compare.spans import length_of
from dupfinder.kinds.videos.wording import VideoDifference as Says
from dupfinder.wording.differences import Difference
from dupfinder.wording.terms import Message

OTHER_SPEED = 0.02  # how far from 1 the speed must be for "faster" or "slower"
OTHER_RATE = 1.0  # frames a second
MUCH = 0.4  # of what was compared; where more differs, no one place is named
LESS_OF_FRAME = 0.95  # a video that shows less of the other's frame is cropped
OTHER_BYTES = 1.3  # times the other's


def visible_differences(pair: VideoPair, side: int) -> list[Message]:
    """Return what a viewer would notice. Twins have none of these."""
    return [*_in_time(pair, side), *_in_frame(pair, side), *_shown(pair, side), *_heard(pair, side)]


def saving_differences(pair: VideoPair, side: int) -> Iterator[Message]:
    ours, theirs = pair.facts(side), pair.facts(1 - side)
    if pair.alignment.placement.pose != UPRIGHT and not pair.alignment.placement.is_mirrored:
        yield Says.TURNED
    own, other = pair.shared_pixels(side), pair.shared_pixels(1 - side)
    if max(own, other) > min(own, other) * MORE_PIXELS and (own < other) == (
        ours.pixels < theirs.pixels
    ):
        yield (Says.SMALLER if own < other else Says.LARGER).of(lines=min(ours.size))
    if abs(ours.rate - theirs.rate) >= OTHER_RATE:
        yield Says.FRAME_RATE.of(rate=ours.rate, other=theirs.rate)
    if ours.format != theirs.format:
        yield Difference.SAVED_AS.of(format=ours.format)


def encoding_difference(pair: VideoPair, side: int, copies: list[bool]) -> Message:
    """Return the note on how one twin's encoding differs from the other's.

    A copy that has more bytes than its source is not called less compressed: it is no better.
    """
    if pair.same_packets:
        return Says.SAME_FRAMES
    own, other = (pair.sides[n].inventory.picture_bytes for n in (side, 1 - side))
    if (
        pair.facts(0).codec != pair.facts(1).codec
        or max(own, other) < min(own, other) * OTHER_BYTES
        or copies[side if own > other else 1 - side]
    ):
        return Says.ENCODED_AGAIN
    return Says.MORE_COMPRESSED if own < other else Says.LESS_COMPRESSED


def is_cropped(pair: VideoPair, side: int) -> bool:
    assert pair.look
    beyond = pair.alignment.placement.shared[1 - side].area < LESS_OF_FRAME
    return beyond and not pair.look.has_bars(1 - side)


def has_addition(pair: VideoPair, side: int) -> bool:
    return any(look and look.has_addition(side) for look in (pair.look, pair.brief_look))


def is_blurred(pair: VideoPair, side: int) -> bool:
    return any(look and look.is_blurred(side) for look in (pair.look, pair.brief_look))


def _in_time(pair: VideoPair, side: int) -> Iterator[Message]:
    if pair.runs_in_step:
        return
    speed = 1 / pair.alignment.speed if side else pair.alignment.speed
    if abs(speed - 1) > OTHER_SPEED:
        yield (Says.FASTER if speed > 1 else Says.SLOWER).of(factor=speed)
    own, lacking = pair.own_spans(side), pair.own_spans(1 - side)
    if len(pair.alignment.stretches) == 1 and not pair.has_one_length and not pair.own_spans(0):
        start, end = pair.alignment.stretches[0].second
        if own or lacking or abs(speed - 1) <= OTHER_SPEED:
            yield (Says.HOLDS_OTHER if side else Says.EXCERPT).of(start=start, end=end)
        return
    if not (own or lacking or pair.has_one_length or abs(speed - 1) > OTHER_SPEED):
        yield Says.LONGER if side else Says.SHORTER
    for term, spans in ((Says.PART_ONLY_HERE, own), (Says.PART_CUT_OUT, lacking)):
        if spans:
            start, end = max(spans, key=lambda span: span[1] - span[0])
            yield term.of(start=start, end=end)


def _in_frame(pair: VideoPair, side: int) -> Iterator[Message]:
    assert pair.look
    placement = pair.alignment.placement
    if placement.is_mirrored:
        yield Says.MIRRORED
    if placement.box == WHOLE:
        if not pair.has_one_frame:
            yield Says.OTHER_SHAPE
    elif is_cropped(pair, side):
        yield Says.CROPPED
    elif pair.look.has_bars(side):
        yield Says.BARS
    elif pair.look.has_bars(1 - side):
        yield Says.NO_BARS
    else:
        yield Says.SHOWS_MORE if is_cropped(pair, 1 - side) else Says.CROPPED


def _shown(pair: VideoPair, side: int) -> Iterator[Message]:
    assert pair.look
    if pair.facts(0).hdr != pair.facts(1).hdr:
        yield Says.HDR if pair.facts(side).hdr else Says.NO_HDR
    elif pair.look.lost_colour(side) or pair.look.lost_colour(1 - side):
        yield Says.BLACK_AND_WHITE if pair.look.lost_colour(side) else Says.IN_COLOUR
    elif pair.look.tones_differ:
        yield Says.OTHER_TONES
    if has_addition(pair, side):
        yield Says.WITH_ADDITION
    elif has_addition(pair, 1 - side):
        yield Says.WITHOUT_ADDITION
    elif is_blurred(pair, side) != is_blurred(pair, 1 - side):
        yield Says.BLURRED if is_blurred(pair, side) else Says.NOT_BLURRED
    elif pair.look.is_blurred(side):
        yield Says.PICTURE_DIFFERS
    if not pair.frames:
        return
    if any(pair.frames.damaged):
        yield Says.DAMAGED if pair.frames.damaged[side] else Says.UNDAMAGED
    if spans := pair.frames.differing:
        much = length_of(spans) > MUCH * pair.facts(0).seconds
        yield Says.PICTURE_DIFFERS if much else Says.PICTURE_DIFFERS_AT.of(start=spans[0][0])


def _heard(pair: VideoPair, side: int) -> Iterator[Message]:
    if pair.has_sound[0] != pair.has_sound[1]:
        yield Says.WITH_SOUND if pair.has_sound[side] else Says.NO_SOUND
    elif pair.sound and (spans := pair.sound.differing):
        if length_of(spans) > MUCH * pair.sound.seconds or (side and not pair.has_one_length):
            yield Says.OTHER_SOUND
        else:
            yield Says.SOUND_DIFFERS_AT.of(start=spans[0][0])
