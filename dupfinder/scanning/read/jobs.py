"""What the workers do to read files: tell their kinds, hash them and fingerprint them."""

import os
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import xxhash

from dupfinder.files import digests
from dupfinder.files.source import Source
from dupfinder.kinds import registry
from dupfinder.kinds.protocol import Declined, Fingerprint, Recipe
from dupfinder.model import Kind
from dupfinder.model.errors import DupfinderError, PassingFault, reason_of
from dupfinder.scanning.workers.worker import as_failure
from dupfinder.store.records import Fingerprints, Reading, StoredFingerprint
from dupfinder.wording.problems import Problem

SNIFF_BYTES = 8 << 10  # what a kind sees to recognise a file; their hash is the "first block"
BLOCK_BYTES = 64 << 10  # reading this much costs a disk no more than reading less
# A file up to this size is hashed in memory, and handed to its matcher so. A larger one is hashed
# in pieces, and its matcher reads as much of it as it needs.
LOADED_BYTES = 32 << 20


class ReadTask(NamedTuple):
    path: str
    size: int
    mtime_ns: int
    fingerprint: bool = True  # False to hash it only, as the cache may know its content


class Answer(NamedTuple):
    reading: Reading
    fingerprints: Fingerprints = ()  # only where the content is new
    payloads: tuple[bytes, ...] = ()
    passing: bool = False  # whether the reading's problem is this computer's, and not the file's


class _Found(NamedTuple):
    stored: StoredFingerprint
    payload: bytes


# The digests that this worker has fingerprinted, for the one round of reading named by the key.
_fingerprinted: dict[object, set[str]] = {}


def get_ready() -> None:
    """Calling this makes a worker import this module."""


def read_files(
    tasks: Sequence[ReadTask], recipe: Recipe, only: Kind | None, round_name: object
) -> list[Answer | OSError | None]:
    """Return for each file its answer, why it cannot be opened, or None if `only` rules it out."""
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
        if reading and reading.decodable and task.fingerprint and reading.digest not in done:
            source = Source(task.path, reading.digest, task.size, task.mtime_ns, data)
            new[reading.kind].setdefault(reading.digest, source)
    results = {
        digest: result
        for kind, sources in new.items()
        for digest, result in zip(
            sources, _fingerprint(kind, recipe, [*sources.values()]), strict=True
        )
    }
    done.update(digest for digest, found in results.items() if isinstance(found, list) and found)
    return [_answer(r, results.get(r.digest)) if isinstance(r, Reading) else r for r in readings]


def hash_files(tasks: Sequence[ReadTask]) -> list[str | OSError]:
    return [_hash(task) for task in tasks]


def first_block_of(path: str) -> int | None:
    """Return the `block` that reading this file would give, or None if it cannot be opened."""
    try:
        with digests.open_regular(path) as file:
            return _hash_block(file.read(SNIFF_BYTES))
    except OSError:
        return None


def read_heads(tasks: Sequence[ReadTask]) -> list[Reading | OSError]:
    """Read one block of each file, which gives its kind, and the digest of a small one."""
    return [_read_head(task) for task in tasks]


def _read_head(task: ReadTask) -> Reading | OSError:
    try:
        data = _start_of(task)
    except OSError as error:
        return OSError(reason_of(error))
    kind, _ = registry.sniff(data[:SNIFF_BYTES], task.path)
    digest = digests.digest_of(data) if len(data) == task.size else ""
    return Reading(_hash_block(data), digest, kind)


def _start_of(task: ReadTask) -> bytes:
    """Return the first block. Most files are no longer, and need no file object."""
    data, status = digests.read_start(task.path, min(task.size + 1, BLOCK_BYTES))
    _check_unchanged(task, status)
    return data


def _hash_block(data: bytes) -> int:
    return xxhash.xxh3_64_intdigest(data[:SNIFF_BYTES]) >> 1  # SQLite's integers are signed


def _read(task: ReadTask, only: Kind | None) -> tuple[Reading | None, bytes | None]:
    data = _start_of(task)
    kind, limit = registry.sniff(data[:SNIFF_BYTES], task.path)
    if only not in (None, kind):
        return None, None
    block, decodable, digest = _hash_block(data), task.size <= limit, ""
    if decodable and len(data) < task.size:
        with digests.open_regular(task.path) as file:
            if task.size <= LOADED_BYTES:
                data = file.read()
            else:
                digest = digests.digest_of_stream(file)
            _check_unchanged(task, os.fstat(file.fileno()))
    if is_loaded := len(data) == task.size:
        digest = digests.digest_of(data)
    too_large = Problem.TOO_LARGE.of(limit=limit) if 0 < limit < task.size else None
    return Reading(block, digest, kind, decodable, too_large), data if is_loaded else None


def _hash(task: ReadTask) -> str | OSError:
    try:
        digest = digests.digest_of_file(task.path)
        _check_unchanged(task, os.stat(task.path))
    except OSError as error:
        return OSError(reason_of(error))
    return digest


def _check_unchanged(task: ReadTask, status: os.stat_result) -> None:
    if (status.st_size, status.st_mtime_ns) != (task.size, task.mtime_ns):
        raise OSError(Problem.CHANGED)


def _fingerprint(
    kind: Kind, recipe: Recipe, sources: list[Source]
) -> list[list[_Found] | DupfinderError]:
    """Return each source's fingerprints, by this kind and by those that it refers to."""
    try:
        from dupfinder.store import band_keys  # numpy, which files of no known type never need

        answers = registry.matcher_for(kind, recipe).fingerprint(sources)
        packed = iter(band_keys.pack([one for one in answers if isinstance(one, Fingerprint)]))
    except Exception as error:
        if len(sources) == 1:
            return [as_failure(error)]
        return [result for source in sources for result in _fingerprint(kind, recipe, [source])]
    results: list[list[_Found] | DupfinderError] = []
    for source, answer in zip(sources, answers, strict=True):
        if isinstance(answer, Fingerprint):
            own = StoredFingerprint(kind, answer.traits, next(packed), answer.profile)
            results.append(_add_others([_Found(own, answer.payload)], answer.also, recipe, source))
        elif isinstance(answer, Declined):
            others = (answer.instead,) if answer.instead else ()
            results.append(_add_others([], others, recipe, source))
        else:
            results.append(answer)
    return results


def _add_others(
    found: list[_Found], kinds: Sequence[Kind], recipe: Recipe, source: Source
) -> list[_Found] | DupfinderError:
    for kind in kinds:
        (more,) = _fingerprint(kind, recipe, [source])
        if isinstance(more, list):
            found += more
        elif isinstance(more, PassingFault) or not found:
            return more
    return found


def _answer(reading: Reading, result: list[_Found] | DupfinderError | None) -> Answer:
    if result is None:
        return Answer(reading)
    if isinstance(result, DupfinderError):
        failed = reading._replace(decodable=False, problem=result.message)
        return Answer(failed, passing=isinstance(result, PassingFault))
    if not result:
        return Answer(reading._replace(decodable=False, kind=Kind.OTHER))
    stored, payloads = zip(*result, strict=True)
    return Answer(reading, stored, payloads)
