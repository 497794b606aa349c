"""From files to contents: reading what the cache does not know, and folding identical files."""

import os
import time
from array import array
from bisect import bisect
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import accumulate

from dupfinder.files.entry import NS_PER_SECOND, Entry
from dupfinder.model import Kind, Stage
from dupfinder.model.errors import Unreadable, reason_of
from dupfinder.scanning.effort import Effort, reading_cost
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.session import Session
from dupfinder.store.records import Fingerprints, Known, Reading
from dupfinder.wording.problems import Problem

# A batch is large enough to hide the cost of a call, and small enough to keep workers level.
BATCH_FILES = 256
BATCH_BYTES = 16 << 20
SMALLEST_BATCH, SMALLEST_BYTES = 4, 1 << 20  # for less, the call costs as much as the work
TELLING_SIZE = 256 << 10  # bytes; smaller files often have one size by chance
MOST_COPIES = 6  # that a person commonly has of one file
LAST_BATCHES = 4  # for each worker, into which the files that are left are cut
# A file can change again within one tick of its disk's clock and keep its date, so a date
# that recent is not trusted later. Disks that count whole seconds tick every two.
_FINE_TICK_NS, _COARSE_TICK_NS = 20_000_000, 2_000_000_000
_UNTRUSTED = ""  # a stamp that no file has


def read_contents(
    session: Session, entries: Sequence[Entry], known: Mapping[str, Known], whole: bool = False
) -> list[Content]:
    """Return the contents of these files, in the order of their first entries.

    A file of no known type is read to its end only if another has its size and first block, or
    if `whole` is set. The others are left out, since they can match nothing.
    """
    reader = _Reader(session)
    unread = reader.recall(entries, known)
    reader.read(unread, only_hash=_likely_copies(session, unread))
    while lacking := reader.lacking_fingerprints(entries):
        reader.read(lacking, only_hash=())
    reader.hash(reader.in_need_of_digest(entries, whole))
    reader.store(entries)
    session.cache.flush()
    return reader.contents(entries)


def _likely_copies(session: Session, entries: Sequence[Entry]) -> set[str]:
    """Return the files to hash before decoding them, since their size is a known content's.

    Such a file was moved or copied. But many of one size are only of one format, as RAW files are,
    and would each be read twice.
    """
    sizes = Counter(entry.size for entry in entries)
    seen, paths = session.cache.fingerprinted_sizes(sizes.keys()), set()
    for entry in entries:
        if entry.size in seen:
            paths.add(entry.path)
        elif entry.size >= TELLING_SIZE and 1 < sizes[entry.size] <= MOST_COPIES:
            seen.add(entry.size)
    return paths


def stamp_of(entry: Entry) -> str:
    """Return what stays the same while a file does. The inode tells two that swapped names."""
    return f"{entry.size} {entry.mtime_ns} {entry.ctime_ns} {entry.inode}"


