"""run.py, on a tiny project that builds itself, so that nothing is downloaded."""

import ast
import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

RUN = Path(__file__).parent.parent / "run.py"
PROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
[project]
name = "dupfinder"
version = "1"
dependencies = {}
"""
BACKEND = """
import os, tomllib, zipfile

METADATA = "Metadata-Version: 2.1\\nName: dupfinder\\nVersion: 1\\n"
WHEEL = "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n"

def build_editable(folder, config_settings=None, metadata_directory=None):
    with open("pyproject.toml", "rb") as file:
        needs = tomllib.load(file)["project"]["dependencies"]
    name, info = "dupfinder-1-py3-none-any.whl", "dupfinder-1.dist-info/"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        wheel.writestr("dupfinder.pth", os.getcwd())
        wheel.writestr(info + "METADATA", METADATA + "".join(f"Requires-Dist: {n}" for n in needs))
        wheel.writestr(info + "WHEEL", WHEEL)
        wheel.writestr(info + "RECORD", "")
    return name
"""
APP = "import json, os, sys; print(json.dumps([os.getcwd(), *sys.argv[1:]])); sys.exit(7)"


@pytest.fixture
def project(tmp_path):
    project = tmp_path / "a checkout"
    (project / "dupfinder").mkdir(parents=True)
    (project / "dupfinder" / "__main__.py").write_text(APP)
    (project / "backend.py").write_text(BACKEND)
    (project / "pyproject.toml").write_text(PROJECT.format([]))
    shutil.copy(RUN, project)
    return project


def start(project, *arguments, before=""):
    script = (
        f"{before}\nimport runpy; runpy.run_path({str(project / 'run.py')!r}, run_name='__main__')"
    )
    environment = os.environ | {"PIP_NO_INDEX": "1", "PIP_CONFIG_FILE": os.devnull}
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(
        command, cwd=project.parent, env=environment, capture_output=True, text=True
    )


@pytest.mark.skipif(
    not find_spec("ensurepip"), reason="this Python cannot make an environment alone"
)
def test_it_heals_sets_up_once_and_outlives_a_failed_update(project):
    debris = project / ".dupfinder-env" / "venv" / "half made"
    debris.mkdir(parents=True)
    first = start(project, "scan", "my photos")
    assert (first.returncode, debris.exists()) == (7, False), first.stderr
    assert json.loads(first.stdout) == [str(project.parent), "scan", "my photos"]
    assert start(project).stderr == ""

    (project / "pyproject.toml").write_text(PROJECT.format(["numpy<0"]))
    failed = start(project)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "could not be installed" in failed.stderr

    (project / "pyproject.toml").write_text(PROJECT.format([]))
    again = start(project)
    assert (again.returncode, again.stderr) == (7, "")


def test_an_old_python_gets_advice(project):
    ast.parse(RUN.read_text("utf-8"), feature_version=(3, 6))
    done = start(project, before="import os, sys; sys.version_info = 3, 9; os.environ['PATH'] = ''")
    assert done.returncode == 1
    assert "needs Python 3.11 or newer, and this is 3.9" in done.stderr


def test_a_python_without_venv_gets_advice(project):
    done = start(project, before="import sys; sys.modules.update(ensurepip=None, pip=None)")
    assert done.returncode == 1
    assert f"sudo apt install python3.{sys.version_info.minor}-venv" in done.stderr
