"""Groups are built around a keeper, never chained, and the same from run to run."""

import pytest

from dupfinder import DupfinderError, Kind, Relation
from dupfinder.model.options import Options
from dupfinder.queries.regroup import with_keeper
from dupfinder.review.decisions import decision_on, remember
from tests.kinds.pictures.making import photo, scaled
from tests.scanning.trees import binary, text, words

DAY = 86400


def test_other_files_match_only_by_all_their_bytes(tree):
    start = binary(1, 200_000)
    for name, end in (("a.mp4", b"1"), ("b.zip", b"1"), ("c.mp4", b"2")):
        tree.write(name, start + end)
    (group,) = tree.scan().groups
    assert sorted(tree.names(group)) == ["a.mp4", "b.zip"]
    assert (group.rows[1].relation, group.rows[1].file.kind) == (Relation.IDENTICAL, Kind.OTHER)


def test_a_chain_of_versions_is_not_one_group(tree):
    for step in range(5):
        tree.write(f"{step}.txt", text(1, range(0, 60 * step, 4)), date=(9 - step) * DAY)
    first, second = sorted(tree.scan().groups, key=tree.names)
    assert (tree.names(first), tree.names(second)) == (
        ["0.txt", "1.txt"],
        ["2.txt", "3.txt", "4.txt"],
    )
    assert all(row.similarity >= 0.6 for row in (*first.rows[1:], *second.rows[1:]))
    # The last is like no keeper, and the match between the two groups is not forgotten either.
    assert [tree.name(row.compared_to) for row in second.rows[1:]] == ["2.txt", "3.txt"]
    assert (first.rows[1].also_like, second.keeper.also_like) == (
        second.keeper.path,
        first.rows[1].path,
    )


def test_a_copy_is_compared_to_its_twin_and_not_to_the_keeper(tree):
    tree.write("january.txt", text(1) + " 120.50", date=3 * DAY)
    tree.write("february.txt", text(1) + " 98.10", date=2 * DAY)
    tree.write("february (1).txt", text(1) + " 98.10", date=DAY)
    (group,) = tree.scan().groups
    assert [(tree.name(r.path), r.relation, tree.name(r.compared_to)) for r in group.rows[1:]] == [
        ("february.txt", Relation.SIMILAR, "january.txt"),
        ("february (1).txt", Relation.IDENTICAL, "february.txt"),
    ]


def test_the_result_depends_on_neither_order_nor_workers_nor_cache(tree):
    for seed in range(12):
        tree.write(f"a/{seed}.txt", text(seed % 4, range(seed)))
        tree.write(f"b/{seed}.txt", text(seed % 3))
    for seed, factor in enumerate((1, 0.5, 0.7)):
        scaled(photo(1), factor).save(tree / f"{'ab'[seed % 2]}/{seed}.jpg")
    first = tree.scan("a", "b", workers=1).groups
    assert len(first) == 5
    assert tree.scan("b", "a", workers=3, cache=False).groups == first
    assert tree.scan("b", "a").groups == first


@pytest.mark.parametrize(
    "copy", ["photo (1).dat", "Copy of photo.dat", "photo - Kopie.dat", "backup/photo.dat"]
)
def test_among_equals_the_name_that_is_no_copy_wins(tree, copy):
    tree.write(copy, binary(1), date=DAY)
    tree.write("with a longer path/photo.dat", binary(1), date=2 * DAY)
    assert tree.groups() == [["with a longer path/photo.dat", copy]]


def test_keep_rules_apply_in_their_order(tree):
    tree.write("best/middle.bin", binary(1), date=2 * DAY)
    tree.write("best/the newest.dat", binary(1), date=3 * DAY)
    tree.write("the oldest.dat", binary(1), date=DAY)
    tree.write("s.dat", binary(1), date=2 * DAY)
    best = f"folder:{tree / 'best'}"
    keepers = {
        ("newest",): "best/the newest.dat",
        ("oldest",): "the oldest.dat",
        ("shortest-path",): "s.dat",
        ("format:bin",): "best/middle.bin",
        (best, "oldest"): "best/middle.bin",
        (best, "newest"): "best/the newest.dat",
    }
    assert {rules: tree.groups(keep=rules)[0][0] for rules in keepers} == keepers


