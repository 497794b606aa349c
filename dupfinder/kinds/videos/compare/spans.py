"""Stretches of time."""

from collections.abc import Iterable

from dupfinder.kinds.protocol import TimeSpan


def merged(spans: Iterable[TimeSpan], gap: float = 0.0) -> list[TimeSpan]:
    """Return the spans in order, joining those that are at most `gap` apart."""
    joined: list[TimeSpan] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1] + gap:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def gaps(spans: Iterable[TimeSpan], seconds: float, shortest: float) -> list[TimeSpan]:
    """Return the parts of so many seconds that the spans leave out."""
    edges = [0.0, *(edge for span in merged(spans) for edge in span), seconds]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a >= shortest]


def length_of(spans: Iterable[TimeSpan]) -> float:
    return sum(end - start for start, end in spans)
