import pytest

pytest.importorskip("av", reason="PyAV has no wheel for this system")

from tests.kinds.videos.making import FILMED, scene, tune, write


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    return write(tmp_path_factory.mktemp("videos") / "original.mp4", scene(), [tune()], tags=FILMED)
