"""All that differs between two documents, found from the cheapest check to the dearest."""

import functools
from dataclasses import dataclass, field

import numpy as np

from dupfinder.kinds.documents.compare import layout
from dupfinder.kinds.documents.compare.alignment import MatchingBlock, align
from dupfinder.kinds.documents.compare.changes import TokenCounts, changes_between
from dupfinder.kinds.documents.compare.export_columns import can_confirm_columns
from dupfinder.kinds.documents.compare.export_text import as_in_source
from dupfinder.kinds.documents.compare.extras import ExtraSurplus, surplus
from dupfinder.kinds.documents.compare.similarity import ShingleOverlap, overlap
from dupfinder.kinds.documents.compare.trimming import drop_common_stretches
from dupfinder.kinds.documents.compare.white_space import compare_white_space
from dupfinder.kinds.documents.document import Document, FormatRank
from dupfinder.kinds.documents.features.shingles import shingled, words_of
from dupfinder.kinds.documents.formats.parts import account_for
from dupfinder.kinds.documents.text.characters import BLOCK
from dupfinder.kinds.documents.text.tokens import Tokens, tokens_of
from dupfinder.kinds.documents.text.wrapping import unwrap
from dupfinder.kinds.documents.wording import (
    Extra,
    PdfPart,
    TextAdvantage,
    TextDifference,
)
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

LEAST_SIMILARITY = 0.1  # unrelated texts in one language stay far below

# Marks made with formatting. Only within one format can they be told to be the same or not.
_SEEN_PARTS = frozenset(
    {Extra.HIGHLIGHTS, Extra.LIST_MARKS, Extra.PLACEMENT, Extra.STRUCK, Extra.HIDDEN}
)
_PDF_GRAPHICS = frozenset({Extra.DRAWINGS, Extra.SHADING, Extra.RULES, Extra.COVERED})


@dataclass(slots=True)
class SideFindings:
    """What one document has that the other lacks."""

    document: Document
    surplus: ExtraSurplus
    own: TokenCounts = field(default_factory=TokenCounts)
    white_space: tuple[TextAdvantage, ...] = ()
    share: float = 0.0  # how much of the other text this one is, if it is an excerpt of it

    @property
    def has_more_to_read(self) -> bool:
        return any(self.own) or bool(self.surplus.essential)

    def add_advantages(self, *kinds: Term) -> None:
        self.surplus = self.surplus.plus(optional=kinds)


@dataclass(slots=True)
class PairFindings:
    first: SideFindings
    second: SideFindings
    overlap: ShingleOverlap
    figures: int = 0  # that stand in the place of other figures
    reordered: bool = False
    arrangement: TextDifference | None = None  # how spacing, columns or pages differ

    @property
    def sides(self) -> tuple[SideFindings, SideFindings]:
        return self.first, self.second

    @property
    def has_same_text(self) -> bool:
        return not (any(self.first.own) or any(self.second.own) or self.figures or self.reordered)

    @property
    def are_versions(self) -> bool:
        """Whether it is settled that neither is a twin or a part of the other."""
        both_add = self.first.has_more_to_read and self.second.has_more_to_read
        return bool(both_add or self.figures or self.arrangement)


def examine(first: Document, second: Document, least: float) -> PairFindings | ShingleOverlap:
    """Return what differs, or only the overlap if the similarity is under `least`."""
    texts, has_margins = _comparable_texts(first, second)
    measured = _measure(texts)
    if measured.similarity < max(least, LEAST_SIMILARITY):
        return measured
    found = PairFindings(
        SideFindings(first, surplus(first, second)),
        SideFindings(second, surplus(second, first)),
        measured,
    )
    found.sides[not measured.first_is_shorter].share = measured.share
    _compare_texts(found, drop_common_stretches(*texts))
    if first.is_pdf != second.is_pdf:
        _compare_export(found, has_margins)
    elif first.is_pdf and found.has_same_text:
        _compare_pages(found)
    elif first.is_pdf and found.reordered:
        _check_for_turned_pages(found)
    if not found.are_versions:
        _account(found)
    return found


def _comparable_texts(first: Document, second: Document) -> tuple[tuple[str, str], bool]:
    """Return both texts without the effects of wrapping and typesetting.

    The flag says whether one is a PDF in which the other's headers or footers were found.
    """
    ours, theirs, has_margins = first.text, second.text, False
    if first.is_pdf and not second.is_pdf:
        ours, has_margins = as_in_source(first, second)
    elif second.is_pdf and not first.is_pdf:
        theirs, has_margins = as_in_source(second, first)
    if ours.strip() == theirs.strip():
        return (ours, theirs), has_margins
    return (unwrap(ours, theirs), unwrap(theirs, ours)), has_margins


def _measure(texts: tuple[str, str]) -> ShingleOverlap:
    if texts[0].strip() == texts[1].strip() and len(words_of([texts[0][:BLOCK]])[0]):
        return ShingleOverlap(1.0)
    return overlap(shingled(texts[0]), shingled(texts[1]))


