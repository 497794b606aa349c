"""Deciding which of two twins came first."""

from dupfinder.kinds.pictures.compare.lineage.descent import Derivation, Descent
from dupfinder.kinds.pictures.compare.lineage.encodings import descent_by_encoding
from dupfinder.kinds.pictures.compare.lineage.resizing import descent_by_size
from dupfinder.kinds.pictures.compare.pair import AlignedPair


def descent_of(pair: AlignedPair) -> Descent:
    """Return how two pictures that look the same, frame on frame, are related."""
    if pair.larger:
        return descent_by_size(pair, pair.larger)
    if sorted(pair.base.size) != sorted(pair.other.size):  # too near to tell which was resized
        return Descent(Derivation.UNKNOWN)
    return descent_by_encoding(pair)
