"""A new kind is one folder and one line. This adds one to a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import dupfinder
from tests.kinds.toys import MAGIC

LAST_KIND = '    OTHER = "other"\n'
COMMANDS = "import json, sys; from dupfinder.cli import main; [*map(main, json.loads(sys.argv[1]))]"


def test_a_kind_is_one_folder_and_one_line(tree, tmp_path):
    package = shutil.copytree(Path(dupfinder.__file__).parent, tmp_path / "code/dupfinder")
    shutil.copytree(Path(__file__).with_name("toys"), package / "kinds/toys")
    registry = package / "model/files.py"
    registry.write_text(registry.read_text().replace(LAST_KIND, f'    TOY = "toy"\n{LAST_KIND}'))

    tree.write("a", MAGIC + bytes(range(100)), date=1000)
    tree.write("shuffled", MAGIC + bytes(range(100))[::-1], date=2000)
    tree.write("version", MAGIC + bytes(range(2, 102)), date=3000)
    scan = ["scan", ".", "--only", "toys", "--mark", "same", "--workers", "1"]
    commands = [
        [*scan, "--json", "../report.json"],
        ["find", "version"],
        ["cache", "info"],
        ["apply", "../report.json", "--yes", "--move-to", "../away"],
    ]
    said = subprocess.check_output(
        [sys.executable, "-P", "-c", COMMANDS, json.dumps(commands)],
        cwd=tree.root,
        env={**os.environ, "PYTHONPATH": str(package.parent)},
        text=True,
    )
    for line in ("1 same-content, 1 similar", "2 bytes only here", "is like 2 files", "3 toys"):
        assert line in said
    assert sorted(os.listdir(tree.root)) == ["a", "version"]
