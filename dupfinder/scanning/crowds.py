"""Finding each file's own copy in a crowd that shares its band keys, such as bills of one layout.

The crowd is halved along its widest spread until the parts are small, and only within a part
are profiles compared with each other.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

Profiles = NDArray[np.float32]
Members = NDArray[np.int64]

PART = 1024
NEIGHBOURS = 2
NEAR = 0.25  # of a profile's length; a file saved again moves by a few hundredths
OVERLAP = 0.53  # the share that each half gets, so that a pair on the dividing line stays whole


def nearest_pairs(profiles: Mapping[int, bytes]) -> set[tuple[int, int]]:
    """Each file's number with those of its nearest fellows, the lower number first."""
    if len(profiles) < 2:
        return set()
    numbers = np.array([*profiles])
    table = np.frombuffer(b"".join(profiles.values()), "<f2").reshape(len(numbers), -1)
    pairs: set[tuple[int, int]] = set()
    for part in _parts(table, np.arange(len(numbers))):
        found = np.sort(numbers[part][_nearest(table[part].astype(np.float32))])
        pairs.update((first, second) for first, second in found.tolist())
    return pairs


def _parts(table: NDArray[np.float16], members: Members) -> Iterator[Members]:
    if len(members) <= PART:
        yield members
        return
    sample = table[members[:: len(members) // PART]].astype(np.float32)
    sample -= sample.mean(axis=0)
    widest = sample[0]
    for _ in range(4):
        widest = sample.T @ (sample @ widest)
        widest /= np.linalg.norm(widest) + 1e-9
    ordered = members[np.argsort(table[members].astype(np.float32) @ widest, kind="stable")]
    half = int(len(members) * OVERLAP)
    yield from _parts(table, ordered[:half])
    yield from _parts(table, ordered[-half:])


def _nearest(profiles: Profiles) -> Members:
    precise = profiles.astype(np.float64)
    lengths = (precise * precise).sum(axis=1)
    distances = lengths[:, None] + lengths - 2 * precise @ precise.T
    np.fill_diagonal(distances, np.inf)
    rows, found = np.arange(len(profiles)), []
    for _ in range(NEIGHBOURS):
        nearest = distances.argmin(axis=1)
        near = distances[rows, nearest] <= NEAR**2 * lengths + 1
        found.append(np.column_stack([rows, nearest])[near])
        distances[rows, nearest] = np.inf
    return np.vstack(found)
