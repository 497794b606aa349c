"""Cuts a word-level diff into short passages that face each other, folding what is long.

It runs in a worker process, and imports no Qt.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from dupfinder.kinds import registry
from dupfinder.model import File

CONTEXT_WORDS = 12  # left in view at each end of a fold
FOLD_WORDS = 25  # fewer are not worth a click
CHANGED_WORDS = 90  # left in view at each end of a long change
PASSAGE_LETTERS = 400  # the sides are lined up again after about this many
UNFOLD_WORDS = 500  # opened by one click

# A long unbroken run counts as several words, so that scripts without spaces fold too.
_WORD = re.compile(r"\s*[^\s\u0e00-\u0e7f\u3000-\u9fff]{1,40}|\s*\S|\s+")
_UNSHOWABLE = re.compile("[\x00-\x08\x0b-\x1f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufdd0\ufdd1]")


class Span(NamedTuple):
    first: str
    second: str
    change: int = 0  # which change this is a part of, from 1; 0 where the texts agree
    figure: bool = False


class Passage(NamedTuple):
    spans: tuple[Span, ...]
    folded: int = 0  # how many words it hides; a folded passage has one span


def passages_of_files(first: File, second: File) -> list[Passage]:
    return passages(registry.text_preview(first).diff_files(first.path, second.path))


def passages(pieces: Iterable[tuple[str, str, bool, bool]]) -> list[Passage]:
    spans = list(_numbered(pieces))
    result: list[Passage] = []
    gathered: list[Span] = []

    def close() -> None:
        if gathered:
            result.append(Passage(tuple(gathered)))
        gathered.clear()

    for span in spans:
        # With nothing else to look at, a text that is the same in both is shown at length.
        context = CHANGED_WORDS if span.change or len(spans) == 1 else CONTEXT_WORDS
        hidden = _words(span) - 2 * context
        if hidden >= FOLD_WORDS:
            head, rest = _cut(span, context)
            middle, span = _cut(rest, hidden)
            gathered.append(head)
            close()
            result.append(Passage((middle,), hidden))
        gathered.append(span)
        letters = sum(max(len(each.first), len(each.second)) for each in gathered)
        if not span.change and letters > PASSAGE_LETTERS:
            close()
    close()
    return result


def unfolded(passage: Passage) -> list[Passage]:
    """What a click on a fold shows: its start, and a smaller fold if much remains."""
    if passage.folded < UNFOLD_WORDS + FOLD_WORDS:
        return [Passage(passage.spans)]
    head, rest = _cut(passage.spans[0], UNFOLD_WORDS)
    return [Passage((head,)), Passage((rest,), passage.folded - UNFOLD_WORDS)]


def _numbered(pieces: Iterable[tuple[str, str, bool, bool]]) -> Iterator[Span]:
    count = 0
    for changed, run in groupby(pieces, key=lambda piece: piece[2]):
        firsts, seconds, _, figures = zip(*run, strict=True)
        count += changed
        yield Span(_showable(firsts), _showable(seconds), count if changed else 0, any(figures))


def _showable(parts: Iterable[str]) -> str:
    return _UNSHOWABLE.sub(" ", "".join(parts).replace("\r\n", "\n"))


def _words(span: Span) -> int:
    return max(len(_WORD.findall(span.first)), len(_WORD.findall(span.second)))


def _cut(span: Span, words: int) -> tuple[Span, Span]:
    one, other = _end_of(span.first, words), _end_of(span.second, words)
    head = span._replace(first=span.first[:one], second=span.second[:other])
    return head, span._replace(first=span.first[one:], second=span.second[other:])


def _end_of(text: str, words: int) -> int:
    for count, word in enumerate(_WORD.finditer(text), 1):
        if count == words:
            return word.end()
    return len(text)
