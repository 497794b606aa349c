"""The two indexes that one file can be looked up in: the stored one, and that of a listing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol

import numpy as np

from dupfinder.files.entry import Entry
from dupfinder.scanning.index import candidates
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.jobs import first_block_of
from dupfinder.store import band_keys
from dupfinder.store.cache import Cache
from dupfinder.store.records import Fingerprints

MOST_PROPOSED = 1000  # before those that have gone are dropped


class FileIndex(Protocol):
    def sharing_keys(self, keys: bytes) -> Mapping[str, Fingerprints]:
        """Return the contents that share band keys with these, by digest, the likeliest first."""

    def paths_of(self, digest: str) -> Iterable[str]:
        """Return the files that had this fingerprinted content."""

    def possible_copies(self, content: Content) -> Iterable[str]:
        """Return the files that may have the bytes of a content without fingerprints."""


class StoredIndex:
    """All that has been scanned with the cache's current recipe."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        cache.update_bands()  # a cancelled scan may have left fingerprints out

    def sharing_keys(self, keys: bytes) -> Mapping[str, Fingerprints]:
        numbers = candidates.likeliest(self._cache.buckets(keys), MOST_PROPOSED)
        digests = self._cache.digests_numbered(numbers)
        found = self._cache.fingerprints(digests)
        return {digest: found[digest] for digest in digests if digest in found}

    def paths_of(self, digest: str) -> Iterable[str]:
        return self._cache.files_with([digest])

    def possible_copies(self, content: Content) -> Iterable[str]:
        return self._cache.undecoded_files_like(content.block, content.entries[0].size)


class ListingIndex:
    """The files of some folders, held in memory, so that no answer depends on the cache."""

    def __init__(self, entries: Iterable[Entry], contents: Sequence[Content]) -> None:
        self._by_size: defaultdict[int, set[str]] = defaultdict(set)
        self._by_block: defaultdict[tuple[int, int | None], set[str]] = defaultdict(set)
        for entry in entries:
            self._by_size[entry.size].add(entry.path)
        self._numbered: list[Content] = []
        self._paths: defaultdict[str, set[str]] = defaultdict(set)
        self._segments: list[band_keys.Keys] = []
        self.add(contents)

    def add(self, contents: Sequence[Content]) -> None:
        packed = []
        for content in contents:
            if content.fingerprints and content.digest not in self._paths:
                packed += [(len(self._numbered), one.keys) for one in content.fingerprints]
                self._numbered.append(content)
            for entry in content.entries:
                self._by_size[entry.size].add(entry.path)
                self._paths[content.digest].add(entry.path)
        added = band_keys.sorted_entries(packed, sum(len(keys) for _, keys in packed))
        # The first segment is large, and stays as it is. Later arrivals share the second.
        self._segments[1:] = [np.sort(np.concatenate([*self._segments[1:], added]), kind="stable")]

    def sharing_keys(self, keys: bytes) -> Mapping[str, Fingerprints]:
        wanted = band_keys.unpack(keys)
        buckets: defaultdict[int, list[int]] = defaultdict(list)
        for entries in self._segments:
            starts = entries.searchsorted(wanted)
            ends = entries.searchsorted(wanted | band_keys.NUMBER_MASK, "right")
            for key, start, end in zip(wanted.tolist(), starts, ends, strict=True):
                buckets[key] += (entries[start:end] & band_keys.NUMBER_MASK).tolist()
        found = (self._numbered[n] for n in candidates.likeliest(buckets, MOST_PROPOSED))
        return {content.digest: content.fingerprints for content in found}

    def paths_of(self, digest: str) -> Iterable[str]:
        return self._paths.get(digest, ())

    def possible_copies(self, content: Content) -> Iterable[str]:
        # Files of one size are told apart once, and not again for each that is asked about.
        asked = content.entries[0]
        for path in self._by_size.pop(asked.size, ()):
            self._by_block[asked.size, first_block_of(path)].add(path)
        return self._by_block.get((asked.size, first_block_of(asked.path)), ())
