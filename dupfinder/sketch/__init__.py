"""MinHash signatures and an LSH index: estimate how alike sets are without comparing them.

>>> from dupfinder.sketch import BottomK
>>> scheme = BottomK(k=128, seed=1)
>>> scheme.sign(["a", "b", "c"]).jaccard(scheme.sign(["b", "c", "d"]))
0.5
"""

from dupfinder.sketch.banding import Banding
from dupfinder.sketch.bottom_k import BottomK, BottomKSignature
from dupfinder.sketch.hashing import EMPTY
from dupfinder.sketch.index import LSHIndex
from dupfinder.sketch.k_hash import KHash
from dupfinder.sketch.low_bits import LowBits
from dupfinder.sketch.one_permutation import OnePermutation
from dupfinder.sketch.scheme import Scheme, Signature, hashes_needed

__all__ = [
    "EMPTY",
    "Banding",
    "BottomK",
    "BottomKSignature",
    "KHash",
    "LSHIndex",
    "LowBits",
    "OnePermutation",
    "Scheme",
    "Signature",
    "hashes_needed",
    "scheme_named",
]

_SCHEMES: tuple[type[Scheme], ...] = (OnePermutation, KHash, BottomK)


def scheme_named(name: str, k: int, seed: int = 1) -> Scheme:
    """The scheme called `one-permutation`, `k-hash` or `bottom-k`."""
    for scheme in _SCHEMES:
        if scheme.name == name:
            return scheme(k, seed)
    names = ", ".join(scheme.name for scheme in _SCHEMES)
    raise ValueError(f"the scheme is one of {names}, not {name!r}")
