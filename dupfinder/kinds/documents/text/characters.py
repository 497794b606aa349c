"""Text as arrays: each character's class and hash, and the hash of any stretch of them."""

import functools
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import xxhash
from numpy.typing import NDArray

from dupfinder.sketch.hashing import Hashes, mix

Positions = NDArray[np.intp]
Mask = NDArray[np.bool_]

# A character's class is the low byte of its value. Those from LETTER up are parts of words.
SPACE = 1
MARK = 2  # punctuation and symbols
SIGN = 3  # part of the figure that it touches: + - % $
LOOSE_MARK = 4  # punctuation beside which a line may break without a space
LETTER = 5
DIGIT = 6
UNSPACED = 7  # a letter of an alphabet that is written without spaces, such as Thai
IDEOGRAPH = 8  # a word on its own

BLOCK = 1 << 15  # characters at a time; the arrays then stay in the processor's cache
_LOOKAHEAD = 3  # characters that decide whether a token goes on, as the "-$5" of "a-$5"
# Where the hashes outnumber the members so many times, most are first ruled out by a bit table.
_SIEVE_FROM = 3
_SIEVE_SLOTS = 16  # of that table for each member, so that it lets 6% of the others through

BULLETS = frozenset("•◦▪▫■□●○‣⁃∙·➢➤►▶✓✔❖◆◇")
UNSPACED_RANGES = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff"  # Thai, Lao, Burmese, Khmer
_UNSPACED = ((0x0E00, 0x0EFF), (0x1000, 0x109F), (0x1780, 0x17FF))
_IDEOGRAPHS = (
    (0x2E80, 0x312F),  # radicals, kana, bopomofo
    (0x31F0, 0x9FFF),
    (0xA000, 0xA4CF),  # Yi
    (0xF900, 0xFAFF),
    (0xFF66, 0xFF9F),  # half-width kana
    (0x20000, 0x3FFFF),
)
_FIRST_CJK = 0x2E80
_EMOJI = range(0x1F000, 0x1FB00)
_BASE = 0x9E3779B97F4A7C15  # odd, so that it has an inverse modulo 2**64


class Alphabet:
    """A lookup table of each character's hash and class, filled as characters are met."""

    def __init__(self, *, folded: bool) -> None:
        self._folded = folded
        self._values = np.zeros(0x110000, np.uint64)

    def values(self, text: str) -> Hashes:
        encoding, unit = ("ascii", "u1") if text.isascii() else ("utf-32-le", "<u4")
        codes = np.frombuffer(text.encode(encoding, "surrogatepass"), unit).astype(np.intp)
        values = self._values.take(codes, mode="wrap")
        if len(values) and not values.min():
            for code in np.unique(codes[values == 0]).tolist():
                self._values[code] = self._value_of(chr(code))
            values = self._values.take(codes)
        return values

    def _value_of(self, character: str) -> int:
        spelling = character
        if self._folded:
            spelling = unicodedata.normalize("NFKC", character).casefold()
            if spelling.isdecimal() and len(spelling) == 1:
                character = spelling
        hashed = xxhash.xxh3_64_intdigest(spelling.encode("utf-8", "surrogatepass"))
        return hashed & ~0xFF | _class_of(character)


def _class_of(character: str) -> int:
    code, category = ord(character), unicodedata.category(character)
    if character.isspace():
        return SPACE
    if category == "Nd":
        return DIGIT
    if any(low <= code <= high for low, high in _UNSPACED):
        return UNSPACED if category[0] in "LM" else LOOSE_MARK
    if category[0] in "LMN":
        return IDEOGRAPH if any(low <= code <= high for low, high in _IDEOGRAPHS) else LETTER
    if code in _EMOJI:
        return IDEOGRAPH
    if character in "+-−–±%‰" or category == "Sc":
        return SIGN
    return LOOSE_MARK if code >= _FIRST_CJK or character in "—―…‥“”‘’·/" else MARK


class SpanBlock(NamedTuple):
    """The words or tokens in one block of a text."""

    hashes: Hashes
    starts: Positions
    ends: Positions
    classes: NDArray[np.uint8]


