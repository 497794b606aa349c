"""`watch` reports each arrival that is like a file already there."""

import contextlib
import queue
import threading
import time

from dupfinder import Relation
from dupfinder.model.options import Options
from dupfinder.queries import watch as watching
from tests.scanning.trees import text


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
        with open(tree / "slow.txt", "w") as file:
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
