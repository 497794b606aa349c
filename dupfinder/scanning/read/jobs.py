"""What the workers do for a scan: read, hash, fingerprint and compare files."""

import os
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import xxhash

from dupfinder.files import digests
from dupfinder.files.source import Source
from dupfinder.kinds import registry as kinds
from dupfinder.kinds.protocol import Comparison, Declined, Fingerprint, Recipe, Subject
from dupfinder.model import Kind
from dupfinder.model.errors import DupfinderError, Unreadable, reason_of
from dupfinder.scanning.workers.worker import as_reason
from dupfinder.store.records import Print, Reading
from dupfinder.wording.display import size_text
from dupfinder.wording.problems import Problem

SNIFF_BYTES = 8 << 10
BLOCK_BYTES = 64 << 10  # reading this much costs a disk no more than reading less


class Task(NamedTuple):
    path: str
    size: int
    mtime_ns: int
    known: tuple[str, ...] = ()  # digests of this size that the cache has a fingerprint for


class Answer(NamedTuple):
    reading: Reading
    fingerprint: Print | None = None  # only where the content is new
    payload: bytes = b""


# The digests that this worker has fingerprinted, for the one round of reading named by the key.
_fingerprinted: dict[object, set[str]] = {}


def get_ready() -> None:
    """Calling this makes a worker import this module."""


def read_files(
    tasks: Sequence[Task], recipe: Recipe, only: Kind | None, round_name: object
) -> list[Answer | OSError | None]:
    """For each file its answer, why it could not be opened, or None if `only` rules it out."""
    if round_name not in _fingerprinted:
        _fingerprinted.clear()
    done = _fingerprinted.setdefault(round_name, set())
    readings: list[Reading | OSError | None] = []
    new: defaultdict[Kind, dict[str, Source]] = defaultdict(dict)
    for task in tasks:
        try:
            reading, data = _read(task, only)
        except OSError as error:
            readings.append(error)
            continue
        readings.append(reading)
        if (
            reading
            and reading.decoded
            and not (reading.digest in done or reading.digest in task.known)
        ):
            new[reading.kind].setdefault(reading.digest, Source.of_bytes(task.path, data))
    results = {
        digest: result
        for kind, sources in new.items()
        for digest, result in zip(
            sources, _fingerprint(kind, recipe, [*sources.values()]), strict=True
        )
    }
    done.update(digest for digest, result in results.items() if isinstance(result, tuple))
    return [_answer(r, results.get(r.digest)) if isinstance(r, Reading) else r for r in readings]


def hash_files(tasks: Sequence[Task]) -> list[str | OSError]:
    return [_hash(task) for task in tasks]


def compare_pairs(
    pairs: Sequence[tuple[Kind, Subject, Subject]], recipe: Recipe
) -> list[Comparison | DupfinderError | None]:
    answers: list[Comparison | DupfinderError | None] = []
    for kind, first, second in pairs:
        try:
            answers.append(kinds.matcher_for(kind, recipe).compare(first, second))
        except Exception as error:
            answers.append(as_reason(error))
    return answers


def _read(task: Task, only: Kind | None) -> tuple[Reading | None, bytes]:
    with digests.open_regular(task.path) as file:
        data = file.read(BLOCK_BYTES)
        kind, limit = kinds.sniff(data[:SNIFF_BYTES], task.path)
        if only not in (None, kind):
            return None, b""
        block, decoded = xxhash.xxh3_64_intdigest(data[:SNIFF_BYTES]) >> 1, task.size <= limit
        if decoded and len(data) < task.size:
            file.seek(0)
            data = file.read()
        _check_unchanged(task, os.fstat(file.fileno()))
    digest = digests.digest_of(data) if len(data) == task.size else ""
    if decoded and not digest:
        raise OSError(Problem.CHANGED)
    too_large = (
        f"it is larger than the limit of {size_text(limit)}" if 0 < limit < task.size else ""
    )
    return Reading(block, digest, kind, decoded, too_large), data


def _hash(task: Task) -> str | OSError:
    try:
        digest = digests.digest_of_file(task.path)
        _check_unchanged(task, os.stat(task.path))
    except OSError as error:
        return OSError(str(reason_of(error)))
    return digest


def _check_unchanged(task: Task, status: os.stat_result) -> None:
    if (status.st_size, status.st_mtime_ns) != (task.size, task.mtime_ns):
        raise OSError(Problem.CHANGED)


_Result = tuple[Print, bytes] | Declined | Unreadable


def _fingerprint(kind: Kind, recipe: Recipe, sources: list[Source]) -> list[_Result]:
    from dupfinder.store import band_keys as keys  # numpy, which files of no known type never need

    answers = kinds.matcher_for(kind, recipe).fingerprint(sources)
    packed = iter(keys.pack([found for found in answers if isinstance(found, Fingerprint)]))
    results: list[_Result] = []
    for source, found in zip(sources, answers, strict=True):
        if found == Declined(Kind.PICTURE):
            results += _fingerprint(Kind.PICTURE, recipe, [source])
        elif isinstance(found, Fingerprint):
            results.append((Print(kind, found.traits, next(packed), found.profile), found.payload))
        else:
            results.append(found)
    return results


def _answer(reading: Reading, result: _Result | None) -> Answer:
    if isinstance(result, Unreadable):
        return Answer(reading._replace(decoded=False, problem=str(result)))
    if isinstance(result, Declined):
        return Answer(reading._replace(decoded=False, kind=Kind.OTHER))
    return Answer(reading, *result or ())
