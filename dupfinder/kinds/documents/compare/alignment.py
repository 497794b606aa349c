"""Lining up two sequences of tokens, in bounded time and memory however long they are."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import LCSseq

from dupfinder.kinds.documents.text.characters import Positions, runs
from dupfinder.sketch.hashing import Hashes

# Runs of tokens are lined up first. Single ones would match all over a longer text.
_RUN = 3
_DIRECT_CELLS = 1 << 26  # the exact method takes a bit for each pair of tokens: 8 MB and 30 ms
_CELL_BUDGET = 1 << 34  # for one pair of files; what is left after it counts as changed
_ANCHOR_RUNS = (8, 32)  # the longer for tables and logs, in which short runs repeat
_ANCHORS = 20_000  # about as many are sampled in one round
_ROUNDS = 4  # of anchoring; each leaves gaps that are thousands of times smaller
_LEAST_STRIDE = 8  # at most one run in so many is sampled, since anchors need not be dense
_HASH_SHIFT = np.uint64(4)  # RapidFuzz takes Python's hash of an int, which is exact below 2**61
# Single tokens are matched only in a gap whose sides are of like length. In a much longer side,
# common words would match by chance.
_GAP_RATIO, _GAP_SLACK = 4, 8


class MatchingBlock(NamedTuple):
    """A stretch that both sequences have."""

    first: int
    second: int
    size: int


class _Gap(NamedTuple):
    start: int
    end: int
    other_start: int
    other_end: int

    @property
    def sizes(self) -> tuple[int, int]:
        return self.end - self.start, self.other_end - self.other_start


def align(first: Hashes, second: Hashes) -> list[MatchingBlock]:
    """Return the matching blocks, in order: a patience diff on anchors, then LCS in the gaps."""
    matches: list[MatchingBlock] = []
    for match in _Aligner(first, second).within(_Gap(0, len(first), 0, len(second)), _ROUNDS):
        while matches and (joined := _merge_blocks(matches[-1], match, first, second)):
            match = joined
            matches.pop()
        matches.append(match)
    return matches


def _merge_blocks(
    earlier: MatchingBlock, later: MatchingBlock, first: Hashes, second: Hashes
) -> MatchingBlock | None:
    """Merge two blocks that touch on one side, if the shorter also fits beside the longer."""
    gaps = later.first - earlier.first - earlier.size, later.second - earlier.second - earlier.size
    if all(gaps):
        return None
    size = earlier.size + later.size
    if not any(gaps):
        return earlier._replace(size=size)
    if earlier.size <= later.size:
        here, there, moved = later.first - earlier.size, later.second - earlier.size, earlier.size
        start = here, there
    else:
        here, there, moved = earlier.first + earlier.size, earlier.second + earlier.size, later.size
        start = earlier.first, earlier.second
    fits = first[here : here + moved].tobytes() == second[there : there + moved].tobytes()
    return MatchingBlock(*start, size) if fits else None


def partners(matches: list[MatchingBlock], count: int) -> Positions:
    """Return for each of the first sequence's tokens its place in the second, or -1."""
    places = np.full(count, -1, np.intp)
    for first, second, size in matches:
        places[first : first + size] = np.arange(second, second + size)
    return places


