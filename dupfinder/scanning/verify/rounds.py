"""Verifying in rounds, so that a picture with several copies costs one pair for each.

Grouping compares a copy only with its original, and lets that speak for it. Take a photo A with
copies a1 and a2, and an edit B with a copy b. Of their ten pairs, four are verified:

    round 1    A-a1, A-a2, B-b      the likely twins
    round 2    A-B                  one pair between each two sets of twins
    round 3    A-b, a1-B, ...       the rest of those, only where a file has no match so far

So a file that has any match among the pairs still gets one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dupfinder.kinds.protocol import Better, Comparison
from dupfinder.model import Relation
from dupfinder.scanning.read.contents import Content, ContentPair


class Round(NamedTuple):
    now: Sequence[ContentPair]
    later: Sequence[ContentPair] = ()  # at the most; it serves the estimate of the time left


def in_rounds(
    pairs: Sequence[ContentPair],
    likely_twins: Sequence[ContentPair],
    match_between: Callable[[Content, Content], Comparison | None],
) -> Iterator[Round]:
    """Yield the pairs to verify. Each round must be verified before the next is asked for.

    `likely_twins` are among the pairs: an original and a copy, of which no copy is named twice.
    """
    if not likely_twins:
        yield Round(pairs)
        return
    first = set(likely_twins)
    copies = {copy for _, copy in first}
    waiting = [pair for pair in pairs if pair not in first and not copies.isdisjoint(pair)]
    yield Round([*likely_twins, *filter(copies.isdisjoint, pairs)], waiting)

    original_of = {
        copy: original
        for original, copy in likely_twins
        if _speaks_for_second(match_between(original, copy))
    }
    between: defaultdict[frozenset[Content], list[ContentPair]] = defaultdict(list)
    for pair in pairs:
        originals = frozenset(original_of.get(content, content) for content in pair)
        if len(originals) > 1:
            between[originals].append(pair)
    yield Round(
        [each[0] for each in between.values()],
        [pair for each in between.values() for pair in each[1:]],
    )
    asked = [*likely_twins, *(each[0] for each in between.values())]
    matched = {content for pair in asked if _is_shown(match_between(*pair)) for content in pair}
    yield Round(
        [pair for each in between.values() if not matched.issuperset(each[0]) for pair in each[1:]]
    )


def _speaks_for_second(found: Comparison | None) -> bool:
    if found is None:
        return False
    return found.first.relation is Relation.SAME_CONTENT and found.better is not Better.SECOND


def _is_shown(found: Comparison | None) -> bool:
    """A look-alike is shown only on request."""
    return found is not None and found.first.relation is not Relation.LOOK_ALIKE
