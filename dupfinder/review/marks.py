"""The marks on a set of groups, and the guards on them. The window and `apply` share this."""

from collections.abc import Iterable, Set
from dataclasses import replace

from dupfinder.model import Group, Relation, Row
from dupfinder.review.change import Change, Refusal
from dupfinder.review.decisions import Decision
from dupfinder.review.reshape import without
from dupfinder.review.rules import safe_copies

LAST_COPY = "it is the last copy of its group"
PROTECTED = "it is in a protected folder"
UNKNOWN = "it is in no group"


class Marks:
    """Files are known by path. Not thread-safe: hand another thread a `Plan` or a `copy()`.

    Every method that edits does so at once and returns the `Change` that it made, with what it
    refused. `apply(change.inverse())` undoes it and `apply(change)` does it again.
    """

    def __init__(self, groups: Iterable[Group], marked: Iterable[str] = ()) -> None:
        self._groups: dict[str, Group] = {}  # these two go by the keeper's path
        self._staying: dict[str, int] = {}
        self._group_of: dict[str, Group] = {}
        self._rows: dict[str, Row] = {}
        self._marked: set[str] = set()
        for group in groups:
            self._add(group)
        self.mark(marked)

    @property
    def groups(self) -> tuple[Group, ...]:
        """In the order given; a group that was replaced or brought back comes last."""
        return tuple(self._groups.values())

    @property
    def marked(self) -> Set[str]:
        """A live view of the marked paths."""
        return self._marked

    def group_of(self, path: str) -> Group | None:
        return self._group_of.get(path)

    def row_of(self, path: str) -> Row | None:
        return self._rows.get(path)

    def marked_in(self, group: Group) -> int:
        """How many of the group's files are marked."""
        return len(group) - self._staying.get(group.keeper.path, len(group))

    def copy(self) -> "Marks":
        """An independent snapshot, quick enough for the main thread."""
        other = Marks(())
        vars(other).update({name: value.copy() for name, value in vars(self).items()})
        return other

    def why_not(self, path: str) -> str:
        """Why this file cannot be marked; empty if it can be, or is."""
        if (row := self._rows.get(path)) is None:
            return UNKNOWN
        staying = self._staying[self._group_of[path].rows[0].file.path]
        return "" if path in self._marked else _objection(row, staying)

    def mark(self, paths: Iterable[str]) -> Change:
        """Mark by hand. Of a whole group, the file that comes first in it is the one refused."""
        wanted = dict.fromkeys(path for path in paths if path not in self._marked)
        groups = [*map(self._group_of.get, wanted)]
        marked, refused = [], []
        for group in {id(group): group for group in groups if group is not None}.values():
            staying = self._staying[keeper := group.rows[0].file.path]
            for row in reversed(group.rows):
                if (path := row.file.path) not in wanted:
                    continue
                if reason := _objection(row, staying):
                    refused.append(Refusal(path, reason))
                else:
                    marked.append(path)
                    staying -= 1
            self._staying[keeper] = staying
        self._marked.update(marked)
        refused += [Refusal(p, UNKNOWN) for p, g in zip(wanted, groups, strict=True) if g is None]
        return Change(marked=tuple(marked), refused=tuple(refused))

    def unmark(self, paths: Iterable[str] | None = None) -> Change:
        """Keep these files, or all of them."""
        wanted = self._marked if paths is None else dict.fromkeys(paths)
        unmarked = tuple(path for path in wanted if path in self._marked)
        self._marked.difference_update(unmarked)
        for path in unmarked:
            self._staying[self._group_of[path].rows[0].file.path] += 1
        return Change(unmarked=unmarked)

    def mark_by_rule(self, rule: str, groups: Iterable[Group] | None = None) -> Change:
        """Add the marks of `none`, `identical` or `same`, in these groups or in all.

        A file is marked only while a twin that is at least as good stays, and never where a
        companion would be left alone.
        """
        within = self._groups.values() if groups is None else groups
        return self._mark(safe_copies(within, rule, self._marked, self._rows.get))

    def replace(self, old: Iterable[Group], new: Iterable[Group]) -> Change:
        """Swap groups, as for another keeper. Marks stay, but for those on a new keeper and on
        a mere copy that is one no longer.
        """
        removed, added = tuple(old), tuple(new)
        before = {row.path: row for group in removed for row in group if row.path in self._marked}
        rows = (row for group in added for row in group.rows[1:])
        kept = tuple(r.path for r in rows if r.path in before and _no_worse(before[r.path], r))
        return self.apply(Change(kept, tuple(before), added, removed))

    def remove_files(self, paths: Iterable[str]) -> Change:
        """Take files out of their groups, as after a clean-up. A group of one is dropped."""
        gone = set(paths)
        old = {id(g): g for g in map(self._group_of.get, sorted(gone)) if g is not None}.values()
        return self.replace(old, [rest for group in old for rest in without(group, gone)])

    def set_apart(self, group: Group, decision: Decision) -> Change:
        """Show a "not duplicates" from `decisions.decision_on`. This does not store it."""
        seen, copies = set(), set()
        for row in group:
            if row.file.digest in decision.copies and row.file.digest in seen:
                copies.add(row.path)
            seen.add(row.file.digest)
        leaving = {row.path for row in group if row.file.digest in decision.leaving}
        new = without(group, copies | leaving)
        for digest in decision.leaving:
            new += without(group, copies | {r.path for r in group if r.file.digest != digest})
        return self.replace([group], new)

    def apply(self, change: Change) -> Change:
        """Make a change again, under the same guards. Applying it twice does no harm.

        Returns what happened, which is what the saved review should record.
        """
        paths = (row.file.path for g in (*change.removed, *change.added) for row in g.rows)
        old = {id(g): g for g in map(self._group_of.get, paths) if g is not None}.values()
        displaced = (row.file.path for group in old for row in group.rows)
        unmarked = self.unmark((*change.unmarked, *displaced)).unmarked
        for group in old:
            self._drop(group)
        for group in change.added:
            self._add(group)
        done = self._mark(change.marked)
        return replace(done, unmarked=unmarked, added=change.added, removed=tuple(old))

    def _mark(self, paths: Iterable[str]) -> Change:
        marked, refused = [], []
        for path in paths:
            if reason := self.why_not(path):
                refused.append(Refusal(path, reason))
            elif path not in self._marked:
                self._marked.add(path)
                self._staying[self._group_of[path].rows[0].file.path] -= 1
                marked.append(path)
        return Change(marked=tuple(marked), refused=tuple(refused))

    def _add(self, group: Group) -> None:
        keeper = group.keeper.path
        self._groups[keeper], self._staying[keeper] = group, len(group.rows)
        for row in group.rows:
            self._group_of[row.file.path], self._rows[row.file.path] = group, row

    def _drop(self, group: Group) -> None:
        del self._groups[group.keeper.path], self._staying[group.keeper.path]
        for row in group.rows:
            del self._group_of[row.path], self._rows[row.path]


def _objection(row: Row, staying: int) -> str:
    """To marking this file, while so many of its group are unmarked."""
    if row.file.protected:
        return PROTECTED
    return LAST_COPY if staying == 1 else ""


def _no_worse(before: Row, after: Row) -> bool:
    """Whether a mark made on `before` still means what it did."""
    if after.relation is Relation.IDENTICAL:
        return True
    if after.relation is Relation.SAME_CONTENT and not after.advantage:
        return True
    return (after.relation, after.advantage) == (before.relation, before.advantage)
