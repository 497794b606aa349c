from dataclasses import replace

import pytest

from dupfinder.cleanup.plan import losses_of, make_plan
from dupfinder.review.change import Change
from dupfinder.review.decisions import decision_on
from dupfinder.review.marks import Marks
from dupfinder.wording.losses import Loss
from dupfinder.wording.refusals import Refused
from dupfinder.wording.terms import english
from tests.cleanup.making import (
    copies,
    file_at,
    group,
    live_photos,
    names,
    plan_of,
    row,
    statements,
)


@pytest.fixture
def photos(root):
    """The keep rules chose a small copy; the original and a thumbnail are its twins."""
    small, original, thumbnail, crop = (
        file_at(root / name, name.encode()) for name in ("small", "original", "thumbnail", "crop")
    )
    return group(
        small,
        row(original, "same-content", small, advantage="more detail"),
        row(file_at(root / "original copy", b"original"), "identical", original),
        row(thumbnail, "same-content", small),
        row(crop, "contained", small, note="cropped"),
    )


def shape(marks):
    return sorted(
        [(*names([r.path]), r.relation.value, *names(filter(None, [r.compared_to]))) for r in g]
        for g in marks.groups
    )


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("none", []), ("identical", ["original copy"]), ("same", ["original copy", "thumbnail"])],
)
def test_a_rule_marks_only_copies_and_never_the_better_one(photos, rule, expected):
    assert names(Marks([photos]).mark_by_rule(rule).marked) == expected


def test_the_last_copy_cannot_be_marked(root):
    found = copies(root, "a", "b", "c")
    marks = Marks([found])
    change = marks.mark(row.path for row in found)
    assert names(marks.marked) == ["b", "c"]
    assert [refusal[:2] for refusal in change.refused] == [(found.keeper.path, Refused.LAST_COPY)]
    assert not marks.apply(Change(marked=(found.keeper.path,)))
    assert len(Marks([found], [row.path for row in found]).marked) == 2


def test_a_protected_file_cannot_be_marked(root):
    keeper, safe = file_at(root / "a", b"x"), file_at(root / "b", b"x", protected=True)
    marks = Marks([group(keeper, row(safe, "identical", keeper))])
    assert not marks.mark_by_rule("same")
    assert str(marks.mark([safe.path]).refused[0].reason) == Refused.PROTECTED
    assert not marks.marked


def test_a_rule_leaves_one_twin_when_the_keeper_is_marked_by_hand(root):
    found = copies(root, "a", "b", "c")
    other = row(file_at(root / "other", b"other"), "similar", found.keeper.file)
    marks = Marks([replace(found, rows=(*found.rows, other))], [found.keeper.path])
    marks.mark_by_rule("same")
    assert names(marks.marked) == ["a", "c"]


def test_a_rule_follows_a_chain_of_twins_only_towards_the_better(root):
    best, good, poor, other = (file_at(root / name, name.encode()) for name in "abcd")
    rows = row(good, "same-content", best), row(poor, "same-content", good)
    chain = group(best, *rows, row(other, "similar", best))
    assert names(Marks([chain], [good.path]).mark_by_rule("same").marked) == ["c"]
    assert names(Marks([chain], [best.path]).mark_by_rule("same").marked) == ["c"]
    assert not Marks([chain], [best.path, good.path]).mark_by_rule("same")


def test_companions_are_marked_together_or_not_at_all(root):
    stills, videos = live_photos(root)
    assert not Marks([stills]).mark_by_rule("same")
    assert not Marks([stills, videos]).mark_by_rule("same", {row.path for row in stills})
    assert not Marks([stills, videos], [videos.keeper.path]).mark_by_rule("same")
    marked = Marks([stills, videos]).mark_by_rule("same").marked
    assert set(marked) == {stills.rows[1].path, videos.rows[1].path}


def test_a_pair_is_not_marked_in_favour_of_two_loose_halves(root):
    loose = [group(replace(g.keeper.file, companions=()), *g.rows[1:]) for g in live_photos(root)]
    assert not Marks(loose).mark_by_rule("same")


def test_every_change_can_be_undone_and_redone(root, photos):
    months = statements(root)
    marks = Marks([photos, months])
    steps = [
        lambda: marks.mark_by_rule("same"),
        lambda: marks.mark([str(root / "crop")]),
        lambda: marks.unmark([str(root / "thumbnail")]),
        lambda: marks.remove_files([str(root / "original copy")]),
        lambda: marks.set_apart(months, decision_on(months, [str(root / "feb")])),
        lambda: marks.unmark(),
    ]
    for step in steps:
        before = shape(marks), set(marks.marked)
        change = step()
        after = shape(marks), set(marks.marked)
        assert after != before
        for applied, expected in ((change.inverse(), before), (change, after), (change, after)):
            marks.apply(applied)
            assert (shape(marks), marks.marked) == expected


