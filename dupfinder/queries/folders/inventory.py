"""Every file of some folders in the order of their paths, so that a folder is a range."""

import os
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dupfinder.files.trees import EMPTY_FILE, relative_to, tree_digest
from dupfinder.model import TWINS, File, Kind, Relation
from dupfinder.model.folders import MissingStatus
from dupfinder.queries.folders.stock import Stock
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.wording.differences import Difference
from dupfinder.wording.folders import FolderNote
from dupfinder.wording.terms import Message

Spans = Sequence[range]  # of positions in the inventory
_AFTER_SEPARATOR = chr(ord(os.sep) + 1)


class Lack(NamedTuple):
    """How a file without a copy stands to a region."""

    status: MissingStatus
    other: int | None
    remarks: tuple[Message, ...]


class Inventory:
    def __init__(self, stock: Stock, graph: MatchGraph) -> None:
        self._stock, self._graph = stock, graph
        self.entries = sorted(stock.entries)
        self.paths = [entry.path for entry in self.entries]
        self.digests = [stock.digests.get(path, "") for path in self.paths]
        self._markers = sorted(stock.markers.items())
        self._positions: defaultdict[str, list[int]] = defaultdict(list)
        for position, digest in enumerate(self.digests):
            if digest and self.paths[position] not in stock.discarded:
                self._positions[digest].append(position)
        self._holders: dict[str, list[int]] = {}

    def span(self, folder: str) -> range:
        first, after = _bounds(folder)
        return range(bisect_left(self.paths, first), bisect_left(self.paths, after))

    def region(self, folders: Sequence[str], without: str) -> Spans:
        """Return the files of these folders, but for those of one that may lie among them."""
        hole, parts = self.span(without), []
        for span in map(self.span, folders):
            parts.append(range(span.start, min(span.stop, hole.start)))
            parts.append(range(max(span.start, hole.stop), span.stop))
        return [*filter(None, parts)]

    def position_of(self, path: str) -> int | None:
        place = bisect_left(self.paths, path)
        return place if self.paths[place : place + 1] == [path] else None

    def file(self, position: int) -> File:
        entry, digest = self.entries[position], self.digests[position]
        if content := self._stock.contents.get(digest):
            return content.file(entry)
        facts = (entry.path, entry.size, entry.mtime_ns, digest, Kind.OTHER)
        return File(*facts, protected=entry.protected, companions=entry.companions)

    def holders(self, position: int) -> list[int]:
        """Return the files that are at least as good as this one, itself among them, in order."""
        digest = self.digests[position]
        content = self._stock.contents.get(digest)
        if content is None or not self._graph.matches_of(content):
            return self._positions.get(digest, [])
        if digest not in self._holders:
            as_good = self._as_good(content)
            self._holders[digest] = sorted(n for c in as_good for n in self._positions[c.digest])
        return self._holders[digest]

    def copies(self, position: int, region: Spans) -> Iterator[int]:
        """Yield the files of the region that could take this one's place."""
        volatile = self._stock.volatile
        for other in _within(self.holders(position), region):
            if self.paths[other] not in volatile or self.paths[position] in volatile:
                yield other

    def has_copy(self, position: int, region: Spans) -> bool:
        return next(self.copies(position, region), None) is not None

    def lack(self, position: int, region: Spans) -> Lack:
        """Return what the region has of a file of which it has no copy."""
        if cause := self._stock.causes.get(self.paths[position]):
            return Lack(MissingStatus.UNCHECKED, None, (cause,))
        content = self._stock.contents.get(self.digests[position])
        matches = self._graph.matches_of(content).items() if content else ()
        found = [
            (verdict.relation not in TWINS, -verdict.similarity, other, verdict)
            for partner, comparison in matches
            if (verdict := comparison.first).relation is not Relation.LOOK_ALIKE
            and (other := next(_within(self._positions[partner.digest], region), None)) is not None
        ]
        if not found:
            compared = content and content.fingerprints
            note = FolderNote.NOTHING_LIKE_IT if compared else FolderNote.NO_EXACT_COPY
            return Lack(MissingStatus.ONLY_HERE, None, (note,))
        is_version, _, other, verdict = min(found, key=lambda each: each[:3])
        has = (Difference.HAS.of(advantage=advantage) for advantage in verdict.advantages)
        remarks = tuple(dict.fromkeys((*verdict.differences, *has)))
        status = MissingStatus.OTHER_VERSION if is_version else MissingStatus.BETTER_HERE
        return Lack(status, other, remarks)

    def digest_of_tree(self, folder: str) -> str:
        """Hash a folder's names and contents. An unread file counts by its size and date."""
        items = [(self.paths[n], self.digests[n] or self._stamp(n)) for n in self.span(folder)]
        items += self._markers_in(folder)
        return tree_digest((relative_to(folder, path), digest) for path, digest in items)

    def empty_files(self, folder: str) -> list[str]:
        """Return their relative paths."""
        found = self._markers_in(folder)
        return [relative_to(folder, path) for path, marker in found if marker == EMPTY_FILE]

    def _markers_in(self, folder: str) -> list[tuple[str, str]]:
        first, after = (bisect_left(self._markers, (bound, "")) for bound in _bounds(folder))
        return self._markers[first:after]

    def _stamp(self, position: int) -> str:
        entry = self.entries[position]
        return f"{entry.size} {entry.mtime_ns} {entry.inode}"

    def _as_good(self, content: Content) -> list[Content]:
        """Return the content, and the twins that were verified to lack nothing of it."""
        matches = self._graph.matches_of(content).items()
        twins = (o for o, m in matches if m.first.relation in TWINS and not m.first.advantages)
        return [content, *twins]


def _bounds(folder: str) -> tuple[str, str]:
    stem = folder.removesuffix(os.sep)
    return stem + os.sep, stem + _AFTER_SEPARATOR


def _within(positions: list[int], region: Spans) -> Iterator[int]:
    for span in region:
        for place in range(bisect_left(positions, span.start), bisect_left(positions, span.stop)):
            yield positions[place]
