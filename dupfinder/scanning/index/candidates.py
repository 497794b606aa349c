"""Proposing the pairs worth verifying, from band keys alone.

The work grows with the files and not with the pairs: a crowded bucket pairs each member only
with its first, and each file keeps only its likeliest partners.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.store import band_keys as keys
from dupfinder.store.band_keys import NUMBER_BITS, NUMBER_MASK, STRONG, Keys

Numbers = NDArray[np.int64]

CROWDED = 12  # a bucket of more files than this does not yield all its pairs
PARTNERS = 5  # verified for each file; grouping reaches the rest of a family through them
# A pair needs one key, two hints, or eight hints that many other files share too.
KEY_VOTES, HINT_VOTES, CROWDED_HINT_VOTES = 12, 4, 1
VOTES_NEEDED = 2 * HINT_VOTES
SMALL_COLLECTION = 4000  # files; among so few, a single hint is worth following
# Pairs with less than a key's votes are mostly chance, and their number grows with the square
# of the files. So only the likeliest are verified: this many, and one more for every two files.
DOUBTFUL_PAIRS = 3000
_ENTRIES_AT_ONCE = 1 << 20  # keeps the temporary arrays small
_PAIRS_AT_ONCE = 1 << 22  # 32 MB of records in one pass
# The layout of a record, which `_collisions` describes.
_SIZE_BITS, _SIZE_MASK = np.uint64(15), np.uint64((1 << 15) - 1)
_PAIR_SHIFT = np.uint64(16)


class Proposals(NamedTuple):
    pairs: list[tuple[int, int]]  # by number, the lower first
    crowded: list[int]  # files that had more partners than are verified


def propose(packed: Sequence[bytes], check_cancelled: Callable[[], None]) -> Proposals:
    """Pair the files whose keys these are. In a crowd, the earlier files are the hubs."""
    shared = _shared(keys.sorted_entries(enumerate(packed), sum(map(len, packed))))
    # Tallying a range of files at a time bounds the memory.
    passes = 1 + len(shared) * 2 // _PAIRS_AT_ONCE
    needed = HINT_VOTES if len(packed) <= SMALL_COLLECTION else VOTES_NEEDED
    tallies = []
    for turn in range(passes):
        check_cancelled()
        tallies.append(_tally(_records(shared, passes, turn), needed))
    pairs, votes, weight = (np.concatenate(column) for column in zip(*tallies, strict=True))
    order = np.lexsort((pairs, -weight, -votes))
    order = order[: int((votes >= KEY_VOTES).sum()) + DOUBTFUL_PAIRS + len(packed) // 2]
    first, second = np.divmod(pairs[order], 1 << int(NUMBER_BITS))
    return _likeliest_for_each(first, second, weight[order], votes[order] >= KEY_VOTES, len(packed))


def likeliest(buckets: Mapping[int, Sequence[int]], most: int) -> list[int]:
    """Return one file's likeliest partners, given the bucket of each of its keys."""
    votes: Counter[int] = Counter()
    weights: dict[int, float] = {}
    for key, members in buckets.items():
        vote = int(_votes(np.array(bool(key & int(STRONG))), np.array(len(members))))
        for member in members:
            votes[member] += vote
            weights[member] = weights.get(member, 0) + vote / len(members)
    proposed = [member for member, count in votes.items() if count >= HINT_VOTES]
    return sorted(proposed, key=lambda member: (-weights[member], member))[:most]


def _votes(strong: NDArray[np.bool_], sizes: Numbers) -> Numbers:
    return np.where(strong, KEY_VOTES, np.where(sizes > CROWDED, CROWDED_HINT_VOTES, HINT_VOTES))


def _shared(entries: Keys) -> Keys:
    """Return the entries whose key another file has too."""
    keep = np.zeros(len(entries), bool)
    for start in range(0, len(entries), _ENTRIES_AT_ONCE):
        part = entries[start : start + _ENTRIES_AT_ONCE + 1]
        same = start + np.flatnonzero(part[1:] ^ part[:-1] <= NUMBER_MASK)
        keep[same] = keep[same + 1] = True
    return entries[keep]


