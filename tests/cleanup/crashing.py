"""A program that dies at each step of a clean-up and of its undo in turn, and then undoes.

It prints how many deaths it tried, and fails if a file is not back afterwards.
"""

import errno
import itertools
import os
import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path
from types import SimpleNamespace

from dupfinder.cleanup import moving, trash
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.plan import Plan
from dupfinder.cleanup.tree_moving import look_at_tree
from dupfinder.cleanup.undo import undo
from dupfinder.model.folders import FolderPair, FolderRelation
from tests.cleanup.making import contents, copies, plan_of
from tests.system.stand_ins import use_own_trash

DIED = 9
CHANGING = {
    "rename_new",
    "_through_qt",
    "recycle",
    "remove",
    "_write",
    "_copy",
    "copyfileobj",
    "_created",
    "drop_info",
}


def run_until(step, action):
    """End, without tidying up, before or after a change to the disk."""
    steps = itertools.count()

    def watch(frame, event, _):
        changing = event in ("call", "return") and frame.f_code.co_name in CHANGING
        if changing and next(steps) == step:
            os._exit(DIED)

    sys.setprofile(watch)
    action()
    os._exit(0)


def die_at(step, action):
    """Run it in a child that may die at this step, and return whether it did."""
    if hasattr(os, "fork"):
        if not (child := os.fork()):
            run_until(step, action)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    else:
        command = [sys.executable, "-m", __spec__.name, *sys.argv[1:], "child"]
        status = subprocess.run(command, input=pickle.dumps((step, action))).returncode
    assert status in (0, DIED)
    return status == DIED


def on_two_disks(source, target, rename=moving.rename_new):
    if os.path.dirname(source) != os.path.dirname(target):
        raise OSError(errno.EXDEV, "")
    rename(source, target)


def whole_folder(root):
    copies(root, "a/sub/x", "b/sub/x")
    (root / "b/Thumbs.db").write_bytes(b"litter")
    digest = look_at_tree(str(root / "b")).digest
    pair = FolderPair(str(root / "b"), str(root / "a"), FolderRelation.IDENTICAL, 1, 1, 0, digest)
    return Plan((), (str(root),), folders=(pair,))


def main(scratch, way, what, is_child):
    use_own_trash(SimpleNamespace(setattr=setattr), scratch / "trash")
    if way == "Qt":
        from PySide6.QtCore import QFile  # noqa: F401 (once, and not in each child)

        trash.THROUGH_QT = True
    if way == "other disk":
        moving.rename_new = on_two_disks
    if is_child:
        run_until(*pickle.load(sys.stdin.buffer))
    root, folder = scratch / "files", None if way in ("trash", "Qt") else str(scratch / "away")
    plan = plan_of(root, copies(root, "a", "b")) if what == "file" else whole_folder(root)
    before, deaths = contents(root), 0
    for undoing in (False, True):
        for step in itertools.count():
            if undoing:
                assert carry_out(plan, folder).paths
            died = die_at(step, undo if undoing else partial(carry_out, plan, folder))
            assert (undo().refused, contents(root)) == ((), before), (undoing, step)
            if not died:
                break
            deaths += 1
    print(deaths)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:4], "child" in sys.argv[4:])
