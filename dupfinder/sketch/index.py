"""An LSH index in memory: which of many sets may be like this one?"""

from collections.abc import Hashable
from itertools import combinations
from typing import Generic, TypeVar

from dupfinder.sketch.banding import DEFAULT_RECALL, Banding
from dupfinder.sketch.scheme import Scheme, Signature

Name = TypeVar("Name", bound=Hashable)

DEFAULT_THRESHOLD = 0.6  # the Jaccard of 3-word shingles once about one word in twelve has changed


class LSHIndex(Generic[Name]):
    """Proposes candidates, to be checked by the caller: the sets that share a band.

    A pair whose similarity is `threshold` is proposed with a chance of `recall`, and a closer pair
    more surely. Give `banding` to choose bands and rows yourself. Empty sets match nothing.
    Answers come in the order of insertion.
    """

    def __init__(
        self,
        scheme: Scheme,
        threshold: float = DEFAULT_THRESHOLD,
        recall: float = DEFAULT_RECALL,
        *,
        banding: Banding | None = None,
    ) -> None:
        self.scheme = scheme
        self.banding = banding or Banding.for_threshold(scheme.k, threshold, recall)
        if self.banding.bands * self.banding.rows > scheme.k:
            raise ValueError(f"{self.banding} needs more than the {scheme.k} values of {scheme}")
        # Buckets hold serial numbers, which can be put in order where names cannot.
        self._buckets: dict[int, set[int]] = {}
        self._names: dict[int, Name] = {}
        self._entries: dict[Name, tuple[int, tuple[int, ...]]] = {}
        self._inserted = 0

    def insert(self, name: Name, signature: Signature) -> None:
        """Add a set. A name that is already there raises ValueError."""
        if name in self._entries:
            raise ValueError(f"{name!r} is already in the index; remove it first")
        keys = self._keys(signature)
        serial = self._inserted = self._inserted + 1
        self._entries[name] = serial, keys
        self._names[serial] = name
        for key in keys:
            self._buckets.setdefault(key, set()).add(serial)

    def remove(self, name: Name) -> None:
        """Take a set out. A name that is not there raises KeyError."""
        serial, keys = self._entries.pop(name)
        del self._names[serial]
        for key in keys:
            self._buckets[key].remove(serial)
            if not self._buckets[key]:
                del self._buckets[key]

    def query(self, signature: Signature) -> list[Name]:
        """The names of the sets that share a band with this one."""
        found = {serial for key in self._keys(signature) for serial in self._buckets.get(key, ())}
        return [self._names[serial] for serial in sorted(found)]

    def candidate_pairs(self) -> list[tuple[Name, Name]]:
        """Every pair of sets that share a band, once, with the earlier one first."""
        shared = {tuple(sorted(bucket)) for bucket in self._buckets.values() if len(bucket) > 1}
        pairs = {pair for bucket in shared for pair in combinations(bucket, 2)}
        return [(self._names[first], self._names[second]) for first, second in sorted(pairs)]

    def _keys(self, signature: Signature) -> tuple[int, ...]:
        if not isinstance(signature, Signature):
            raise TypeError(f"the index takes signatures, not {type(signature).__name__}")
        if signature.scheme != self.scheme:
            raise ValueError(f"the index is for {self.scheme}, not {signature.scheme}")
        (keys,) = self.scheme.band_keys(signature.values[None], self.banding)
        return tuple(set(keys.tolist()) - {0})

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, name: object) -> bool:
        return name in self._entries
