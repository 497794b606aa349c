"""Turns elements into 64-bit numbers that look random, the same on every run and platform."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xxhash import xxh3_64_intdigest

Hashes = NDArray[np.uint64]
Indices = NDArray[np.int64]
Elements = Iterable[str | bytes | int] | NDArray[np.integer[Any]]

ALL_BITS = 2**64 - 1
# The largest value, so that any element takes an empty place by the ordinary rule of the minimum.
EMPTY = np.uint64(ALL_BITS)

# The constants of SplitMix64. Signatures are stored, so none of them may ever change.
_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST = np.uint64(0xBF58476D1CE4E5B9)
_SECOND = np.uint64(0x94D049BB133111EB)


class Use(IntEnum):
    """What random constants are wanted for. Each use has a stream of its own."""

    ELEMENTS = 1
    MULTIPLIERS = 2
    DONORS = 3
    BANDS = 4
    LOW_BITS = 5
    LAYERS = 6
    SHUFFLE = 7


def mix(values: Hashes) -> Hashes:
    """A new array in which every bit depends on every bit of the value. One-to-one; 0 stays 0."""
    mixed = values >> np.uint64(30)
    mixed ^= values
    mixed *= _FIRST
    mixed ^= mixed >> np.uint64(27)
    mixed *= _SECOND
    mixed ^= mixed >> np.uint64(31)
    return mixed


def salts(seed: int, use: Use, count: int) -> Hashes:
    """Random constants. Not numpy's generators, whose streams may change between releases."""
    start = mix(mix(np.array([seed], np.uint64) + _STEP) + np.uint64(use))
    return mix(start + np.arange(1, count + 1, dtype=np.uint64) * _STEP)


def as_values(elements: Elements) -> Hashes:
    """One number for each element. A string counts as its UTF-8; an integer as its low 64 bits."""
    if isinstance(elements, str | bytes | bytearray):
        raise TypeError("give a collection of elements, such as a list of words, not one string")
    if isinstance(elements, np.ndarray) and elements.dtype.kind in "iu":
        return elements.astype(np.uint64, copy=False).ravel()
    listed: list[Any] = list(elements)
    try:
        # The usual case, all well-formed strings, then runs without a Python call for each.
        return np.fromiter(map(xxh3_64_intdigest, map(str.encode, listed)), np.uint64, len(listed))
    except (TypeError, UnicodeEncodeError):
        return np.fromiter(map(_value_of, listed), np.uint64, len(listed))


def _value_of(element: object) -> int:
    if isinstance(element, str):
        return xxh3_64_intdigest(element.encode("utf-8", "surrogatepass"))
    if isinstance(element, bytes):
        return xxh3_64_intdigest(element)
    if isinstance(element, int | np.integer):
        return int(element) & ALL_BITS
    raise TypeError(f"elements are strings, bytes or integers, not {type(element).__name__}")
