"""A rule marks only the rows that a filter shows, and judges by all rows of their groups."""

import itertools

from dupfinder.cleanup.plan import make_plan
from dupfinder.review.marks import Marks
from tests.cleanup.making import copies, file_at, group, names, row, statements


def subsets(items):
    sizes = range(len(items) + 1)
    return [set(some) for size in sizes for some in itertools.combinations(items, size)]


def test_a_hidden_mark_saves_the_last_copy_of_a_content(root):
    marks = Marks([statements(root)], [str(root / "feb")])
    assert not marks.mark_by_rule("same", {str(root / "jan"), str(root / "feb copy")})


def test_a_rule_marks_nothing_outside_the_filter(root):
    marks = Marks([copies(root, "keeper", "here/a", "there/b")])
    assert names(marks.mark_by_rule("same", {str(root / "here/a")}).marked) == ["a"]


def test_under_any_filter_and_any_marks_a_rule_loses_nothing(root):
    best, small, other = (file_at(root / name, name.encode()) for name in ("best", "small", "x"))
    found = group(
        best,
        row(small, "same-content", best),
        row(file_at(root / "small copy", b"small"), "identical", small),
        row(other, "similar", best),
        row(file_at(root / "x copy", b"x"), "identical", other),
    )
    choices, count = subsets([each.path for each in found]), 0
    for by_hand, shown in itertools.product(choices, choices):
        marks = Marks([found], by_hand)
        by_rule = set(marks.mark_by_rule("same", shown).marked)
        losing = {move.file.path for move in make_plan(marks, [str(root)]).losses}
        assert by_rule <= shown - losing
        count += len(by_rule)
    assert count > len(choices)
