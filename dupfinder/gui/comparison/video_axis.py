"""One axis of time for two files, on which the parts that they share lie above each other."""

from collections.abc import Iterator
from typing import NamedTuple

from dupfinder.kinds.protocol import Timeline, TimeSpan

SLIVER = 0.15  # seconds; a shorter part is only the rounding of a cut to a frame


class AxisPiece(NamedTuple):
    start: float
    end: float
    spans: tuple[TimeSpan | None, TimeSpan | None]  # what each file plays meanwhile
    shared: bool

    def time_at(self, side: int, place: float) -> float | None:
        if not (span := self.spans[side]):
            return None
        return span[0] + (place - self.start) / (self.end - self.start) * (span[1] - span[0])


class TimeAxis:
    """A place on it is in seconds. Without a timeline, both files simply start together."""

    def __init__(self, lengths: tuple[float, float], timeline: Timeline | None = None) -> None:
        self.is_aligned = timeline is not None
        self.pieces: list[AxisPiece] = []
        reached = 0.0, 0.0
        for ours, theirs in timeline.shared if timeline else ():
            self._add_own_parts(reached, (ours[0], theirs[0]))
            self._add(ours[1] - ours[0], (ours, theirs), shared=True)
            reached = ours[1], max(theirs[1], reached[1])
        self._add_own_parts(reached, lengths)
        if not self.pieces:
            self._add(SLIVER, ((0.0, lengths[0]), (0.0, lengths[1])), shared=False)
        self.differing = [
            (self._place_of(start), self._place_of(end))
            for start, end in (timeline.differing if timeline else ())
        ]

    @property
    def length(self) -> float:
        return self.pieces[-1].end

    def piece_at(self, place: float) -> AxisPiece:
        return next((piece for piece in self.pieces if place < piece.end), self.pieces[-1])

    def differs_at(self, place: float) -> bool:
        return any(start <= place <= end for start, end in self.differing)

    def changes(self) -> list[float]:
        """Return the middle of each part that is not the same in both."""
        own = [(piece.start, piece.end) for piece in self.pieces if not piece.shared]
        spans = own + self.differing if self.is_aligned else []
        return sorted((start + end) / 2 for start, end in spans)

    def cells(self, count: int) -> Iterator[tuple[float, float]]:
        """Cut the axis into about so many cells, none of which lies in two pieces."""
        for start, end, _, _ in self.pieces:
            parts = max(1, round(count * (end - start) / self.length))
            step = (end - start) / parts
            yield from ((start + n * step, start + (n + 1) * step) for n in range(parts))

    def _add(
        self, length: float, spans: tuple[TimeSpan | None, TimeSpan | None], shared: bool
    ) -> None:
        start = self.pieces[-1].end if self.pieces else 0.0
        self.pieces.append(AxisPiece(start, start + length, spans, shared))

    def _add_own_parts(self, starts: tuple[float, float], ends: tuple[float, float]) -> None:
        """Lay them side by side for as long as both go on, and then the longer alone."""
        lengths = [max(0.0, end - start) for start, end in zip(starts, ends, strict=True)]
        both = min(lengths)
        if both > SLIVER:
            ours, theirs = ((start, start + both) for start in starts)
            self._add(both, (ours, theirs), shared=False)
        if (rest := max(lengths) - both) > SLIVER:
            side = lengths.index(max(lengths))
            span = starts[side] + both, ends[side]
            self._add(rest, (None, span) if side else (span, None), shared=False)

    def _place_of(self, time: float) -> float:
        """Return the place of a time of the first file, which lies in a shared piece."""
        for piece in reversed(self.pieces):
            if piece.shared and (span := piece.spans[0]) and span[0] <= time:
                return piece.start + min(time, span[1]) - span[0]
        return 0.0
