import csv
import io
import sys
from typing import NamedTuple

import pytest

from dupfinder.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, typed=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed)))
        return Ran(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


@pytest.fixture
def root(tmp_path):
    """Two groups of exact copies and a file on its own, none of which needs a decoder."""
    root = tmp_path.resolve() / "files"
    files = {"a.bin": 1, "sub/a.bin": 1, "b.bin": 2, "safe/b.bin": 2, "alone.bin": 3}
    for name, number in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(bytes([0, number]) * 100 * number)
    return root


@pytest.fixture
def edit(tmp_path):
    """Change report.csv: each keyword of a file's entry is a column, and None drops its row."""

    def edit(root, changes):
        with open(tmp_path / "report.csv", encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        wanted = {str(root / name): change for name, change in changes.items()}
        with open(tmp_path / "report.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            for row in rows:
                if (change := wanted.get(row["path"], {})) is not None:
                    writer.writerow(row | change)

    return edit
