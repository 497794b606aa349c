"""A result in a few numbers: what can go at once, and what needs a look."""

from collections.abc import Iterable
from typing import NamedTuple

from dupfinder.model import TWINS, Relation
from dupfinder.review.marks import Marks
from dupfinder.review.series import is_series


class Portion(NamedTuple):
    paths: frozenset[str] = frozenset()
    size: int = 0


class Overview(NamedTuple):
    """No file is in two portions, and keepers are in none. The marks do not change it."""

    exact: Portion = Portion()  # what the rule `identical` marks
    lesser: Portion = Portion()  # what the rule `same` adds: smaller or converted copies
    to_look_at: Portion = Portion()  # versions, parts, and copies that hold something of their own
    staying: int = 0  # copies that are protected, kept, or needed where they lie
    series: int = 0
    files_in_series: int = 0


def overview_of(marks: Marks) -> Overview:
    """Sum up a `copy()` of the marks, which this changes."""
    marks.unmark()
    exact = _portion(marks, marks.mark_by_rule("identical").marked)
    lesser = _portion(marks, marks.mark_by_rule("same").marked)
    to_look_at, staying, series, in_series = [], 0, 0, 0
    for group in marks.groups:
        if apart := is_series(group):
            series += 1
            in_series += sum(row.relation not in TWINS for row in group.rows)
        for row in group.rows[1:]:
            path, relation = row.file.path, row.relation
            if path in marks.marked or relation is Relation.LOOK_ALIKE:
                continue
            if relation in TWINS and not row.advantages:
                staying += 1
            elif not (apart or row.file.protected or path in marks.kept):
                to_look_at.append(path)
    return Overview(exact, lesser, _portion(marks, to_look_at), staying, series, in_series)


def _portion(marks: Marks, paths: Iterable[str]) -> Portion:
    chosen = frozenset(paths)
    return Portion(chosen, sum([row.file.size for row in map(marks.row_of, chosen) if row]))
