"""What a kind of content provides: it recognises a file, fingerprints it, and compares two.

A kind's package has a light `__init__` with its `SPEC`. Its matcher and previews are imported
in worker processes only, since a decoder can crash or hang.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple, Protocol, runtime_checkable

from dupfinder.files.source import Source
from dupfinder.model import Kind, Relation, Traits
from dupfinder.model.errors import Unreadable
from dupfinder.wording.terms import Message, Term, english

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray
    from PIL.Image import Image

    from dupfinder.sketch import Banding, Scheme


class Previews(NamedTuple):
    """The names of the modules that can show a file."""

    image: str = ""  # an `ImagePreview`
    text: str = ""  # a `TextPreview`
    timeline: str = ""  # a `TimelinePreview`


@dataclass(frozen=True, slots=True)
class KindSpec:
    """All that the rest of the program knows of a kind."""

    label: Term  # in the plural, for menus: "Pictures"
    counted: Term  # "{count:,} picture"
    signature: Term  # one sentence on what its MinHash signature is made of
    # Given a file's first bytes and its path: the largest file that is read, or None for a file
    # of another kind. It runs on every file, so it imports nothing heavy.
    size_limit: Callable[[bytes, str], int | None]
    matcher: str  # "module:class" of its `Matcher`
    previews: Callable[[Traits], Previews]
    version: int  # raised with any change to what is recognised, a fingerprint or a verdict
    libraries: tuple[str, ...]  # the distributions whose versions can change those too
    latest_is_best: bool = False  # whether a later version is a revision, and not a spoiled copy
    # Given the differences and traits of a `similar` file: whether it is the same form with other
    # entries, as the next month's bill is.
    is_same_form: Callable[[Sequence[Message], Traits], bool] = lambda *_: False


class Recipe(NamedTuple):
    """The settings on which fingerprints depend."""

    scheme: str
    threshold: int  # per cent; the bands must propose pairs down to this similarity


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
    # Other kinds that should fingerprint the file too, as for a scan with a text layer. A pair
    # is compared by each kind that both files have, and the more cautious verdict stands.
    also: tuple[Kind, ...] = ()


@dataclass(frozen=True, slots=True)
class Declined:
    """A matcher's answer for a file that is not its own."""

    instead: Kind | None = None  # the kind to ask; None to match the file by its bytes alone


class Subject(NamedTuple):
    """One side of a comparison, with what this matcher's fingerprint held."""

    source: Source
    traits: Traits
    payload: bytes  # may be empty, where the cache has lost it


class Verdict(NamedTuple):
    """How one file relates to another; the fields mean what they do in `Row`."""

    relation: Relation
    similarity: float
    differences: tuple[Message, ...] = ()
    advantages: tuple[Message, ...] = ()

    @property
    def note(self) -> str:
        return english(*self.differences)

    @property
    def advantage(self) -> str:
        return english(*self.advantages)


class Better(IntEnum):
    """Which of two files is the better keeper by its content."""

    FIRST = 1
    NEITHER = 0
    SECOND = -1


class Comparison(NamedTuple):
    """A pair seen from both sides. Both have one similarity; twins are twins both ways."""

    first: Verdict  # of the first file, compared to the second
    second: Verdict  # of the second file, compared to the first
    better: Better = Better.NEITHER
    # They share only what stands around a text of their own. Where several files share that, it
    # is a letterhead or a footer, and they are look-alikes.
    only_surroundings: bool = False
    is_brief: bool = False  # it tells only that the similarity is no higher than this

    @classmethod
    def brief(cls, similarity: float, only_surroundings: bool = False) -> "Comparison":
        verdict = Verdict(Relation.SIMILAR, similarity)
        return cls(verdict, verdict, Better.NEITHER, only_surroundings, is_brief=True)

    def swapped(self) -> "Comparison":
        return Comparison(self.second, self.first, Better(-self.better), *self[3:])


TimeSpan = tuple[float, float]  # from and to, in seconds


class Timeline(NamedTuple):
    """How two files that play in time line up."""

    shared: tuple[tuple[TimeSpan, TimeSpan], ...] = ()  # each in the first, and in the second
    differing: tuple[TimeSpan, ...] = ()  # in the first's time: shared, but with something changed
    spot_checked: bool = False  # whether `compare_in_full` could tell more


class FullComparison(NamedTuple):
    comparison: Comparison | None
    timeline: Timeline


class Matcher(Protocol):
    """Built from a `Recipe`, once in each worker.

    An answer is cached by digest, so it may depend on nothing but the bytes. In particular,
    MemoryError and ImportError must pass through, and never turn into an answer or a fallback.
    """

    @property
    def scheme(self) -> "Scheme": ...

    @property
    def banding(self) -> "Banding": ...

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        """Return one answer for each source, which does not depend on the rest of the batch."""

    def features(self, source: Source) -> "NDArray[np.uint64]":
        """Return the set that `scheme` signs for this file. Raises `Unreadable`."""

    def compare(self, first: Subject, second: Subject, least: float = 0) -> Comparison | None:
        """Verify a pair on its content; None where the two have next to nothing in common.

        For a similarity under `least`, a `Comparison.brief` will do. Raises `Unreadable`.
        """

    def forget(self) -> None:
        """Free what `compare` has kept for the next pairs."""


@runtime_checkable
class BudgetedMatcher(Protocol):
    """A matcher whose `compare` stops at a budget, and then notes `Difference.SPOT_CHECKED`."""

    def compare_in_full(
        self, first: Subject, second: Subject
    ) -> Generator[float, None, FullComparison]:
        """Do as `compare` without the budget, yielding the share that is done now and then."""


class ImagePreview(Protocol):
    """A module that draws files for the window. Its functions raise `Unreadable`."""

    def page_count(self, path: str) -> int: ...

    def load_picture(self, path: str, area: float | None, page: int) -> "Image":
        """Return a page or frame, upright and opaque, of at most about `area` pixels."""

    def alignment(self, first_path: str, second_path: str) -> "NDArray[np.float64] | None":
        """Return the 3 x 3 map from the second file's unit square into the first's."""

    def differences(
        self, first: "Image", second: "Image", matrix: "NDArray[np.float64]"
    ) -> "Image":
        """Return a mask of the first's size, white where the second shows something else."""


class TextPreview(Protocol):
    """A module that lines up two files' texts for the window. It raises `Unreadable`."""

    def read_text(self, path: str) -> str: ...

    def diff_files(
        self, first_path: str, second_path: str
    ) -> Sequence[tuple[str, str, bool, bool]]:
        """Return stretches of both texts: first, second, whether changed, whether a number."""


class TimelinePreview(Protocol):
    """A module that shows files which play in time. Its functions raise `Unreadable`."""

    def poster(self, path: str, area: float) -> "Image":
        """Return one frame that stands for the file."""

    def frames_at(self, path: str, times: Sequence[float], area: float) -> list["Image"]:
        """Return what shows at each of these rising times, upright, in about `area` pixels."""

    def timeline(self, first_path: str, second_path: str) -> Timeline: ...
