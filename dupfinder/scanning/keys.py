"""Band keys as they are stored and sorted: 39 bits of hash, a flag, and 24 bits for a file.

With the file's number in the low bits, one in-place sort puts every bucket together. Among the
20 million keys of 100,000 pictures, 39 bits collide by chance only a few hundred times.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dupfinder.matching import Fingerprint

Keys = NDArray[np.uint64]

NUMBER_BITS = np.uint64(24)
NUMBER_MASK = np.uint64((1 << 24) - 1)
STRONG = np.uint64(1 << 24)  # a key, as opposed to a hint
_HASH_MASK = ~(NUMBER_MASK | STRONG)
_STORED = "<u8"
_FILES_AT_ONCE = 4096  # keeps the temporary arrays small


def pack(fingerprint: Fingerprint) -> bytes:
    both = np.concatenate([fingerprint.keys & _HASH_MASK | STRONG, fingerprint.hints & _HASH_MASK])
    both.sort()
    return distinct(both).astype(_STORED, copy=False).tobytes()


def unpack(packed: bytes) -> Keys:
    return np.frombuffer(packed, _STORED)


def distinct(ordered: Keys) -> Keys:
    """A sorted array without its repeats."""
    first = np.ones(len(ordered), bool)
    first[1:] = ordered[1:] != ordered[:-1]
    return ordered[first]


def sorted_entries(packed: Sequence[bytes], numbers: Sequence[int]) -> Keys:
    """Every key of every file, with the file's number, in order."""
    entries, at = np.empty(sum(map(len, packed)) // 8, _STORED), 0
    for start in range(0, len(packed), _FILES_AT_ONCE):
        part = slice(start, start + _FILES_AT_ONCE)
        owners = np.repeat(np.array(numbers[part], np.uint64), [len(p) // 8 for p in packed[part]])
        entries[at : at + len(owners)] = unpack(b"".join(packed[part])) | owners
        at += len(owners)
    entries.sort()
    return entries