def _whole_buckets(shared: Keys) -> Iterator[Keys]:
    """Cut the entries into parts of bounded size, never through a bucket."""
    start = 0
    while start < len(shared):
        last = shared[min(start + _ENTRIES_AT_ONCE, len(shared)) - 1] | NUMBER_MASK
        end = int(np.searchsorted(shared, last, "right"))
        yield shared[start:end]
        start = end


def _collisions(entries: Keys, passes: int, turn: int) -> Keys:
    """Return a record for each time that two files share a bucket.

    From the top, a record holds the earlier file's number (24 bits), the later one's (24), whether
    the key is strong (1) and the bucket's size (15). A bucket of files 3, 5 and 9 gives (3, 5), (3,
    9) and (5, 9). A crowded one would give only the pairs with 3.
    """
    starts = np.flatnonzero(np.r_[True, entries[1:] ^ entries[:-1] > NUMBER_MASK])
    sizes = np.diff(starts, append=len(entries))
    numbers = entries & NUMBER_MASK
    later = np.flatnonzero(numbers % np.uint64(passes) == turn)
    bucket = np.repeat(np.arange(len(starts)), sizes)[later]
    start, size = starts[bucket], sizes[bucket]
    count = np.where(size > CROWDED, later > start, later - start)
    earlier = np.repeat(start - (np.cumsum(count) - count), count) + np.arange(count.sum())
    flag = (entries[later] & STRONG) >> NUMBER_BITS << _SIZE_BITS
    own = numbers[later] << _PAIR_SHIFT | flag | np.minimum(size.astype(np.uint64), _SIZE_MASK)
    return np.asarray(numbers[earlier] << (NUMBER_BITS + _PAIR_SHIFT) | np.repeat(own, count))


def _records(shared: Keys, passes: int, turn: int) -> Keys:
    parts = [_collisions(entries, passes, turn) for entries in _whole_buckets(shared)]
    records = np.concatenate([np.empty(0, np.uint64), *parts])
    records.sort()
    return records


def _tally(records: Keys, needed: int) -> tuple[Numbers, Numbers, NDArray[np.float64]]:
    """Return the pairs with enough votes, their votes, and weights that favour rare keys."""
    pairs = records >> _PAIR_SHIFT
    starts = np.flatnonzero(np.r_[True, pairs[1:] != pairs[:-1]][: len(pairs)])
    sizes = (records & _SIZE_MASK).astype(np.int64)
    votes = _votes((records >> _SIZE_BITS & np.uint64(1)).astype(bool), sizes)
    totals = np.add.reduceat(votes, starts)
    enough = totals >= needed
    weight = np.add.reduceat(votes / sizes, starts)
    return pairs[starts[enough]].astype(np.int64), totals[enough], weight[enough]


def _likeliest_for_each(
    first: Numbers,
    second: Numbers,
    weight: NDArray[np.float64],
    sure: NDArray[np.bool_],
    files: int,
) -> Proposals:
    """Keep each file's `PARTNERS` heaviest pairs, and list the files that had more."""
    owners, partners = np.r_[first, second], np.r_[second, first]
    order = np.lexsort((partners, -np.r_[weight, weight], owners))
    counts = np.bincount(owners, minlength=files)
    rank = np.arange(len(order)) - (np.cumsum(counts) - counts)[owners[order]]
    # Close versions may choose only each other. Each one's earliest partner ties them to the rest.
    by_hub = np.flatnonzero(sure)[np.argsort(first[sure], kind="stable")]
    earliest = by_hub[np.unique(second[by_hub], return_index=True)[1]]
    kept = np.union1d(order[rank < PARTNERS] % max(len(first), 1), earliest)
    sure = np.r_[sure, sure]
    crowded = np.bincount(owners[sure], minlength=files) > PARTNERS
    # The members of a crowded bucket meet only its hub, so the hub speaks for them.
    crowded[partners[crowded[owners] & sure]] = True
    pairs = sorted(zip(first[kept].tolist(), second[kept].tolist(), strict=True))
    return Proposals(pairs, np.flatnonzero(crowded).tolist())
