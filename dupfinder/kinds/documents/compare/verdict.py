"""The verdict on two documents: how they relate, what differs, and which is the better keeper."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from dupfinder.kinds.documents.compare import layout
from dupfinder.kinds.documents.compare.alignment import MatchingBlock, align
from dupfinder.kinds.documents.compare.changes import TextChanges, TokenCounts, changes_between
from dupfinder.kinds.documents.compare.extras import ExtraSurplus, surplus
from dupfinder.kinds.documents.compare.similarity import ShingleOverlap, overlap
from dupfinder.kinds.documents.compare.trimming import trim_common_ends
from dupfinder.kinds.documents.document import FOLLOW_THE_TEXT, Document
from dupfinder.kinds.documents.features.shingles import words_of
from dupfinder.kinds.documents.text.characters import BLOCK
from dupfinder.kinds.documents.text.tokens import Tokens, tokens_of
from dupfinder.kinds.documents.text.wrapping import unwrap
from dupfinder.kinds.documents.wording import TextAdvantage, TextDifference
from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.differences import Difference
from dupfinder.wording.terms import Message

LEAST_SIMILARITY = 0.1  # unrelated texts in one language stay far below
_LEAST_SHARE = 0.01  # a smaller share would be shown as 0%


@dataclass(frozen=True, slots=True)
class _DocumentSide:
    document: Document
    own: TokenCounts
    surplus: ExtraSurplus
    share: float  # how much of the other text this one is, if it is a part of it


@dataclass(frozen=True, slots=True)
class _SharedDifferences:
    """The differences that belong to neither side."""

    similarity: float
    figures: int
    reordered: bool
    arrangement: TextDifference | None  # how spacing or columns differ


def compare_documents(first: Document, second: Document) -> Comparison | None:
    if first.text > second.text:  # an alignment can depend on the order, and a verdict must not
        swapped = compare_documents(second, first)
        return swapped.swapped() if swapped else None
    texts = unwrap(first.text, second.text), unwrap(second.text, first.text)
    measured = _measure(texts)
    if measured.similarity < LEAST_SIMILARITY:
        return None
    changes, arrangement = _differences((first, second), texts)
    shares = (measured.share, 0.0) if measured.first_is_shorter else (0.0, measured.share)
    ours = _DocumentSide(first, changes.first, surplus(first, second), shares[0])
    theirs = _DocumentSide(second, changes.second, surplus(second, first), shares[1])
    shared = _SharedDifferences(
        measured.similarity, changes.figures, changes.reordered, arrangement
    )
    verdicts = _verdict(ours, theirs, shared), _verdict(theirs, ours, shared)
    ranks = _rank(ours, theirs, verdicts[1]), _rank(theirs, ours, verdicts[0])
    better = Better.NEITHER
    if ranks[0] != ranks[1]:
        better = Better.FIRST if ranks[0] > ranks[1] else Better.SECOND
    return Comparison(*verdicts, better, measured.only_surroundings)


def _measure(texts: tuple[str, str]) -> ShingleOverlap:
    if texts[0].strip() == texts[1].strip() and len(words_of([texts[0][:BLOCK]])[0]):
        return ShingleOverlap(1.0)
    first, second = words_of(texts)
    return overlap((first, second), texts)


def _differences(
    documents: tuple[Document, Document], texts: tuple[str, str]
) -> tuple[TextChanges, TextDifference | None]:
    texts = trim_common_ends(*texts)
    first, second = tokens = tokens_of(texts[0]), tokens_of(texts[1])
    if not np.array_equal(first.hashes, second.hashes):
        matches = align(first.hashes, second.hashes)
        changes = changes_between(first, second, matches)
        if any(changes.first) and any(changes.second):
            return changes, None
        return changes, layout.find_displaced(documents, tokens, matches).difference
    note = layout.find_displaced(documents, tokens, [MatchingBlock(0, 0, len(first))]).difference
    if not note and not _is_spaced_alike(first, second):
        note = TextDifference.SPACING
    return TextChanges(TokenCounts(), TokenCounts(), 0, False), note


def _is_spaced_alike(first: Tokens, second: Tokens) -> bool:
    if layout.is_code(first.text) and layout.is_code(second.text):
        return first.text.split() == second.text.split()
    return np.array_equal(first.spacing(), second.spacing())


def _verdict(side: _DocumentSide, other: _DocumentSide, shared: _SharedDifferences) -> Verdict:
    loses = any(side.own) or side.surplus.essential or shared.figures or shared.arrangement
    if not (loses or any(other.own) or other.surplus.essential or shared.reordered):
        return _twin(side, other)
    note = tuple(_phrases(side, other, shared))
    is_part = not loses and not side.surplus.optional and _adds_to(other, side)
    return Verdict(Relation.CONTAINED if is_part else Relation.SIMILAR, shared.similarity, note)


def _adds_to(whole: _DocumentSide, part: _DocumentSide) -> bool:
    # What an export seems to add, such as list numbers or a chart's lines, came from its original.
    if whole.document.editability == 0 < part.document.editability:
        return bool(whole.own.words)
    if whole.own.words or whole.own.figures:
        return True
    return bool(whole.surplus.essential) and not whole.own.marks


def _twin(side: _DocumentSide, other: _DocumentSide) -> Verdict:
    ours, theirs = side.document, other.document
    advantages: tuple[Message, ...] = ()
    if ours.editability > theirs.editability:
        advantages = (TextAdvantage.EDITABLE,)
    elif side.surplus.optional:
        advantages = (TextAdvantage.EXTRAS.of(parts=side.surplus.optional),)
    elif layout.has_layout(ours) and not layout.has_layout(theirs):
        advantages = (TextAdvantage.LAYOUT,)
    saved: Message = TextDifference.SAVED_OTHERWISE
    if ours.format != theirs.format:
        saved = Difference.SAVED_AS.of(format=ours.format)
    return Verdict(Relation.SAME_CONTENT, 1.0, (Difference.SAME_TEXT, saved), advantages)


def _rank(side: _DocumentSide, other: _DocumentSide, of_other: Verdict) -> tuple[bool, int, bool]:
    holds_other = of_other.relation is Relation.CONTAINED or other.share > 0
    is_twin = of_other.relation is Relation.SAME_CONTENT
    return holds_other, side.document.editability, is_twin and not of_other.advantages


def _phrases(
    side: _DocumentSide, other: _DocumentSide, shared: _SharedDifferences
) -> Iterable[Message]:
    if side.share:
        yield TextDifference.SHARE.of(share=max(side.share, _LEAST_SHARE))
    if shared.figures:
        yield TextDifference.FIGURES_DIFFER.of(count=shared.figures)
    for own, where in (
        (side.own, TextDifference.ONLY_HERE),
        (other.own, TextDifference.ONLY_THERE),
    ):
        counts = (TextDifference.WORDS, own.words), (TextDifference.FIGURES, own.figures)
        if amounts := tuple(unit.of(count=count) for unit, count in counts if count):
            yield where.of(parts=amounts)
    worded = shared.figures or any(side.own[:2]) or any(other.own[:2])
    if (side.own.marks or other.own.marks) and not worded:
        yield TextDifference.PUNCTUATION
    if shared.reordered:
        yield TextDifference.REORDERED
    if shared.arrangement:
        yield shared.arrangement
    yield from _extra_phrases(side, other, bool(worded))


def _extra_phrases(side: _DocumentSide, other: _DocumentSide, worded: bool) -> Iterable[Message]:
    implied = FOLLOW_THE_TEXT if worded else ()
    ours, theirs = (
        [kind for kind in (*one.surplus.essential, *one.surplus.optional) if kind not in implied]
        for one in (side, other)
    )
    if both := [kind for kind in ours if kind in theirs]:
        # Another format stores the same picture or formula in other bytes.
        is_certain = side.document.format == other.document.format
        yield (TextDifference.DIFFER if is_certain else TextDifference.MAY_DIFFER).of(
            parts=tuple(both)
        )
    if here := [kind for kind in ours if kind not in theirs]:
        yield TextDifference.ONLY_HERE.of(parts=tuple(here))
    if there := [kind for kind in theirs if kind not in ours]:
        yield TextDifference.ONLY_THERE.of(parts=tuple(there))
