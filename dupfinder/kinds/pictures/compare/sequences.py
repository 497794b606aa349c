"""Animations, multi-page TIFFs and scanned PDFs: alike only as far as their pages are."""

import math

from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.compare.verdict import MOST_SIMILAR, compare_stills
from dupfinder.kinds.pictures.wording import FrameDifference, PageDifference
from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.terms import Message

# Pixels that can be compared well within the time limit: some 150 scanned pages.
PIXEL_BUDGET = 600_000_000
# A small page still has to be aligned, and a large one is compared at a reduced size.
LEAST_PAGE_COST, MOST_PAGE_COST = 400_000, 4_000_000
WORTH_READING_ON = 0.5  # similarity of the first pages
_ANIMATED = ("GIF", "WEBP", "PNG", "AVIF", "JPEG XL")
SAME_DURATION = 10  # milliseconds, which is all that a GIF can tell apart
SAME_SPEED = 1.1  # ratio of the whole running times


def compare_sequences(first: Still, second: Still, opening: Comparison) -> Comparison:
    """Compare two files page by page. `opening` is the verdict on their first pages."""
    if opening.first.relation is Relation.LOOK_ALIKE or opening.first.similarity < WORTH_READING_ON:
        return opening
    ours, theirs = (max(still.traits.pages, 1) for still in (first, second))
    shared = min(ours, theirs)
    cost = min(max(first.area, second.area, LEAST_PAGE_COST), MOST_PAGE_COST)
    step = math.ceil(shared * cost / PIXEL_BUDGET)
    is_animation = first.traits.format in _ANIMATED
    is_timed = ours == theirs and (is_animation or second.traits.format in _ANIMATED)
    pages: list[Comparison | None] = []
    durations = []
    for n in range(0, shared, step):
        pages.append(compare_stills(first.at_page(n), second.at_page(n)) if n else opening)
        if is_timed:
            durations.append((first.picture.duration(n), second.picture.duration(n)))
    timing = _timing_notes(durations)
    relations = [page.first.relation if page else None for page in pages]
    differing = len(pages) - relations.count(Relation.SAME_CONTENT)
    if not differing and step == 1 and ours == theirs and not timing:
        return _with_all_advantages([page for page in pages if page])
    terms = FrameDifference if is_animation else PageDifference
    is_look_alike = Relation.LOOK_ALIKE in relations or (None in relations and not is_animation)
    mean = sum(page.first.similarity for page in pages if page) / len(pages)

    def verdict_on(count: int, other: int, notes: list[Message]) -> Verdict:
        if count != other:
            notes.append(terms.COUNT.of(count=count, other=other))
        if differing:
            notes.append(terms.CHANGED.of(count=differing, total=len(pages)))
        if step > 1:
            notes.append(terms.SAMPLED.of(count=len(pages)))
        if is_look_alike:
            relation = Relation.LOOK_ALIKE
        elif count < other and not differing and step == 1:
            relation = Relation.CONTAINED
        else:
            relation = Relation.SIMILAR
        return Verdict(relation, min(round(mean, 4), MOST_SIMILAR), tuple(notes))

    longer = Better.FIRST if ours > theirs else Better.SECOND
    better = opening.better if ours == theirs else longer
    return Comparison(
        verdict_on(ours, theirs, timing[:1]), verdict_on(theirs, ours, timing[1:]), better
    )


def _timing_notes(durations: list[tuple[float, float]]) -> list[Message]:
    """Return a note for each of two animations, or none if their frames last equally long."""
    if all(abs(ours - theirs) < SAME_DURATION for ours, theirs in durations):
        return []
    ours, theirs = map(sum, zip(*durations, strict=True))
    if not (ours and theirs):
        return [FrameDifference.UNTIMED, FrameDifference.UNTIMED]
    if ours > SAME_SPEED * theirs:
        return [FrameDifference.SLOWER, FrameDifference.FASTER]
    if theirs > SAME_SPEED * ours:
        return [FrameDifference.FASTER, FrameDifference.SLOWER]
    return [FrameDifference.OTHER_TIMING, FrameDifference.OTHER_TIMING]


def _with_all_advantages(pages: list[Comparison]) -> Comparison:
    """Return the first page's verdicts, with the advantages that any page has."""

    def merged(verdicts: list[Verdict]) -> Verdict:
        advantages = dict.fromkeys(each for verdict in verdicts for each in verdict.advantages)
        return verdicts[0]._replace(advantages=tuple(advantages))

    first, second = merged([page.first for page in pages]), merged([page.second for page in pages])
    better = next((page.better for page in pages if page.better), Better.NEITHER)
    return Comparison(first, second, better)