class _Reader:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._readings: dict[str, Reading] = {}
        self._fingerprints: dict[str, Fingerprints] = {}
        self._unstored: set[str] = set()  # read, and waiting for their content's fingerprints
        self._crashed: set[str] = set()
        self._passing: set[str] = set()
        self._started_ns = time.time_ns()

    def recall(self, entries: Sequence[Entry], known: Mapping[str, Known]) -> list[Entry]:
        """Take what the cache knows, and return the entries that have to be read."""
        for entry in entries if known else ():
            seen = known.get(entry.path)
            if seen and seen.reading and seen.stamp == stamp_of(entry):
                self._readings[entry.path] = seen.reading
        return [entry for entry in entries if entry.path not in self._readings]

    def read(self, entries: Sequence[Entry], only_hash: Container[str]) -> None:
        session, by_path, done = self._session, {entry.path: entry for entry in entries}, 0
        arguments = (session.recipe, session.only, os.urandom(8))
        session.report(Stage.READING, 0, len(entries))
        batches = self._batches(entries, only_hash)
        effort = Effort(sum(reading_cost(entry.path, entry.size) for entry in entries))
        for answers in session.pool.each(
            jobs.read_files, batches, *arguments, in_turn=session.one_reader
        ):
            for task, answer in answers:
                self._take(by_path[task.path], answer)
            done += len(answers)
            share = effort.spend(sum(reading_cost(task.path, task.size) for task, _ in answers))
            session.report(Stage.READING, done, len(entries), share)

    def lacking_fingerprints(self, entries: Sequence[Entry]) -> list[Entry]:
        """Fetch fingerprints from the cache, and return the files whose content has none there.

        Reading one of them gives it fingerprints or a problem, so this comes to an end.
        """
        wanted = {r.digest for r in self._readings.values() if r.decodable}
        self._fingerprints |= self._session.cache.fingerprints(wanted - self._fingerprints.keys())
        if not (wanted := wanted - self._fingerprints.keys()):
            return []
        readings = ((entry, self._readings.get(entry.path)) for entry in entries)
        return [e for e, r in readings if r and r.decodable and r.digest in wanted]

    def in_need_of_digest(self, entries: Sequence[Entry], whole: bool) -> list[Entry]:
        sizes = {e.size for e in entries if (r := self._readings.get(e.path)) and not r.digest}
        read = [(e, r) for e in entries if e.size in sizes and (r := self._readings.get(e.path))]
        alike = Counter((entry.size, reading.block) for entry, reading in read)
        # The first block of a file that crashed its reader is not known.
        crashed = {entry.size for entry, _ in read if entry.path in self._crashed}
        return [
            entry
            for entry, reading in read
            if not reading.digest
            and (whole or entry.size in crashed or alike[entry.size, reading.block] > 1)
        ]

    def hash(self, entries: Sequence[Entry]) -> None:
        session, by_path, done = self._session, {entry.path: entry for entry in entries}, 0
        effort = Effort(sum(entry.size for entry in entries))
        # No time limit: a large video on a slow disk takes as long as it takes.
        for answers in session.pool.each(
            jobs.hash_files, self._batches(entries, ()), timed=False, in_turn=session.one_reader
        ):
            for task, digest in answers:
                reading = self._readings.pop(task.path)
                if isinstance(digest, str):
                    self._keep(by_path[task.path], reading._replace(digest=digest))
                else:
                    cause = reason_of(digest) if isinstance(digest, OSError) else digest.message
                    session.skip(task.path, cause)
            done += len(answers)
            share = effort.spend(sum(task.size for task, _ in answers))
            session.report(Stage.HASHING, done, len(entries), share)

    def store(self, entries: Sequence[Entry]) -> None:
        for entry in entries if self._unstored else ():
            if entry.path in self._unstored and entry.path in self._readings:
                self._keep(entry, self._readings[entry.path])

    def contents(self, entries: Sequence[Entry]) -> list[Content]:
        session, found = self._session, dict[str, Content]()
        for entry in entries:
            if (reading := self._readings.get(entry.path)) is None:
                continue
            wanted = session.only in (None, reading.kind)
            if reading.problem and (wanted or entry.path in self._crashed):
                session.skip(entry.path, reading.problem)
            elif wanted and reading.kind is Kind.OTHER:
                session.by_bytes[os.path.splitext(entry.path)[1].lower()] += 1
            if wanted and (digest := reading.digest):
                if digest not in found:
                    fingerprints = self._fingerprints.get(digest, ())
                    found[digest] = Content(digest, reading.kind, fingerprints, reading.block, [])
                found[digest].entries.append(entry)
        return list(found.values())

    def _take(self, entry: Entry, answer: jobs.Answer | OSError | Unreadable | None) -> None:
        self._readings.pop(entry.path, None)
        if isinstance(answer, jobs.Answer):
            reading = answer.reading
            if answer.fingerprints and reading.digest not in self._fingerprints:
                self._fingerprints[reading.digest] = answer.fingerprints
                self._session.decoded += 1
                self._session.cache.put_fingerprints(
                    reading, entry.size, answer.fingerprints, answer.payloads
                )
            if answer.passing:
                self._passing.add(entry.path)
            self._keep(entry, reading)
        elif isinstance(answer, OSError):
            self._session.skip(entry.path, reason_of(answer))
        elif answer is not None:
            self._crashed.add(entry.path)
            self._keep(entry, Reading(0, "", Kind.OTHER, problem=answer.message))

    def _keep(self, entry: Entry, reading: Reading) -> None:
        self._readings[entry.path] = reading
        if entry.path in self._crashed:
            return
        if reading.decodable and reading.digest not in self._fingerprints:
            self._unstored.add(entry.path)
            return
        self._unstored.discard(entry.path)
        # A decoder that runs out of memory may well say "damaged", so no failure is trusted.
        failed = reading.problem and reading.problem.term is not Problem.TOO_LARGE
        stamp = stamp_of(entry) if self._has_settled(entry) and not failed else _UNTRUSTED
        self._session.cache.put_file(
            entry.path,
            Known(stamp, str(entry.device), reading),
            entry.size,
            self._fingerprints.get(reading.digest, ()),
            stale=entry.path in self._passing,
        )

    def _has_settled(self, entry: Entry) -> bool:
        now, changed, touched = self._started_ns, entry.mtime_ns, entry.ctime_ns
        return abs(now - changed) > _tick(changed) and abs(now - touched) > _tick(touched)

    def _batches(
        self, entries: Sequence[Entry], only_hash: Container[str]
    ) -> Iterator[list[jobs.ReadTask]]:
        """Cut the files into batches that shrink towards the end, so workers finish together."""
        start, parts = 0, LAST_BATCHES * self._session.pool.workers
        ends = array("q", accumulate((min(e.size, BATCH_BYTES) for e in entries), initial=0))
        while left := len(entries) - start:
            most_files = min(BATCH_FILES, max(SMALLEST_BATCH, left // parts))
            most_bytes = min(BATCH_BYTES, max(SMALLEST_BYTES, (ends[-1] - ends[start]) // parts))
            fitting = bisect(ends, ends[start] + most_bytes, start) - 1 - start
            part = entries[start : start + max(1, min(most_files, fitting))]
            yield [jobs.ReadTask(e.path, e.size, e.mtime_ns, e.path not in only_hash) for e in part]
            start += len(part)


def _tick(date_ns: int) -> int:
    return _FINE_TICK_NS if date_ns % NS_PER_SECOND else _COARSE_TICK_NS
