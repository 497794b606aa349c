"""Choosing which contents to compare: all pairs of a scan, or the partners of one file.

Both go by the votes of shared band keys, and in a crowd also by the nearest profiles.
"""

from collections.abc import Mapping, Sequence
from itertools import compress

from dupfinder.kinds import registry
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.session import Session
from dupfinder.store.records import StoredFingerprint

MOST_PARTNERS = 30  # that are verified for one file that is asked about


def propose_pairs(session: Session, contents: Sequence[Content]) -> list[ContentPair]:
    """Return the pairs, the fuller file first, in the order of the fullest."""
    pairs = []
    for matcher in registry.SPECS:
        same_kind = [(c, found) for c in contents if (found := c.fingerprint_by(matcher))]
        if len(same_kind) > 1:
            pairs += _pairs_among(session, same_kind)
    return pairs


def likely_twins(pairs: Sequence[ContentPair]) -> list[ContentPair]:
    """Pick from the proposed pairs each file's fullest partner of nearly the same profile.

    A file that has such a partner is picked as that of no other.
    """
    profiled = [pair for pair in pairs if _profile(pair[0]) and _profile(pair[1])]
    if not profiled:
        return []
    from dupfinder.scanning.index import crowds

    near = crowds.may_be_twins([(_profile(a), _profile(b)) for a, b in profiled])
    head_of: dict[Content, Content] = {}
    for first, second in compress(profiled, near):
        if first not in head_of:
            head_of.setdefault(second, first)
    return [(head, copy) for copy, head in head_of.items()]


def _profile(content: Content) -> bytes:
    """Return it, unless the content has several fingerprints, as a scan with a text layer has."""
    return content.fingerprints[0].profile if len(content.fingerprints) == 1 else b""


def choose_partners(own: StoredFingerprint, ranked: Mapping[str, StoredFingerprint]) -> list[str]:
    """Return the digests to verify, given those that share keys with it, the likeliest first."""
    from dupfinder.scanning.index import crowds

    digests = [*ranked]
    if len(digests) <= MOST_PARTNERS or not own.profile:
        return digests[:MOST_PARTNERS]
    profiles = dict(enumerate([own.profile, *(found.profile for found in ranked.values())]))
    nearest = [digests[second - 1] for first, second in crowds.nearest_pairs(profiles) if not first]
    return [*dict.fromkeys([*digests[:MOST_PARTNERS], *sorted(nearest)])]


def _pairs_among(
    session: Session, members: list[tuple[Content, StoredFingerprint]]
) -> list[ContentPair]:
    # These load numpy, which files of no known type never need.
    from dupfinder.scanning.index import candidates, crowds

    def fullest_first(member: tuple[Content, StoredFingerprint]) -> tuple[int, int, str]:
        traits = member[1].traits
        return -traits.words, -traits.width * traits.height, member[0].digest

    members.sort(key=fullest_first)  # they make the best hubs
    contents, found = zip(*members, strict=True)
    pairs, crowded = candidates.propose([one.keys for one in found], session.pool.check_cancelled)
    nearest = crowds.nearest_pairs({n: found[n].profile for n in crowded if found[n].profile})
    return [(contents[first], contents[second]) for first, second in sorted({*pairs, *nearest})]
