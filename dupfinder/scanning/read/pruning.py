"""Dropping from the cache the files that are gone, but not those of an unplugged drive."""

import functools
import os
from collections.abc import Callable, Mapping, Sequence

from dupfinder.files.entry import Entry
from dupfinder.scanning.read.contents import Content
from dupfinder.store.cache import Cache
from dupfinder.store.records import Known


def prune(
    cache: Cache, known: Mapping[str, Known], entries: Sequence[Entry], contents: Sequence[Content]
) -> None:
    """Drop what this scan no longer found. `known` is what the cache held of its folders."""
    if not known:
        return
    present = {entry.path for entry in entries}
    device_at = functools.cache(_device_at)
    gone = [p for p, seen in known.items() if p not in present and _vanished(p, seen, device_at)]
    before = {
        seen.reading.digest for seen in known.values() if seen.reading and seen.reading.decodable
    }
    unseen = before - {content.digest for content in contents}
    if gone or unseen:
        cache.forget(gone, unseen)


def _vanished(path: str, seen: Known, device_at: Callable[[str], str]) -> bool:
    """Whether the file has gone from a drive that is still there.

    Where a drive is unplugged, what is left of its path lies on another device.
    """
    return not os.path.lexists(path) and device_at(os.path.dirname(path)) == seen.device


def _device_at(folder: str) -> str:
    try:
        return str(os.stat(folder).st_dev)
    except (FileNotFoundError, NotADirectoryError):
        parent = os.path.dirname(folder)
        return _device_at(parent) if parent != folder else ""
    except OSError:
        return ""
