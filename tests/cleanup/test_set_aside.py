"""What a clean-up has moved away is never the copy that another file relies on."""

import os
import time

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.store import journal
from dupfinder.wording.problems import LeftOut
from dupfinder.wording.refusals import Refused
from tests.cleanup.making import copies, file_at, group, plan_of, row

pytestmark = pytest.mark.usefixtures("in_process")

DATA = b"\0\1\2\3"


@pytest.fixture
def cleaned(tree):
    found = copies(tree / "top", "photos/a.bin", "b.bin", data=DATA)
    carry_out(plan_of(tree / "top", found), str(tree / "top/aside"))
    return found


def test_a_scan_leaves_out_what_was_set_aside(tree, cleaned):
    result = tree.scan(workers=1)
    assert (result.groups, tree.skipped(result)) == ((), {"top/aside/b.bin": LeftOut.SET_ASIDE})


@pytest.mark.parametrize(("old", "new"), [("top", "renamed"), ("top/aside", "top/to delete")])
def test_it_stays_set_aside_when_a_folder_above_it_is_renamed(tree, cleaned, old, new):
    (tree / old).rename(tree / new)
    assert tree.groups(workers=1) == []


def test_a_file_that_the_user_takes_out_again_is_an_ordinary_file(tree, cleaned):
    time.sleep(0.02)  # a tick of the disk's clock
    (tree / "top/aside/b.bin").rename(tree / "b.bin")
    assert len(tree.groups(workers=1)) == 1


def test_a_restored_file_and_a_new_file_in_its_place_are_ordinary_files(tree, cleaned):
    undo()
    tree.write("top/aside/b.bin", DATA)
    assert [len(found) for found in tree.groups(workers=1)] == [3]


def test_no_file_goes_in_favour_of_one_that_was_set_aside(tree, cleaned, away):
    aside = file_at(tree / "top/aside/b.bin", DATA)
    plan = plan_of(tree.root, group(aside, row(cleaned.keeper.file, "identical", aside)))
    (refusal,) = carry_out(plan, str(away)).refused
    assert refusal.reason["cause"] is Refused.SET_ASIDE


def test_what_went_to_the_trash_is_no_keeper_even_where_the_trash_is_named(tree):
    outcome = carry_out(plan_of(tree.root, copies(tree.root, "a.bin", "b.bin", data=DATA)))
    (entry,) = journal.entries(outcome.cleanup)
    assert tree.groups("", os.path.dirname(entry.location), workers=1) == []