class _Aligner:
    def __init__(self, first: Hashes, second: Hashes) -> None:
        self._first, self._second = first, second
        self._budget = _CELL_BUDGET

    def within(self, gap: _Gap, rounds: int) -> Iterator[MatchingBlock]:
        ours, theirs = self._sides(gap)
        head = common_start(ours, theirs)
        tail = common_start(ours[head:][::-1], theirs[head:][::-1])
        if head:
            yield MatchingBlock(gap.start, gap.other_start, head)
        inner = _Gap(gap.start + head, gap.end - tail, gap.other_start + head, gap.other_end - tail)
        if min(inner.sizes):
            yield from self._inside(inner, rounds)
        if tail:
            yield MatchingBlock(inner.end, inner.other_end, tail)

    def _inside(self, gap: _Gap, rounds: int) -> Iterator[MatchingBlock]:
        cells = gap.sizes[0] * gap.sizes[1]
        if self._budget <= 0:
            return
        if cells <= _DIRECT_CELLS:
            self._budget -= cells
            for step in _steps(gap, _common_runs(*self._sides(gap), _RUN)):
                yield from [step] if isinstance(step, MatchingBlock) else self._singles(step)
        elif rounds:
            for step in _steps(gap, _anchors(*self._sides(gap))):
                yield from (
                    [step] if isinstance(step, MatchingBlock) else self.within(step, rounds - 1)
                )

    def _singles(self, gap: _Gap) -> Iterator[MatchingBlock]:
        """Match single tokens between two changes that lie close together."""
        shorter, longer = sorted(gap.sizes)
        if 1 < longer <= _GAP_RATIO * shorter + _GAP_SLACK:
            for first, second, size in _common_runs(*self._sides(gap), 1):
                yield MatchingBlock(gap.start + first, gap.other_start + second, size)

    def _sides(self, gap: _Gap) -> tuple[Hashes, Hashes]:
        return self._first[gap.start : gap.end], self._second[gap.other_start : gap.other_end]


def common_start(first: Hashes, second: Hashes) -> int:
    size = min(len(first), len(second))
    if not size or first[0] != second[0]:
        return 0
    unequal = first[:size] != second[:size]
    return int(unequal.argmax()) if unequal.any() else size


def _steps(gap: _Gap, matches: list[MatchingBlock]) -> Iterator[MatchingBlock | _Gap]:
    """Yield the matches, offset into the gap and trimmed not to overlap, and the gaps between."""
    here, there = gap.start, gap.other_start
    for first, second, size in matches:
        first, second = first + gap.start, second + gap.other_start
        overlap = max(here - first, there - second, 0)
        if overlap >= size:
            continue
        first, second, size = first + overlap, second + overlap, size - overlap
        if first > here and second > there:
            yield _Gap(here, first, there, second)
        yield MatchingBlock(first, second, size)
        here, there = first + size, second + size
    if gap.end > here and gap.other_end > there:
        yield _Gap(here, gap.end, there, gap.other_end)


def _common_runs(first: Hashes, second: Hashes, length: int) -> list[MatchingBlock]:
    ours, theirs = (
        ((runs(side, length) if length > 1 else side) >> _HASH_SHIFT).tolist()
        for side in (first, second)
    )
    blocks = LCSseq.editops(ours, theirs).as_matching_blocks()
    return [
        MatchingBlock(block.a, block.b, block.size + length - 1) for block in blocks if block.size
    ]


def _anchors(first: Hashes, second: Hashes) -> list[MatchingBlock]:
    """Sample the n-grams that occur once in each sequence, in an order common to both."""
    limit = np.uint64(
        ((1 << 64) - 1) // max(1, min(len(first), len(second)) // _ANCHORS, _LEAST_STRIDE)
    )
    for length in _ANCHOR_RUNS:
        ours, our_places = _unique_runs(first, length, limit)
        theirs, their_places = _unique_runs(second, length, limit)
        _, here, there = np.intersect1d(ours, theirs, assume_unique=True, return_indices=True)
        if len(here):
            pairs = sorted(
                zip(our_places[here].tolist(), their_places[there].tolist(), strict=True)
            )
            return [
                MatchingBlock(*pairs[n], length)
                for n in _longest_increasing([place for _, place in pairs])
            ]
    return []


def _unique_runs(tokens: Hashes, length: int, limit: np.uint64) -> tuple[Hashes, Positions]:
    hashes = runs(tokens, length)
    sampled = np.flatnonzero(hashes <= limit)
    values, places, counts = np.unique(hashes[sampled], return_index=True, return_counts=True)
    return values[counts == 1], sampled[places[counts == 1]]


def _longest_increasing(values: list[int]) -> list[int]:
    """Return the indices of a longest increasing subsequence."""
    tails: list[int] = []
    lengths = []
    for value in values:
        length = bisect_left(tails, value)
        tails[length : length + 1] = [value]
        lengths.append(length)
    chain: list[int] = []
    for index in reversed(range(len(values))):
        if lengths[index] == len(tails) - len(chain) - 1:
            chain.append(index)
    return chain[::-1]
