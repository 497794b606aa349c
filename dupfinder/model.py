"""What a scan finds: plain frozen data, shared by the engine, the command line and the window.

Paths are absolute strings. A name that is not valid text keeps its bytes as surrogate escapes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    DOCUMENT = "document"
    PICTURE = "picture"
    OTHER = "other"


class Relation(StrEnum):
    KEEPER = "keeper"
    IDENTICAL = "identical"
    SAME_CONTENT = "same-content"
    CONTAINED = "contained"
    SIMILAR = "similar"
    LOOK_ALIKE = "look-alike"


# Two files in one of these relations are twins: a reader sees the same thing in both.
TWINS = frozenset({Relation.IDENTICAL, Relation.SAME_CONTENT})


class Traits(NamedTuple):
    """What is known of a file's content on its own, for the keep rules and the list."""

    format: str = ""  # told by content: "JPEG", "DOCX", "text"
    words: int = 0
    width: int = 0  # upright, in pixels
    height: int = 0
    pages: int = 0  # pages or frames; 0 where the format has none
    master: bool = False  # an editable document or a camera RAW, as opposed to an export
    camera_data: bool = False


@dataclass(frozen=True, slots=True)
class File:
    path: str
    size: int
    mtime_ns: int
    digest: str  # "xxh3:" and the hash of the bytes
    kind: Kind
    traits: Traits = Traits()  # noqa: RUF009 (a named tuple is immutable)
    protected: bool = False
    companions: tuple[str, ...] = ()  # files beside it that belong with it, such as its .xmp


@dataclass(frozen=True, slots=True)
class Row:
    """One file of a group. Its relation, similarity and note speak of `compared_to`."""

    file: File
    relation: Relation
    similarity: float | None = None  # 0 to 1; None for the keeper
    compared_to: str | None = None  # a twin earlier in the group, else the keeper
    note: str = ""
    # What this same-content row has that `compared_to` lacks: "more detail", "camera data",
    # "the editable original". No rule marks such a row.
    advantage: str = ""

    @property
    def path(self) -> str:
        return self.file.path


@dataclass(frozen=True, slots=True)
class Group:
    """A keeper, in the first row, and the files that were verified against it or a twin."""

    rows: tuple[Row, ...]

    @property
    def keeper(self) -> Row:
        return self.rows[0]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True, slots=True)
class Skipped:
    path: str
    reason: str
    by_default: bool = False  # left out by a rule, such as a hidden folder, and not by a fault


@dataclass(frozen=True, slots=True)
class ScanResult:
    groups: tuple[Group, ...]  # most space to win first
    skipped: tuple[Skipped, ...] = ()
    roots: tuple[str, ...] = ()
    protected: tuple[str, ...] = ()
    files: int = 0  # how many were looked at
    decoded: int = 0  # how many of them the cache did not know
    warnings: tuple[str, ...] = ()


class Stage(StrEnum):
    LISTING = "Listing files"
    READING = "Reading files"
    HASHING = "Checking large files"
    COMPARING = "Comparing"
    GROUPING = "Forming groups"


@dataclass(frozen=True, slots=True)
class Progress:
    stage: Stage
    done: int
    total: int  # 0 while it is unknown


@dataclass(frozen=True, slots=True)
class Explanation:
    """Why two files match or do not. It speaks of `second`, compared to `first`."""

    first: File
    second: File
    relation: Relation | None  # None where they are too unlike to be reported
    note: str
    similarity: float  # measured on the content, as the report shows it
    jaccard: float | None = None  # exact, of the two feature sets; None for other kinds
    estimate: float | None = None  # MinHash's estimate of `jaccard`
    standard_error: float | None = None
    slots: tuple[bool, ...] = ()  # which of the k places agree
    bands: int = 0
    rows: int = 0
    bands_agreeing: int = 0
