"""Text to tokens for the exact comparison, where case, punctuation and signs all count."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.documents import characters
from dupfinder.kinds.documents.characters import (
    DIGIT,
    LETTER,
    LOOSE_MARK,
    MARK,
    SIGN,
    SPACE,
    UNSPACED,
    Hashes,
    Mask,
)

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
        """For each two neighbours, whether there is white space between them that matters."""
        loose = (self.classes == LOOSE_MARK) | (self.classes >= UNSPACED)
        spaced: Mask = (self.starts[1:] > self.ends[:-1]) & ~loose[1:] & ~loose[:-1]
        # A line may break on either side of a dash, as in "so--then".
        no_dash = (self.classes[1:] != SIGN) | (self.classes[:-1] != SIGN)
        spaced[1:] &= no_dash[:-1]
        spaced[:-1] &= no_dash[1:]
        return spaced


def tokens_of(text: str) -> Tokens:
    parts, offset = [], 0
    for block in characters.blocks(text):
        parts.append(_tokens_of_block(block, offset))
        offset += len(block)
    if len(parts) == 1:
        return parts[0]
    return Tokens(
        text,
        np.concatenate([part.hashes for part in parts]),
        np.concatenate([part.starts for part in parts]),
        np.concatenate([part.ends for part in parts]),
        np.concatenate([part.classes for part in parts]),
    )


def _tokens_of_block(text: str, offset: int) -> Tokens:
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
    hashes = characters.hash_spans(values, starts, ends)
    return Tokens(
        text, hashes, (starts + offset).astype(np.int32), (ends + offset).astype(np.int32), kinds
    )


def _parts_of_figures(classes: NDArray[np.uint8], digit: Mask) -> Mask:
    """Signs that touch a figure, and separators that come before a digit."""
    padded = np.concatenate(([False], digit, [False, False]))
    after_digit, before_digit, near_digit = padded[:-3], padded[2:-1], padded[3:]
    sign, mark = classes == SIGN, classes == MARK
    parts: Mask = sign & (after_digit | before_digit) | mark & after_digit & before_digit
    parts[:-1] |= sign[:-1] & (sign | mark)[1:] & near_digit[:-1]  # as in -$5
    return parts
