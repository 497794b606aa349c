import errno
import os

import pytest

from dupfinder.cleanup import moving


@pytest.fixture
def two_disks(monkeypatch):
    """Every folder is a disk of its own."""
    rename = moving.rename_new

    def within_one_folder(source, target):
        if os.path.dirname(source) != os.path.dirname(target):
            raise OSError(errno.EXDEV, os.strerror(errno.EXDEV))
        rename(source, target)

    monkeypatch.setattr(moving, "rename_new", within_one_folder)
