import random

import pytest

from dupfinder.store.settings import save_settings
from tests.gui.driver import Driver, make_files, write_files


@pytest.fixture
def folder(tmp_path):
    """Three groups, largest first: three copies, two copies, and two versions of an invoice."""
    return make_files(tmp_path.resolve() / "Files")


@pytest.fixture
def launch(qtbot, monkeypatch):
    """Opens the real window. Each call is a new start of the application."""
    drivers = []
    save_settings({"options": {"workers": 1}})  # starting a worker is most of a small scan

    def start():
        drivers.append(Driver(qtbot, monkeypatch))
        return drivers[-1]

    yield start
    for driver in drivers:
        driver.dispose()


@pytest.fixture
def app(launch):
    return launch()


@pytest.fixture
def scanned(app, folder):
    app.scan(folder)
    return app


@pytest.fixture
def messy(tmp_path):
    """Albums, a whole copy of one, a backup with two files of its own, and two projects."""

    def album(name, seed, count):
        return {
            f"{name}/IMG_{seed}{n}.raw1": random.Random(seed * 10 + n).randbytes(2000)
            for n in range(count)
        }

    contents = album("Pictures/Italy", 1, 4) | album("Pictures/Wedding", 2, 4)
    contents |= album("Desktop/to sort", 1, 4) | album("Backup 2019/Wedding", 2, 5)
    contents["Backup 2019/.notes/keys.txt"] = "behind the shed"
    for project in ("mailer", "logtool"):
        contents[f"Projects/{project}/package.json"] = f'{{"name": "{project}"}}'
        contents[f"Projects/{project}/logo.bin"] = b"\0logo" * 100
        contents[f"Projects/{project}/main.bin"] = b"\0" + project.encode()
    return write_files(tmp_path.resolve() / "Home", contents)
