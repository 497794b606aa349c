"""A small seeded run of benchmarks/accuracy.py, held to what dupfinder promises."""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from dupfinder.assets import resource

CHECKOUT = Path(__file__).resolve().parents[1]
ROUNDS = 5  # enough for each edit to be made once or twice
MEDIA = ("photo", "text")


def run_benchmark(*arguments):
    script = CHECKOUT / "benchmarks/accuracy.py"
    ended = subprocess.run(
        [sys.executable, script, "--workers", "1", *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(CHECKOUT)},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0 and "Skipped" not in ended.stderr, ended.stderr
    return ended.stdout


def table_in(printed):
    """Return the cells by line and column, as in `table["total"]["found"]`."""
    lines = [line.split("|") for line in printed.splitlines() if "|" in line]
    (_, *columns), *rows = ([cell.strip() for cell in line] for line in lines)
    return {name: dict(zip(columns, cells, strict=True)) for name, *cells in rows}


def test_the_samples_keep_the_promises():
    printed = run_benchmark("--rounds", ROUNDS, "--seed", 1)
    table = table_in(printed)
    # Samples that were wrongly taken for one another would be missing here, and not be strangers.
    assert "Original photos: 9\nOriginal texts: 5\n" in printed
    assert table["total"]["copies"] == str(14 * ROUNDS), printed
    assert table["total"]["strangers"] == table["total"]["false twins"] == "0", printed
    floors = [
        ("re-saves", "recognised", 1),
        ("re-saves", "cleared", Fraction("0.8")),
        ("everyday edits", "found", Fraction("0.85")),  # a watermark on a receipt is a known miss
        ("hard edits", "found", Fraction("0.65")),
    ]
    for medium in MEDIA:
        for grade, column, floor in floors:
            share = Fraction(table[f"{medium}: {grade}"][column])
            assert share >= floor, f"{medium}: {grade}, {column}\n{printed}"
    assert table["total"]["originals marked"] == "0", printed


def test_a_folder_may_hold_duplicates_and_unreadable_files(tmp_path, home):
    for name in ("cake.txt", "cake again.txt"):
        shutil.copy(resource("samples/Documents/Plum cake.txt"), tmp_path / name)
    (tmp_path / "broken.jpg").write_bytes(b"\xff\xd8\xff\xe0 and no picture follows")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    printed = run_benchmark(tmp_path, "--rounds", 1)
    assert "Original photos: 0\nOriginal texts: 1\n" in printed
    assert "like another file" in printed and "broken.jpg" in printed
    assert table_in(printed)["total"]["copies"] == "1"
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    assert not (home / "dupfinder").exists()
