"""b-bit MinHash: a few bits of each slot, and an estimator that allows for chance agreement."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from dupfinder.sketch.hashing import Use, mix, salts

if TYPE_CHECKING:
    from dupfinder.sketch.scheme import Scheme, Signature


@dataclass(frozen=True, slots=True)
class LowBits:
    """The b-bit form of a signature. `packed` holds k x bits bits, or nothing for an empty set."""

    scheme: "Scheme"
    bits: int
    packed: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if not 1 <= self.bits <= 64:
            raise ValueError(f"a slot has 1 to 64 bits, not {self.bits}")
        if len(self.packed) not in (0, math.ceil(self.scheme.k * self.bits / 8)):
            raise ValueError(f"{len(self.packed)} bytes are not {self.scheme.k} x {self.bits} bits")

    @classmethod
    def of(cls, signature: "Signature", bits: int) -> "LowBits":
        scheme = signature.scheme
        if signature.is_empty or not 1 <= bits <= 64:
            return cls(scheme, bits, b"")
        # In a small set one element holds many slots. Hashed again with the slot's number, it
        # agrees with a stranger by chance in each slot separately, not in all of them at once.
        slots = mix(signature.values ^ salts(scheme.seed, Use.LOW_BITS, scheme.k))
        digits = (slots[:, None] >> np.arange(bits, dtype=np.uint64)) & np.uint64(1)
        return cls(scheme, bits, np.packbits(digits.astype(np.uint8)).tobytes())

    def agreement(self, other: "LowBits") -> NDArray[np.bool_]:
        """Which slots agree, by chance or not."""
        if not isinstance(other, LowBits):
            raise TypeError(f"a b-bit signature cannot be compared with {type(other).__name__}")
        if (self.scheme, self.bits) != (other.scheme, other.bits):
            raise ValueError(f"{self} and {other} do not go together")
        if not (self.packed and other.packed):
            return np.zeros(self.scheme.k, np.bool_)
        differences = np.frombuffer(self.packed, np.uint8) ^ np.frombuffer(other.packed, np.uint8)
        digits = np.unpackbits(differences, count=self.scheme.k * self.bits)
        return np.asarray(~digits.reshape(-1, self.bits).any(axis=1))

    def jaccard(self, other: "LowBits") -> float:
        """The share of agreeing slots, corrected for the 1 in 2^bits that agree by chance.

        It is unbiased, and so can fall a little below 0 for unrelated sets. Empty sets give 0.
        """
        share = float(self.agreement(other).mean())
        if not (self.packed and other.packed):
            return 0.0
        return (share - self._chance) / (1 - self._chance)

    def standard_error(self, other: "LowBits") -> float:
        """The standard error of `jaccard`, chance agreement included."""
        share = float(self.agreement(other).mean())
        return math.sqrt(share * (1 - share) / self.scheme.k) / (1 - self._chance)

    @property
    def _chance(self) -> float:
        return 0.5**self.bits