def test_a_protected_twin_is_the_keeper_whatever_the_rules(tree):
    tree.write("safe/old (1).dat", binary(1), date=DAY)
    tree.write("new.dat", binary(1), date=2 * DAY)
    assert tree.groups(protect=tree / "safe", keep="newest") == [["safe/old (1).dat", "new.dat"]]


def test_the_copy_with_companions_is_the_keeper(tree):
    tree.write("z/live.mov", binary(1))
    for name in ("a.jpg", "z/live.jpg"):
        photo(1).save(tree / name)
    (group,) = tree.scan().groups
    assert tree.names(group) == ["z/live.jpg", "a.jpg"]
    assert group.keeper.file.companions == (str(tree / "z/live.mov"),)


def test_across_keeps_only_groups_that_span_folders(tree):
    for name, seed in (("a/1", 1), ("a/2", 1), ("a/3", 2), ("b/3", 2)):
        tree.write(name, binary(seed), date=DAY)
    assert tree.groups("a", "b", across=True) == [["a/3", "b/3"]]


def test_only_one_kind(tree):
    for copy in "ab":
        tree.write(f"{copy}.txt", text(1)), tree.write(f"{copy}.dat", binary(1))
        photo(1).save(tree / f"{copy}.jpg")
    for only, kind in (("documents", Kind.DOCUMENT), ("pictures", Kind.PICTURE)):
        assert [group.keeper.file.kind for group in tree.scan(only=only).groups] == [kind]
    assert len(tree.scan().groups) == 3


def test_the_threshold_works_both_ways(tree):
    tree.write("a.txt", text(1)), tree.write("b.txt", text(1, range(0, 300, 8)))
    tree.write("c.txt", text(2)), tree.write("d.txt", text(2, range(0, 300, 30)))
    assert [len(tree.scan(threshold=t).groups) for t in (60, 40, 90)] == [1, 2, 0]


def test_a_letterhead_on_many_letters_joins_none_of_them(tree):
    letterhead = words("letterhead", 150)
    for seed in range(6):
        tree.write(f"{seed}.txt", " ".join(letterhead + words(seed, 25)), date=DAY)
    tree.write("2 again.txt", "\n".join(letterhead + words(2, 25)), date=DAY)
    assert [sorted(group) for group in tree.groups()] == [["2 again.txt", "2.txt"]]


def test_not_duplicates_survives_a_rename_and_new_files_are_still_compared(tree):
    tree.write("a.txt", text(1), date=3 * DAY), tree.write("b.txt", text(1, [5]), date=2 * DAY)
    remember(decision_on(tree.scan().groups[0]))
    (tree / "b.txt").rename(tree / "renamed.txt")
    assert tree.groups() == []
    tree.write("new.txt", text(1, [9]), date=DAY)
    assert tree.groups() == [["a.txt", "new.txt"]]


@pytest.mark.parametrize("count", [100, 400])
def test_many_versions_cost_comparisons_by_the_file(tree, count):
    for n in range(count):
        tree.write(f"{n}.txt", text(1, [n % 150, 150 + n // 150 * 7]))
    steps = []
    (group,) = tree.scan(progress=steps.append).groups
    compared = sum(s.total for s in steps if s.stage != "Reading files" and 0 < s.total == s.done)
    assert len(group) == count <= compared < 8 * count


def test_another_keeper_gets_scores_of_its_own(tree):
    tree.write("whole.txt", text(1)), tree.write("start.txt", " ".join(words(1)[:200]))
    tree.write("start (1).txt", " ".join(words(1)[:200]))
    (group,) = tree.scan().groups
    assert [row.relation for row in group] == ["keeper", "contained", "identical"]
    turned = with_keeper(group, str(tree / "start (1).txt"), Options())
    assert tree.names(turned) == ["start (1).txt", "start.txt", "whole.txt"]
    assert [row.relation for row in turned] == ["keeper", "identical", "similar"]
    assert turned.rows[2].note == "100 words only here"
    tree.write("whole.txt", text(2))
    with pytest.raises(DupfinderError, match=r"whole\.txt has changed"):
        with_keeper(group, str(tree / "start.txt"), Options())
