"""How the cache spells its values, and which version of the readers each belongs to."""

import functools
import itertools
import json
from collections.abc import Iterable, Mapping

import xxhash

from dupfinder.kinds.protocol import Better, Comparison, Verdict
from dupfinder.model import Kind, Relation, Traits
from dupfinder.wording import terms

_TRAITS_REMEMBERED = 4096  # most files share their format and dimensions with many others


class ReaderVersions:
    """Numbers each combination of kinds by their versions, so that a new version of one kind
    leaves the others' entries valid.
    """

    def __init__(self, versions: Mapping[Kind, str]) -> None:
        sizes = range(1, len(versions) + 1)
        self._numbers = {
            frozenset(kinds): number_of(" ".join(f"{kind} {versions[kind]}" for kind in kinds))
            for size in sizes
            for kinds in itertools.combinations(sorted(versions), size)
        }
        self._all = self._numbers[frozenset(versions)]
        self.current = frozenset(self._numbers.values())
        self.in_sql = f"({','.join(map(str, self.current))})"

    def of(self, kinds: Iterable[Kind]) -> int:
        """Return the number for what these kinds have read.

        A file of no known type depends on all kinds, since any may come to recognise it.
        """
        return self._numbers.get(frozenset(kinds), self._all)


def number_of(text: str) -> int:
    """Return a hash that fits SQLite's signed integers."""
    return xxhash.xxh3_64_intdigest(text.encode(errors="surrogatepass")) >> 1


@functools.lru_cache(maxsize=_TRAITS_REMEMBERED)
def decode_traits(text: str) -> Traits:
    return Traits(*json.loads(text))


@functools.lru_cache(maxsize=_TRAITS_REMEMBERED)
def encode_traits(traits: Traits) -> str:
    return json.dumps(traits)


def checked_keys(keys: bytes) -> bytes:
    if len(keys) % 8:
        raise ValueError("a fingerprint is cut short")
    return keys


def encode_comparison(comparison: Comparison | None) -> str:
    return json.dumps(terms.encode(comparison)) if comparison else ""


def decode_comparison(text: str) -> Comparison | None:
    if not text:
        return None
    one, other, better, *flags = json.loads(text)
    first, second = (
        Verdict(Relation(relation), similarity, terms.decode(differences), terms.decode(advantages))
        for relation, similarity, differences, advantages in (one, other)
    )
    return Comparison(first, second, Better(better), *flags)
