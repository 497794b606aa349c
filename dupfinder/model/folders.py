"""What is known of whole folders: those that repeat another, and what one alone holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from dupfinder.model.files import File
from dupfinder.model.results import ScanResult, Skipped
from dupfinder.wording.terms import Message, english


class FolderRelation(StrEnum):
    IDENTICAL = "identical"  # the same names and the same bytes
    CONTAINED = "contained"  # each file has a copy at least as good, under whatever name
    OVERLAPPING = "overlapping"  # at least half of its files have


@dataclass(frozen=True, slots=True)
class FolderPair:
    """A folder or a zip archive, `path`, that repeats `compared_to`."""

    path: str
    compared_to: str
    relation: FolderRelation
    files: int  # below `path`, without empty files and a system's litter
    size: int
    only_here: int  # how many of them have no copy at least as good in `compared_to`
    digest: str  # of the whole tree; of its bytes for an archive
    is_archive: bool = False
    remarks: tuple[Message, ...] = ()
    objection: Message | None = None  # why it cannot go, even by hand
    needed: Message | None = None  # why no rule marks it; by hand that is a loss
    within: str | None = None  # the `path` of a pair that holds this one
    # The folders and archives that hold, or are, the copies on which its going relies.
    relies_on: frozenset[str] = field(default=frozenset(), repr=False)
    # For each digest whose copy there has other bytes: the size and the digest of that copy.
    twins: Mapping[str, tuple[int, str]] = field(default_factory=dict, repr=False, compare=False)
    # Further folders that hold the copies which `compared_to` lacks. No report has such a pair.
    also_in: tuple[str, ...] = ()

    @property
    def places(self) -> tuple[str, ...]:
        """All the folders, or the archive, that are to stay."""
        return self.compared_to, *self.also_in

    @property
    def files_on_disk(self) -> int:
        return 1 if self.is_archive else self.files

    @property
    def similarity(self) -> float:
        return 1 - self.only_here / self.files

    @property
    def note(self) -> str:
        return english(*self.remarks, separator="; ")


@dataclass(frozen=True, slots=True)
class FolderResult:
    pairs: tuple[FolderPair, ...]  # the largest first
    scan: ScanResult  # the files' own groups, and what was skipped


class MissingStatus(StrEnum):
    ONLY_HERE = "only-here"
    BETTER_HERE = "better-here"
    OTHER_VERSION = "other-version"
    UNCHECKED = "unchecked"


@dataclass(frozen=True, slots=True)
class MissingFile:
    """A file that has no copy at least as good in the other folders."""

    status: MissingStatus
    file: File  # its digest is empty where it did not have to be read
    other: File | None = None  # the lesser twin, or the other version
    remarks: tuple[Message, ...] = ()

    @property
    def path(self) -> str:
        return self.file.path

    @property
    def size(self) -> int:
        return self.file.size

    @property
    def compared_to(self) -> str | None:
        return self.other.path if self.other else None

    @property
    def note(self) -> str:
        return english(*self.remarks)


@dataclass(frozen=True, slots=True)
class MissingResult:
    rows: tuple[MissingFile, ...]  # by path
    folder: str
    others: tuple[str, ...]
    files: int  # in `folder`, without empty files and a system's litter
    skipped: tuple[Skipped, ...] = ()  # what could not be read in the other folders
    notices: tuple[Message, ...] = ()
    complete: bool = True  # False where a library was missing, so that copies may be missed
    # The folder as it can be cleared away, if nothing is missing.
    pair: FolderPair | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.notices))
