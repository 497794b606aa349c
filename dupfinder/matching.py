"""The protocol that a kind of content meets: fingerprint some files, and compare two.

Matchers run in worker processes only, since a decoder can crash or hang.
"""

from collections.abc import Sequence
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple, Protocol

from dupfinder.errors import Unreadable
from dupfinder.model import Relation, Traits

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from dupfinder.sketch import Banding, Scheme


MANY = 3


class Recipe(NamedTuple):
    """The settings on which fingerprints depend."""

    scheme: str
    threshold: int  # per cent; the bands must propose pairs down to this similarity


class Source(NamedTuple):
    """A file to fingerprint. The path is only a hint: formats are told by content."""

    path: str
    data: bytes


class Fingerprint(NamedTuple):
    """What the index stores of one content.

    `keys` and `hints` are well-mixed 64-bit hashes. Two files are compared if they share one key
    or two hints; where a file has many such partners, those that share the most and the rarest
    come first. A file with neither matches only byte-identical files.
    """

    traits: Traits
    keys: "NDArray[np.uint64]"
    hints: "NDArray[np.uint64]"
    payload: bytes = b""  # what `compare` wants back; it stays on disk until then
    # Optional: little-endian float16 values that move very little when a file is saved again.
    # In a crowd that shares its keys, each file is also compared with the nearest by these.
    profile: bytes = b""


class Declined(Enum):
    """A matcher's answer for a file that is not its own."""

    OTHER = "other"  # no known type, so matched by its bytes alone
    SCAN = "scan"  # a PDF of page pictures, to be compared as pictures


class Subject(NamedTuple):
    """One side of a comparison."""

    path: str
    digest: str
    traits: Traits
    payload: bytes


class Verdict(NamedTuple):
    """How one file relates to another; the fields mean what they do in `Row`."""

    relation: Relation
    similarity: float
    note: str = ""
    advantage: str = ""


class Comparison(NamedTuple):
    """A pair seen from both sides. Both have one similarity; twins are twins both ways."""

    first: Verdict  # of the first file, compared to the second
    second: Verdict  # of the second file, compared to the first
    better: int = 0  # the better keeper by content: 1 the first, -1 the second, 0 neither
    # They share only what stands around a text of their own. If `MANY` others share that with
    # one of them too, it is a letterhead or a footer, and joins none of them.
    only_surroundings: bool = False

    def swapped(self) -> "Comparison":
        return Comparison(self.second, self.first, -self.better, self.only_surroundings)


class Matcher(Protocol):
    """Built from a `Recipe`, once in each worker."""

    @property
    def scheme(self) -> "Scheme": ...

    @property
    def banding(self) -> "Banding": ...

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        """One answer for each source, which does not depend on the rest of the batch."""

    def features(self, source: Source) -> "NDArray[np.uint64]":
        """The set that `scheme` signs for this file. Raises `Unreadable`."""

    def compare(self, first: Subject, second: Subject) -> Comparison | None:
        """Verify a pair on its content; None where the two have next to nothing in common.

        The answer is cached by digest, so it depends on neither threshold nor names. Files are
        opened with `digests.read_unchanged`. Raises `Unreadable`.
        """
