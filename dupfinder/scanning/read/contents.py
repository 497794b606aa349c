"""A content: the files that have the same bytes, with their fingerprints."""

from dataclasses import dataclass

from dupfinder.files.entry import Entry
from dupfinder.files.source import Source
from dupfinder.model import File, Kind, Traits
from dupfinder.store.records import Fingerprints, StoredFingerprint


@dataclass(slots=True, eq=False)
class Content:
    digest: str
    kind: Kind
    fingerprints: Fingerprints  # none where it is matched by its bytes alone
    block: int  # a hash of the first block
    entries: list[Entry]

    @property
    def traits(self) -> Traits:
        return self.fingerprints[0].traits if self.fingerprints else Traits()

    @property
    def source(self) -> Source:
        first = self.entries[0]
        return Source(first.path, self.digest, first.size, first.mtime_ns)

    def fingerprint_by(self, matcher: Kind) -> StoredFingerprint | None:
        return next((one for one in self.fingerprints if one.matcher is matcher), None)

    def shared_matchers(self, other: "Content") -> list[Kind]:
        """Return the matchers that can compare the two."""
        return [one.matcher for one in self.fingerprints if other.fingerprint_by(one.matcher)]

    def file(self, entry: Entry) -> File:
        facts = (entry.path, entry.size, entry.mtime_ns, self.digest, self.kind, self.traits)
        return File(*facts, entry.protected, entry.companions)


ContentPair = tuple[Content, Content]
