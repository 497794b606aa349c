"""Recognising one file that is seen through two mounts, as with bindfs, mergerfs or a share.

The two views are different devices, so the usual identity tells them apart. But no copy can be
given its original's change time (ctime), and a view shows it to the nanosecond.
"""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator

from dupfinder.files.entry import Entry
from dupfinder.files.mounts import Mounts

_NS_PER_SECOND = 1_000_000_000


def second_views(entries: Collection[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Yield each entry that only shows another, with the entry that it shows."""
    if len({entry.device for entry in entries}) < 2:
        return
    relaying = Mounts().relaying_devices()
    alike: defaultdict[tuple[object, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        alike[entry.size, entry.mtime_ns, entry.ctime_ns, os.path.basename(entry.path)].append(
            entry
        )
    for rivals in alike.values():
        if len({entry.device for entry in rivals}) > 1:
            yield from _views_among(rivals, relaying)


def _views_among(rivals: list[Entry], relaying: set[int] | None) -> Iterator[tuple[Entry, Entry]]:
    rivals.sort(key=lambda e: (not e.protected, e.device in (relaying or ()), e.path))
    first = rivals[0]
    by_inode: dict[int, Entry] = {}
    for entry in rivals:
        shown = by_inode.setdefault(entry.inode, entry)
        if shown.device != entry.device and (
            relaying is None or relaying & {shown.device, entry.device}
        ):
            yield entry, shown
        elif (
            # Some mounts make up inodes. Whole seconds prove nothing: others make up the ctime.
            entry.device != first.device
            and entry.ctime_ns % _NS_PER_SECOND
            and relaying
            and relaying & {first.device, entry.device}
        ):
            yield entry, first
