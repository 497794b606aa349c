"""Mending the words that a line's end has broken."""

import re
from threading import Lock

from cachetools import LRUCache, cached

# These begin with the hyphen and then look back, as a search for one character is far quicker.
_BROKEN_LINE = re.compile(r"-(?<=\w-)[ ]*\n[ ]*(?=(\w{1,40}))")
_COMPOUND = re.compile(r"-(?<=\w-) ?(?=(\w{1,40}))")
_WORD = re.compile(r"\w*")
_SPACED = r"[^\W\u2e80-\u9fff]"  # a letter or digit of a script that has spaces
_CUT_WORD = re.compile(rf"(?<!{_SPACED})({_SPACED}++)\n(?=({_SPACED}+))")
_SPACED_WORD = re.compile(rf"{_SPACED}+")
_IDEOGRAPH = re.compile("[\u3040-\u9fff]")
_LONGEST_WORD = 40  # characters of a compound's halves that are compared, as in the patterns
_FULL_LINES = 3  # so many lines of the greatest length show that a program cut them
# A long text is compared with many others in a row. Keyed by its hash, it is not kept in memory.
_TEXTS_KEPT = 8


def unwrap(text: str, other: str) -> str:
    """Rejoin the words that line ends have broken, as far as the other copy bears that out."""
    text = dehyphenate(text, other)
    if not (width := _cut_width(text)):
        return text
    words = set(_SPACED_WORD.findall(other))

    def mended(found: re.Match[str]) -> str:
        line = text[text.rfind("\n", 0, found.start()) + 1 : found.end() - 1]
        is_cut = len(line) >= width - 1 and _IDEOGRAPH.search(line) and found[1] + found[2] in words
        return found[1] if is_cut else found[0]

    return _CUT_WORD.sub(mended, text)


@cached(LRUCache(_TEXTS_KEPT), key=hash, lock=Lock())
def _cut_width(text: str) -> int:
    """Return the width at which Chinese or Japanese is cut, even in a figure or a word; or 0."""
    if text.isascii() or not _IDEOGRAPH.search(text):
        return 0
    lengths = [*map(len, text.split("\n"))]
    return max(lengths) if lengths.count(max(lengths)) >= _FULL_LINES else 0


def dehyphenate(text: str, other: str = "") -> str:
    """Rejoin the words that were hyphenated at a line's end.

    Only another copy can tell "well-known" from "hyphen-ated", so the hyphen stays where `other`
    has it within a line.
    """
    if "\n" not in text:
        return text

    def mended(found: re.Match[str]) -> str:
        left, right = _word_before(found), found[1]
        for joint in ("-", "- "):
            if left + joint + right in _compounds(other):
                return joint
        return "" if left[-1:].isalpha() and right[0].isalpha() else found[0]

    return _BROKEN_LINE.sub(mended, text)


@cached(LRUCache(_TEXTS_KEPT), key=hash, lock=Lock())
def _compounds(text: str) -> set[str]:
    return {_word_before(found) + found[0] + found[1] for found in _COMPOUND.finditer(text)}


def _word_before(found: re.Match[str]) -> str:
    backwards = found.string[max(0, found.start() - _LONGEST_WORD) : found.start()][::-1]
    word = _WORD.match(backwards)
    return word[0][::-1] if word else ""
