import contextlib
import errno
import os

import pytest

from dupfinder.cleanup import moving
from dupfinder.scanning.workers.pool import Pool
from dupfinder.store import reserve
from dupfinder.wording import translation
from dupfinder.wording.language import ENGLISH
from tests.mounting import Mounter
from tests.portable import ABILITIES
from tests.scanning.trees import Tree
from tests.system import stand_ins

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LANGUAGE"] = "en"  # whatever the machine speaks; the window reads it on import


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*abilities): skip without these; see portable.py")


def pytest_collection_modifyitems(items):
    for item in items:
        for ability in (name for mark in item.iter_markers("needs") for name in mark.args):
            present, reason = ABILITIES[ability]
            if not present:
                item.add_marker(pytest.mark.skip(reason=reason))


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Every test has its own state and its own trash."""
    home = tmp_path_factory.mktemp("home")
    (home / "data").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setenv("DUPFINDER_HOME", str(home / "dupfinder"))
    for name in ("data", "cache", "config", "state"):
        monkeypatch.setenv(f"XDG_{name.upper()}_HOME", str(home / name))
    monkeypatch.setattr(reserve, "RESERVE_BYTES", 6000)  # or a thousand tests would fill the disk
    monkeypatch.setattr(translation, "_chosen", ENGLISH)  # a test may choose another
    stand_ins.use_own_trash(monkeypatch, home / "data/Trash/files")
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


@pytest.fixture
def two_disks(monkeypatch):
    """Every folder is a disk of its own."""
    rename = moving.rename_new

    def within_one_folder(source, target):
        if os.path.dirname(source) != os.path.dirname(target):
            raise OSError(errno.EXDEV, os.strerror(errno.EXDEV))
        rename(source, target)

    monkeypatch.setattr(moving, "rename_new", within_one_folder)


@pytest.fixture
def windows(home, monkeypatch):
    """This process plays Windows, on whatever system it runs."""
    return stand_ins.play_windows(monkeypatch, home)


@pytest.fixture
def macos(monkeypatch):
    """This process plays macOS."""
    return stand_ins.play_macos(monkeypatch)


@pytest.fixture
def in_process(monkeypatch):
    """Do the workers' jobs here, where a test can make them fail. It also saves starting them."""
    monkeypatch.setattr(Pool, "_run", lambda _, job, arguments, seconds: job(*arguments))
    monkeypatch.setattr(f"{Pool.__module__}.cores", lambda: 1)  # PDFium is not safe in two threads
