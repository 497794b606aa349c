"""Verifying in rounds, so that a picture with several lesser copies costs one pair for each.

Grouping compares such a copy only with its better twin, the *head*, which then stands for it. Take
a photo A with smaller copies a1 and a2, and a crop B with a copy b. Four of ten pairs are verified:

    round 1    A-a1, A-a2, B-b, A-B    the likely twins, and the pairs without a likely copy
    round 2    none here               one pair between each two sets of twins that still lack one
    round 3    none here               the other pairs between two sets, if that one left a doubt

Every file that has a match among the pairs still gets one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from dupfinder.kinds.protocol import Better, Comparison
from dupfinder.model import Relation
from dupfinder.scanning.read.contents import Content, ContentPair

# From this similarity on, a small copy of one picture may be a twin of the other too. Only all the
# pairs between their sets then show whose copy it is, and which of the two is the keeper.
NEARLY_THE_SAME = 0.95


class Round(NamedTuple):
    now: Sequence[ContentPair]
    later: Sequence[ContentPair] = ()  # at the most; it serves the estimate of the time left


def in_rounds(
    pairs: Sequence[ContentPair],
    likely_twins: Sequence[ContentPair],
    match_between: Callable[[Content, Content], Comparison | None],
) -> Iterator[Round]:
    """Yield the pairs to verify. Each round must be verified before the next is asked for.

    `likely_twins` are among the pairs. Each is a head and a copy, and names another copy.
    """
    if not likely_twins:
        yield Round(pairs)
        return
    first = set(likely_twins)
    copies = {copy for _, copy in first}
    waiting = [pair for pair in pairs if pair not in first and not copies.isdisjoint(pair)]
    yield Round([*likely_twins, *filter(copies.isdisjoint, pairs)], waiting)

    head_of = {
        copy: head for head, copy in likely_twins if _is_better_twin(match_between(head, copy))
    }
    by_heads: defaultdict[frozenset[Content], list[ContentPair]] = defaultdict(list)
    for pair in pairs:
        by_heads[frozenset(head_of.get(content, content) for content in pair)].append(pair)
    others_of = {each[0]: each[1:] for heads, each in by_heads.items() if len(heads) > 1}
    yield Round([*others_of], [pair for others in others_of.values() for pair in others])

    found = {pair: match for pair in (*likely_twins, *others_of) if (match := match_between(*pair))}
    # A look-alike is shown only on request, so it does not count as a file's match.
    shown = (
        pair for pair, match in found.items() if match.first.relation is not Relation.LOOK_ALIKE
    )
    matched = {content for pair in shown for content in pair}
    close = {pair for pair, match in found.items() if match.first.similarity >= NEARLY_THE_SAME}
    in_doubt = (pair for pair in others_of if pair in close or not matched.issuperset(pair))
    yield Round([other for pair in in_doubt for other in others_of[pair]])


def _is_better_twin(found: Comparison | None) -> bool:
    """Check that the first is a twin of the second, and the better keeper by its content."""
    if found is None:
        return False
    return found.first.relation is Relation.SAME_CONTENT and found.better is Better.FIRST
