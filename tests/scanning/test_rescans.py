"""The stored index spares work, and never serves a stale answer."""

import shutil
import threading

import pytest

from dupfinder import Cancelled
from dupfinder.kinds import registry as kinds
from dupfinder.review.decisions import decision_on, list_decisions, remember
from dupfinder.scanning.read import pruning
from dupfinder.store.cache_file import cache_info, clear_cache
from tests.kinds.pictures.making import photo
from tests.scanning.trees import text


def work_of(tree, **options):
    """The result, and how many files were read and how many pairs compared."""
    steps = []
    result = tree.scan(progress=steps.append, **options)
    totals = {step.stage: step.total for step in steps}
    return result, totals["Reading files"], totals["Comparing"]


@pytest.fixture
def first(tree):
    tree.write("sub/a.txt", text(1), date=2000), tree.write("b.txt", text(1, [5]), date=1000)
    photo(1).save(tree / "c.jpg")
    return tree.scan()


def test_a_rescan_reads_only_what_is_new_or_changed(tree, first):
    again, read, compared = work_of(tree)
    assert (first.decoded, again.groups, read, compared) == (3, first.groups, 0, 0)
    tree.write("new.txt", text(2)), tree.write("b.txt", text(2, [5]))
    changed, read, _ = work_of(tree)
    assert (read, sorted(tree.names(*changed.groups))) == (2, ["b.txt", "new.txt"])


def test_a_moved_or_copied_file_is_not_decoded_again(tree, first):
    (tree / "sub").rename(tree / "moved")
    shutil.copy(tree / "c.jpg", tree / "d.jpg")
    result, _, compared = work_of(tree)
    assert (len(result.groups), result.decoded, compared) == (2, 0, 0)


def test_files_of_equal_size_and_date_that_swap_names_are_not_confused(tree):
    for name, letter in (("a", "x"), ("b", "y"), ("like a", "x")):
        tree.write(name, b"\0\1\2\3\4\5" + letter.encode(), date=1000)
    assert tree.groups() == [["a", "like a"]]
    for old, new in (("a", "c"), ("b", "a"), ("c", "b")):
        (tree / old).rename(tree / new)
    assert tree.groups() == [["b", "like a"]]


def test_an_edit_that_keeps_size_and_date_is_noticed(tree):
    tree.write("a.txt", text(1) + " 1", date=1000), tree.write("b.txt", text(1) + " 1", date=1000)
    assert tree.scan().groups[0].rows[1].relation == "identical"
    tree.write("b.txt", text(1) + " 2", date=1000)
    assert tree.scan().groups[0].rows[1].relation == "similar"


def test_another_reader_version_gets_no_old_answer(tree, first, monkeypatch):
    monkeypatch.setattr(kinds, "PIPELINE_VERSION", kinds.PIPELINE_VERSION + 1)
    result, read, compared = work_of(tree)
    assert (result.groups, result.decoded, read, compared) == (first.groups, 3, 3, 1)


@pytest.mark.parametrize("setting", [{"scheme": "bottom-k"}, {"threshold": 30}])
def test_another_setting_gets_fingerprints_of_its_own(tree, first, setting):
    result = tree.scan(**setting)
    assert (result.groups, result.decoded) == (first.groups, 3)
    assert tree.scan().decoded == 0


def test_a_cancelled_scan_resumes(tree):
    def progress(step):
        if step.stage == "Reading files" and step.done:
            cancel.set()

    for seed in range(100):
        tree.write(f"{seed}.txt", text(seed))
    cancel = threading.Event()
    with pytest.raises(Cancelled):
        tree.scan(progress=progress, cancel=cancel, workers=1)
    assert 0 < tree.scan().decoded < 100


def test_vanished_files_are_dropped(tree, first):
    shutil.rmtree(tree / "sub")
    tree.scan()
    info = cache_info()
    assert (info.kinds, info.verdicts) == ({"document": 1, "picture": 1}, 0)


def test_the_files_of_an_unplugged_drive_are_kept(tree, first, tmp_path, monkeypatch):
    (tree / "sub").rename(tmp_path / "unplugged")
    with monkeypatch.context() as patch:
        patch.setattr(pruning, "_device_at", lambda _: "the disk that it was mounted on")
        tree.scan()
    assert cache_info().files == 3
    (tmp_path / "unplugged").rename(tree / "sub")
    assert work_of(tree)[1:] == (0, 0)


def test_without_the_cache_nothing_is_stored(tree):
    tree.write("a.txt", text(1))
    assert [tree.scan(cache=False).decoded for _ in range(2)] == [1, 1]
    assert cache_info().files == 0


def test_clearing_the_cache_keeps_decisions(tree, first):
    remember(decision_on(first.groups[0]))
    clear_cache()
    assert (cache_info().files, len(list_decisions())) == (0, 1)
    assert (tree.scan().decoded, tree.groups()) == (3, [])


def test_a_pair_that_was_under_the_threshold_gets_its_note_under_a_lower_one(tree, in_process):
    tree.write("a.txt", text(1))
    tree.write("b.txt", text(1, changed=range(0, 300, 25)))
    assert not tree.scan(threshold=90).groups
    assert ["12 words" in group.rows[1].note for group in tree.scan().groups] == [True]
