"""What a scan or a comparison returns, and what it tells meanwhile."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from dupfinder.model.files import File, Kind
from dupfinder.model.groups import Group, Relation
from dupfinder.wording.problems import LeftOut
from dupfinder.wording.terms import Message, foreign


@dataclass(frozen=True, slots=True)
class Skipped:
    path: str
    reason: str  # `message` in English
    by_default: bool = False  # left out by a rule, such as a hidden folder, and not by a fault
    cause: Message | None = None

    @classmethod
    def because(cls, path: str, cause: Message) -> Self:
        return cls(path, str(cause), isinstance(cause, LeftOut), cause)

    @property
    def message(self) -> Message:
        return self.cause or foreign(self.reason)


@dataclass(frozen=True, slots=True)
class ScanResult:
    groups: tuple[Group, ...]  # most space to win first
    skipped: tuple[Skipped, ...] = ()
    roots: tuple[str, ...] = ()
    protected: tuple[str, ...] = ()  # those named for this scan, and earlier ones that it met
    files: int = 0  # how many were looked at
    decoded: int = 0  # how many of them the cache did not know
    warnings: tuple[str, ...] = ()  # `notices` in English
    notices: tuple[Message, ...] = ()
    kept: tuple[str, ...] = ()  # the files that the user chose to keep; no rule marks them
    # The files that were compared by their bytes alone: each ending with its count, most first.
    by_bytes: tuple[tuple[str, int], ...] = ()
    hidden_look_alikes: int = 0  # files in no group that `look_alikes` would show
    complete: bool = True  # False where a library or memory was lacking to compare some files


class Stage(StrEnum):
    LISTING = "Listing files"
    READING = "Reading files"
    HASHING = "Checking large files"
    COMPARING = "Comparing"
    GROUPING = "Forming groups"
    FOLDERS = "Comparing folders"


@dataclass(frozen=True, slots=True)
class Progress:
    stage: Stage
    done: int
    total: int  # 0 while it is unknown
    share: float | None = None  # of the stage's time, 0 to 1, estimated from sizes and types


@dataclass(frozen=True, slots=True)
class Explanation:
    """Why two files match or do not. It speaks of `second`, compared to `first`."""

    first: File
    second: File
    relation: Relation | None  # None where they are too unlike to be reported
    differences: tuple[Message, ...]
    similarity: float | None  # as the report shows it; None where only bytes were compared
    signed_as: Kind | None = None  # whose feature sets the rest speaks of
    jaccard: float | None = None  # exact, of the two feature sets; None for other kinds
    estimate: float | None = None  # MinHash's estimate of `jaccard`
    standard_error: float | None = None
    slots: tuple[bool, ...] = ()  # which of the k places agree
    bands: int = 0
    rows: int = 0
    bands_agreeing: int = 0
