"""A program that tries a read-only folder as a user who is not root, since root may write there."""

import json
import os
import tempfile
from pathlib import Path

from PySide6 import QtCore

from dupfinder.cleanup import moving, trash
from dupfinder.cleanup.carry_out import carry_out
from tests.cleanup.making import contents, copies, plan_of

NOBODY = 65534


def fails(action, *arguments):
    try:
        action(*arguments)
    except OSError:
        return True
    return False


def attempt(scratch):
    for name in ("HOME", "DUPFINDER_HOME", "XDG_DATA_HOME", "away"):
        (scratch / name).mkdir()
        os.environ[name] = str(scratch / name)
    root = scratch / "files"
    plan = plan_of(root, copies(root, "a", "locked/b"))
    file = plan.moves[0].file
    (root / "locked").chmod(0o555)
    failed = []
    for name, trash.THROUGH_QT in (("directly", False), ("through Qt", True)):
        failed += [name] * fails(trash.move_to_trash, file.path, lambda location: None)
    target = str(scratch / "away/b")
    return {
        "reasons": [str(refusal.reason) for refusal in carry_out(plan).refused],
        "adapters that failed": failed,
        "copying failed": fails(moving._move_across_disks, file.path, target, file.digest),
        "left": sorted(contents(root)),
        "copied": sorted(contents(scratch / "away")),
    }


if __name__ == "__main__":
    # Loaded first, because the other user may not be able to read the interpreter's files.
    QtCore.QFile()
    if os.getuid() == 0:
        os.setgid(NOBODY)
        os.setuid(NOBODY)
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(attempt(Path(folder).resolve())))
