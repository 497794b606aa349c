"""What each of two texts has that the other lacks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.documents.compare.alignment import MatchingBlock
from dupfinder.kinds.documents.text.characters import (
    BULLETS,
    DIGIT,
    LETTER,
    UNSPACED,
    Mask,
    Positions,
    covered_by_runs,
    distinct,
    runs,
    shared,
)
from dupfinder.kinds.documents.text.tokens import Tokens
from dupfinder.sketch.hashing import Hashes

_MOVED_RUN = 6  # tokens; a shorter stretch may turn up elsewhere by chance
_UNSPACED_WORD = 4  # letters in a Thai word, roughly
_FIGURE_AFFIX = 2  # tokens, as the brackets of "(120)" or the "000" of "1 000"


class TokenCounts(NamedTuple):
    """How many tokens only one text has."""

    words: int = 0
    figures: int = 0
    marks: int = 0


class TextChanges(NamedTuple):
    first: TokenCounts
    second: TokenCounts
    figures: int  # that stand in the place of another figure; not counted in `TokenCounts`
    reordered: bool


def changes_between(first: Tokens, second: Tokens, matches: list[MatchingBlock]) -> TextChanges:
    ours, theirs = np.ones(len(first), np.bool_), np.ones(len(second), np.bool_)
    for here, there, size in matches:
        ours[here : here + size] = theirs[there : there + size] = False
    _forgive_cut_words(first, second, matches, ours)
    _forgive_cut_words(second, first, [MatchingBlock(b, a, size) for a, b, size in matches], theirs)
    reordered = _forgive_moves(first, second, ours, theirs)
    if reordered:
        _recount(first, second, ours, theirs)
    replaced, altered = _changed_figures(first, second, matches, ours, theirs)
    return TextChanges(
        _own(first, ours, replaced), _own(second, theirs, replaced), replaced + altered, reordered
    )


def _own(tokens: Tokens, own: Mask, replaced: int) -> TokenCounts:
    counts = np.bincount(tokens.classes[own], minlength=UNSPACED + 1).tolist()
    words = counts[LETTER] + sum(counts[UNSPACED + 1 :]) - (-counts[UNSPACED] // _UNSPACED_WORD)
    return TokenCounts(words, counts[DIGIT] - replaced, sum(counts[:LETTER]))


def _forgive_cut_words(
    part: Tokens, whole: Tokens, matches: list[MatchingBlock], own: Mask
) -> None:
    """Clear an excerpt's first or last token if it is a piece of a word, but not of a figure."""
    if not matches or len(part) >= len(whole):
        return
    here, there, _ = matches[0]
    if here == 1 and there > 1 and whole.classes[there - 1] == LETTER:
        own[0] = not _spelling(whole, there - 1).endswith(_spelling(part, 0))
    here, there, size = matches[-1]
    here, there = here + size, there + size
    if here == len(part) - 1 and there < len(whole) - 1 and whole.classes[there] == LETTER:
        own[-1] = not _spelling(whole, there).startswith(_spelling(part, here))


def _spelling(tokens: Tokens, index: int) -> str:
    return tokens.text[tokens.starts[index] : tokens.ends[index]]


def _forgive_moves(first: Tokens, second: Tokens, ours: Mask, theirs: Mask) -> bool:
    """Clear the passages that both have in different places, and say if there were any."""
    our_runs, their_runs = _unmatched_runs(first, ours), _unmatched_runs(second, theirs)
    if not len(our_runs[0]) or not len(their_runs[0]):
        return False
    moved = False
    for own, (places, hashes), (_, other) in (
        (ours, our_runs, their_runs),
        (theirs, their_runs, our_runs),
    ):
        hits = np.zeros(len(own) - _MOVED_RUN + 1, np.bool_)
        hits[places[shared(hashes, other)]] = True
        forgiven = own & covered_by_runs(hits, _MOVED_RUN, len(own))
        moved |= bool(forgiven.any())
        own &= ~forgiven
    return moved


def _recount(first: Tokens, second: Tokens, ours: Mask, theirs: Mask) -> None:
    """Check the forgiven moves against how often each token occurs in all."""
    spare, other_spare = (
        _unpaired(first.hashes, second.hashes),
        _unpaired(second.hashes, first.hashes),
    )
    for tokens, own, extra in ((first, ours, spare), (second, theirs, other_spare)):
        if not len(spare) and not len(other_spare):
            own &= tokens.figures  # the odd word at a seam; two figures may have changed places
        elif np.count_nonzero(own) < len(extra):  # a passage is there more often than in the other
            own[:] = False
            own[extra] = True


