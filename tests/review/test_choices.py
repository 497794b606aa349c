"""What the user has kept, or made a keeper, no rule overrides and no scan forgets."""

import contextlib
import os

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cli import main
from dupfinder.model import ScanResult
from dupfinder.model.options import Options
from dupfinder.queries.regroup import with_keeper
from dupfinder.review.change import Change
from dupfinder.review.choices import load_choices, record_choices
from dupfinder.review.marks import Marks
from dupfinder.review.saved import ReviewSaver
from dupfinder.wording.refusals import Refused
from tests.cleanup.making import copies, live_photos, names, plan_of

pytestmark = pytest.mark.usefixtures("in_process")

DATA = b"\0\1\2\3"


@pytest.fixture
def found(tree):
    return copies(tree.root, "a", "b", "c", data=DATA)


def keep(path):
    record_choices(Change(kept=(str(path),)))


def test_no_rule_and_no_redo_marks_a_kept_file(tree, found):
    marks = Marks([found])
    by_rule = marks.mark_by_rule("same")
    marks.keep([str(tree / "b")])
    assert not marks.mark_by_rule("same")
    assert [refusal.reason for refusal in marks.apply(by_rule).refused] == [Refused.KEPT]
    assert (names(marks.marked), names(marks.kept)) == (["c"], ["b"])


def test_a_kept_file_holds_its_companion_back(root):
    stills, videos = live_photos(root)
    marks = Marks([stills, videos])
    marks.keep([videos.rows[1].path])
    assert not marks.mark_by_rule("same")


@pytest.mark.parametrize("step", [Marks.mark, Marks.leave_undecided])
def test_the_user_can_end_keeping_and_undo_that(tree, found, step):
    marks, paths = Marks([found]), [str(tree / "b")]
    record_choices(marks.keep(paths))
    record_choices(change := step(marks, paths))
    assert marks.kept == load_choices().kept == set()
    record_choices(marks.apply(change.inverse()))
    assert (marks.kept, load_choices().kept, marks.marked) == ({*paths}, {*paths}, set())


def test_a_saved_mark_yields_to_a_later_keep(tree, found):
    keep(tree / "b")
    assert names(Marks([found], [str(tree / "b"), str(tree / "c")], load_choices()).marked) == ["c"]


def test_the_latest_chosen_keeper_outlasts_its_review_and_the_keep_rules(tree, found):
    marks = Marks([found])
    with contextlib.closing(ReviewSaver(pytest.fail)) as saver:
        saver.start(ScanResult((found,)), Options())
        for name in "bc":
            (old,) = marks.groups
            saver.record(
                marks.make_keeper(old, with_keeper(old, str(tree / name), Options(workers=1)))
            )
        saver.clear()
    result = tree.scan(keep="oldest", workers=1)
    assert (tree.name(result.groups[0].keeper.path), names(result.kept)) == ("c", ["c"])


def test_a_choice_survives_an_edit_and_then_a_rename(tree, found):
    keep(tree / "b")
    tree.write("b", DATA, date=1000)
    assert names(tree.scan(workers=1).kept) == ["b"]
    (tree / "b").rename(tree / "renamed")
    assert names(tree.scan(workers=1).kept) == names(load_choices().kept) == ["renamed"]


@pytest.mark.parametrize("way", ["hard link", "bindfs"])
def test_a_choice_holds_under_another_name_of_the_file(tree, away, mount, way):
    copies(tree / "disk", "a", "b", data=DATA)
    if way == "bindfs":
        mount.bindfs(tree / "disk", tree / "view")
    else:
        (tree / "view").mkdir()
        for name in "ab":
            os.link(tree / "disk" / name, tree / "view" / name)
    plan = plan_of(tree.root, *tree.scan("view", workers=1).groups)
    keep(tree / "disk/b")
    assert [refusal.reason for refusal in carry_out(plan, str(away)).refused] == [Refused.KEPT]
    assert tree.scan("view", workers=1).kept == (str(tree / "view/b"),)


def test_the_command_line_honours_lists_and_lifts_what_was_kept(tree, found, away, capsys):
    def run(*arguments):
        return main([*map(str, arguments)]), "".join(capsys.readouterr())

    report, scan = away.with_name("report.csv"), ("scan", tree.root, "--workers", 1)
    run(*scan, "--csv", report)
    keep(tree / "b")
    assert run("kept") == (0, f"{tree / 'b'}\n")
    assert "Marked `delete`: 1 file" in run(*scan)[1]
    status, said = run("apply", report, "--yes", "--move-to", away)
    assert (status, Refused.KEPT in said, os.listdir(away)) == (1, True, ["c"])
    assert run("kept", "lift", tree / "a")[0] == 1
    assert run("kept", "lift", tree.root)[0] == 0
    assert not load_choices().kept
