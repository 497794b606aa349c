import errno
import os

import pytest

from dupfinder.cleanup import trash
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from dupfinder.store import journal
from tests.cleanup.making import contents, copies, plan_of
from tests.system.stand_ins import use_mac_trash


@pytest.fixture
def privacy(macos, monkeypatch, tmp_path):
    """The calls that macOS refuses in the Trash, until the list is emptied."""
    folder, refused = tmp_path / ".Trash", []
    use_mac_trash(monkeypatch, folder)

    def guarded(name, call):
        def guard(path, *arguments, **options):
            if name in refused and str(path).startswith(str(folder)):
                raise PermissionError(errno.EPERM, "Operation not permitted")
            return call(path, *arguments, **options)

        return guard

    for name in ("lstat", "open", "listdir"):
        monkeypatch.setattr(os, name, guarded(name, getattr(os, name)))
    return refused


@pytest.mark.parametrize("calls", [["open", "listdir"], ["open", "listdir", "lstat"]])
def test_undo_tells_a_closed_trash_from_an_emptied_one(root, privacy, calls):
    privacy += calls
    assert len(carry_out(plan_of(root, copies(root, "a", "b", "c"))).moved) == 2
    advice = str(undo().refused[0].reason)
    assert "Full Disk Access" in advice and f"back to {root}" in advice
    assert (journal.history()[0].restorable, journal.history()[0].missing) == (2, 0)
    privacy.clear()
    assert (undo().refused, len(contents(root))) == ((), 3)


def test_so_it_does_after_a_crash_before_the_place_was_recorded(root, privacy, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(journal.Journal, "settle", lambda *_: None)
        carry_out(plan_of(root, copies(root, "a", "b")))
    privacy += ["open", "listdir"]
    assert "Full Disk Access" in str(undo().refused[0].reason)
    privacy.clear()
    assert len(undo().restored) == 1


def test_an_emptied_trash_is_still_called_so(root, privacy, tmp_path):
    carry_out(plan_of(root, copies(root, "a", "b")))
    next((tmp_path / ".Trash").iterdir()).unlink()
    assert str(undo().refused[0].reason) == "it is no longer in the trash"


def test_a_folder_goes_as_one_item_to_this_systems_trash(root):
    copies(root, "album/a", "album/sub/b")
    before = contents(root / "album")
    place = trash.move_to_trash(str(root / "album"), lambda location: None)
    assert (contents(root), contents(root / place)) == ({}, before)
