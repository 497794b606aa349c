"""`watch` reports each arrival that is like a file already there."""

import contextlib
import os
import queue
import subprocess
import sys
import threading
import time

import pytest

from dupfinder import Relation
from dupfinder.model.options import Options
from dupfinder.queries import watch as watching
from dupfinder.scanning.read import singles
from tests.scanning.trees import binary, text

pytestmark = pytest.mark.usefixtures("in_process")


@contextlib.contextmanager
def watched(tree):
    found, cancel, ready = queue.Queue(), threading.Event(), threading.Event()
    arguments = ([str(tree.root)], Options(), found.put, cancel, None, ready.set)
    thread = threading.Thread(target=watching.watch, args=arguments)
    thread.start()
    try:
        assert ready.wait(30)
        yield found
    finally:
        cancel.set()
        thread.join()


def test_watch_reports_a_file_once_it_is_whole(tree):
    tree.write("there.txt", text(1))
    with watched(tree) as found:
        tree.write("unlike.txt", text(2)), tree.write("film.txt.part", text(1))
        tree.write(".hidden/a.txt", text(1))
        with open(tree / "slow.txt", "w", newline="") as file:
            for part in (text(1)[:1500], text(1)[1500:]):
                file.write(part)
                file.flush()
                time.sleep(0.4)
        group = found.get(timeout=30)
    assert tree.names(group) == ["slow.txt", "there.txt"]
    assert group.rows[1].relation is Relation.IDENTICAL
    assert found.empty()


def test_watch_looks_into_a_folder_that_is_moved_in(tree, tmp_path):
    tree.write("there.txt", text(1))
    (tmp_path / "new").mkdir()
    (tmp_path / "new/a.txt").write_text(text(1, [5]))
    with watched(tree) as found:
        (tmp_path / "new").rename(tree / "new")
        assert tree.names(found.get(timeout=30)) == ["new/a.txt", "there.txt"]


@pytest.mark.needs("any names")
def test_watch_goes_on_past_a_name_that_is_not_utf8(tree):
    odd = os.fsdecode(b"\xff")
    tree.write(f"{odd}/there", binary(1))
    with watched(tree) as found:
        tree.write(f"{odd}/{odd}", binary(1))
        assert tree.names(found.get(timeout=30)) == [f"{odd}/{odd}", f"{odd}/there"]


# Root may read any folder, so the listener runs as another user once it has been imported.
LISTEN_PAST_A_LOCKED_FOLDER = """
import os, tempfile, time
from dupfinder.files.notices import ChangeListener
if os.getuid() == 0:
    os.setuid(65534)
with tempfile.TemporaryDirectory(dir="/tmp") as root:
    folders = [f"{root}/{name}" for name in "abcdefgh"]
    for place, folder in enumerate(folders):
        os.mkdir(folder, 0o700 if place % 2 else 0)
    with ChangeListener([root]) as listener:
        unheard = {f"{folder}/new" for folder in folders[1::2]}
        for path in unheard:
            open(path, "w").close()
        while unheard := unheard - listener.changed_paths():
            time.sleep(0.02)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems watch a tree as a whole")
def test_watch_hears_the_folders_after_one_that_it_cannot_read():
    subprocess.run([sys.executable, "-c", LISTEN_PAST_A_LOCKED_FOLDER], check=True, timeout=30)


def test_arrivals_of_one_size_cost_work_by_the_file(tree, monkeypatch):
    count, looked, entry_for = 40, [], singles.entry_for
    for seed in range(count):
        tree.write(f"there/{seed}", binary(seed)), tree.write(f"new/{seed}.part", binary(seed))
    monkeypatch.setattr(singles, "entry_for", lambda path: looked.append(path) or entry_for(path))
    with watched(tree) as found:
        for seed in range(count):
            (tree / f"new/{seed}.part").rename(tree / f"new/{seed}")
        assert [len(found.get(timeout=30)) for _ in range(count)] == [2] * count
    assert len(looked) <= 3 * count
