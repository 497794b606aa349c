"""From files to contents: reading what the cache does not know, and folding identical files."""

import os
import time
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from dupfinder.files.walk import Entry
from dupfinder.model import File, Kind, Skipped, Stage, Traits
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.scanning.read import jobs
from dupfinder.scanning.session import Session
from dupfinder.store.cache import Known
from dupfinder.store.records import Print, Reading

# A batch is large enough to hide the cost of a call, and small enough to keep workers level.
BATCH_FILES = 256
BATCH_BYTES = 4 << 20
# A file can change again within one tick of its disk's clock and keep its date, so a date
# that recent is not trusted later. Disks that count whole seconds tick every two.
_FINE_TICK_NS, _COARSE_TICK_NS = 20_000_000, 2_000_000_000


@dataclass(slots=True, eq=False)
class Content:
    """The files that have the same bytes."""

    digest: str
    kind: Kind
    fingerprint: Print | None
    block: int  # a hash of the first block
    entries: list[Entry]

    @property
    def traits(self) -> Traits:
        return self.fingerprint.traits if self.fingerprint else Traits()

    def shared_matcher(self, other: "Content") -> Kind | None:
        """The matcher that can compare the two, if there is one."""
        ours, theirs = self.fingerprint, other.fingerprint
        return ours.matcher if ours and theirs and ours.matcher is theirs.matcher else None

    def file(self, entry: Entry) -> File:
        facts = (entry.path, entry.size, entry.mtime_ns, self.digest, self.kind, self.traits)
        return File(*facts, entry.protected, entry.companions)


def read_contents(
    session: Session, entries: Sequence[Entry], known: Mapping[str, Known], whole: bool = False
) -> list[Content]:
    """The contents of these files, in the order of their first entries.

    A file of no known type is read to its end only if another has its size and first block, or
    if `whole` is set. The others are left out, since they can match nothing.
    """
    reader = _Reader(session)
    reader.read(reader.recall(entries, known))
    reader.hash(reader.in_need_of_digest(entries, whole))
    session.cache.flush()
    return reader.contents(entries)


def stamp_of(entry: Entry) -> str:
    """What stays the same while a file does. The inode tells two files that swapped names."""
    return f"{entry.size} {entry.mtime_ns} {entry.ctime_ns} {entry.inode}"


