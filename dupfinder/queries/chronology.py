"""The likely order in which the texts of a group were written.

A file's date is weak evidence: copying, restoring or merely opening an old draft makes it the
newest. So the dates written inside come first, then how the text grew, then the names.
"""

import os
import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from dupfinder.kinds import registry
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.model.errors import Unreadable
from dupfinder.queries.written_dates import WrittenDate, dates_in
from dupfinder.review.twins import Twins

READ_MAX_FILES = 200  # a larger group goes by its names, as reading it would take too long
READ_MAX_LETTERS = 1_000_000
SHINGLE_WORDS = 3
GROWN = 1.02  # times the shingles; less is the noise of rewording
_WORD = re.compile(r"\w+")
_NUMBER = re.compile(r"(\d{1,9})")
_EARLY_NAME = re.compile(r"(?<![a-z])(draft|old|entwurf|alt)(?![a-z])")
_LATE_NAME = re.compile(r"(?<![a-z])(final|submitted|signed|new|neu|endfassung)(?![a-z])")


class Evidence(Enum):
    """What decided the order, the strongest first."""

    DATES_INSIDE = auto()
    CONTENT = auto()
    NAMES = auto()
    FILE_DATES = auto()


class Chronology(NamedTuple):
    # The paths of each version, the earliest first. Files with the same content are one version.
    versions: tuple[tuple[str, ...], ...]
    evidence: Evidence


class _Version(NamedTuple):
    files: Sequence[File]
    shingles: frozenset[int] = frozenset()
    dates: frozenset[WrittenDate] = frozenset()


def has_versions(group: Group) -> bool:
    """Whether the group holds different texts, which can be put in order."""
    differs = any(row.relation in (Relation.SIMILAR, Relation.CONTAINED) for row in group.rows)
    return differs and all(
        row.relation is not Relation.LOOK_ALIKE and registry.previews_of(row.file).text
        for row in group.rows
    )


def chronology_of(group: Group, is_series: bool) -> Chronology:
    """Read the texts and put them in order. It decodes files, so call it in a worker."""
    twins, families = Twins(group), dict[str, list[File]]()
    for row in group.rows:
        families.setdefault(twins.family(row.file.digest), []).append(row.file)
    can_read = len(families) <= READ_MAX_FILES
    versions = [_read(files) if can_read else _Version(files) for files in families.values()]
    ordered, evidence = _order_series(versions) if is_series else _order_drafts(versions)
    return Chronology(tuple(tuple(f.path for f in each.files) for each in ordered), evidence)


def rows_in_order(rows: Sequence[Row], chronology: Chronology, latest_first: bool) -> list[Row]:
    """Sort a group's rows. The copies of a version follow it."""
    versions = reversed(chronology.versions) if latest_first else chronology.versions
    place = {path: number for number, paths in enumerate(versions) for path in paths}
    return sorted(rows, key=lambda row: (place.get(row.path, len(place)), row.relation in TWINS))


def _read(files: Sequence[File]) -> _Version:
    try:
        text = registry.text_preview(files[0]).read_text(files[0].path)[:READ_MAX_LETTERS]
    except (Unreadable, OSError):  # then the names and the files' dates decide
        return _Version(files)
    words = _WORD.findall(text.casefold())
    runs = zip(*(words[start:] for start in range(SHINGLE_WORDS)), strict=False)
    return _Version(files, frozenset(map(hash, runs)), frozenset(dates_in(text)))


def _order_series(versions: list[_Version]) -> tuple[list[_Version], Evidence]:
    """Put a series in order: by the dates that not all its texts share, or else by other signs."""
    shared = frozenset.intersection(*(version.dates for version in versions))
    if all(version.dates - shared for version in versions):
        inside = sorted(versions, key=lambda v: (sorted(v.dates - shared)[::-1], _name_key(v)))
        return inside, Evidence.DATES_INSIDE
    if all(map(_dates_in_name, versions)):
        return sorted(
            versions, key=lambda v: (max(_dates_in_name(v)), _name_key(v))
        ), Evidence.NAMES
    if all(_NUMBER.search(_name(version)) for version in versions):
        return sorted(versions, key=_name_key), Evidence.NAMES
    return sorted(versions, key=_modified), Evidence.FILE_DATES


def _order_drafts(versions: list[_Version]) -> tuple[list[_Version], Evidence]:
    latest_dates = [max(version.dates) for version in versions if version.dates]
    if len(set(latest_dates)) == len(versions):
        return sorted(versions, key=lambda version: max(version.dates)), Evidence.DATES_INSIDE
    if not all(version.shingles for version in versions):
        return sorted(versions, key=_modified), Evidence.FILE_DATES
    chain = _chain(versions)
    first, last = chain[0], chain[-1]
    is_forwards, evidence = _direction(first, last)
    return chain if is_forwards else chain[::-1], evidence


def _chain(versions: list[_Version]) -> list[_Version]:
    """Line the drafts up from one end to the other, not knowing which end is the first.

    Each revision takes a text further from where it began, so the two that differ most are the
    ends, and a draft lies nearer to the end that it differs less from.
    """

    def distance(one: _Version, other: _Version) -> int:
        return len(one.shingles ^ other.shingles)

    start = max(versions, key=lambda version: distance(version, versions[0]))
    end = max(versions, key=lambda version: distance(version, start))
    return sorted(versions, key=lambda version: distance(version, start) - distance(version, end))


def _direction(first: _Version, last: _Version) -> tuple[bool, Evidence]:
    """Return whether `first` was written before `last`, and how that is known."""
    if first.dates and last.dates and max(first.dates) != max(last.dates):
        return max(first.dates) < max(last.dates), Evidence.DATES_INSIDE
    # The last draft may have been cut down, and then only its name says so.
    if _stage(first) != _stage(last):
        return _stage(first) < _stage(last), Evidence.NAMES
    sizes = len(first.shingles), len(last.shingles)
    if max(sizes) >= GROWN * min(sizes):
        return sizes[0] < sizes[1], Evidence.CONTENT
    keys = _name_key(first), _name_key(last)
    if keys[0][::2] == keys[1][::2] and keys[0] != keys[1]:  # as "v2" and "v10"
        return keys[0] < keys[1], Evidence.NAMES
    return _modified(first) <= _modified(last), Evidence.FILE_DATES


def _name(version: _Version) -> str:
    return os.path.splitext(os.path.basename(version.files[0].path))[0].casefold()


def _stage(version: _Version) -> int:
    """Return -1 for a name that says "draft", 1 for one that says "final", and else 0."""
    return bool(_LATE_NAME.search(_name(version))) - bool(_EARLY_NAME.search(_name(version)))


def _dates_in_name(version: _Version) -> set[WrittenDate]:
    return dates_in(_name(version))


def _name_key(version: _Version) -> list[str]:
    """Return the name's words and numbers by turns, so that 9 sorts before 10."""
    parts = _NUMBER.split(_name(version))
    return [part.zfill(9) if place % 2 else part for place, part in enumerate(parts)]


def _modified(version: _Version) -> int:
    return min(file.mtime_ns for file in version.files)
