import os
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.needs("freedesktop")

SETTINGS = ("QT_", "DISPLAY", "WAYLAND_", "XDG_SESSION_TYPE")


def problem(**settings):
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(SETTINGS)
    }
    command = [sys.executable, "-m", "dupfinder.cli.qt_check"]
    done = subprocess.run(command, env=environment | settings, capture_output=True, text=True)
    assert done.returncode == (1 if done.stderr else 0)
    assert "Traceback" not in done.stderr
    return done.stderr


def without(folder, *libraries):
    """A search path on which the loader meets an unusable file for each of these."""
    for library in libraries:
        (folder / library).touch()
    return str(folder)


def test_nothing_is_said_when_qt_can_start():
    assert problem(QT_QPA_PLATFORM="offscreen") == ""


def test_no_display_points_to_the_command_line():
    assert "no display" in problem()
    assert "dupfinder scan" in problem()


def test_a_display_that_is_not_there_is_named(tmp_path):
    for name, value in ("DISPLAY", "nonsense"), ("WAYLAND_DISPLAY", str(tmp_path / "gone")):
        said = problem(**{name: value})
        if "system libraries" in said:
            pytest.skip("this machine lacks the libraries for a real window")
        assert f"no display at {name}={value}" in said


def test_every_missing_library_is_named_with_its_package(tmp_path):
    path = without(tmp_path, "libxcb-cursor.so.0", "libxcb-icccm.so.4")
    lines = problem(DISPLAY="nonsense", LD_LIBRARY_PATH=path).splitlines()
    for command, packages in {
        "apt install": "libxcb-cursor0 libxcb-icccm4",
        "dnf install": "xcb-util-cursor xcb-util-wm",
        "pacman -S": "xcb-util-cursor xcb-util-wm",
    }.items():
        assert any(command in line and packages in line for line in lines)


def test_only_the_libraries_of_the_platform_in_use_count(tmp_path):
    path = without(tmp_path, "libxcb-cursor.so.0")
    assert problem(QT_QPA_PLATFORM="xcb;offscreen", LD_LIBRARY_PATH=path) == ""
    path = without(tmp_path, "libEGL.so.1")
    said = problem(QT_QPA_PLATFORM="offscreen", LD_LIBRARY_PATH=path)
    assert "libegl1" in said
    assert "cursor" not in said


def test_an_unknown_platform_is_named():
    assert "no platform called 'cocoa'" in problem(QT_QPA_PLATFORM="cocoa")


@pytest.mark.skipif(not shutil.which("Xvfb"), reason="needs an X server of its own")
def test_a_real_display_is_accepted():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "64x64x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            number = int(server.stdout.readline())
            assert problem(DISPLAY=f":{number}") == ""
        finally:
            server.terminate()
