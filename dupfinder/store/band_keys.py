"""Band keys as they are stored and sorted: 39 bits of hash, a flag, and 24 bits for a file.

With the file's number in the low bits, one in-place sort puts every bucket together. Among the
20 million keys of 100,000 pictures, 39 bits collide by chance only a few hundred times.
"""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.protocol import Fingerprint

Keys = NDArray[np.uint64]

NUMBER_BITS = np.uint64(24)
NUMBER_MASK = np.uint64((1 << 24) - 1)
STRONG = np.uint64(1 << 24)  # a key, as opposed to a hint
_HASH_MASK = ~(NUMBER_MASK | STRONG)
_KEY_BITS = np.uint64(64) - NUMBER_BITS
_STORED = "<u8"
_FILES_AT_ONCE = 4096  # keeps the temporary arrays small


def pack(fingerprints: Sequence[Fingerprint]) -> list[bytes]:
    """Return each fingerprint's keys and hints in stored form, sorted and without repeats."""
    parts = [part for found in fingerprints for part in (found.keys, found.hints)]
    sizes, owners = [*map(len, parts)], np.arange(len(parts), dtype=np.uint64) // np.uint64(2)
    # While they are sorted, the file's number stands first, and the flag last.
    marks = owners << _KEY_BITS
    marks[::2] |= np.uint64(1)
    entries = (np.concatenate([marks[:0], *parts]) & _HASH_MASK) >> NUMBER_BITS
    entries |= marks.repeat(sizes)
    entries.sort()
    entries = distinct(entries)
    edges = [*entries.searchsorted(marks[1::2]).tolist(), len(entries)]
    packed = (entries << NUMBER_BITS).astype(_STORED, copy=False).tobytes()
    return [packed[8 * start : 8 * end] for start, end in itertools.pairwise(edges)]


def unpack(packed: bytes) -> Keys:
    return np.frombuffer(packed, _STORED)


def distinct(ordered: Keys) -> Keys:
    """Return a sorted array without its repeats."""
    first = np.ones(len(ordered), bool)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def sorted_entries(files: Iterable[tuple[int, bytes]], size: int) -> Keys:
    """Return every key of these numbered files, joined with its file's number and sorted.

    `size` is the number of bytes in all the packed keys.
    """
    entries, at, rest = np.empty(size // 8, _STORED), 0, iter(files)
    while part := [*itertools.islice(rest, _FILES_AT_ONCE)]:
        numbers, packed = zip(*part, strict=True)
        owners = np.array(numbers, np.uint64).repeat([len(one) // 8 for one in packed])
        np.bitwise_or(unpack(b"".join(packed)), owners, out=entries[at : at + len(owners)])
        at += len(owners)
    entries.sort()
    return entries
