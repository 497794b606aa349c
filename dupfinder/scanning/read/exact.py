"""Finding byte-identical files without decoding any: by size, by first block, then by hash."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from dupfinder.files.entry import Entry
from dupfinder.model import Stage
from dupfinder.model.errors import DupfinderError, reason_of
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.reader import BATCH_FILES, stamp_of
from dupfinder.scanning.session import Session
from dupfinder.store.records import Known, Reading

Found = TypeVar("Found")
HASHED_AT_ONCE = 32 << 20  # bytes; a batch of this size takes a worker a moment


def read_exactly(
    session: Session, entries: Sequence[Entry], known: Mapping[str, Known]
) -> list[Content]:
    """Return the contents of the files that have the size of another."""
    sizes = Counter(entry.size for entry in entries)
    entries = [entry for entry in entries if sizes[entry.size] > 1]
    readings: dict[Entry, Reading] = {
        entry: seen.reading
        for entry in entries
        if (seen := known.get(entry.path)) and seen.reading and seen.stamp == stamp_of(entry)
    }
    unread = [entry for entry in entries if entry not in readings]
    readings |= _each(session, Stage.READING, jobs.read_heads, unread, jobs.BLOCK_BYTES)
    wanted = [e for e in entries if e in readings and session.only in (None, readings[e].kind)]
    alike = Counter((entry.size, readings[entry].block) for entry in wanted)
    unhashed = [
        e for e in wanted if not readings[e].digest and alike[e.size, readings[e].block] > 1
    ]
    digests = hash_entries(session, unhashed)
    found: dict[str, Content] = {}
    for entry in wanted:
        reading = readings[entry]
        if digest := reading.digest or digests.get(entry):
            if digest not in found:
                found[digest] = Content(digest, reading.kind, (), reading.block, [])
            found[digest].entries.append(entry)
    return list(found.values())


def hash_entries(session: Session, entries: Sequence[Entry]) -> dict[Entry, str]:
    """Return the digests of these files, and list as skipped those that cannot be read."""
    return _each(session, Stage.HASHING, jobs.hash_files, entries, HASHED_AT_ONCE)


def _each(
    session: Session,
    stage: Stage,
    job: Callable[[Sequence[jobs.ReadTask]], Sequence[Found | OSError]],
    entries: Sequence[Entry],
    most_bytes: int,
) -> dict[Entry, Found]:
    by_path, found, done = {entry.path: entry for entry in entries}, {}, 0
    for answers in session.pool.each(
        job, _batches(entries, most_bytes), timed=False, in_turn=session.one_reader
    ):
        for task, answer in answers:
            if isinstance(answer, OSError):
                session.skip(task.path, reason_of(answer))
            elif isinstance(answer, DupfinderError):
                session.skip(task.path, answer.message)
            else:
                found[by_path[task.path]] = answer
        done += len(answers)
        session.report(stage, done, len(entries))
    return found


def _batches(entries: Sequence[Entry], most_bytes: int) -> Iterator[list[jobs.ReadTask]]:
    """`most_bytes` is how much of one file counts towards the size of a batch."""
    batch: list[jobs.ReadTask] = []
    size = 0
    for entry in entries:
        batch.append(jobs.ReadTask(entry.path, entry.size, entry.mtime_ns))
        size += min(entry.size, most_bytes)
        if len(batch) == BATCH_FILES or size >= HASHED_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