def test_a_new_keeper_drops_marks_that_would_now_lose_something(root):
    a, b, c = (
        file_at(root / name, data) for name, data in zip("abc", (b"1", b"1", b"2"), strict=True)
    )
    old = group(a, row(b, "identical", a), row(c, "similar", a))
    marks = Marks([old], [b.path, c.path])
    marks.replace([old], [group(c, row(b, "similar", c), row(a, "identical", b))])
    assert not marks.marked


def test_a_copy_takes_the_place_of_the_twin_that_left(root):
    marks = Marks([statements(root)], [str(root / "feb copy")])
    marks.remove_files([str(root / "feb")])
    assert shape(marks) == [[("jan", "keeper"), ("feb copy", "similar", "jan")]]
    assert not marks.marked


def test_files_that_were_alike_only_through_their_keeper_part(root):
    months = statements(root)
    march = row(file_at(root / "mar", b"March"), "similar", months.keeper.file)
    marks = Marks([replace(months, rows=(*months.rows, march))])
    marks.remove_files([months.keeper.path])
    assert shape(marks) == [[("feb", "keeper"), ("feb copy", "identical", "feb")]]


def test_a_twin_succeeds_the_keeper_and_is_not_taken_for_the_better(root, photos):
    marks = Marks([photos])
    marks.remove_files([photos.keeper.path])
    assert shape(marks) == [
        [
            ("original", "keeper"),
            ("original copy", "identical", "original"),
            ("thumbnail", "same-content", "original"),
            ("crop", "contained", "original"),
        ]
    ]
    assert names(marks.mark_by_rule("same").marked) == ["original copy"]


@pytest.mark.parametrize(
    ("chosen", "left"),
    [
        ([], []),
        (["feb"], [[("feb", "keeper"), ("feb copy", "identical", "feb")]]),
        (["feb copy"], [[("jan", "keeper"), ("feb", "similar", "jan")]]),
    ],
)
def test_not_duplicates_parts_the_group(root, chosen, left):
    months = statements(root)
    marks = Marks([months])
    marks.set_apart(months, decision_on(months, [str(root / name) for name in chosen]))
    assert shape(marks) == left


def test_a_snapshot_does_not_follow_later_marks(root):
    marks = Marks([copies(root, "a", "b")])
    snapshot = marks.copy()
    marks.mark_by_rule("identical")
    assert not snapshot.marked
    assert snapshot.mark([str(root / "a")])


def test_the_plan_tells_count_and_space(root):
    plan = plan_of(root, copies(root, "a", "b", "c", data=b"12345"))
    assert (plan.count, plan.size, plan.losses) == (2, 10, ())


def test_marking_all_twins_is_listed_as_a_loss(root):
    plan = plan_of(root, statements(root), marked=["feb", "feb copy"])
    assert [move.losses for move in plan.losses] == [(Loss.DIFFERENCES,), (Loss.ALL_TWINS,)]


@pytest.mark.parametrize(
    ("marked", "loss"),
    [
        (["original"], ""),
        (["original copy", "original"], "it has what the copy that stays lacks: more detail"),
        (["small"], Loss.QUALITY),
        (["crop"], "it is a shorter or cropped version of another file (cropped)"),
    ],
)
def test_the_plan_says_what_is_lost(root, photos, marked, loss):
    *earlier, last = (str(root / name) for name in marked)
    plan = plan_of(root, photos, marked=marked)
    assert english(*plan.only([last]).moves[0].losses) == loss
    assert english(*losses_of(photos, Marks([photos]).row_of(last), set(earlier))) == loss


def test_a_companion_left_behind_is_a_loss(root):
    (move,) = plan_of(root, *live_photos(root), marked=["backup/a.heic"]).losses
    assert "a.mov" in english(*move.losses)


def test_a_mark_outside_the_plan_counts_as_kept(root):
    marks = Marks([statements(root)], [str(root / "feb"), str(root / "feb copy")])
    (move,) = make_plan(marks, [str(root)], only=[str(root / "feb copy")]).moves
    assert (names(file.path for file in move.survivors), move.losses) == (["feb"], ())


def test_a_mark_leaves_a_row_that_has_become_the_better_copy(root):
    best, good, poor = (file_at(root / name, name.encode()) for name in ("best", "good", "poor"))
    old = group(best, row(good, "same-content", best), row(poor, "same-content", best))
    better = (row(file, "same-content", poor, advantage="more detail") for file in (best, good))
    marks = Marks([old], [good.path, poor.path])
    marks.make_keeper(old, group(poor, *better))
    assert not marks.marked


def test_protecting_a_folder_takes_its_marks_away_and_lifting_frees_it(root):
    marks = Marks([copies(root, "a", "safe/deep/b", "c")])
    marks.mark_by_rule("same")
    marks.protect([str(root / "safe")])
    assert (names(marks.marked), bool(marks.mark_by_rule("same"))) == (["c"], False)
    marks.protect([])
    assert names(marks.mark_by_rule("same").marked) == ["b"]
