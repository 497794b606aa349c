import contextlib
import os
import shutil
import uuid

import pytest

from dupfinder.cleanup import trash
from dupfinder.store import reserve
from tests.mounting import Mounter
from tests.scanning.trees import Tree

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Every test has its own state and its own trash."""
    home = tmp_path_factory.mktemp("home")
    (home / "data").mkdir()
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("DUPFINDER_HOME", str(home / "dupfinder"))
    for name in ("data", "cache", "config", "state"):
        monkeypatch.setenv(f"XDG_{name.upper()}_HOME", str(home / name))
    monkeypatch.setattr(reserve, "RESERVE_BYTES", 6000)  # or a thousand tests would fill the disk
    if trash.THROUGH_QT:  # on macOS and Windows no variable moves the trash
        folder = tmp_path_factory.mktemp("trash")
        monkeypatch.setattr(trash, "_trash_folders", lambda path: [str(folder)])
        monkeypatch.setattr(
            trash, "_through_qt", lambda path: shutil.move(path, str(folder / uuid.uuid4().hex))
        )
    return home


@pytest.fixture
def tree(tmp_path):
    return Tree(tmp_path / "files")


@pytest.fixture
def root(tmp_path):
    (tmp_path / "files").mkdir()
    return (tmp_path / "files").resolve()


@pytest.fixture
def away(tmp_path):
    return tmp_path.resolve() / "away"


@pytest.fixture
def mount(tmp_path):
    with contextlib.closing(Mounter()) as mounter:
        yield mounter