def _compare_texts(found: PairFindings, texts: tuple[str, str]) -> None:
    if texts[0].lstrip("\n").rstrip() == texts[1].lstrip("\n").rstrip():
        return
    documents = found.first.document, found.second.document
    first, second = tokens = tokens_of(texts[0]), tokens_of(texts[1])
    matches = [MatchingBlock(0, 0, len(first))]
    if not (are_equal := np.array_equal(first.hashes, second.hashes)):
        matches = align(first.hashes, second.hashes)
        changes = changes_between(first, second, matches)
        found.first.own, found.second.own, found.figures, found.reordered = changes
        if any(changes.first) and any(changes.second):
            return
    if documents[0].is_pdf == documents[1].is_pdf:
        found.arrangement = layout.find_displaced(documents, tokens, matches).difference
    if not found.arrangement and are_equal and not _is_spaced_alike(first, second):
        found.arrangement = TextDifference.SPACING
    if not (found.arrangement or found.figures or any(one.is_pdf for one in documents)):
        are_plain = all(map(layout.is_plain, documents))
        are_code = (any if are_plain else all)(layout.is_code(one.text) for one in documents)
        are_typed = are_plain or all(one.format == "CSV" for one in documents)
        losses = compare_white_space(
            tokens, matches, are_plain=are_plain, are_code=are_code, has_blank_lines=are_typed
        )
        found.arrangement = losses.difference
        for side, lost in zip(found.sides, (losses.first, losses.second), strict=True):
            side.white_space = lost


def _is_spaced_alike(first: Tokens, second: Tokens) -> bool:
    if layout.is_code(first.text) and layout.is_code(second.text):
        return np.array_equal(
            first.starts[1:] > first.ends[:-1], second.starts[1:] > second.ends[:-1]
        )
    return np.array_equal(first.spacing(), second.spacing())


def _compare_export(found: PairFindings, has_margins: bool) -> None:
    from dupfinder.kinds.documents.compare.export_extras import explain_extras

    export, source = found.sides if found.first.document.is_pdf else found.sides[::-1]
    export.surplus, source.surplus = explain_extras(
        export.document, source.document, (export.surplus, source.surplus), has_margins
    )
    if not found.are_versions and not can_confirm_columns(export.document, source.document):
        found.arrangement = TextDifference.COLUMNS_UNKNOWN


def _compare_pages(found: PairFindings) -> None:
    """Let the look of two PDFs with one text decide whether their graphics differ."""
    from dupfinder.kinds.documents.compare.rendering import PageLook, compare_looks

    unseen = {*_PDF_GRAPHICS, Extra.PICTURES}
    if all(side.surplus.without(unseen).essential for side in found.sides):
        return
    look = compare_looks(found.first.document.source, found.second.document.source)
    if look is PageLook.ALIKE:
        found.arrangement = None  # spaces and columns were only guessed from the places of letters
        for side in found.sides:  # the accounting has the graphics, but for a page's only picture
            side.surplus = side.surplus.without(_PDF_GRAPHICS).demoted({Extra.PICTURES})
    elif found.arrangement:
        return
    elif look in (PageLook.FIRST_ADDS, PageLook.SECOND_ADDS):
        fuller = found.first if look is PageLook.FIRST_ADDS else found.second
        named = [kind for kind in fuller.surplus.optional if kind in _PDF_GRAPHICS]
        fuller.surplus = fuller.surplus.plus(
            fuller.surplus.essential or named or [Extra.PAGE_MARKS]
        )
    elif look is PageLook.TOO_LONG:
        found.arrangement = TextDifference.TOO_MANY_PAGES
    elif not found.are_versions:
        found.arrangement = TextDifference.PAGES


def _check_for_turned_pages(found: PairFindings) -> None:
    """Drop the claim of another order where a page is turned, since PDFium then reads it in one."""
    from dupfinder.kinds.documents.compare.rendering import has_turned_pages

    if has_turned_pages(found.first.document.source, found.second.document.source):
        found.reordered, found.arrangement = False, TextDifference.PAGES


def _account(found: PairFindings) -> None:
    """Give each side, as advantages, all the parts for which the other has no equal."""
    ledgers = functools.cache(lambda index: account_for(found.sides[index].document))
    anywhere = not found.has_same_text
    for index, (side, other) in enumerate((found.sides, found.sides[::-1])):
        ours, theirs = side.document, other.document
        if any(side.own) or (anywhere and side.has_more_to_read):
            continue  # it is a version, which no rule marks
        if use := _other_use(ours, theirs):
            side.add_advantages(use)
            continue
        missing = ledgers(index).missing_from(PartLedger())
        if missing:
            missing = ledgers(index).missing_from(ledgers(1 - index), anywhere=anywhere)
        seen = frozenset() if anywhere else _seen_parts(ours, theirs)
        missing = tuple(
            TextAdvantage.PAGE_LAYOUT if k is PdfPart.TEXT_LAYER else k for k in missing
        )
        side.surplus = side.surplus.plus((kind for kind in missing if kind in seen), missing)
        if side.white_space:
            has_layout = layout.has_layout(ours) and not layout.has_layout(theirs)
            side.add_advantages(*([TextAdvantage.LAYOUT] if has_layout else side.white_space))


def _seen_parts(ours: Document, theirs: Document) -> frozenset[Extra]:
    """Return the kinds of part in which a reader is sure to see these two formats differ."""
    if ours.format == theirs.format:
        return _SEEN_PARTS
    return frozenset({Extra.HIDDEN} if theirs.rank is FormatRank.PLAIN else ())


def _other_use(ours: Document, theirs: Document) -> TextAdvantage | None:
    """Return what one's format is good for and the other's is not, which settles the matter."""
    if ours.is_pdf and not theirs.is_pdf:
        return TextAdvantage.FIXED_PAGES
    if ours.master and not theirs.master:
        return TextAdvantage.EDITABLE
    if theirs.rank is FormatRank.EXPORT and ours.rank is not FormatRank.EXPORT:
        return TextAdvantage.EDITABLE_TEXT
    if ours.format == "text" and theirs.format == "notebook":
        return TextAdvantage.SCRIPT
    return None
