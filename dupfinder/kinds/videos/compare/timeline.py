"""A pair's shared and differing parts, as the window draws them."""

from dupfinder.kinds.protocol import Timeline, TimeSpan
from dupfinder.kinds.videos.align.timing import FOUND, WINDOW_SECONDS
from dupfinder.kinds.videos.compare.pair import VideoPair
from dupfinder.kinds.videos.compare.spans import merged


def timeline_of(pair: VideoPair | None, swapped: bool) -> Timeline:
    """Return the pair's shared and differing parts. `swapped` puts the longer video first."""
    if pair is None:
        return Timeline()
    stretches, differing, marked = pair.stretches, merged(_differing(pair)), []
    for (start, end), (other_start, other_end) in stretches:
        speed = (other_end - other_start) / (end - start)
        for low, high in differing:
            if (low := max(low, start)) < (high := min(high, end)):
                if swapped:
                    low, high = (other_start + (time - start) * speed for time in (low, high))
                marked.append((low, high))
    shared = ((b, a) if swapped else (a, b) for a, b in stretches)
    return Timeline(tuple(shared), tuple(marked), pair.over_budget)


def _differing(pair: VideoPair) -> list[TimeSpan]:
    spans = [*(pair.sound.differing if pair.sound else ())]
    if pair.look and (pair.look.other_text or pair.look.shows_change):
        return [(0.0, pair.facts(0).seconds)]
    if pair.frames:
        return spans + pair.frames.differing
    missed = (window.time for window in pair.alignment.windows if window.outcome not in FOUND)
    windows = ((time - WINDOW_SECONDS / 2, time + WINDOW_SECONDS / 2) for time in missed)
    # A window that lies across a cut fits nowhere, though nothing in it has changed.
    shared = pair.shared_spans(0)
    return spans + [w for w in windows if any(a <= w[0] and w[1] <= b for a, b in shared)]
