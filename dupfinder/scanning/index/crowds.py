"""Finding each file's own copy in a crowd that shares its band keys, such as bills of one layout.

The crowd is halved along its widest spread until the parts are small, and only within a part
are profiles compared with each other.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, groupby, islice

import numpy as np
from numpy.typing import NDArray

Profiles = NDArray[np.float64]
Members = NDArray[np.int64]

PART = 768  # files; all distances within a part fit in a few megabytes
NEIGHBOURS = 2  # each file is paired with this many of its nearest
LOCAL_MEAN_OF = 4  # the nearest, whose mean is taken away to leave what is a file's own
POWER_ITERATIONS = 4  # a rough principal axis is enough to halve by
_TINY = 1e-9  # keeps a length of zero from dividing
NEAR = 0.3  # of a profile's length; a file saved again moves by a few hundredths
RESIZED = 0.55  # the same for a copy at another size, however small
_PAIRS_AT_ONCE = 1024
OVERLAP = 0.53  # the share that each half gets, so that a pair on the dividing line stays whole


def nearest_pairs(profiles: Mapping[int, bytes]) -> set[tuple[int, int]]:
    """Pair each file's number with those of its nearest neighbours, the lower first."""
    if len(profiles) < 2:
        return set()
    numbers = np.array([*profiles])
    table = np.frombuffer(b"".join(profiles.values()), "<f2").reshape(len(numbers), -1)
    pairs: set[tuple[int, int]] = set()
    for part in _parts(table, np.arange(len(numbers))):
        found = np.sort(numbers[part][_nearest(table[part].astype(np.float64))])
        pairs.update((first, second) for first, second in found.tolist())
    return pairs


def may_be_twins(pairs: Sequence[tuple[bytes, bytes]]) -> Iterator[bool]:
    """Yield for each two profiles of one length whether they are as near as those of copies."""
    for _, alike in groupby(pairs, lambda pair: len(pair[0])):
        while part := [*islice(alike, _PAIRS_AT_ONCE)]:
            table = np.frombuffer(b"".join(chain.from_iterable(part)), "<f2").astype(np.float32)
            first, second = table.reshape(len(part), 2, -1).swapaxes(0, 1)
            apart, length = (np.linalg.norm(each, axis=1) for each in (first - second, first))
            yield from (apart < RESIZED * (length + 1)).tolist()


def _parts(table: NDArray[np.float16], members: Members) -> Iterator[Members]:
    """Halve the members along their principal axis until each part is small."""
    if len(members) <= PART:
        yield members
        return
    sample = table[members[:: len(members) // PART]].astype(np.float32)
    sample -= sample.mean(axis=0)
    widest = sample[0]
    for _ in range(POWER_ITERATIONS):
        widest = sample.T @ (sample @ widest)
        widest /= np.linalg.norm(widest) + _TINY
    ordered = members[np.argsort(table[members].astype(np.float32) @ widest, kind="stable")]
    half = int(len(members) * OVERLAP)
    yield from _parts(table, ordered[:half])
    yield from _parts(table, ordered[-half:])


def _nearest(profiles: Profiles) -> Members:
    """Return pairs of row numbers: each profile with its nearest neighbours."""
    lengths = (profiles * profiles).sum(axis=1)
    distances = lengths[:, None] + lengths - 2 * profiles @ profiles.T
    np.fill_diagonal(distances, np.inf)
    closest = np.argsort(distances, axis=1, kind="stable")[:, :LOCAL_MEAN_OF]
    near = distances <= NEAR**2 * lengths[:, None] + 1
    # Copies that were all shrunk in one way are nearer to each other than to their originals.
    # What sets each apart from its neighbours, it still shares with its original.
    own = profiles - profiles[closest].mean(axis=1)
    own /= np.linalg.norm(own, axis=1, keepdims=True) + _TINY
    chosen = np.column_stack([closest[:, :NEIGHBOURS], np.where(near, own @ own.T, -2).argmax(1)])
    rows, columns = np.nonzero(np.take_along_axis(near, chosen, 1))
    return np.column_stack([rows, chosen[rows, columns]])
