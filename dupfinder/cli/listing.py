"""Long lists of files, cut down to a screenful. Whatever is left out is counted."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePath

from dupfinder.wording.display import size_text
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import Message, Term, localised
from dupfinder.wording.translation import number, tr, trn

LISTED_IN_FULL = 60  # paths; a longer list is summed up, unless --verbose
FOLDERS_SHOWN = 20
EXAMPLES_OF_A_REASON = 5
# These tell where a file is that needs looking after, and no second run would say it again.
_NEVER_LEFT_OUT = (Refused.SURVIVOR_WENT_FOR_GOOD, Refused.VANISHED, Refused.VANISHED_FROM)


def is_long(count: int, verbose: bool) -> bool:
    return count > LISTED_IN_FULL and not verbose


def files_text(count: int) -> str:
    return trn("{n} file", "{n} files", count)


def amount(count: int, size: int) -> str:
    return f"{files_text(count)} ({size_text(size)})"


def heading(title: str, count: int) -> str:
    return tr("{title} ({count:,}):", title=title, count=count)


def more_line(count: int) -> str:
    return tr("And {count:,} more, which --verbose lists.", count=count)


def first(lines: Sequence[str], verbose: bool) -> list[str]:
    """Return the lines, or the start of a long list and a count of the rest."""
    if not is_long(len(lines), verbose):
        return [*lines]
    return [*lines[:FOLDERS_SHOWN], more_line(len(lines) - FOLDERS_SHOWN)]


def aligned(facts: Sequence[tuple[str, str]], width: int) -> list[str]:
    """Return "name: value" lines with the values in one column, `width` or more from the left."""
    width = max(width, *(len(name) + 2 for name, _ in facts))
    return [f"{name + ':':<{width}}{value}" for name, value in facts]


def explained(items: Sequence[tuple[str, Sequence[Message]]], verbose: bool) -> Iterator[str]:
    """Yield each path with its reasons. Of a long list, some for each reason, and a count."""
    if not is_long(len(items), verbose):
        yield from (_with_reasons(*item) for item in items)
        return
    by_reason: dict[tuple[Term, ...], list[tuple[str, Sequence[Message]]]] = defaultdict(list)
    for path, reasons in items:
        by_reason[tuple(reason.term for reason in reasons)].append((path, reasons))
    for terms, alike in by_reason.items():
        shown = alike if terms[0] in _NEVER_LEFT_OUT else alike[:EXAMPLES_OF_A_REASON]
        yield from (_with_reasons(*item) for item in shown)
        if rest := len(alike) - len(shown):
            yield "    " + tr("and {count:,} more like these, which --verbose lists", count=rest)


def _with_reasons(path: str, reasons: Sequence[Message]) -> str:
    return f"  {path}: {localised(*reasons, separator='; ')}"


def by_folder(paths: Iterable[str]) -> dict[str, list[str]]:
    """Sort the paths into a screenful of places, each named as it is to be printed."""
    direct: dict[str, list[str]] = defaultdict(list)
    for path in paths:
        direct[os.path.dirname(path)].append(path)
    shown = _fullest({folder: len(files) for folder, files in direct.items()})
    joined: dict[str, list[str]] = defaultdict(list)
    for folder in direct:
        joined[next(filter(shown.__contains__, _upwards(folder)))].append(folder)
    places = {}
    for folders in sorted(joined.values(), key=lambda each: PurePath(os.path.commonpath(each))):
        name = os.path.commonpath(folders)
        if len(folders) > 1:
            name = tr("{folder} (in {count:,} folders)", folder=name, count=len(folders))
        places[name] = [path for folder in folders for path in direct[folder]]
    return places


def _upwards(folder: str) -> Iterator[str]:
    yield folder
    while (parent := os.path.dirname(folder)) != folder:
        yield (folder := parent)


def _fullest(counts: Mapping[str, int]) -> set[str]:
    """Choose the folders that hold most. A file counts for the nearest chosen one above it."""
    totals: Counter[str] = Counter()
    for folder, count in counts.items():
        totals.update(dict.fromkeys(_upwards(folder), count))
    own: dict[str, int] = {}  # by chosen folder, the files that no chosen one below it takes
    lines = 0
    for folder in sorted(totals, key=lambda folder: (-totals[folder], len(folder), folder)):
        if (parent := os.path.dirname(folder)) == folder:  # a drive, which nothing else can show
            own[folder], lines = totals[folder], lines + 1
        elif parent in own and lines < FOLDERS_SHOWN:
            own[folder] = totals[folder]
            own[parent] -= totals[folder]
            lines += bool(own[parent])
    return set(own)


def table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """Yield columns of numbers, aligned to the right, before a last column of names."""
    lines = [titles, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for *numbers, name in lines:
        yield "  " + "  ".join([*map(str.rjust, numbers, widths), name])


def folder_table(sizes: Mapping[str, int], counts: Mapping[str, int] | None = None) -> list[str]:
    """Return how many of these files lie where. `counts` has the files of each whole folder."""
    counts = counts or {}
    rows = (
        (
            number(sum(counts.get(p, 1) for p in paths)),
            size_text(sum(map(sizes.__getitem__, paths))),
            place,
        )
        for place, paths in by_folder(sizes).items()
    )
    return [*table((tr("Files"), tr("Size"), tr("Folder")), rows)]
