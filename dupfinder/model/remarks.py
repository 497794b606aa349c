"""What the window and the command line both say of a row and of a result."""

import os
from collections import Counter
from collections.abc import Iterable

from dupfinder.model.folders import MissingResult, MissingStatus
from dupfinder.model.groups import Group, Row
from dupfinder.model.results import ScanResult, Stage
from dupfinder.wording.differences import Difference
from dupfinder.wording.failures import Notice
from dupfinder.wording.folders import FolderNote
from dupfinder.wording.keeping import Reason
from dupfinder.wording.terms import Message
from dupfinder.wording.translation import later

_COUNTED = {
    MissingStatus.ONLY_HERE: FolderNote.ONLY_HERE,
    MissingStatus.BETTER_HERE: FolderNote.BETTER_HERE,
    MissingStatus.OTHER_VERSION: FolderNote.OTHER_VERSION,
    MissingStatus.UNCHECKED: FolderNote.UNCHECKED,
}
ENDINGS_NAMED = 5
STAGE_NAMES = {
    Stage.LISTING: later("Listing files"),
    Stage.READING: later("Reading files"),
    Stage.HASHING: later("Checking large files"),
    Stage.COMPARING: later("Comparing"),
    Stage.GROUPING: later("Forming groups"),
    Stage.FOLDERS: later("Comparing folders"),
}


def remarks_on(row: Row) -> tuple[Message, ...]:
    """Return the row's differences, the advantages that those leave unsaid, and its ties."""
    has = (Difference.HAS.of(advantage=advantage) for advantage in row.advantages)
    remarks = [*row.differences, *(each for each in has if each not in row.differences)]
    if row.file.needed:
        remarks.append(row.file.needed)
    if row.also_like:
        remarks.append(Difference.ALSO_LIKE.of(name=os.path.basename(row.also_like)))
    return tuple(remarks)


def why_kept(group: Group) -> Message | None:
    return group.reason and Reason.KEPT_BECAUSE.of(reason=group.reason)


def by_bytes(result: ScanResult) -> Message:
    """Return how many files of which types were compared by their bytes alone."""
    types: list[Message] = [
        (Notice.OF_ENDING if ending else Notice.NO_ENDING).of(count=count, ending=ending)
        for ending, count in result.by_bytes[:ENDINGS_NAMED]
    ]
    if rest := sum(count for _, count in result.by_bytes[ENDINGS_NAMED:]):
        types.append(Notice.OTHER_ENDINGS.of(count=rest))
    return Notice.BY_BYTES.of(count=sum(n for _, n in result.by_bytes), types=tuple(types))


def counts_by_status(statuses: Iterable[MissingStatus]) -> tuple[Message, ...]:
    """Return such phrases as "4 are only here" and "1 is better here"."""
    counts = Counter(statuses)
    return tuple(note.of(count=counts[s]) for s, note in _COUNTED.items() if counts[s])


def missing_summary(result: MissingResult) -> tuple[Message, ...]:
    """Return the answer to "can I delete this?", as sentences."""
    name = os.path.basename(result.folder) or result.folder
    if not result.files:
        return (FolderNote.NO_FILES.of(name=name),)
    places = tuple(os.path.basename(other) or other for other in result.others)
    found = result.files - len(result.rows)
    there = FolderNote.ALREADY_THERE.of(found=found, count=result.files, places=places)
    if not result.rows:
        return there, FolderNote.NOTHING_MISSING.of(name=name)
    return there, FolderNote.REST.of(counts=counts_by_status(row.status for row in result.rows))
