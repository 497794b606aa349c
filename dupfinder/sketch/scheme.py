"""What the three schemes share. Each picks k of a set's hashed elements, and keeps them whole."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from dupfinder.sketch.banding import Banding, keys_of
from dupfinder.sketch.hashing import (
    ALL_BITS,
    EMPTY,
    Elements,
    Hashes,
    Indices,
    Use,
    as_values,
    mix,
    salts,
)
from dupfinder.sketch.low_bits import LowBits

# Elements worked on at once: few enough for the temporary arrays to stay in the processor's cache.
CHUNK = 16_384


def hashes_needed(error: float, failure: float) -> int:
    """The k at which an estimate is off by more than `error` with a chance of at most `failure`.

    This is Hoeffding's bound, ln(2 / failure) / (2 error^2), which holds for every similarity.
    """
    if not (0 < error < 1 and 0 < failure < 1):
        raise ValueError(f"error and failure are between 0 and 1, not {error} and {failure}")
    return math.ceil(math.log(2 / failure) / (2 * error**2))


@dataclass(frozen=True)
class Scheme(ABC):
    """A way to sign sets with k values. Schemes of one kind, k and seed are equal."""

    name: ClassVar[str]
    k: int = 128
    seed: int = 1

    def __post_init__(self) -> None:
        if operator.index(self.k) < 1:
            raise ValueError(f"k is at least 1, not {self.k}")
        if not 0 <= operator.index(self.seed) <= ALL_BITS:
            raise ValueError(f"the seed is from 0 to 2**64 - 1, not {self.seed}")

    def sign(self, elements: Elements) -> "Signature":
        """The signature of a set of strings, bytes or integers. Order and repeats do not count."""
        values = as_values(elements)
        return self.signature(self._sign(values, np.array([0, len(values)]))[0])

    def sign_many(self, values: Hashes, offsets: Indices) -> Hashes:
        """One row of k values for each set; set i is `values[offsets[i]:offsets[i + 1]]`.

        The row of an empty set is all `EMPTY`.
        """
        values, offsets = (
            as_values(values),
            np.asarray(offsets).astype(np.int64, casting="same_kind"),
        )
        if offsets.ndim != 1 or not len(offsets):
            raise ValueError("the offsets are a flat array, one longer than the number of sets")
        if offsets[0] < 0 or offsets[-1] > len(values) or (offsets[1:] < offsets[:-1]).any():
            raise ValueError(f"the offsets must not fall, and must lie from 0 to {len(values)}")
        return self._sign(values, offsets)

    def signature(self, values: Hashes) -> "Signature":
        """The signature whose values are one row of `sign_many`, or were stored earlier."""
        return Signature(self, values)

    def band_keys(self, signatures: Hashes, banding: Banding) -> Hashes:
        """A well-mixed key for each band of each row of `signatures`; 0 means "no key".

        Two sets are candidates when they have any key in common, so all keys can go into one table.
        With bands of one row, a key depends only on the element, and may repeat within a set.
        """
        if signatures.ndim != 2 or signatures.shape[1] != self.k or signatures.dtype != np.uint64:
            raise ValueError(f"the signatures are rows of {self.k} values of type uint64")
        if banding.bands * banding.rows > self.k:
            raise ValueError(f"{banding} needs more than the {self.k} values of {self}")
        return keys_of(self._slots(signatures, banding), banding)

    @abstractmethod
    def _sign(self, values: Hashes, offsets: Indices) -> Hashes: ...

    @abstractmethod
    def _merge(self, first: Hashes, second: Hashes) -> Hashes: ...

    def _slots(self, signatures: Hashes, banding: Banding) -> Hashes:
        """The signatures in a form whose columns can be compared one by one."""
        return signatures

    @cached_property
    def _salt(self) -> Hashes:
        return salts(self.seed, Use.ELEMENTS, 1)

    def _hash(self, values: Hashes) -> Hashes:
        return mix(values ^ self._salt)

    def _chunks(
        self, values: Hashes, offsets: Indices
    ) -> Iterator[tuple[Hashes, Indices, Indices]]:
        """Stretches of hashed elements, with the sets that they come from and how many of each."""
        for start in range(offsets[0], offsets[-1], CHUNK):
            stop = min(start + CHUNK, offsets[-1])
            first, last = offsets.searchsorted((start, stop - 1), "right") - 1
            bounds = offsets[first : last + 2].copy()
            bounds[0], bounds[-1] = start, stop
            counts = bounds[1:] - bounds[:-1]
            (present,) = counts.nonzero()
            yield self._hash(values[start:stop]), present + first, counts[present]


class Signature:
    """A small stand-in for a set. It never changes, and it knows the scheme that made it."""

    __slots__ = ("_scheme", "_values")

    def __init__(self, scheme: Scheme, values: Hashes) -> None:
        self._scheme = scheme
        self._values = np.array(values, np.uint64)
        if self._values.shape != (scheme.k,):
            raise ValueError(f"{scheme} makes {scheme.k} values, not {self._values.shape}")

    @property
    def scheme(self) -> Scheme:
        return self._scheme

    @property
    def values(self) -> Hashes:
        """The k values, read-only. `scheme.signature(values)` makes the signature again."""
        view = self._values.view()
        view.flags.writeable = False
        return view

    @property
    def is_empty(self) -> bool:
        return bool(self._values[0] == EMPTY)

    def agreement(self, other: "Signature") -> NDArray[np.bool_]:
        """Which of the places that the estimate rests on agree. Empty sets agree nowhere."""
        self._require_same_scheme(other)
        agree: NDArray[np.bool_] = (self._values == other._values) & (self._values != EMPTY)
        return agree

    def jaccard(self, other: "Signature") -> float:
        """An unbiased estimate of |A and B| / |A or B|; 0 if either set is empty."""
        agree = self.agreement(other)
        return int(np.count_nonzero(agree)) / max(len(agree), 1)

    def standard_error(self, other: "Signature") -> float:
        """The standard error of `jaccard`: the root of J (1 - J) / k, at the estimated J."""
        estimate = self.jaccard(other)
        return math.sqrt(estimate * (1 - estimate) / self._scheme.k)

    def band_agreement(self, other: "Signature", banding: Banding) -> NDArray[np.bool_]:
        """Which of this signature's bands have a key that the other has too."""
        self._require_same_scheme(other)
        own, others = self._scheme.band_keys(np.stack([self._values, other._values]), banding)
        return np.isin(own, others[others != 0])

    def merge(self, other: "Signature") -> Self:
        """Exactly the signature that the union of the two sets has."""
        self._require_same_scheme(other)
        return type(self)(self._scheme, self._scheme._merge(self._values, other._values))

    def low_bits(self, bits: int) -> LowBits:
        """The b-bit form: `bits` bits a slot instead of 64. It can be compared, but not merged."""
        return LowBits.of(self, bits)

    def _require_same_scheme(self, other: "Signature") -> None:
        if not isinstance(other, Signature):
            raise TypeError(f"a signature cannot be compared with {type(other).__name__}")
        if self._scheme != other._scheme:
            raise ValueError(f"signatures of {self._scheme} and {other._scheme} do not go together")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Signature):
            return NotImplemented
        return self._scheme == other._scheme and np.array_equal(self._values, other._values)

    def __hash__(self) -> int:
        return hash((self._scheme, self._values.tobytes()))

    def __repr__(self) -> str:
        return f"<{'empty ' if self.is_empty else ''}signature of {self._scheme}>"
