"""The line breaks and spaces that one text has between two tokens, and the other lacks."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.documents.compare.alignment import MatchingBlock, partners
from dupfinder.kinds.documents.text.characters import LETTER, UNSPACED, Mask, Positions
from dupfinder.kinds.documents.text.tokens import Tokens
from dupfinder.kinds.documents.wording import TextAdvantage, TextDifference

_TAB_WIDTH = 1000  # so that no number of spaces equals a tab
_WRAP_WIDTHS = range(30, 200)  # shorter lines are a list's, and longer ones whole paragraphs
_WRAP_PERCENTILE = 90  # of the lines' lengths; a few are longer than the width, for a long address
_WRAP_SLACK = 4  # characters; a no-break space ties a mark to the word that did not fit
_PROSE_WORDS = 0.6  # of the tokens; in logs and data more are figures and marks
_PROSE_LINE = 3  # spaces on an average line; fewer are a list of names or addresses
_NEXT_WORD = re.compile(r"\S{0,200}")
_LINES_CHECKED = 1000  # lost breaks that are searched for a comment; it is an advantage in any case
_COMMENT = re.compile(r"(?:^|\s)(?:#|//)\s")
_SQL_COMMENT = re.compile(r"(?:^|\s)--\s")  # in prose it is a dash
_SQL = re.compile(
    r"^\s*(?:select\s.*\bfrom|select\s*$|insert into|update \S+ set|delete from"
    r"|(?:create|alter|drop) (?:table|view|index))\b",
    re.IGNORECASE | re.MULTILINE,
)


class WhiteSpaceLosses(NamedTuple):
    difference: TextDifference | None  # where the white space changes what a text means
    first: tuple[TextAdvantage, ...]
    second: tuple[TextAdvantage, ...]


class _Gaps(NamedTuple):
    """The white space before each token."""

    breaks: NDArray[np.uint8]  # line breaks, counted up to 2
    widths: NDArray[np.int32]  # of the spaces and tabs; after a break, the indent
    trailing: NDArray[np.uint8]  # spaces that end the line before, counted up to 2


def compare_white_space(
    tokens: tuple[Tokens, Tokens],
    matches: list[MatchingBlock],
    *,
    are_plain: bool,
    are_code: bool,
    has_blank_lines: bool,
) -> WhiteSpaceLosses:
    """Compare the gaps between neighbouring tokens that both texts have.

    `has_blank_lines` says that both formats keep them; the others set paragraphs apart without.
    """
    there = partners(matches, len(tokens[0]))
    here = np.flatnonzero((there[1:] == there[:-1] + 1) & (there[:-1] >= 0)) + 1
    places = here, there[here]
    ours, theirs = (
        _Gaps._make(c[at] for c in _gaps(one)) for one, at in zip(tokens, places, strict=True)
    )
    in_line = (ours.breaks == 0) & (theirs.breaks == 0)
    if are_code and (in_line & (ours.widths != theirs.widths)).any():
        return WhiteSpaceLosses(TextDifference.SPACING, (), ())
    losses = []
    for text, at, own, other in zip(tokens, places, (ours, theirs), (theirs, ours), strict=True):
        lost = (own.breaks > 0) & (other.breaks == 0)
        deliberate = at[lost & (own.breaks > 1)], _not_wrapping(text, at[lost & (own.breaks == 1)])
        if are_plain and _ends_a_comment(text, np.concatenate(deliberate)):
            return WhiteSpaceLosses(TextDifference.INDENTATION, (), ())
        found = []
        if any(map(len, deliberate)) or (
            has_blank_lines and (own.breaks > 1)[other.breaks == 1].any()
        ):
            found.append(TextAdvantage.LINE_BREAKS)
        # In Markdown two spaces are a line break, and in code one may lie within a string.
        trails = (own.trailing > other.trailing) & (own.trailing >= (1 if are_code else 2))
        if _has_own_spacing(own, other).any() or (are_plain and trails.any()):
            found.append(TextAdvantage.SPACING)
        losses.append(tuple(found))
    return WhiteSpaceLosses(None, *losses)


def _has_own_spacing(own: _Gaps, other: _Gaps) -> Mask:
    """Flag the tabs, runs of spaces and indents that the other lacks and does not wrap at."""
    wide = (own.breaks == 0) & (other.breaks == 0) & (own.widths > 1)
    indented = (own.breaks > 0) & (other.breaks > 0) & (own.widths > 0)
    flags: Mask = (wide | indented) & (own.widths != other.widths)
    return flags


def _gaps(tokens: Tokens) -> _Gaps:
    codes = np.frombuffer(tokens.text.encode("ascii", "replace"), np.uint8)
    starts = np.concatenate((tokens.starts, np.array([len(codes)], np.int32)))
    gap_starts = np.concatenate((np.zeros(1, np.int32), tokens.ends))
    line_ends = np.flatnonzero(codes == ord("\n"))
    owners = starts.searchsorted(line_ends.astype(np.int32), "right")
    breaks = np.zeros(len(starts), np.uint8)
    breaks[owners] = 1
    breaks[owners[1:][owners[1:] == owners[:-1]]] = 2
    trailing = np.zeros(len(starts), np.uint8)
    last, before = (codes.take(line_ends - back, mode="clip") == ord(" ") for back in (1, 2))
    trailing[owners[last]] = 1
    trailing[owners[last & before]] = 2
    gap_starts[owners] = line_ends + 1  # the last of a gap's line ends is assigned last
    widths = starts - gap_starts
    tabs = np.flatnonzero(codes == ord("\t"))
    owners = starts.searchsorted(tabs.astype(np.int32), "right")
    np.add.at(widths, owners[tabs >= gap_starts[owners]], _TAB_WIDTH)
    return _Gaps(breaks, widths, trailing)


def _not_wrapping(tokens: Tokens, after_breaks: Positions) -> Positions:
    """Of these tokens, return those that begin a line though they would have fit on the last."""
    text = tokens.text
    if not len(after_breaks):
        return after_breaks
    is_wordy = ((tokens.classes >= LETTER) & ~tokens.figures).mean() >= _PROSE_WORDS
    lengths = [len(line) for line in text.split("\n") if line]
    words = text.count(" ") + np.count_nonzero(tokens.classes >= UNSPACED)
    width = int(np.percentile(lengths, _WRAP_PERCENTILE))
    if not is_wordy or width not in _WRAP_WIDTHS or words < _PROSE_LINE * len(lengths):
        return after_breaks

    def would_fit(index: int) -> bool:
        word = _NEXT_WORD.match(text, tokens.starts[index])
        return len(_line_before(tokens, index)) + len(word[0] if word else "") + _WRAP_SLACK < width

    return after_breaks[[*map(would_fit, after_breaks.tolist())]]


def _ends_a_comment(tokens: Tokens, after_breaks: Positions) -> bool:
    lines = [_line_before(tokens, index) for index in after_breaks[:_LINES_CHECKED].tolist()]
    if any(map(_COMMENT.search, lines)):
        return True
    return any(map(_SQL_COMMENT.search, lines)) and bool(_SQL.search(tokens.text))


def _line_before(tokens: Tokens, index: int) -> str:
    end = tokens.ends[index - 1]
    return tokens.text[tokens.text.rfind("\n", 0, end) + 1 : end]
