"""Leaving out the long stretches that two very long texts share, before they are tokenised.

The same characters go from both texts, so no difference between them is lost.
"""

from collections.abc import Iterator

_LONG_TEXT = 1 << 20  # characters; tokenising a shorter text takes under 50 ms
_CONTEXT = 1000  # characters kept on each side of a difference, for its layout and its words
_CHUNK = 500  # characters that are compared, or searched for, at a time
_REACH = 64  # times as far into the second text as into the first, to get past an insertion


def drop_common_stretches(first: str, second: str) -> tuple[str, str]:
    """Return the parts of each text in which they differ, with some context around them."""
    if min(len(first), len(second)) < _LONG_TEXT:
        return first, second
    first, second = (text.lstrip("\n").rstrip() for text in (first, second))
    ours, theirs, here, there = [], [], 0, 0
    for start, other_start, size in _common_stretches(first, second):
        begin = _near_line_start(first, start + _CONTEXT)
        end = _near_line_start(first, start + size - 2 * _CONTEXT)
        if begin < end and size > 3 * _CONTEXT:
            ours.append(first[here:begin])
            theirs.append(second[there : begin - start + other_start])
            here, there = end, end - start + other_start
    return "".join([*ours, first[here:]]), "".join([*theirs, second[there:]])


def _near_line_start(text: str, place: int) -> int:
    return text.find("\n", place, place + _CONTEXT) + 1 or place


def _common_stretches(first: str, second: str) -> Iterator[tuple[int, int, int]]:
    """Yield where each stretch begins in both texts, and its size."""
    here = there = 0
    while True:
        size = 0
        while (chunk := first[here + size : here + size + _CHUNK]) and second.startswith(
            chunk, there + size
        ):
            size += len(chunk)
        yield here, there, size
        here, there, step = here + size, there + size, _CHUNK
        while True:  # look ever further ahead for a chunk that the second text has too
            anchor = first[here + step : here + step + _CHUNK]
            if len(anchor) < _CHUNK:
                return
            if (found := _find_nearest(second, anchor, there, step)) >= 0:
                here, there = here + step, found
                break
            step *= 2


def _find_nearest(text: str, anchor: str, start: int, step: int) -> int:
    """Try the place that a mere replacement would give first, since a text may repeat itself."""
    if text.startswith(anchor, start + step):
        return start + step
    return text.find(anchor, start, start + _REACH * step)
