import threading

import pytest

from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.model.errors import DupfinderError
from dupfinder.store.journal import history
from tests.cleanup.making import contents, copies, names, plan_of


@pytest.fixture
def cleaned(root, away):
    carry_out(plan_of(root, copies(root, "a", "sub/b", "c", data=b"x")), str(away))


def test_undo_recreates_a_folder_that_has_gone(root, cleaned):
    (root / "sub").rmdir()
    assert names(undo().restored) == ["b", "c"]
    assert contents(root) == {"a": b"x", "sub/b": b"x", "c": b"x"}
    assert undo().cleanup is None


def test_undo_never_overwrites_and_can_be_tried_again(root, away, cleaned):
    (root / "c").write_bytes(b"new work")
    done = undo()
    assert names(done.restored) == ["b"]
    assert (
        str(done.refused[0].reason)
        == f"another file has taken its name; it is still at {away / 'c'}"
    )
    (root / "c").rename(root / "new")
    assert names(undo().restored) == ["c"]
    assert (root / "new").read_bytes() == b"new work"


@pytest.mark.needs("symlinks")
@pytest.mark.parametrize("target", ["nowhere", "a"])
def test_a_link_takes_the_name_too(root, cleaned, target):
    (root / "c").symlink_to(target)
    assert names(refusal.path for refusal in undo().refused) == ["c"]
    assert (root / "c").is_symlink()


def test_undo_says_what_is_gone_and_does_not_restore_a_stranger(root, away, cleaned):
    (away / "sub/b").unlink()
    (away / "c").write_bytes(b"another file")
    gone, stranger = undo().refused
    assert "no longer in" in str(gone.reason)
    assert "cannot be recognised" in str(stranger.reason)
    assert list(contents(root)) == ["a"]
    assert (history()[0].restorable, history()[0].missing) == (0, 2)


def test_a_drive_that_was_unplugged_can_be_tried_again(away, cleaned):
    unplugged = away.rename(away.with_name("unplugged"))
    number = undo().cleanup
    unplugged.rename(away)
    assert names(undo(number).restored) == ["b", "c"]


def test_a_file_that_the_user_put_back_is_no_failure(root, away, cleaned):
    (away / "c").rename(root / "c")
    assert undo().refused == ()


def test_any_clean_up_of_the_history_can_be_undone(root, away, cleaned):
    carry_out(plan_of(root, copies(root, "d", "e", data=b"yy")), str(away))
    later, earlier = history()
    assert [(c.count, c.size, c.folder) for c in history()] == [
        (1, 2, str(away)),
        (2, 2, str(away)),
    ]
    assert names(undo(earlier.id).restored) == ["b", "c"]
    assert undo().cleanup == later.id
    with pytest.raises(DupfinderError, match="no clean-up 9"):
        undo(9)


def test_a_cancelled_undo_goes_on_where_it_stopped(cleaned):
    cancel = threading.Event()
    first = undo(progress=lambda done, total: cancel.set(), cancel=cancel)
    assert (names(first.restored), first.cancelled) == (["b"], True)
    assert names(undo().restored) == ["c"]
