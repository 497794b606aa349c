"""The steps of a comparison, the cheapest first. Each is taken only if it can still matter."""

import math
from collections.abc import Generator

from dupfinder.kinds.videos.align.motion import WindowMatch, WindowOutcome
from dupfinder.kinds.videos.align.placement import Placement
from dupfinder.kinds.videos.align.timing import FOUND, VideoAlignment, align_videos
from dupfinder.kinds.videos.compare.close_look import look_closely
from dupfinder.kinds.videos.compare.every_frame import compare_every_frame
from dupfinder.kinds.videos.compare.pair import VideoPair
from dupfinder.kinds.videos.compare.sound import SoundMatch, compare_track, start_together
from dupfinder.kinds.videos.compare.spans import merged
from dupfinder.kinds.videos.footage import Footage

MOSTLY_SHARED = 0.5  # of the shorter; videos that share no more are different videos
CLOSE_LOOKS = 4  # pairs of frames
SOUND_SECONDS = 60.0  # that are compared of a pair that cannot be twins, or is over the budget
SOUND_MARGIN = 0.5  # seconds at either end of a shared stretch, in which the cut may lie
# A remux needs no lining up. A look at its first frame shows whether it is displayed alike.
_FRAME_ON_FRAME = VideoAlignment(Placement(), [WindowMatch(WindowOutcome.STILL, 0, 0, 1, 1)], [], 1)


def examine(
    shorter: Footage, longer: Footage, budget: float = math.inf
) -> Generator[float, None, VideoPair | None]:
    """Yield the share that is done. Every frame is compared only within this many pixels."""
    pair = VideoPair((shorter, longer), _FRAME_ON_FRAME)
    same_packets = pair.has_one_length and _have_same_packets(shorter, longer)
    shapes = [(side.facts.size, side.facts.turns) for side in pair.sides]
    if not same_packets or shapes[0] != shapes[1]:
        if not (found_alignment := align_videos(shorter, longer)):
            return None
        pair.alignment = found_alignment
    alignment = pair.alignment
    if alignment.share <= MOSTLY_SHARED:
        return pair
    videos, placement = (shorter.video, longer.video), alignment.placement
    found = alignment.having(*FOUND)
    step = max(1.0, len(found) / CLOSE_LOOKS)
    chosen = [found[int((n + 0.5) * step)] for n in range(min(len(found), CLOSE_LOOKS))]
    pair.look = look_closely(*videos, placement, [window.frames for window in chosen])
    if pair.look.other_text:
        return pair
    pair.has_sound = [bool(video.container.streams.audio) for video in videos]
    whole = pair.has_one_length and pair.has_one_frame
    pair.same_packets = whole and same_packets
    in_full = whole and (pair.same_packets or shorter.facts.work + longer.facts.work <= budget)
    pair.over_budget = whole and not in_full and not _plainly_differ(pair)
    yield 0.0
    if all(pair.has_sound):
        pair.sound = _compare_all_sound(pair) if in_full else _compare_some_sound(pair)
    if in_full and not pair.same_packets and not _plainly_differ(pair):
        pair.frames = yield from compare_every_frame(*videos, placement)
        if pair.frames.differing:
            pair.brief_look = look_closely(*videos, placement, [pair.frames.worst])
    return pair


def moves_alike(pair: VideoPair) -> bool:
    """Whether more than a view ties the two: the same motion, sound or packets."""
    same_sound = pair.sound and pair.sound.lively and not pair.sound.differing
    return bool(pair.alignment.having(WindowOutcome.IN_STEP) or same_sound or pair.same_packets)


def _plainly_differ(pair: VideoPair) -> bool:
    assert pair.look
    return pair.look.shows_change or pair.facts(0).hdr != pair.facts(1).hdr


def _have_same_packets(first: Footage, second: Footage) -> bool:
    """Whether both hold the same coded picture. The first packet rules most pairs out cheaply."""

    def first_packet(side: Footage) -> bytes:
        side.video.seek(0)
        return next(map(bytes, side.video.packets(side.video.stream)), b"")

    return (
        first.facts.codec == second.facts.codec
        and first.facts.pixels == second.facts.pixels
        and first_packet(first) == first_packet(second)
        and first.inventory.picture == second.inventory.picture
    )


def _compare_all_sound(pair: VideoPair) -> SoundMatch:
    first, second = pair.sides
    digests = zip(first.inventory.sounds, second.inventory.sounds, strict=False)
    # Equal packets need no decoding, unless the sound is the only evidence that there can be.
    matches = [
        compare_track(first.video, second.video, track)
        for track, (ours, theirs) in enumerate(digests)
        if ours != theirs
        or not start_together(first.video, second.video, track)
        or not (track or moves_alike(pair))
    ]
    differing = merged(span for match in matches for span in match.differing)
    return SoundMatch(differing, first.facts.seconds, any(match.lively for match in matches))


def _compare_some_sound(pair: VideoPair) -> SoundMatch | None:
    if pair.alignment.speed != 1 or not pair.alignment.stretches:
        return None
    ours, theirs = max(pair.alignment.stretches, key=lambda s: s.first[1] - s.first[0])
    start, end = ours[0] + SOUND_MARGIN, min(ours[1] - SOUND_MARGIN, ours[0] + SOUND_SECONDS)
    if end - start < SOUND_MARGIN:
        return None
    first, second = pair.sides
    return compare_track(first.video, second.video, 0, (start, end), theirs[0] - ours[0])
