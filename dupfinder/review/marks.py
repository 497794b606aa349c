"""The marks on a set of groups, and the guards on them. The window and `apply` share this."""

import functools
import os
from collections.abc import Container, Iterable, Set
from dataclasses import replace

from dupfinder.files.identity import Folders
from dupfinder.model import Group, Relation, Row
from dupfinder.review.change import Change, Refusal, joined
from dupfinder.review.choices import Choices
from dupfinder.review.decisions import Decision
from dupfinder.review.reshape import without
from dupfinder.review.rules import safe_copies
from dupfinder.wording.refusals import Refused


class Marks:
    """Each file is marked, kept, or undecided. A rule marks only undecided files.

    Files are known by path. Every method that edits does so at once and returns the `Change` that
    it made, with what it refused. `apply(change.inverse())` undoes it and `apply(change)` does it
    again. Not thread-safe: hand another thread a `Plan` or a `copy()`.
    """

    def __init__(
        self, groups: Iterable[Group], marked: Iterable[str] = (), choices: Choices | None = None
    ) -> None:
        self._groups: dict[str, Group] = {}  # these two go by the keeper's path
        self._staying: dict[str, int] = {}
        self._group_of: dict[str, Group] = {}
        self._rows: dict[str, Row] = {}
        self._marked: set[str] = set()
        self._kept = set(choices.kept if choices else ())
        self._chosen_keepers = set(choices.keepers if choices else ())
        for group in groups:
            self._add(group)
        self.mark(path for path in marked if path not in self._kept)

    @property
    def groups(self) -> tuple[Group, ...]:
        """In the order given; a group that was replaced or brought back comes last."""
        return tuple(self._groups.values())

    @property
    def marked(self) -> Set[str]:
        """A live view of the marked paths."""
        return self._marked

    @property
    def kept(self) -> Set[str]:
        """A live view of the paths that the user chose to keep."""
        return self._kept

    def group_of(self, path: str) -> Group | None:
        return self._group_of.get(path)

    def row_of(self, path: str) -> Row | None:
        return self._rows.get(path)

    def marked_in(self, group: Group) -> int:
        """Return how many of the group's files are marked."""
        return len(group) - self._staying.get(group.keeper.path, len(group))

    def copy(self) -> "Marks":
        """Return an independent snapshot, quickly enough for the main thread."""
        other = Marks(())
        vars(other).update({name: value.copy() for name, value in vars(self).items()})
        return other

    def why_not(self, path: str) -> Refused | None:
        """Return why this file may not be marked by hand, or None."""
        if (row := self._rows.get(path)) is None:
            return Refused.IN_NO_GROUP
        staying = self._staying[self._group_of[path].rows[0].file.path]
        return None if path in self._marked else _objection(row, staying)

    def mark(self, paths: Iterable[str]) -> Change:
        """Mark by hand, kept files too. Of a whole group, its first file is the one refused."""
        wanted = dict.fromkeys(path for path in paths if path not in self._marked)
        groups = [*map(self._group_of.get, wanted)]
        marked, refused = [], []
        for group in _distinct(groups):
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
        unknown = (path for path, group in zip(wanted, groups, strict=True) if group is None)
        refused += [Refusal(path, Refused.IN_NO_GROUP) for path in unknown]
        return replace(self._release(marked), marked=tuple(marked), refused=tuple(refused))

    def keep(self, paths: Iterable[str]) -> Change:
        """Unmark these files, and let no rule mark them again."""
        wanted = [path for path in dict.fromkeys(paths) if path in self._rows]
        kept = tuple(path for path in wanted if path not in self._kept)
        self._kept.update(kept)
        return replace(self.unmark(wanted), kept=kept)

    def unmark(self, paths: Iterable[str] | None = None) -> Change:
        """Take the marks off these files, or off all."""
        wanted = self._marked if paths is None else dict.fromkeys(paths)
        unmarked = tuple(path for path in wanted if path in self._marked)
        self._marked.difference_update(unmarked)
        for path in unmarked:
            self._staying[self._group_of[path].rows[0].file.path] += 1
        return Change(unmarked=unmarked)

    def leave_undecided(self, paths: Iterable[str]) -> Change:
        wanted = list(paths)
        return joined([self.unmark(wanted), self._release(wanted)])

    def mark_by_rule(self, rule: str, only: Container[str] | None = None) -> Change:
        """Add the marks of `none`, `identical` or `same`, to these files or to any.

        A file is marked only while a twin that is at least as good stays, and never where a
        companion would be left alone. The rule always sees whole groups.
        """

        def is_undecided(path: str) -> bool:
            return path not in self._kept and (only is None or path in only)

        groups = self._groups.values()
        return self._mark(safe_copies(groups, rule, self._marked, self._rows.get, is_undecided))

    def replace(self, old: Iterable[Group], new: Iterable[Group]) -> Change:
        """Swap groups. Marks stay, but for those on a new keeper and on a mere copy that is one
        no longer.
        """
        removed, added = tuple(old), tuple(new)
        before = {row.path: row for group in removed for row in group if row.path in self._marked}
        rows = (row for group in added for row in group.rows[1:])
        still = (r.path for r in rows if r.path in before and _no_worse(before[r.path], r))
        marked = tuple(path for path in still if path not in self._kept)
        return self.apply(Change(marked, tuple(before), added, removed))

    def make_keeper(self, old: Group, new: Group) -> Change:
        """Swap a group for the same files around a keeper that the user chose."""
        keeper = new.keeper.path
        rivals = [
            row.path for row in old if row.path in self._chosen_keepers and row.path != keeper
        ]
        swap, release = self.replace([old], [new]), self._release(rivals)
        promoted = () if keeper in self._chosen_keepers else (keeper,)
        self._chosen_keepers.add(keeper)
        return joined([swap, release, self.keep([keeper]), Change(promoted=promoted)])

    def protect(self, folders: Iterable[str]) -> Change:
        """Make these the protected folders. Files in them lose their marks."""
        is_protected = functools.cache(Folders(folders).hold_folder)

        def updated(row: Row) -> Row:
            protected = is_protected(os.path.dirname(row.file.path))
            same = protected == row.file.protected
            return row if same else replace(row, file=replace(row.file, protected=protected))

        old, new = [], []
        for group in self._groups.values():
            if (rows := tuple(map(updated, group.rows))) != group.rows:
                old.append(group)
                new.append(replace(group, rows=rows))
        marked = tuple(row.path for group in old for row in group if row.path in self._marked)
        return self.apply(Change(marked, marked, tuple(new), tuple(old)))

    def remove_files(self, paths: Iterable[str]) -> Change:
        """Take files out of their groups, as after a clean-up. A group of one is dropped."""
        gone = set(paths)
        old = _distinct(map(self._group_of.get, sorted(gone)))
        return self.replace(old, [rest for group in old for rest in without(group, gone)])

    def set_apart(self, group: Group, decision: Decision) -> Change:
        """Show a "not duplicates" from `decisions.decision_on`. This does not store it."""
        leaving, copies = set(decision.leaving), set()
        by_digest: dict[str, list[Row]] = {}
        for row in group:
            if row.file.digest in decision.copies and row.file.digest in by_digest:
                copies.add(row.path)
            else:
                by_digest.setdefault(row.file.digest, []).append(row)
        new = without(group, copies | {row.path for row in group if row.file.digest in leaving})
        for digest in decision.leaving:
            first, *rest = by_digest[digest]
            rows = (Row(row.file, Relation.IDENTICAL, 1.0, first.path) for row in rest)
            new += [Group((Row(first.file, Relation.KEEPER), *rows))] if rest else []
        return self.replace([group], new)

    def apply(self, change: Change) -> Change:
        """Make a change again, under the same guards. Applying it twice does no harm.

        Returns what happened, which is what the saved review should record.
        """
        paths = (row.file.path for g in (*change.removed, *change.added) for row in g.rows)
        old = _distinct(map(self._group_of.get, paths))
        displaced = (row.file.path for group in old for row in group.rows)
        unmarked = self.unmark((*change.unmarked, *displaced)).unmarked
        for group in old:
            self._drop(group)
        for group in change.added:
            self._add(group)
        self._kept.difference_update(change.released)
        self._kept.update(change.kept)
        self._chosen_keepers.difference_update(change.demoted)
        self._chosen_keepers.update(change.promoted)
        done = self._mark(change.marked)
        return replace(
            change, marked=done.marked, refused=done.refused, unmarked=unmarked, removed=tuple(old)
        )

    def _mark(self, paths: Iterable[str]) -> Change:
        marked, refused = [], []
        for path in paths:
            if reason := Refused.KEPT if path in self._kept else self.why_not(path):
                refused.append(Refusal(path, reason))
            elif path not in self._marked:
                self._marked.add(path)
                self._staying[self._group_of[path].rows[0].file.path] -= 1
                marked.append(path)
        return Change(marked=tuple(marked), refused=tuple(refused))

    def _release(self, paths: Iterable[str]) -> Change:
        released = tuple(path for path in paths if path in self._kept)
        demoted = tuple(path for path in released if path in self._chosen_keepers)
        self._kept.difference_update(released)
        self._chosen_keepers.difference_update(demoted)
        return Change(released=released, demoted=demoted)

    def _add(self, group: Group) -> None:
        keeper = group.keeper.path
        self._groups[keeper], self._staying[keeper] = group, len(group.rows)
        for row in group.rows:
            self._group_of[row.file.path], self._rows[row.file.path] = group, row

    def _drop(self, group: Group) -> None:
        del self._groups[group.keeper.path], self._staying[group.keeper.path]
        for row in group.rows:
            del self._group_of[row.path], self._rows[row.path]


def _distinct(groups: Iterable[Group | None]) -> list[Group]:
    return [*{id(group): group for group in groups if group is not None}.values()]


def _objection(row: Row, staying: int) -> Refused | None:
    """Return why this file may not be marked while `staying` files of its group are unmarked."""
    if row.file.protected:
        return Refused.PROTECTED
    return Refused.LAST_COPY if staying == 1 else None


def _no_worse(before: Row, after: Row) -> bool:
    """Whether a mark made on `before` still means what it did."""
    if after.relation is Relation.IDENTICAL:
        return True
    if after.relation is Relation.SAME_CONTENT and not after.advantages:
        return True
    return (after.relation, after.advantages) == (before.relation, before.advantages)