def _unpaired(hashes: Hashes, other: Hashes) -> Positions:
    """Return the places of the tokens that are left over when each is paired with an equal one."""
    # With its place in a hash's low bits, one plain sort orders the tokens and keeps their places.
    low = np.uint64((1 << len(hashes).bit_length()) - 1)
    ordered = np.sort(hashes & ~low | np.arange(len(hashes), dtype=np.uint64))
    partners = np.sort(other & ~low)
    values = distinct((ordered if len(ordered) < len(partners) else partners) & ~low)
    starts, ends = ordered.searchsorted(values), ordered.searchsorted(values | low, "right")
    counts = partners.searchsorted(values, "right") - partners.searchsorted(values)
    steps = np.zeros(len(ordered) + 1, np.int8)  # up where a paired stretch begins, down after it
    paired = np.flatnonzero((ends > starts) & (counts > 0))
    steps[starts[paired]] = 1
    steps[np.minimum(ends, starts + counts)[paired]] -= 1
    left_over = ordered[steps[:-1].cumsum(dtype=np.int8) == 0]
    return np.asarray(left_over & low, np.intp)


def _unmatched_runs(tokens: Tokens, own: Mask) -> tuple[Positions, Hashes]:
    """Return the n-grams that are mostly unmatched; stray words of a moved passage do match."""
    if np.count_nonzero(own) * 2 < _MOVED_RUN or len(own) < _MOVED_RUN:
        return np.zeros(0, np.intp), tokens.hashes[:0]
    counts = np.zeros(len(own) - _MOVED_RUN + 1, np.uint8)
    for place in range(_MOVED_RUN):
        counts += own[place : place + len(counts)].view(np.uint8)
    places = np.flatnonzero(counts * 2 >= _MOVED_RUN)
    return places, runs(tokens.hashes, _MOVED_RUN)[places] if len(places) else tokens.hashes[:0]


def _changed_figures(
    first: Tokens, second: Tokens, matches: list[MatchingBlock], ours: Mask, theirs: Mask
) -> tuple[int, int]:
    """Count the figures that were replaced, and those that gained a sign or more digits.

    What was so gained is cleared from the masks.
    """
    figures, other_figures = first.figures, second.figures
    if not figures.any() or not other_figures.any():
        return 0, 0
    figures &= ours
    other_figures &= theirs
    replaced, altered = 0, set[int]()
    for here, there in _gaps(matches, len(first), len(second)):
        if here.start == here.stop:
            if (figure := _figure_beside(second, there)) is not None:
                altered.add(here.start - (figure < there.start))
                theirs[there] = False
        elif there.start == there.stop:
            if (figure := _figure_beside(first, here)) is not None:
                altered.add(figure)
                ours[here] = False
        else:
            replaced += min(
                int(np.count_nonzero(figures[here])), int(np.count_nonzero(other_figures[there]))
            )
    return replaced, len(altered)


def _gaps(
    matches: list[MatchingBlock], count: int, other_count: int
) -> Iterator[tuple[slice, slice]]:
    here = there = 0
    for first, second, size in [*matches, MatchingBlock(count, other_count, 0)]:
        if first > here or second > there:
            yield slice(here, first), slice(there, second)
        here, there = first + size, second + size


def _is_punctuation(tokens: Tokens, index: int) -> bool:
    """Whether a token ends a clause, unlike the point of ".5"."""
    end = tokens.ends[index]
    return _spelling(tokens, index) in ".,;:" and not tokens.text[end : end + 1].strip()


def _is_bullet(tokens: Tokens, index: int) -> bool:
    """Whether a token is a bullet, or a dash or star that opens its line."""
    mark, start = _spelling(tokens, index), tokens.starts[index]
    opens_line = not index or "\n" in tokens.text[tokens.ends[index - 1] : start]
    return mark in BULLETS or (mark in "-–*" and opens_line)


def _figure_beside(tokens: Tokens, added: slice) -> int | None:
    """Return the figure that the added tokens touch, if they may change its value as "-" does."""
    start, stop = added.start, added.stop
    if stop - start > _FIGURE_AFFIX:
        return None
    if any(each >= LETTER and each != DIGIT for each in tokens.classes[added].tolist()):
        return None
    if stop - start == 1 and _is_punctuation(tokens, start):
        return None
    for figure, left in ((start - 1, start - 1), (stop, stop - 1)):
        if 0 <= figure < len(tokens) and tokens.classes[figure] == DIGIT:
            gap = tokens.text[tokens.ends[left] : tokens.starts[left + 1]]
            if gap == "" or (gap == " " and not _is_bullet(tokens, start)):
                return int(figure)
    return None
