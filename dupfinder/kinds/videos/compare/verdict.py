"""From what was found out about two videos to how each relates to the other."""

import statistics
from collections.abc import Callable, Iterator

from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.kinds.videos.align.motion import WindowOutcome
from dupfinder.kinds.videos.align.placement import UPRIGHT
from dupfinder.kinds.videos.align.timing import FOUND
from dupfinder.kinds.videos.compare import notes, provenance
from dupfinder.kinds.videos.compare.examination import moves_alike
from dupfinder.kinds.videos.compare.pair import VideoPair
from dupfinder.kinds.videos.compare.sound import sounds_better
from dupfinder.kinds.videos.compare.spans import length_of
from dupfinder.kinds.videos.wording import VideoAdvantage, VideoDifference, VideoPart
from dupfinder.model import Relation
from dupfinder.wording.differences import Advantage, Difference
from dupfinder.wording.terms import Message

PICTURE_SAY = 0.1  # of the similarity; the rest is the share of the time
SAME_SCENE = 0.8  # the similarity of two recordings of exactly one view
LONGER = 0.1  # seconds more of its own, from which a version counts as the more complete
_EXCERPT_TERMS = {
    VideoDifference.EXCERPT,
    VideoDifference.PART_CUT_OUT,
    VideoDifference.CROPPED,
    VideoDifference.NO_SOUND,
}


def judge(pair: VideoPair) -> Comparison | None:
    alignment = pair.alignment
    if pair.look is None:
        return _different_videos(pair)
    agreement = statistics.mean(window.agreement for window in alignment.having(*FOUND))
    similarity = alignment.share * (1 - PICTURE_SAY * (1 - agreement))
    if pair.look.other_text:
        return _look_alikes(similarity, VideoDifference.OTHER_TEXT)
    if not moves_alike(pair):
        return _look_alikes(similarity, VideoDifference.NOTHING_MOVES)
    visible = [notes.visible_differences(pair, side) for side in (0, 1)]
    if not any(visible) and (pair.same_packets or pair.frames):
        return _twins(pair)
    verdicts = []
    for side, seen in enumerate(visible):
        said = [*seen, *notes.saving_differences(pair, side)]
        if pair.over_budget and not any(visible):
            said.append(Difference.SPOT_CHECKED)
        terms = {message.term for message in seen}
        part = terms <= _EXCERPT_TERMS and terms - {VideoDifference.NO_SOUND}
        relation = Relation.CONTAINED if part else Relation.SIMILAR
        verdicts.append(Verdict(relation, similarity, tuple(said)))
    return Comparison(verdicts[0], verdicts[1], _better_version(pair))


def _look_alikes(similarity: float, *said: Message) -> Comparison:
    """Return a `look-alike` comparison, with one message for both sides or one for each."""
    first, second = (Verdict(Relation.LOOK_ALIKE, similarity, (said[n],)) for n in (0, -1))
    return Comparison(first, second)


def _different_videos(pair: VideoPair) -> Comparison | None:
    alignment = pair.alignment
    if alignment.having(WindowOutcome.IN_STEP) and alignment.stretches:
        longest = max(alignment.stretches, key=lambda each: each.first[1] - each.first[0])
        said = (VideoDifference.SHARED_PART.of(start=start, end=end) for start, end in longest)
        return _look_alikes(alignment.share, *said)
    if alignment.having(WindowOutcome.OTHER_PICTURE):
        return None
    agreement = statistics.mean(window.agreement for window in alignment.windows)
    return _look_alikes(SAME_SCENE * agreement, VideoDifference.OTHER_TIME)


def _twins(pair: VideoPair) -> Comparison:
    copies = [pair.same_packets or provenance.is_copy(pair, side) for side in (0, 1)]
    advantages = [tuple(_advantages(pair, side, copies)) for side in (0, 1)]
    first, second = (
        Verdict(
            Relation.SAME_CONTENT,
            1.0,
            tuple(notes.saving_differences(pair, side))
            or (notes.encoding_difference(pair, side, copies),),
            advantages[side],
        )
        for side in (0, 1)
    )
    better = _first_to_tell(
        lambda side: not copies[side],
        lambda side: VideoPart.DATE in advantages[side],
        lambda side: pair.same_packets and bool(advantages[side]),
    )
    return Comparison(first, second, better)


def _advantages(pair: VideoPair, side: int, copies: list[bool]) -> Iterator[Message]:
    own, other = pair.sides[side], pair.sides[1 - side]
    more = []
    if own.facts.pixels > other.facts.pixels * provenance.MORE_PIXELS:
        more.append(VideoAdvantage.MORE_PIXELS)
    if pair.frames and pair.frames.fuller == side:
        more.append(VideoAdvantage.MORE_FRAMES)
    yield from more
    if not (copies[side] or more):
        yield Advantage.MORE_DETAIL if copies[1 - side] else Advantage.NOT_COMPARED
    # A remux changes a file's size. The same size with other bytes may well be a disk's doing.
    if (
        pair.same_packets
        and own.inventory.container_bytes == other.inventory.container_bytes
        and own.facts.format == other.facts.format
    ):
        yield VideoAdvantage.PERHAPS_INTACT
    if own.facts.bits > other.facts.bits or own.facts.colour_share > other.facts.colour_share:
        yield VideoAdvantage.FINER_COLOUR
    if pair.alignment.placement.pose != UPRIGHT:
        yield VideoAdvantage.OTHER_WAY_UP
    if len(own.inventory.sounds) > len(other.inventory.sounds):
        yield VideoPart.SOUND_TRACK
    if own.inventory.sounds != other.inventory.sounds and sounds_better(own.video, other.video):
        yield VideoAdvantage.BETTER_SOUND
    yield from own.inventory.missing_from(other.inventory)


def _better_version(pair: VideoPair) -> Better:
    """Prefer the whole and unspoiled one, and only then the larger."""
    look = pair.look
    assert look
    return _first_to_tell(
        lambda side: not (pair.frames and pair.frames.damaged[side]),
        lambda side: length_of(pair.own_spans(side)) > length_of(pair.own_spans(1 - side)) + LONGER,
        lambda side: not notes.is_cropped(pair, side),
        lambda side: not notes.has_addition(pair, side),
        lambda side: not notes.is_blurred(pair, side),
        lambda side: not look.lost_colour(side),
        lambda side: pair.has_sound[side],
        lambda side: not look.has_bars(side),
        lambda side: pair.facts(side).hdr,
        lambda side: (
            pair.shared_pixels(side) > pair.shared_pixels(1 - side) * provenance.MORE_PIXELS
        ),
    )


def _first_to_tell(*merits: Callable[[int], bool]) -> Better:
    """Return the side that alone has a merit, by the first merit that tells the two apart."""
    for merit in merits:
        if (first := merit(0)) != merit(1):
            return Better.FIRST if first else Better.SECOND
    return Better.NEITHER