def split_in_blocks(
    text: str, split: Callable[[str], SpanBlock]
) -> Iterator[tuple[int, SpanBlock]]:
    """Apply `split` to a long text a block at a time, and yield each block's offset and spans.

    A span that reaches a block's end is done again as the start of the next block, so the result
    does not depend on where in the text a passage lies. A span that is longer than a block is cut
    at distances from its own start.
    """
    offset = 0
    while len(text) - offset > BLOCK:
        block = split(text[offset : offset + BLOCK])
        whole = int(block.ends.searchsorted(BLOCK - _LOOKAHEAD, "right"))
        if not whole and len(block.starts) and block.starts[0] == 0:
            whole = 1
        yield offset, SpanBlock._make(column[:whole] for column in block)
        offset += int(block.starts[whole]) if whole < len(block.starts) else BLOCK
    yield offset, split(text[offset:])


def spans(inside: Mask, joined: Mask) -> tuple[Positions, Positions]:
    """Return where the runs of `inside` start and end. `joined[i]` ties character i + 1 to i."""
    first, last = inside.copy(), inside.copy()
    apart = ~joined
    first[1:] &= apart
    last[:-1] &= apart
    return first.nonzero()[0], last.nonzero()[0] + 1


def hash_spans(values: Hashes, starts: Positions, ends: Positions) -> Hashes:
    """Return a polynomial hash of each stretch of one block, from a single prefix sum.

    With base B, the sums of the values a, b, c are 0, aB, aB + bB², aB + bB² + cB³. The stretch
    "bc" is the last sum less the second, divided by B²: b + cB, wherever it lies.
    """
    powers, inverses = _powers()
    sums = np.empty(len(values) + 1, np.uint64)
    sums[0] = 0
    np.multiply(values, powers[: len(values)], out=sums[1:])
    np.add.accumulate(sums, out=sums)
    hashes = sums.take(ends)
    hashes -= sums.take(starts)
    hashes *= inverses.take(starts)
    hashes ^= hashes >> np.uint64(29)  # or `runs` would be one polynomial across word breaks
    return hashes


def runs(hashes: Hashes, length: int) -> Hashes:
    """Return a well-mixed hash of each n-gram of `length` neighbours."""
    count = len(hashes) - length + 1
    if count <= 0:
        return hashes[:0]
    combined = hashes[:count].copy()
    for place in range(1, length):
        combined *= np.uint64(_BASE)
        combined += hashes[place : place + count]
    return mix(combined)


def distinct(hashes: Hashes) -> Hashes:
    """Return the distinct values, sorted. It is several times as quick as `np.unique`."""
    ordered = np.sort(hashes)
    repeated = ordered[1:] == ordered[:-1]
    return np.delete(ordered, np.flatnonzero(repeated)) if repeated.any() else ordered


def among(hashes: Hashes, members: Hashes) -> Mask:
    """Flag the `hashes` that are in the sorted set `members`."""
    if not len(members):
        return np.zeros(len(hashes), np.bool_)
    if len(hashes) > _SIEVE_FROM * len(members):
        found = _may_be_among(hashes, members)
        found[found] = _are_among(hashes[found], members)
        return found
    return _are_among(hashes, members)


def shared(hashes: Hashes, others: Hashes) -> Mask:
    """Flag the `hashes` that are among the `others`, which are in any order."""
    if len(others) > _SIEVE_FROM * len(hashes):
        others = others[_may_be_among(others, hashes)]
    return among(hashes, np.sort(others))


def _are_among(hashes: Hashes, members: Hashes) -> Mask:
    found: Mask = members.take(members.searchsorted(hashes), mode="clip") == hashes
    return found


def _may_be_among(hashes: Hashes, members: Hashes) -> Mask:
    """Flag the hashes whose low bits a member has. That costs a tenth of a binary search."""
    low = np.uint64((_SIEVE_SLOTS << len(members).bit_length()) - 1)
    table = np.zeros(int(low) + 1, np.bool_)
    table[(members & low).view(np.int64)] = True
    return table.take((hashes & low).view(np.int64))


def covered_by_runs(hits: Mask, length: int, count: int) -> Mask:
    """Flag those of `count` items that lie in one of the runs of `length` that `hits` flags."""
    mask = np.zeros(count, np.bool_)
    if count >= length:
        for place in range(length):
            mask[place : place + len(hits)] |= hits
    return mask


@functools.cache
def _powers() -> tuple[Hashes, Hashes]:
    inverse = pow(_BASE, -1, 1 << 64)
    return (
        np.cumprod(np.full(BLOCK, _BASE, np.uint64), dtype=np.uint64),
        np.cumprod(np.full(BLOCK, inverse, np.uint64), dtype=np.uint64),
    )
