"""Checks an installed dupfinder. Run it with that installation's Python, on an X display."""

import csv
import io
import subprocess
import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication, QIcon

import dupfinder
from dupfinder.assets import resource
from dupfinder.demo import sample_folder

CHECKOUT = Path(__file__).resolve().parent.parent
COMMAND = Path(sys.executable).with_name("dupfinder")


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def check_resources():
    assert resource("").is_relative_to(Path(sys.prefix).resolve()), "not the installed package"
    source = {path for path in files_in(CHECKOUT / "resources") if path.parts[0] != "sample_maker"}
    assert not (differing := source ^ files_in(resource(""))), differing


def check_icons():
    application = QGuiApplication([])
    icons = list(resource("icons").glob("*.svg"))
    assert icons
    for icon in icons:
        assert not QIcon(str(icon)).pixmap(32).isNull(), f"{icon} cannot be drawn"
    application.shutdown()


def check_scan():
    with sample_folder() as folder:
        report = subprocess.check_output([COMMAND, "scan", folder, "--look-alikes", "--csv", "-"])
    relations = {row["relation"] for row in csv.DictReader(io.StringIO(report.decode("utf-8-sig")))}
    assert relations == set(dupfinder.Relation), relations


def check_window():
    with subprocess.Popen([COMMAND, "demo"], stderr=subprocess.PIPE, text=True) as demo:
        try:
            search = ["xdotool", "search", "--sync", "--onlyvisible", "--pid", str(demo.pid)]
            subprocess.run(search, check=True, timeout=60, stdout=subprocess.DEVNULL)
            assert demo.poll() is None, "the demo ended by itself"
        finally:
            demo.terminate()
            errors = demo.communicate(timeout=30)[1]
            print(errors, end="", file=sys.stderr)
    assert "Traceback" not in errors


if __name__ == "__main__":
    for check in check_resources, check_icons, check_scan, check_window:
        check()
        print(f"{check.__name__}: passed", flush=True)
