"""A sample of a text's shingles, which shows two texts to be strangers without reading either.

Most pairs that the index proposes share only a licence or a title page. The sample is the shingles
with the smallest hashes (FracMinHash), so one that both texts have is in both samples or none.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.documents.text.characters import among, distinct
from dupfinder.sketch.hashing import Hashes

ONE_IN = 8  # shingles; that takes half a byte a word
MOST_SAMPLED = 4096
MISTAKE = 1e-6  # at the most, the chance that a share reaches the bound that it is said to be under
_KEPT_BITS = np.uint64(32)
_TOP = (1 << 32) // ONE_IN


class ShingleSample(NamedTuple):
    twin_keys: Hashes
    shingles: Hashes  # the top halves of their hashes, sorted

    @classmethod
    def of(cls, twin_keys: Sequence[int], shingles: Hashes) -> Self:
        tops = shingles >> _KEPT_BITS
        return cls(np.array(twin_keys, np.uint64), distinct(tops[tops < _TOP])[:MOST_SAMPLED])

    def to_bytes(self) -> bytes:
        keys: NDArray[np.uint64] = np.r_[np.uint64(len(self.twin_keys)), self.twin_keys]
        return keys.astype("<u8").tobytes() + self.shingles.astype("<u4").tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        keys = np.frombuffer(data, "<u8", int.from_bytes(data[:8], "little"), 8)
        return cls(keys, np.frombuffer(data, "<u4", offset=8 + keys.nbytes).astype(np.uint64))


def share_less_than(
    first: ShingleSample, second: ShingleSample, *, of_both: float, of_shorter: float
) -> bool:
    """Check that their Jaccard index and the shorter's containment are surely under these.

    Texts with a twin key in common never are: in another code page, twins share no word.
    """
    if not set(first.twin_keys.tolist()).isdisjoint(second.twin_keys.tolist()):
        return False
    full = [each.shingles[-1] for each in (first, second) if len(each.shingles) == MOST_SAMPLED]
    top = min(full, default=_TOP)
    few, many = sorted((each.shingles[each.shingles <= top] for each in (first, second)), key=len)
    common = int(np.count_nonzero(among(few, many)))
    union = len(few) + len(many) - common
    return _is_under(common, union, of_both) and _is_under(common, len(few), of_shorter)


def _is_under(hits: int, trials: int, bound: float) -> bool:
    """Check by the Chernoff bound that so few hits rule out a share of `bound` or more."""
    if hits >= bound * trials:
        return False
    seen = hits / trials
    shares = (seen, bound), (1 - seen, 1 - bound)
    divergence = sum(ours * math.log(ours / theirs) for ours, theirs in shares if ours)
    return trials * divergence > -math.log(MISTAKE)
