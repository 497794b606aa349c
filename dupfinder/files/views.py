"""Recognising one file that is seen through two mounts, as with bindfs, overlayfs or a share.

The two views are different devices, so the usual identity tells them apart. But no copy can be
given its original's change time (ctime), and a view shows it to the nanosecond.
"""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from dupfinder.files.entry import NS_PER_SECOND, Entry
from dupfinder.files.mounts import Mounts


def is_one_file(first: Entry, second: Entry) -> bool:
    """Whether these are two names or two views of one file."""
    return first.identity == second.identity or any(second_views((first, second)))


class SameFiles:
    """Some files, known under whatever name or mount they are seen."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._alike: defaultdict[object, list[Entry]] = defaultdict(list)
        for entry in entries:
            self._alike[entry.identity].append(entry)
            self._alike[_looks(entry)].append(entry)

    def names_of(self, entry: Entry) -> list[Entry]:
        """Return those of the files that are this one."""
        views = (own for own in self._alike.get(_looks(entry), ()) if own.device != entry.device)
        return self._alike.get(entry.identity) or [own for own in views if is_one_file(own, entry)]


def _looks(entry: Entry) -> tuple[object, ...]:
    """Return what two views of one file have in common."""
    return entry.size, entry.mtime_ns, entry.ctime_ns, os.path.basename(entry.path)


def second_views(entries: Collection[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Yield each entry that only shows another, with the entry that it shows."""
    examples = {entry.device: entry.path for entry in entries}
    if len(examples) < 2:
        return
    # An overlay gives its files other devices than the mount table names, so ask by the path.
    mounts = Mounts()
    relays = {device: mounts.relays(os.path.dirname(path)) for device, path in examples.items()}
    alike: defaultdict[tuple[object, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        alike[_looks(entry)].append(entry)
    for rivals in alike.values():
        if len({entry.device for entry in rivals}) > 1:
            yield from _views_among(rivals, relays)


def _views_among(
    rivals: list[Entry], relays: Mapping[int, bool | None]
) -> Iterator[tuple[Entry, Entry]]:
    """Yield the views among files that have one name, size and pair of dates.

    A cloned disk has its original's inodes and dates too, so one of the two drives must be of a
    type that relays another's files.
    """
    rivals.sort(key=lambda entry: (not entry.protected, bool(relays[entry.device]), entry.path))
    first = rivals[0]
    by_inode: dict[int, Entry] = {}
    for entry in rivals:
        shown = by_inode.setdefault(entry.inode, entry)
        if shown.device != entry.device and {relays[shown.device], relays[entry.device]} != {False}:
            yield entry, shown
        elif (
            # Some mounts make up inodes. Whole seconds prove nothing: others make up the ctime.
            entry.device != first.device
            and entry.ctime_ns % NS_PER_SECOND
            and (relays[first.device] or relays[entry.device])
        ):
            yield entry, first
