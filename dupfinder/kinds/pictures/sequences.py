"""Animations, multi-page TIFFs and scanned PDFs: alike only as far as their pages are."""

from dupfinder.kinds.pictures import judging
from dupfinder.kinds.pictures.align import align
from dupfinder.kinds.pictures.pair import Pair
from dupfinder.kinds.pictures.side import Side
from dupfinder.kinds.protocol import Comparison, verdict_from_text
from dupfinder.model import Relation
from dupfinder.wording.display import counted

# Pixels that can be compared well within the time limit: some 150 scanned pages.
PIXEL_BUDGET = 600_000_000
LEAST_PAGE_COST = 400_000
_ANIMATED = ("GIF", "WEBP", "PNG", "AVIF")


def compare_stills(first: Side, second: Side) -> Comparison | None:
    alignment = align(first.portrait, second.portrait)
    if alignment is None or not (similarity := judging.similarity_of(alignment.share)):
        return None
    is_plain = alignment.evidence < judging.ENOUGH_EVIDENCE
    if alignment.share < judging.WORTH_INSPECTING:
        verdict = verdict_from_text(Relation.SIMILAR, similarity, "much of the picture differs")
        return None if is_plain else Comparison(verdict, verdict)
    found = judging.judge(Pair(first, second, alignment))
    is_twin = found is not None and found.first.relation is Relation.SAME_CONTENT
    return found if is_twin or not is_plain else None


def compare_sequences(first: Side, second: Side, opening: Comparison) -> Comparison:
    """`opening` is the verdict on the first pages."""
    counts = [max(side.subject.traits.pages, 1) for side in (first, second)]
    if opening.first.relation is Relation.LOOK_ALIKE or opening.first.similarity < 0.5:
        return opening
    shared = min(counts)
    cost = min(max(first.area, second.area, LEAST_PAGE_COST), 4_000_000)
    step = -(-shared * cost // PIXEL_BUDGET)
    pages = [
        opening,
        *(compare_stills(first.at_page(n), second.at_page(n)) for n in range(step, shared, step)),
    ]
    relations = [page.first.relation if page else None for page in pages]
    differing = len(pages) - relations.count(Relation.SAME_CONTENT)
    noun = "frame" if first.subject.traits.format in _ANIMATED else "page"
    if not differing and step == 1 and counts[0] == counts[1]:
        return _with_all_advantages([page for page in pages if page])
    similarity = sum(page.first.similarity for page in pages if page) / len(pages)
    verdicts = []
    for own, others in (counts, counts[::-1]):
        words = [f"{counted(own, noun)} where the other has {others}"] * (own != others)
        words += [f"{counted(differing, noun)} of {len(pages)} changed"] * bool(differing)
        words += [f"only {len(pages)} of its {noun}s were compared"] * (step > 1)
        relation = Relation.CONTAINED if own < others and len(words) == 1 else Relation.SIMILAR
        if Relation.LOOK_ALIKE in relations or (noun == "page" and None in relations):
            relation = Relation.LOOK_ALIKE
        share = min(round(similarity, 4), judging.MOST_SIMILAR)
        verdicts.append(verdict_from_text(relation, share, ", ".join(words)))
    longer = (counts[0] > counts[1]) - (counts[0] < counts[1])
    return Comparison(verdicts[0], verdicts[1], longer or opening.better)


def _with_all_advantages(pages: list[Comparison]) -> Comparison:
    """A later page may be the one that has more detail."""
    first, second = (
        side[0]._replace(advantages=max(side, key=lambda v: len(v.advantage)).advantages)
        for side in ([page.first for page in pages], [page.second for page in pages])
    )
    return Comparison(first, second, pages[0].better)
