"""Undoing what typesetting did to a text, so that a PDF can be compared with its source.

A PDF has bullets, list numbers, page numbers, headers and footnote marks in its text. It may show
words in capitals, break them at a line's end, or lose the spaces between them. Each of its lines
is matched against the source with those allowances, and only where the source calls for them.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import LOWERED, PAGE_NUMBER, RAISED
from dupfinder.kinds.documents.text.characters import BULLETS
from dupfinder.kinds.documents.text.decoding import clean
from dupfinder.kinds.documents.wording import Extra

_LENGTH_RATIO = 3  # a PDF and its source differ by less, even with a header on each short page
_ANCHOR = 20  # characters; a shorter line could match further on by chance
_REACH = 20_000  # characters of the source that are searched for a line after a difference
_FLOATS_TRIED = 50  # they are printed roughly in order, so a line begins one of the next few
_LABEL = r"(?:\d{1,4}|[^\W\d_]{1,2}|[ivxlcIVXLC]{1,7})"
# Fonts of symbols put their bullets in Unicode's private area.
_BULLET = rf"[{''.join(sorted(BULLETS))}\ue000-\uf8ff]"
_MARKERS = [
    re.compile(pattern)
    for pattern in (
        _BULLET,
        r"(?:[^\w\s]|o)(?=\s|$)",
        rf"[(\[]?{_LABEL}(?:[.-]{_LABEL})*[.)\]:、]",
        rf"\d{{1,4}}(?:\.{_LABEL})*(?=\s|$)",
        rf"[^\W\d]{{3,12}} {_LABEL}(?:\.{_LABEL})*[.:]?(?=\s|$)",  # "Article IV."
    )
]
_UNMISTAKABLE_MARKERS = 3  # the first so many; the others could be a figure or words of the text
_LEADER = re.compile(r"[._·…-]{3,}")  # fills a tab, as in a table of contents
_NOTE_MARK = re.compile(r"\d{1,3}|[ivx]{1,5}")
_LEVEL = {shifted: plain for table in (RAISED, LOWERED) for plain, shifted in table.items()}
_PAGE_FIGURE = re.compile(r"(?<![\d.,/])\d{1,3}(?![.,]?\d)")
_FIGURE = re.compile(r"\d+")
_WORD = re.compile(r"\w+")


class ExportText(NamedTuple):
    text: str  # the PDF's, spelled and ordered like the source's wherever they agree
    has_margins: bool  # the source's headers or footers were found in it, and left out


def as_in_source(export: Document, source: Document) -> ExportText:
    lengths = sorted((len(export.text), len(source.text)))
    if lengths[1] > _LENGTH_RATIO * lengths[0] + _REACH:
        return ExportText(export.text, False)
    matcher = _LineMatcher(source)
    lines = [line.strip() for line in export.text.split("\n") if line.strip()]
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        matcher.take(line, following)
    return ExportText(matcher.rebuilt_text() or export.text, matcher.has_margins)


def is_list_marker(text: str) -> bool:
    """Whether it is a bullet or a list number that could be nothing else."""
    return any(pattern.fullmatch(text) for pattern in _MARKERS[:_UNMISTAKABLE_MARKERS])


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _has_figures_of(line: str, source: str) -> bool:
    """Whether the line has each run of digits in one piece, and in the same order."""
    figures = iter(_FIGURE.findall(line))
    return all(figure in figures for figure in _FIGURE.findall(source))


class _LineMatcher:
    """Positions count the source's characters without its white space."""

    def __init__(self, source: Document) -> None:
        self._text, self._setting = source.text, source.typesetting
        self._letters = _squeezed(source.text)
        words = np.array([found.span() for found in re.finditer(r"\S+", source.text)], np.intp)
        starts, ends = words.reshape(-1, 2).T
        sizes = ends - starts
        self._offsets = np.arange(len(self._letters)) + (starts - sizes.cumsum() + sizes).repeat(
            sizes
        )
        self._found = np.zeros(len(self._letters), np.bool_)
        self._unexplained: list[tuple[int, str]] = []
        self._margins = [
            self._margin_key(margin) for margin in source.extras.get(Extra.MARGINS, ())
        ]
        self._floats = self._locate_floats()  # the start and the end of those not yet begun
        self._float_ends = dict(self._floats)
        self._in_float = range(0)  # what is left of the one that was begun last
        rows = pairwise(["", *source.text.split("\n")])
        self._headings = {
            _squeezed(row) for above, row in rows if "\t" in row and "\t" not in above
        }
        self._position = 0
        self._note_marks = self._setting.footnotes
        self.has_margins = False

    def take(self, line: str, following: str) -> None:
        is_furniture = self._is_furniture(line)
        # A page number may happen to be what the body goes on with.
        is_aside = is_furniture and len(line) < _ANCHOR and self._goes_on_with(following)
        if not is_aside and self._take_body(line):
            return
        if is_furniture:
            self.has_margins |= self._is_margin(line)
        elif not (
            self._take_float(line) or self._is_repeated_heading(line) or self._take_further_on(line)
        ):
            self._unexplained.append((self._position, self._without_bullet(line)))

    def rebuilt_text(self) -> str:
        """Return the stretches of the source that were found, with the other lines among them."""
        edges = np.flatnonzero(np.diff(self._found, prepend=False, append=False)).tolist()
        cuts = sorted({*edges, *(position for position, _ in self._unexplained)})
        pieces = [(position, 0, line) for position, line in self._unexplained]
        pieces += [(a, 1, self._source_text(a, b)) for a, b in pairwise(cuts) if self._found[a]]
        return "\n".join(text for *_, text in sorted(pieces, key=lambda piece: piece[:2]))

    def _source_text(self, start: int, end: int) -> str:
        return self._text[self._offsets[start] : self._offsets[end - 1] + 1] if end > start else ""

    def _locate_floats(self) -> dict[int, int]:
        floats, position = {}, 0
        texts = [_squeezed(clean(text)) for text in self._setting.floats]
        boxes = len(texts) - self._setting.footnotes
        for number, text in enumerate(texts):
            if number == boxes:  # the footnotes end the text
                position = len(self._letters) - sum(map(len, texts[boxes:]))
            if text and (start := self._letters.find(text, position)) >= 0:
                floats[start] = position = start + len(text)
        return floats

    def _goes_on_with(self, line: str) -> bool:
        return bool(line) and self._letters.startswith(_squeezed(line), self._position)

    def _take_body(self, line: str) -> bool:
        position = self._position
        while position in self._float_ends and position not in self._floats:
            position = self._float_ends[position]
        while (end := self._match(line, position)) is None:
            if position not in self._float_ends:
                return False
            position = self._float_ends[position]
        self._floats.pop(position, None)
        self._position = end
        return True

    def _take_float(self, line: str) -> bool:
        if self._in_float and (end := self._match(line, self._in_float.start)) is not None:
            self._in_float = range(end, self._in_float.stop)
            return True
        mark = _NOTE_MARK.match(line) if self._setting.footnotes else None
        if mark and mark.end() == len(line) and self._floats:
            return True  # a footnote's number on a line of its own
        for start in islice(self._floats, _FLOATS_TRIED):
            for text in (line[mark.end() :], line) if mark else (line,):
                if (end := self._match(text.strip(), start)) is not None:
                    self._in_float = range(end, self._floats.pop(start))
                    return True
        return False

    def _take_further_on(self, line: str) -> bool:
        """Find the body again after a passage that the PDF lacks or has in other words."""
        for text in self._readings(line):
            letters = _squeezed(text)
            start = self._letters.find(letters, self._position, self._position + _REACH)
            is_anchor = len(letters) >= _ANCHOR and start >= 0 and self._begins_word(start)
            if is_anchor and (end := self._match(text, start)) is not None:
                self._position = end
                return True
        return False

    def _begins_word(self, position: int) -> bool:
        if not 0 < position < len(self._letters):
            return True
        before = self._text[self._offsets[position] - 1]
        return before.isspace() or not before.isascii()  # many scripts have no spaces

    def _readings(self, line: str) -> Iterator[str]:
        yield line
        for pattern in _MARKERS if self._setting.lists else ():
            if marker := pattern.match(line):
                yield line[marker.end() :].lstrip()

    def _without_bullet(self, line: str) -> str:
        return _MARKERS[0].sub("", line) if self._setting.lists else line

    def _match(self, line: str, start: int) -> int | None:
        """Flag the source from `start` as found if the line says the same, and return its end."""
        for text in self._readings(line):
            if text is not line and not self._begins_word(start):
                break
            letters = _squeezed(text)
            if self._letters.startswith(letters, start):
                end = start + len(letters)
                # "1 23" is not "12 3". A PDF that has lost its spaces cannot show it.
                if " " in text and not _has_figures_of(text, self._source_text(start, end)):
                    continue
            elif (found := self._match_loosely(text, start)) is not None:
                end = found
            else:
                continue
            self._found[start:end] = True
            return end
        return None

    def _match_loosely(self, line: str, start: int) -> int | None:
        at, position, marks = 0, start, self._note_marks
        while at < len(line):
            wanted, shown = self._letters[position : position + 1], line[at]
            if shown.isspace():
                at += 1
            elif shown == wanted:
                at, position = at + 1, position + 1
            elif wanted and self._setting.capitals and line.startswith(wanted.upper(), at):
                at, position = at + len(wanted.upper()), position + 1
            elif position == start:
                return None
            elif line[at:] == "-" and line[at - 1].isalpha():
                at += 1
            elif (leader := _LEADER.match(line, at)) and self._follows_a_tab(position):
                at = leader.end()
            elif end := self._end_of_cell_marker(line, at, position):
                at = end
            elif marks and (size := self._note_mark_size(line[at:], position)):
                at, marks = at + size, marks - 1
            else:
                return None
        if " " in line and not _has_figures_of(line, self._source_text(start, position)):
            return None
        self._note_marks = marks
        return position

    def _end_of_cell_marker(self, line: str, at: int, position: int) -> int | None:
        """Find a bullet or list number within a line, where a table's next cell begins with it."""
        if not (self._setting.lists and line[at - 1].isspace() and self._follows_a_tab(position)):
            return None
        markers = (pattern.match(line, at) for pattern in _MARKERS[:_UNMISTAKABLE_MARKERS])
        return next((marker.end() for marker in markers if marker), None)

    def _follows_a_tab(self, position: int) -> bool:
        end = self._offsets[position] if position < len(self._letters) else len(self._text)
        return "\t" in self._text[self._offsets[position - 1] : end]

    def _note_mark_size(self, rest: str, position: int) -> int:
        """Return the length of the footnote's number with which `rest` begins, or 0."""
        mark = _NOTE_MARK.match(rest.translate(_LEVEL))
        if not mark or (self._letters[position - 1].isdigit() and rest[0].isascii()):
            return 0
        size = (
            min(mark.end(), len(str(self._setting.footnotes))) if mark[0].isdigit() else mark.end()
        )
        return 0 if mark[0].isdigit() and int(mark[0][:size]) > self._setting.footnotes else size

    def _margin_key(self, text: str) -> str:
        if self._setting.page_numbers:
            text = _PAGE_FIGURE.sub(" ", text)
        return f" {' '.join(_WORD.findall(text.casefold()))} "

    def _is_margin(self, line: str) -> bool:
        key = self._margin_key(line)
        return bool(key.strip()) and any(key in margin for margin in self._margins)

    def _is_furniture(self, line: str) -> bool:
        """Whether it is a line of a header or a footer, or a page number."""
        number = PAGE_NUMBER.fullmatch(line)
        return self._is_margin(line) or (self._setting.page_numbers and bool(number and number[1]))

    def _is_repeated_heading(self, line: str) -> bool:
        """Whether it is a table's first row, which may be printed again on each page."""
        letters = _squeezed(line)
        return letters in self._headings and self._letters.find(letters, 0, self._position) >= 0
