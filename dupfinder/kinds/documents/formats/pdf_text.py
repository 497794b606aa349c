"""One PDF page as text. A PDF has no cells, so a figure's column is kept by spaces before it."""

import ctypes
import re
import unicodedata
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from dupfinder.kinds.documents.document import COLUMN_GAP
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED

_COLUMNS = 200  # to a page's width; narrower than a letter, so padding always reaches a column
_GAP_HEIGHTS = 1.5  # a gap wider than so many line heights is not a stretched space
_SHIFT_HEIGHTS = 0.1  # a digit so far off its neighbour's line is an exponent or an index
_MARGIN_SHARE = 0.25  # of the width; a figure that begins a line further left is wrapped text
_VALUE = re.compile(r"(?<!\S)(?:[^\s\w]{0,2}\d\S*|[xX✓✔](?!\S))")
_DIGITS = re.compile(r"\d[-−]?\d+")
_LETTERS = re.compile(r"[^\W\d]{2}")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_COMBINING = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{''.join(_COMBINING)}]")
_ACCENT_REACH = 20  # characters; an accent that is drawn on its own comes after the whole word
_NO_WIDTH = "\u200b"  # `clean` removes it
_BROKEN_WORD = re.compile("[\x02\ufffe](?:\r\n)?")  # PDFium's mark for a hyphen at a line's end


class _CharacterBox(NamedTuple):
    left: float
    right: float
    bottom: float
    height: float


def page_text(page: pdfium.PdfPage, placed: bool) -> str:
    characters = page.get_textpage()
    try:
        text = characters.get_text_range(errors="surrogatepass")
        has_accents = _ACCENT.search(text)
        if placed or has_accents:
            left, _, right, _ = page.get_bbox()  # as it lies before any turn, like the characters
            placer = _Placer(characters, right - left)
            text = _ASTRAL.sub(_as_halves, text)  # PDFium counts in UTF-16
            text = placer.join_accents(text) if has_accents else text
            text = placer.place_figures(text) if placed else text
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    finally:
        characters.close()
    return _BROKEN_WORD.sub("-\n", text).replace("\r\n", "\n").replace("\t", " ")


class _Placer:
    def __init__(self, characters: pdfium.PdfTextPage, width: float) -> None:
        self._characters, self._width = characters.raw, max(width, 1.0)

    def join_accents(self, text: str) -> str:
        """Put each accent that is drawn over a letter onto that letter.

        The text keeps its length, so that offsets still find their characters.
        """
        joined = list(text)
        for found in _ACCENT.finditer(text):
            at = found.start()
            letter = self._letter_under(text, at)
            if letter is None:
                continue
            pair = joined[letter].replace("ı", "i") + _COMBINING[found[0]]
            if len(composed := unicodedata.normalize("NFC", pair)) == 1:
                start, end = sorted((at, letter))
                if not text[start + 1 : end].strip(" "):  # PDFium may put a space between them
                    joined[start + 1 : end] = _NO_WIDTH * (end - start - 1)
                joined[letter], joined[at] = composed, _NO_WIDTH
        return "".join(joined)

    def _letter_under(self, text: str, at: int) -> int | None:
        accent = self._box(at)
        middle = (accent.left + accent.right) / 2
        for distance in range(1, _ACCENT_REACH):
            for letter in (at + distance, at - distance):
                if (
                    0 <= letter < len(text)
                    and text[letter].isalpha()
                    and text[letter] not in _COMBINING
                ):
                    box = self._box(letter)
                    is_level = abs(box.bottom - accent.bottom) < box.height / 2
                    if is_level and box.left < middle < box.right:
                        return letter
        return None

    def place_figures(self, text: str) -> str:
        """Pad each figure that stands apart out to its column, and raise or lower exponents."""
        lines, offset = [], 0
        for line in text.split("\n"):
            lines.append(self._line(line, offset))
            offset += len(line) + 1
        return "\n".join(lines)

    def _line(self, line: str, offset: int) -> str:
        line = _DIGITS.sub(lambda found: self._shifted(found[0], offset + found.start()), line)
        placed, done = "", 0
        for value in _VALUE.finditer(line):
            placed += line[done : value.start()]
            done = value.start()
            box, before = self._box(offset + done), len(line[:done].rstrip())
            if before:
                apart = box.left - self._box(offset + before - 1).right > _GAP_HEIGHTS * box.height
            else:
                apart = not _LETTERS.search(line) and box.left > _MARGIN_SHARE * self._width
            if apart:
                column = min(round(box.left / self._width * _COLUMNS), 2 * _COLUMNS)
                placed = (placed.rstrip() + COLUMN_GAP).ljust(column)
        return placed + line[done:]

    def _shifted(self, digits: str, offset: int) -> str:
        first, last = self._box(offset), self._box(offset + len(digits) - 1)
        rise = last.bottom - first.bottom
        upright = last.left > first.left and abs(rise) < first.height
        if not upright or abs(rise) <= _SHIFT_HEIGHTS * first.height:
            return digits
        level = (self._box(offset + n).bottom == first.bottom for n in range(len(digits)))
        base = sum(level)
        return digits[:base] + digits[base:].translate(RAISED if rise > 0 else LOWERED)

    def _box(self, offset: int) -> _CharacterBox:
        box = raw.FS_RECTF()
        index = raw.FPDFText_GetCharIndexFromTextIndex(self._characters, offset)
        raw.FPDFText_GetLooseCharBox(self._characters, index, ctypes.byref(box))
        return _CharacterBox(box.left, box.right, box.bottom, box.top - box.bottom)


def _as_halves(found: re.Match[str]) -> str:
    high, low = divmod(ord(found[0]) - 0x10000, 0x400)
    return chr(0xD800 + high) + chr(0xDC00 + low)
