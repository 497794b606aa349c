"""A worker that cannot work is no fault of a file, and none runs code from a scanned folder."""

import os
import subprocess
import sys

import pytest

from dupfinder.cli import main
from tests.cleanup.making import PROJECT
from tests.kinds.pictures.making import photo, scaled
from tests.scanning.trees import binary

SCRIPTS = ("exit 3", "echo 'no libpython' >&2")


@pytest.mark.parametrize(
    "program", [*(pytest.param(text, marks=pytest.mark.needs("modes")) for text in SCRIPTS), None]
)
def test_workers_that_cannot_start_fail_the_scan(tree, tmp_path, monkeypatch, capsys, program):
    tree.write("a", binary(1)), tree.write("b", binary(1))
    python = tmp_path / "python"
    if program:
        python.write_text(f"#!/bin/sh\n{program}\n"), python.chmod(0o700)
    monkeypatch.setattr(sys, "executable", str(python))
    assert main(["scan", str(tree.root)]) == 1
    out, err = capsys.readouterr()
    assert (out, "reads files could not be started" in err) == ("", True)


@pytest.mark.parametrize(("library", "suffix"), [("cv2", "jpg"), ("pillow_heif", "heic")])
def test_a_missing_decoder_is_named_and_copies_are_still_found(
    tree, tmp_path, monkeypatch, capsys, library, suffix
):
    import pillow_heif

    pillow_heif.register_heif_opener()
    scaled(photo(1), 0.2).save(tree / f"a.{suffix}")
    tree.write(f"b.{suffix}", (tree / f"a.{suffix}").read_bytes())
    (tmp_path / f"{library}.py").write_text(f"raise ImportError('no {library}')")
    monkeypatch.setattr(sys, "path", [str(tmp_path), *sys.path])
    assert main(["scan", str(tree.root), "--workers", "1"]) == 1
    out = capsys.readouterr().out
    assert f"cannot be loaded (no {library})" in out and "1 identical" in out


def test_nothing_is_imported_from_the_current_folder(tree):
    # Python 3.13 imports `linecache` before it runs the program of `-c`.
    for name in ("linecache", "argparse", "queue", "struct", "xxhash", "numpy"):
        tree.write(f"{name}.py", f"open('{name} ran', 'w')")
    command = [sys.executable, "-B", "-m", "dupfinder", "scan", ".", "--workers", "1"]
    done = subprocess.run(command, cwd=tree.root, env={**os.environ, "PYTHONPATH": str(PROJECT)})
    assert (done.returncode, list(tree.root.glob("* ran"))) == (0, [])


def test_the_workers_of_a_program_do_not_import_from_its_current_folder(tree, monkeypatch):
    tree.write("xxhash.py", "open('ran', 'w')")
    monkeypatch.chdir(tree.root)
    monkeypatch.setattr(sys, "path", ["", str(tree.root), *sys.path])
    assert (tree.scan(workers=1).skipped, (tree / "ran").exists()) == ((), False)
