"""What a scan or a comparison returns, and what it tells meanwhile."""

from dataclasses import dataclass
from enum import StrEnum

from dupfinder.model.files import File
from dupfinder.model.groups import Group, Relation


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
