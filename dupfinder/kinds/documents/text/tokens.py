"""Text to tokens for the exact comparison, where case, punctuation and signs all count."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.documents.text import characters
from dupfinder.kinds.documents.text.characters import (
    DIGIT,
    LETTER,
    LOOSE_MARK,
    MARK,
    SIGN,
    SPACE,
    UNSPACED,
    Mask,
    SpanBlock,
)
from dupfinder.sketch.hashing import Hashes

_ALPHABET = characters.Alphabet(folded=False)


@dataclass(frozen=True, slots=True)
class Tokens:
    """Words, figures and single marks. "-1,200.50%" is one figure."""

    text: str
    hashes: Hashes
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    classes: NDArray[np.uint8]  # DIGIT if it holds one, else that of its first character

    def __len__(self) -> int:
        return len(self.hashes)

    @property
    def figures(self) -> Mask:
        figures: Mask = self.classes == DIGIT
        return figures

    def spacing(self) -> Mask:
        """Flag each two neighbours that have white space between them which matters."""
        loose = (self.classes == LOOSE_MARK) | (self.classes >= UNSPACED)
        spaced: Mask = (self.starts[1:] > self.ends[:-1]) & ~loose[1:] & ~loose[:-1]
        # A line may break on either side of a dash, as in "so--then".
        no_dash = (self.classes[1:] != SIGN) | (self.classes[:-1] != SIGN)
        spaced[1:] &= no_dash[:-1]
        spaced[:-1] &= no_dash[1:]
        return spaced


def tokens_of(text: str) -> Tokens:
    hashes, starts, ends, classes = [], [], [], []
    for offset, block in characters.split_in_blocks(text, _tokens_of_block):
        hashes.append(block.hashes)
        starts.append((block.starts + offset).astype(np.int32))
        ends.append((block.ends + offset).astype(np.int32))
        classes.append(block.classes)
    return Tokens(text, _drain(hashes), _drain(starts), _drain(ends), _drain(classes))


def _drain(parts: list[NDArray[Any]]) -> NDArray[Any]:
    """Concatenate the arrays and free them, so that only one column is ever held twice."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole


def _tokens_of_block(text: str) -> SpanBlock:
    values = _ALPHABET.values(text)
    classes = values.astype(np.uint8)
    digit = classes == DIGIT
    sticky = digit | (classes == LETTER)
    if has_figures := digit.any():
        sticky |= _parts_of_figures(classes, digit)
    starts, ends = characters.spans(classes != SPACE, sticky[:-1] & sticky[1:])
    kinds = classes[starts]
    if has_figures:
        kinds[np.searchsorted(starts, np.flatnonzero(digit), "right") - 1] = DIGIT
    return SpanBlock(characters.hash_spans(values, starts, ends), starts, ends, kinds)


def _parts_of_figures(classes: NDArray[np.uint8], digit: Mask) -> Mask:
    """Flag the signs that touch a figure, and the separators that come before a digit."""
    padded = np.concatenate(([False], digit, [False, False]))
    after_digit, before_digit, near_digit = padded[:-3], padded[2:-1], padded[3:]
    sign, mark = classes == SIGN, classes == MARK
    parts: Mask = sign & (after_digit | before_digit) | mark & after_digit & before_digit
    parts[:-1] |= sign[:-1] & (sign | mark)[1:] & near_digit[:-1]  # as in -$5
    return parts
