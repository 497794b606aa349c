"""Accounting for the parts of a file, so that a rule marks only a copy that holds nothing more."""

from collections import Counter, defaultdict

import xxhash

from dupfinder.wording.terms import Term


class PartLedger:
    """Every part of one file that is neither the compared content nor harmless.

    A part is a value at a place, such as a highlight over characters 10 to 25. Both must have a
    `repr` that tells unequal ones apart; only its hash is kept.
    """

    def __init__(self) -> None:
        self._placed: defaultdict[Term, Counter[int]] = defaultdict(Counter)
        self._values: defaultdict[Term, set[int]] = defaultdict(set)

    def add(self, kind: Term, value: object, place: object = None) -> None:
        digest = _hash(value)
        self._values[kind].add(digest)
        self._placed[kind][digest if place is None else _hash((digest, place))] += 1

    def missing_from(self, other: "PartLedger", *, anywhere: bool = False) -> tuple[Term, ...]:
        """Return the kinds of the parts that have no equal in the other, at the same place.

        With `anywhere` the place does not count, as for an excerpt and the text it was cut from.
        """
        if anywhere:
            return tuple(
                k for k, ours in self._values.items() if ours - other._values.get(k, set())
            )
        return tuple(
            k for k, ours in self._placed.items() if ours - other._placed.get(k, Counter())
        )


def _hash(value: object) -> int:
    return xxhash.xxh3_128_intdigest(value if isinstance(value, bytes) else ascii(value).encode())
