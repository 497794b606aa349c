"""A program that dies at each step of a clean-up and of its undo in turn, and then undoes.

It prints how many deaths it tried, and fails if a file is not back afterwards.
"""

import errno
import itertools
import os
import sys
from pathlib import Path

from dupfinder.cleanup import moving, trash
from dupfinder.cleanup.carry_out import carry_out
from dupfinder.cleanup.undo import undo
from tests.cleanup.making import contents, copies, plan_of

DIED = 9
CHANGING = {"rename_new", "_through_qt", "_write", "_copy", "copyfileobj", "_created", "drop_info"}


def die_at(step, action):
    """Run it in a child that ends, without tidying up, before or after a change to the disk."""
    steps = itertools.count()

    def watch(frame, event, _):
        changing = event in ("call", "return") and frame.f_code.co_name in CHANGING
        if changing and next(steps) == step:
            os._exit(DIED)

    if not (child := os.fork()):
        sys.setprofile(watch)
        action()
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, DIED)
    return status == DIED


def on_two_disks(source, target, rename=moving.rename_new):
    if os.path.dirname(source) != os.path.dirname(target):
        raise OSError(errno.EXDEV, "")
    rename(source, target)


def main(scratch, way):
    if way == "Qt":
        from PySide6.QtCore import QFile  # noqa: F401 (once, and not in each child)

        trash.THROUGH_QT = True
    if way == "other disk":
        moving.rename_new = on_two_disks
    root, folder = scratch / "files", None if way in ("trash", "Qt") else str(scratch / "away")
    plan = plan_of(root, copies(root, "a", "b"))
    before, deaths = contents(root), 0
    for undoing in (False, True):
        for step in itertools.count():
            if undoing:
                assert carry_out(plan, folder).moved
            died = die_at(step, undo if undoing else lambda: carry_out(plan, folder))
            assert (undo().refused, contents(root)) == ((), before), (undoing, step)
            if not died:
                break
            deaths += 1
    print(deaths)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
