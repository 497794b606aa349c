"""The verdict on two documents: how they relate, what differs, and which is the better keeper."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from dupfinder.kinds.documents import layout
from dupfinder.kinds.documents.alignment import Match, align
from dupfinder.kinds.documents.changes import Changes, Own, changes_between
from dupfinder.kinds.documents.document import FOLLOW_THE_TEXT, Document, Extra
from dupfinder.kinds.documents.extras import Surplus, surplus
from dupfinder.kinds.documents.shingles import words_of
from dupfinder.kinds.documents.similarity import Overlap, overlap
from dupfinder.kinds.documents.tokens import Tokens, tokens_of
from dupfinder.kinds.documents.wrapping import unwrapped
from dupfinder.kinds.protocol import Comparison, Verdict, verdict_from_text
from dupfinder.model import Relation
from dupfinder.wording.display import counted

LEAST_SIMILARITY = 0.1  # unrelated texts in one language stay far below


@dataclass(frozen=True, slots=True)
class _Side:
    document: Document
    own: Own
    surplus: Surplus
    share: float  # how much of the other text this one is, if it is a part of it


@dataclass(frozen=True, slots=True)
class _Shared:
    """The differences that belong to neither side."""

    similarity: float
    figures: int
    reordered: bool
    arrangement: str  # how spacing or columns differ, in words


def compare_documents(first: Document, second: Document) -> Comparison | None:
    if first.text > second.text:  # an alignment can depend on the order, and a verdict must not
        swapped = compare_documents(second, first)
        return swapped.swapped() if swapped else None
    texts = unwrapped(first.text, second.text), unwrapped(second.text, first.text)
    measured = _measure(texts)
    if measured.similarity < LEAST_SIMILARITY:
        return None
    changes, arrangement = _differences((first, second), texts)
    shares = (measured.share, 0.0) if measured.first_is_shorter else (0.0, measured.share)
    ours = _Side(first, changes.first, surplus(first, second), shares[0])
    theirs = _Side(second, changes.second, surplus(second, first), shares[1])
    shared = _Shared(measured.similarity, changes.figures, changes.reordered, arrangement)
    verdicts = _verdict(ours, theirs, shared), _verdict(theirs, ours, shared)
    ranks = _rank(ours, theirs, verdicts[1]), _rank(theirs, ours, verdicts[0])
    better = (ranks[0] > ranks[1]) - (ranks[0] < ranks[1])
    return Comparison(*verdicts, better, measured.only_surroundings)


def _measure(texts: tuple[str, str]) -> Overlap:
    first, second = words_of(texts)
    return overlap((first, second), texts)


def _differences(
    documents: tuple[Document, Document], texts: tuple[str, str]
) -> tuple[Changes, str]:
    first, second = tokens = tokens_of(texts[0]), tokens_of(texts[1])
    if not np.array_equal(first.hashes, second.hashes):
        matches = align(first.hashes, second.hashes)
        changes = changes_between(first, second, matches)
        if any(changes.first) and any(changes.second):
            return changes, ""
        return changes, layout.displaced(documents, tokens, matches).note
    note = layout.displaced(documents, tokens, [Match(0, 0, len(first))]).note
    if not note and not _is_spaced_alike(first, second):
        note = "the spacing differs"
    return Changes(Own(), Own(), 0, False), note


def _is_spaced_alike(first: Tokens, second: Tokens) -> bool:
    if layout.is_code(first.text) and layout.is_code(second.text):
        return first.text.split() == second.text.split()
    return np.array_equal(first.spacing(), second.spacing())


def _verdict(side: _Side, other: _Side, shared: _Shared) -> Verdict:
    loses = any(side.own) or side.surplus.essential or shared.figures or shared.arrangement
    if not (loses or any(other.own) or other.surplus.essential or shared.reordered):
        return _twin(side, other)
    note = ", ".join(_phrases(side, other, shared))
    is_part = not loses and not side.surplus.optional and _adds_to(other, side)
    return verdict_from_text(
        Relation.CONTAINED if is_part else Relation.SIMILAR, shared.similarity, note
    )


def _adds_to(whole: _Side, part: _Side) -> bool:
    # What an export seems to add, such as list numbers or a chart's lines, came from its original.
    if whole.document.editability == 0 < part.document.editability:
        return bool(whole.own.words)
    if whole.own.words or whole.own.figures:
        return True
    return bool(whole.surplus.essential) and not whole.own.marks


def _twin(side: _Side, other: _Side) -> Verdict:
    ours, theirs = side.document, other.document
    if ours.editability > theirs.editability:
        advantage = "the editable original"
    elif side.surplus.optional:
        advantage = _listed(side.surplus.optional)
    elif layout.has_layout(ours) and not layout.has_layout(theirs):
        advantage = "its layout"
    else:
        advantage = ""
    note = "saved another way" if ours.format == theirs.format else f"saved as {ours.format}"
    return verdict_from_text(Relation.SAME_CONTENT, 1.0, f"the same text, {note}", advantage)


def _rank(side: _Side, other: _Side, of_other: Verdict) -> tuple[bool, int, bool]:
    holds_other = of_other.relation is Relation.CONTAINED or other.share > 0
    is_twin = of_other.relation is Relation.SAME_CONTENT
    return holds_other, side.document.editability, is_twin and not of_other.advantage


def _phrases(side: _Side, other: _Side, shared: _Shared) -> Iterable[str]:
    if side.share:
        yield f"{max(side.share, 0.01):.0%} of the other"
    if shared.figures:
        yield counted(shared.figures, "figure differs", "figures differ")
    for own, where in ((side.own, "only here"), (other.own, "only in the other")):
        amounts = [
            counted(n, noun) for n, noun in ((own.words, "word"), (own.figures, "figure")) if n
        ]
        if amounts:
            yield f"{' and '.join(amounts)} {where}"
    worded = shared.figures or any(side.own[:2]) or any(other.own[:2])
    if (side.own.marks or other.own.marks) and not worded:
        yield "the punctuation differs"
    if shared.reordered:
        yield "in another order"
    if shared.arrangement:
        yield shared.arrangement
    yield from _extra_phrases(side, other, bool(worded))


def _extra_phrases(side: _Side, other: _Side, worded: bool) -> Iterable[str]:
    implied = FOLLOW_THE_TEXT if worded else ()
    ours, theirs = (
        [kind for kind in (*one.surplus.essential, *one.surplus.optional) if kind not in implied]
        for one in (side, other)
    )
    if both := [kind for kind in ours if kind in theirs]:
        # Another format stores the same picture or formula in other bytes.
        is_certain = side.document.format == other.document.format
        yield f"{_listed(both)} {'differ' if is_certain else 'may differ'}"
    if here := [kind for kind in ours if kind not in theirs]:
        yield f"{_listed(here)} only here"
    if there := [kind for kind in theirs if kind not in ours]:
        yield f"{_listed(there)} only in the other"


def _listed(kinds: Iterable[Extra]) -> str:
    *most, last = (kind.value for kind in kinds)
    return f"{', '.join(most)} and {last}" if most else last
