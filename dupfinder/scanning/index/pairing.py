"""Choosing which contents to compare."""

from collections.abc import Sequence

from dupfinder.kinds import registry as kinds
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify.verifier import Pair


def propose_pairs(session: Session, contents: Sequence[Content]) -> list[Pair]:
    pairs = []
    for matcher in kinds.SPECS:
        same_kind = [c for c in contents if c.fingerprint and c.fingerprint.matcher is matcher]
        if len(same_kind) > 1:
            pairs += _pairs_among(session, same_kind)
    return pairs


def _pairs_among(session: Session, contents: list[Content]) -> list[Pair]:
    from dupfinder.scanning.index import (
        candidates,
        crowds,  # numpy, which files of no known type never need
    )

    # The fullest files come first, since they make the best hubs.
    contents.sort(key=lambda c: (-c.traits.words, -c.traits.width * c.traits.height, c.digest))
    prints = [content.fingerprint for content in contents if content.fingerprint]
    pairs, crowded = candidates.propose([p.keys for p in prints], session.pool.check_cancelled)
    nearest = crowds.nearest_pairs({n: prints[n].profile for n in crowded if prints[n].profile})
    return [(contents[first], contents[second]) for first, second in sorted({*pairs, *nearest})]
