"""Leaving out the start and the end that two very long texts share, before they are tokenised."""

_LONG_TEXT = 1 << 20  # characters; tokenising a shorter text takes under 50 ms
_CONTEXT = 1 << 16  # characters kept on each side, for the checks of layout and of cut words
_CHUNK = 1 << 14  # characters compared at a time


def trim_common_ends(first: str, second: str) -> tuple[str, str]:
    """Return the part of each text in which they differ, with some context around it."""
    if min(len(first), len(second)) < _LONG_TEXT:
        return first, second
    first, second = (text.lstrip("\n").rstrip() for text in (first, second))
    shortest = min(len(first), len(second))
    head = tail = 0
    while head + _CHUNK <= shortest and second.startswith(first[head : head + _CHUNK], head):
        head += _CHUNK
    while head + tail + _CHUNK <= shortest and second.endswith(
        first[len(first) - tail - _CHUNK : len(first) - tail], 0, len(second) - tail
    ):
        tail += _CHUNK
    start, dropped = max(0, head - _CONTEXT), max(0, tail - _CONTEXT)
    start = first.rfind("\n", max(0, start - _CONTEXT), start) + 1 or start  # a whole line, if near
    return first[start : len(first) - dropped], second[start : len(second) - dropped]
