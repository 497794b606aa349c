"""How alike two texts are, measured on their shingles."""

import functools
import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.documents.features.shingles import SHINGLE_WORDS, ShingledText, shingles_of
from dupfinder.kinds.documents.text.characters import Mask, among, covered_by_runs
from dupfinder.sketch.hashing import Hashes

_CLEARLY_SHORTER = 0.8  # of the other's shingles; above it, the Jaccard of a part is high anyway
_PART_SHARE = 0.9  # of a part's shingles lie in the whole; the rest allows for corrections
_FRAME_WORDS = 400  # the longest letterhead or notice; the BSD licence has about 220 words
_OWN_PASSAGE = 3  # words in a row; an excerpt that is cut in mid-word has one at each end
_EDGE_WORDS = 12  # a frame begins this near to a text's start or end, after a title or date
_UNRELATED = 0.1  # of a passage's words recur by chance in another on the same subject
_NOTICE_BODY = 8  # words; with fewer of their own, two files are one form, filled in twice
_LEAST_BODY = 0.05  # of its words; a text with less of its own is a version with a sentence added
_BODY_SHARE = 0.5  # of a letter's own words run on unbroken, for all its stock phrases
_NOTICE_TERMS = 3  # different ones; ordinary prose seldom has even one
_LEGAL = re.compile(
    r"licen[cs]|lizenz|copyright|©|warrant|liab(?=le|ilit)|permission|rights reserved|disclaim"
    r"|redistribut|confiden[tc]i[ae]l|recipient|privileged|prohibited|unauthori[sz]ed|vertraulich"
    r"|haftung|urheber|empfänger|destinata|garantie|droits réservés|derechos reservados"
)
_NOTICE_CHARACTERS = 4000  # at each end of a text


class ShingleOverlap(NamedTuple):
    similarity: float
    # Where the shorter text is a part of the longer, how much of the longer it is; else 0.
    share: float = 0.0
    first_is_shorter: bool = False
    only_surroundings: bool = False  # each is a text of its own amid the same letterhead or footer


def overlap(first: ShingledText, second: ShingledText) -> ShingleOverlap:
    """Measure the exact Jaccard index, or for an excerpt its containment in the other text."""
    short, long = sorted((first, second), key=lambda one: len(one.distinct))
    small, large = short.distinct, long.distinct
    common = small[among(small, large)]
    if not len(common):
        return ShingleOverlap(0.0)
    ours, theirs = _SharedText(short, common), _SharedText(long, common)
    if len(common) < len(small) and _share_only_a_notice(ours, theirs):
        return ShingleOverlap(0.0)
    inside = len(common) / len(small)
    is_part = len(small) <= _CLEARLY_SHORTER * len(large) and inside >= _PART_SHARE
    if is_part and not _is_framed(ours.mask, long.words, common):
        return ShingleOverlap(inside, len(common) / len(large), short is first)
    jaccard = len(common) / (len(small) + len(large) - len(common))
    surrounded = len(common) <= _FRAME_WORDS and all(_has_own_body(s.mask) for s in (ours, theirs))
    return ShingleOverlap(jaccard, only_surroundings=surrounded)


@dataclass
class _SharedText:
    whole: ShingledText
    common: Hashes

    @functools.cached_property
    def mask(self) -> Mask:
        """Flag the words that lie in one of the common shingles."""
        hits = among(self.whole.shingles, self.common)
        return covered_by_runs(hits, SHINGLE_WORDS, len(self.whole.words))


def _has_own_body(shared: Mask) -> bool:
    """Whether its own words stand together, unlike corrections or the fields of a form."""
    own = ~shared
    size = _longest_run(own)[1]
    return bool(
        size >= max(_NOTICE_BODY, _LEAST_BODY * len(own), _BODY_SHARE * np.count_nonzero(own))
    )


def _is_framed(shared: Mask, longer: Hashes, common: Hashes) -> bool:
    """Whether the shorter is a few words of its own in a letterhead or above a footer."""
    if _longest_run(~shared)[1] < _OWN_PASSAGE:
        return False
    head, foot = (
        shared[edge].any() and among(shingles_of(longer[edge]), common).any()
        for edge in (slice(_EDGE_WORDS), slice(-_EDGE_WORDS, None))
    )
    # A long common start is an early draft. A long common end under other words is a footer.
    return bool((head and len(common) <= _FRAME_WORDS) or (foot and not head))


def _share_only_a_notice(*sides: _SharedText) -> bool:
    """Whether each is a text of its own, joined to the same licence or disclaimer."""
    if len(sides[0].common) > _FRAME_WORDS:  # a contract with another last clause is a version
        return False
    return all(_is_body_and_notice(side.mask) for side in sides) and all(
        _legal_terms(side.whole.text) >= _NOTICE_TERMS for side in sides
    )


def _is_body_and_notice(shared: Mask) -> bool:
    start, size = _longest_run(shared)
    # The notice is one stretch at an end, but for the line that names the holder.
    before, after = shared[:start], shared[start + size :]
    body, rest = (before, after) if len(before) > len(after) else (after, before)
    own = np.count_nonzero(~body)
    return bool(
        np.count_nonzero(~rest) <= _EDGE_WORDS
        and own >= _NOTICE_BODY
        and len(body) - own <= _UNRELATED * len(body)
    )


def _legal_terms(text: str) -> int:
    ends = (text[:_NOTICE_CHARACTERS] + text[_NOTICE_CHARACTERS:][-_NOTICE_CHARACTERS:]).lower()
    return len(set(_LEGAL.findall(ends)))


def _longest_run(mask: Mask) -> tuple[int, int]:
    """Return the start and the length of the longest run of True."""
    padded = np.zeros(len(mask) + 2, np.bool_)
    padded[1:-1] = mask
    (edges,) = (padded[1:] != padded[:-1]).nonzero()
    if not len(edges):
        return 0, 0
    lengths = edges[1::2] - edges[::2]
    return int(edges[2 * lengths.argmax()]), int(lengths.max())
