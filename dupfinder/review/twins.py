"""Which files of a group can stand in for which.

A content is a digest. A `same-content` row ties its content to that of `compared_to`, which is
known to be at least as good unless the row has an advantage. Nothing is known the other way.
"""

from collections.abc import Iterator

from dupfinder.model import Group, Relation


class Twins:
    def __init__(self, group: Group) -> None:
        self._head: dict[str, str] = {}
        self._better: dict[str, str] = {}
        digests: dict[str | None, str] = {}
        for row in group.rows:
            digest = digests[row.file.path] = row.file.digest
            if digest in self._head:
                continue
            twin = digests.get(row.compared_to) if row.relation is Relation.SAME_CONTENT else None
            self._head[digest] = self._head.get(twin or digest, digest)
            if twin and twin != digest and not row.advantages:
                self._better[digest] = twin

    def family(self, digest: str) -> str:
        """Return a value shared by all contents in which a reader sees the same thing."""
        return self._head[digest]

    def as_good(self, digest: str) -> Iterator[str]:
        """Yield this content, then its twins that are at least as good."""
        yield digest
        while digest in self._better:
            digest = self._better[digest]
            yield digest