class _Reader:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._readings: dict[str, Reading] = {}
        self._prints: dict[str, Print] = {}
        self._crashed: set[str] = set()
        self._started_ns = time.time_ns()

    def recall(self, entries: Sequence[Entry], known: Mapping[str, Known]) -> list[Entry]:
        """Take what the cache knows, and return the entries that have to be read."""
        for entry in entries if known else ():
            seen = known.get(entry.path)
            if seen and seen.reading and seen.stamp == stamp_of(entry):
                self._readings[entry.path] = seen.reading
        self._prints = self._session.cache.prints(self._decoded_digests())
        self._readings = {
            path: reading
            for path, reading in self._readings.items()
            if not reading.decoded or reading.digest in self._prints
        }
        return [entry for entry in entries if entry.path not in self._readings]

    def read(self, entries: Sequence[Entry]) -> None:
        session, by_path, done = self._session, {entry.path: entry for entry in entries}, 0
        moved = session.cache.digests_by_size({entry.size for entry in entries})
        batches = self._batches(entries, moved)
        arguments = (session.recipe, session.only, os.urandom(8))
        session.report(Stage.READING, 0, len(entries))
        for answers in session.pool.each(jobs.read_files, batches, *arguments):
            for task, answer in answers:
                self._take(by_path[task.path], answer)
            done += len(answers)
            session.report(Stage.READING, done, len(entries))
        self._prints |= session.cache.prints(self._decoded_digests() - self._prints.keys())

    def in_need_of_digest(self, entries: Sequence[Entry], whole: bool) -> list[Entry]:
        sizes = {e.size for e in entries if (r := self._readings.get(e.path)) and not r.digest}
        read = [(e, r) for e in entries if e.size in sizes and (r := self._readings.get(e.path))]
        alike = Counter((entry.size, reading.block) for entry, reading in read)
        return [
            entry
            for entry, reading in read
            if not reading.digest
            and (whole or entry.path in self._crashed or alike[entry.size, reading.block] > 1)
        ]

    def hash(self, entries: Sequence[Entry]) -> None:
        session, by_path, done = self._session, {entry.path: entry for entry in entries}, 0
        # No time limit: a large video on a slow disk takes as long as it takes.
        for answers in session.pool.each(jobs.hash_files, self._batches(entries, {}), timed=False):
            for task, digest in answers:
                reading = self._readings.pop(task.path)
                if isinstance(digest, str):
                    self._keep(by_path[task.path], reading._replace(digest=digest))
                else:
                    session.skipped.append(Skipped(task.path, str(digest)))
            done += len(answers)
            session.report(Stage.HASHING, done, len(entries))

    def contents(self, entries: Sequence[Entry]) -> list[Content]:
        found: dict[str, Content] = {}
        for entry in entries:
            reading = self._readings.get(entry.path)
            if reading is None:
                continue
            wanted = self._session.only in (None, reading.kind)
            if reading.problem and (wanted or entry.path in self._crashed):
                self._session.skipped.append(Skipped(entry.path, reading.problem))
            if wanted and (digest := reading.digest):
                if digest not in found:
                    found[digest] = Content(
                        digest, reading.kind, self._prints.get(digest), reading.block, []
                    )
                found[digest].entries.append(entry)
        return list(found.values())

    def _decoded_digests(self) -> set[str]:
        return {reading.digest for reading in self._readings.values() if reading.decoded}

    def _take(self, entry: Entry, answer: jobs.Answer | OSError | Unreadable | None) -> None:
        if isinstance(answer, jobs.Answer):
            digest = answer.reading.digest
            if answer.fingerprint and digest not in self._prints:
                self._prints[digest] = answer.fingerprint
                self._session.decoded += 1
                self._session.cache.put_print(
                    digest, entry.size, answer.fingerprint, answer.payload
                )
            self._keep(entry, answer.reading)
        elif isinstance(answer, OSError):
            self._session.skipped.append(Skipped(entry.path, str(reason_of(answer))))
        elif answer is not None:
            self._crashed.add(entry.path)
            self._keep(entry, Reading(0, "", Kind.OTHER, problem=str(answer)))

    def _keep(self, entry: Entry, reading: Reading) -> None:
        self._readings[entry.path] = reading
        if entry.path not in self._crashed:  # the cause may be a passing lack of memory
            stamp = stamp_of(entry) if self._has_settled(entry) else ""
            self._session.cache.put_file(entry.path, stamp, entry.device, entry.size, reading)

    def _has_settled(self, entry: Entry) -> bool:
        now, changed, touched = self._started_ns, entry.mtime_ns, entry.ctime_ns
        return abs(now - changed) > _tick(changed) and abs(now - touched) > _tick(touched)

    def _batches(
        self, entries: Sequence[Entry], known: Mapping[int, tuple[str, ...]]
    ) -> Iterator[list[jobs.Task]]:
        """They shrink towards the end, so that the workers finish together."""
        start = 0
        while left := len(entries) - start:
            most = min(BATCH_FILES, max(4, left // (4 * self._session.pool.workers)))
            part = entries[start : start + most]
            part = part[: max(1, bisect([*accumulate([e.size for e in part])], BATCH_BYTES))]
            yield [jobs.Task(e.path, e.size, e.mtime_ns, known.get(e.size, ())) for e in part]
            start += len(part)


def _tick(date_ns: int) -> int:
    return _FINE_TICK_NS if date_ns % 1_000_000_000 else _COARSE_TICK_NS
