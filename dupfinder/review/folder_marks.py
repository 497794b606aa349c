"""The marks on whole folders, and the guards on them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from os.path import basename

from dupfinder.files.identity import ancestors
from dupfinder.model.folders import FolderPair, FolderRelation
from dupfinder.wording.folders import FolderStays
from dupfinder.wording.terms import Message

_RULES = {
    "none": (),
    "identical": (FolderRelation.IDENTICAL,),
    "same": (FolderRelation.IDENTICAL, FolderRelation.CONTAINED),
}


class FolderMarks:
    """The folders that are marked as a whole.

    No folder is marked together with one that holds the copies on which it relies.
    """

    def __init__(self, pairs: Iterable[FolderPair] = ()) -> None:
        self._pairs = tuple(pairs)
        self._marked: dict[str, FolderPair] = {}
        self._relied_on: defaultdict[str, set[str]] = defaultdict(set)  # by which marked folders

    @property
    def marked(self) -> Mapping[str, FolderPair]:
        """A live view of the marked pairs, by their paths."""
        return self._marked

    def why_not(self, pair: FolderPair) -> Message | None:
        """Return why this folder may not be marked by hand, or None."""
        if pair.objection:
            return pair.objection
        if relying := self._relied_on.get(pair.path):
            return FolderStays.STANDS_IN.of(name=basename(min(relying)))
        marked = min((folder for folder in _pinned_by(pair) if folder in self._marked), default="")
        return FolderStays.COPIES_MARKED.of(name=basename(marked)) if marked else None

    def mark(self, pair: FolderPair) -> Message | None:
        """Mark it, or return why not."""
        if reason := self.why_not(pair):
            return reason
        self.unmark(pair.path)
        self._marked[pair.path] = pair
        for folder in _pinned_by(pair):
            self._relied_on[folder].add(pair.path)
        return None

    def unmark(self, path: str) -> None:
        if pair := self._marked.pop(path, None):
            for folder in _pinned_by(pair):
                self._relied_on[folder].discard(path)

    def mark_by_rule(self, rule: str) -> None:
        """Add the marks of `none`, `identical` or `same`, the identical folders first."""
        for relation in _RULES[rule]:
            for pair in self._pairs:
                if pair.relation is relation and not pair.needed:
                    self.mark(pair)


def _pinned_by(pair: FolderPair) -> set[str]:
    """Return the folders that would take a copy along that this pair relies on."""
    return {above for place in {*pair.places, *pair.relies_on} for above in ancestors(place)}
