import pytest

from dupfinder.store.settings import save_settings
from tests.gui.driver import Driver, make_files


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
