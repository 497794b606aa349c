"""A library that has no wheel for a system costs its own formats, and nothing else."""

import runpy
import shutil
import subprocess
import sys

import pillow_heif
import pytest
from PIL import Image

import dupfinder
from dupfinder.assets import resource
from tests.cleanup.making import PROJECT

MODULES = {"office-oxide": "office_oxide", "pillow-heif": "pillow_heif"}
MODULES["pyside6-essentials"] = "PySide6"


@pytest.fixture
def without(tmp_path, monkeypatch):
    """Hide all that run.py may leave out from the processes that start from now on."""
    (folder := tmp_path / "missing").mkdir()
    for name in runpy.run_path(str(PROJECT / "run.py"))["DISPENSABLE"]:
        module = MODULES.get(name, name)
        (folder / f"{module}.py").write_text(f"raise ModuleNotFoundError('No {module}')")
    monkeypatch.setattr(sys, "path", [str(folder), *sys.path])
    monkeypatch.setenv("PYTHONPATH", str(folder))


def test_the_other_formats_are_still_compared(root, without):
    with Image.open(resource("samples/Pictures/Spring 2025/Lagoon.jpg")) as photo:
        photo.thumbnail((320, 320))
        photo.save(root / "photo.tiff")
        photo.save(root / "photo.jpg")
        pillow_heif.from_pillow(photo).save(root / "a.heic", enc_params={"preset": "ultrafast"})
    shutil.copy(root / "a.heic", root / "b.heic")
    for name in ("letter.doc", "letter.docx", "letter.odt"):
        shutil.copy(PROJECT / "tests/kinds/documents/files" / name, root)
    result = dupfinder.scan([root], workers=1)
    assert {frozenset(row.path[len(str(root)) + 1 :] for row in g.rows) for g in result.groups} == {
        frozenset({"photo.tiff", "photo.jpg"}),
        frozenset({"a.heic", "b.heic"}),
        frozenset({"letter.docx", "letter.odt"}),
    }
    assert any(
        "3 files" in text and "part of dupfinder is missing" in text for text in result.warnings
    )


def test_watching_says_what_it_lacks(root, without):
    command = [sys.executable, "-m", "dupfinder", "watch", root]
    done = subprocess.run(command, capture_output=True, text=True, cwd=PROJECT, timeout=100)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "cannot be watched" in done.stderr and "watchdog" in done.stderr
