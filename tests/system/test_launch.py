"""The app's start, which tells of a fault in a dialog when there is no terminal to tell it in."""

import io
import runpy
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer

from dupfinder import cli
from dupfinder.cli import qt_check
from dupfinder.system import alert

LAUNCH = Path(__file__).parents[2] / "packaging" / "launch.py"


@pytest.fixture
def start(monkeypatch):
    def start(*arguments, stderr=None):  # a program without a console has None on Windows
        monkeypatch.setattr(sys, "argv", ["dupfinder", *arguments])
        with monkeypatch.context() as streams:
            streams.setattr(sys, "stderr", stderr)
            return runpy.run_path(str(LAUNCH))["main"](list(arguments))

    return start


@pytest.fixture
def alerts(monkeypatch):
    """What the system's own dialog shows, as it does where Qt cannot start."""
    monkeypatch.setattr(qt_check, "qt_problem", lambda: "no Qt")
    monkeypatch.setattr(alert, "show", (shown := []).append)
    return shown


def test_a_damaged_library_is_told_in_plain_words_with_the_rest_as_details(
    start, qapp, monkeypatch
):
    def damaged():
        raise ImportError("no xxhash")

    def read_and_close():
        box = qapp.activeModalWidget()
        shown.extend([box.text(), box.detailedText()])
        box.accept()

    shown = []
    monkeypatch.setattr(cli, "main", damaged)
    monkeypatch.setattr(qt_check, "qt_problem", lambda: QTimer.singleShot(0, read_and_close))
    assert start() == 1
    assert shown[0].endswith("Installing it again may help.\n\nImportError: no xxhash")
    assert shown[1].startswith("Traceback")


def test_a_complaint_is_shown_without_qt_too(start, alerts, tmp_path):
    assert start(str(tmp_path / "gone")) == 2
    (text,) = alerts
    assert text.startswith("dupfinder could not start.") and "gone" in text


def test_a_command_shows_no_dialog(start, alerts):
    assert start("scan", "--no-such-option", stderr=(errors := io.StringIO())) == 2
    assert (alerts, bool(errors.getvalue())) == ([], True)
