"""The verdict on two documents: how they relate, what differs, and which is the better keeper."""

from collections.abc import Iterator

from dupfinder.kinds.documents.compare.findings import (
    LEAST_SIMILARITY,
    PairFindings,
    SideFindings,
    examine,
)
from dupfinder.kinds.documents.document import FOLLOW_THE_TEXT, Document, FormatRank
from dupfinder.kinds.documents.formats.code_pages import in_one_code_page
from dupfinder.kinds.documents.formats.dates import with_dates_like
from dupfinder.kinds.documents.wording import Extra, InnerPart, PdfPart, TextDifference
from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.differences import Difference
from dupfinder.wording.terms import Message

_LEAST_SHARE = 0.01  # a smaller share would be shown as 0%
_NO_MERIT = (InnerPart.UNCHECKED, PdfPart.UNCHECKED)  # they protect a file, but do not rank it


def compare_documents(first: Document, second: Document, least: float = 0) -> Comparison | None:
    """Return the verdict from both sides, or None if they have next to nothing in common."""
    if _share_only_a_stamp(first, second):
        return None
    first, second = in_one_code_page(first, second)
    first, second = with_dates_like(first, second), with_dates_like(second, first)
    # An alignment can depend on the order of the pair, and a verdict must not.
    is_swapped = first.text > second.text
    found = examine(second, first, least) if is_swapped else examine(first, second, least)
    if not isinstance(found, PairFindings):
        if found.similarity < LEAST_SIMILARITY:
            return None
        return Comparison.brief(found.similarity, found.only_surroundings)
    ours, theirs = found.sides
    verdicts = _verdict(ours, theirs, found), _verdict(theirs, ours, found)
    ranks = _rank(ours, theirs, *verdicts), _rank(theirs, ours, *verdicts[::-1])
    better = Better.NEITHER
    if ranks[0] != ranks[1]:
        better = Better.FIRST if ranks[0] > ranks[1] else Better.SECOND
    comparison = Comparison(*verdicts, better, found.overlap.only_surroundings)
    return comparison.swapped() if is_swapped else comparison


def _share_only_a_stamp(first: Document, second: Document) -> bool:
    """Whether both are other pictures under a few words, so that the pictures must decide."""
    are_stamped = first.is_stamped_scan and second.is_stamped_scan
    pictures = first.extras.get(Extra.PICTURES), second.extras.get(Extra.PICTURES)
    return are_stamped and (pictures[0] != pictures[1] or not pictures[0])


def _verdict(side: SideFindings, other: SideFindings, found: PairFindings) -> Verdict:
    advantages = side.surplus.optional
    loses = side.has_more_to_read or found.figures or found.arrangement
    if not (loses or other.has_more_to_read or found.reordered):
        saved: Message = TextDifference.SAVED_OTHERWISE
        if side.document.format != other.document.format:
            saved = Difference.SAVED_AS.of(format=side.document.format)
        note: tuple[Message, ...] = Difference.SAME_TEXT, saved
        if side.document.is_old_binary or other.document.is_old_binary:
            note += (TextDifference.PARTLY_COMPARED,)
        return Verdict(Relation.SAME_CONTENT, 1.0, note, advantages)
    differences = tuple(_differences(side, other, found))
    has_own_extras = any(kind in side.document.extras for kind in advantages)
    if not loses and not has_own_extras and _adds_to(other, side):
        return Verdict(Relation.CONTAINED, found.overlap.similarity, differences, advantages)
    return Verdict(Relation.SIMILAR, found.overlap.similarity, differences)


def _adds_to(whole: SideFindings, part: SideFindings) -> bool:
    if Extra.COVERED in whole.surplus.essential:
        return False
    if _may_be_dump(whole.document, part.document):
        return part.share > 0
    # What an export seems to add, such as list numbers or a chart's lines, came from its original.
    if whole.document.rank is FormatRank.EXPORT and part.document.rank > FormatRank.EXPORT:
        return bool(whole.own.words)
    if whole.own.words or whole.own.figures:
        return True
    return bool(whole.surplus.essential) and not whole.own.marks


def _may_be_dump(text: Document, other: Document) -> bool:
    """Whether it may be the text copied out of a PDF, with page numbers and the like added."""
    return text.rank is FormatRank.PLAIN and other.is_pdf


def _rank(
    side: SideFindings, other: SideFindings, verdict: Verdict, of_other: Verdict
) -> tuple[bool, FormatRank, bool, int]:
    """Prefer the file that holds the other, then by format, legibility and advantages."""
    holds_other = of_other.relation is Relation.CONTAINED or other.share > 0
    merits = [kind for kind in verdict.advantages if kind not in _NO_MERIT]
    is_legible = Extra.COVERED not in side.surplus.essential
    is_twin = verdict.relation is Relation.SAME_CONTENT
    return holds_other, side.document.rank, is_legible, len(merits) if is_twin else 0


def _differences(side: SideFindings, other: SideFindings, found: PairFindings) -> Iterator[Message]:
    if side.share:
        yield TextDifference.SHARE.of(share=max(side.share, _LEAST_SHARE))
    if found.figures:
        yield TextDifference.FIGURES_DIFFER.of(count=found.figures)
    for own, where in (
        (side.own, TextDifference.ONLY_HERE),
        (other.own, TextDifference.ONLY_THERE),
    ):
        counts = (TextDifference.WORDS, own.words), (TextDifference.FIGURES, own.figures)
        if amounts := tuple(unit.of(count=count) for unit, count in counts if count):
            yield where.of(parts=amounts)
    is_reworded = bool(found.figures) or any(
        one.own.words or one.own.figures for one in found.sides
    )
    if (side.own.marks or other.own.marks) and not is_reworded:
        yield TextDifference.PUNCTUATION
    if found.reordered:
        yield TextDifference.REORDERED
    if found.arrangement:
        yield found.arrangement
    yield from _extra_differences(side, other, is_reworded)


def _extra_differences(
    side: SideFindings, other: SideFindings, is_reworded: bool
) -> Iterator[Message]:
    implied = FOLLOW_THE_TEXT if is_reworded else ()
    ours, theirs = (
        [
            kind
            for kind in (*one.surplus.essential, *one.surplus.optional)
            if kind not in implied
            and (kind in one.surplus.essential or kind in one.document.extras)
        ]
        for one in (side, other)
    )
    if both := tuple(kind for kind in ours if kind in theirs):
        # Another format stores the same picture or formula in other bytes.
        is_certain = side.document.format == other.document.format
        yield (TextDifference.DIFFER if is_certain else TextDifference.MAY_DIFFER).of(parts=both)
    if here := tuple(kind for kind in ours if kind not in theirs):
        yield TextDifference.ONLY_HERE.of(parts=here)
    if there := tuple(kind for kind in theirs if kind not in ours):
        yield TextDifference.ONLY_THERE.of(parts=there)
