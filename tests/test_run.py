"""run.py, on a tiny project with wheels of its own, so that nothing is downloaded."""

import ast
import json
import os
import runpy
import shutil
import subprocess
import sys
import venv
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

RUN = Path(__file__).parent.parent / "run.py"
PROJECT = """
[project]
name = "dupfinder"
dependencies = {}
"""
LIBRARIES = ["av", "rawpy>=1"]  # of which only the first has a wheel
APP = "import av, json, os, sys; print(json.dumps([os.getcwd(), *sys.argv[1:]])); sys.exit(7)"


def make_wheel(folder, name):
    info = f"{name}-1.dist-info/"
    with zipfile.ZipFile(folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", "")
        wheel.writestr(info + "METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: 1\n")
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(info + "RECORD", "")


@pytest.fixture
def project(tmp_path):
    project = tmp_path / "Büro 写"
    (project / "dupfinder").mkdir(parents=True)
    (project / "dupfinder" / "__main__.py").write_text(APP)
    (project / "dupfinder" / "__init__.py").touch()
    make_wheel(tmp_path, "av")
    (project / "pyproject.toml").write_text(PROJECT.format(LIBRARIES))
    shutil.copy(RUN, project)
    return project


def start(project, *arguments, before=""):
    script = (
        f"{before}\nimport runpy; runpy.run_path({str(project / 'run.py')!r}, run_name='__main__')"
    )
    environment = os.environ | {"PIP_NO_INDEX": "1", "PIP_CONFIG_FILE": os.devnull}
    environment["PIP_FIND_LINKS"] = project.parent.as_uri()
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(
        command, cwd=project.parent, env=environment, capture_output=True, text=True
    )


def can_make_environments():
    launchers = Path(venv.__file__).parent / "scripts" / "nt"
    return find_spec("ensurepip") and (os.name != "nt" or launchers.is_dir())


@pytest.mark.skipif(not can_make_environments(), reason="this Python cannot make an environment")
def test_it_heals_sets_up_once_and_outlives_a_failed_update(project):
    debris = project / "dupfinder-env" / "venv" / "half made"
    debris.mkdir(parents=True)
    first = start(project, "scan", "my photos")
    assert (first.returncode, debris.exists()) == (7, False), first.stderr
    assert json.loads(first.stdout) == [str(project.parent), "scan", "my photos"]
    assert "no rawpy for this system and this Python, so RAW photos, and" in first.stderr
    assert start(project).stderr == ""

    (project / "pyproject.toml").write_text(PROJECT.format(["numpy<0"]))
    failed = start(project)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "could not be installed" in failed.stderr

    (project / "pyproject.toml").write_text(PROJECT.format(LIBRARIES))
    again = start(project)
    assert (again.returncode, again.stderr) == (7, "")


def test_the_environment_finds_the_checkout_whatever_its_name_and_the_code_page(project):
    run = runpy.run_path(str(project / "run.py"))
    packages = run["VENV"] / (
        "Lib/site-packages" if run["WINDOWS"] else "lib/python3/site-packages"
    )
    packages.mkdir(parents=True)
    run["point_at_checkout"]()
    code = "import site, sys; site.addsitedir(sys.argv[1]);"
    code += "import dupfinder; print(ascii(dupfinder.__file__))"
    found = subprocess.check_output([sys.executable, "-I", "-S", "-c", code, packages], text=True)
    assert ast.literal_eval(found) == str(project / "dupfinder" / "__init__.py")
    assert (packages / "dupfinder.pth").read_bytes().isascii()
    assert not any(part.startswith(".") for part in packages.relative_to(project).parts)


def test_an_old_python_gets_advice(project):
    ast.parse(RUN.read_text("utf-8"), feature_version=(3, 6))
    done = start(project, before="import os, sys; sys.version_info = 3, 9; os.environ['PATH'] = ''")
    assert done.returncode == 1
    assert "needs Python 3.11 or newer, and this is 3.9" in done.stderr


def test_a_python_without_venv_gets_advice(project):
    done = start(project, before="import sys; sys.modules.update(ensurepip=None, pip=None)")
    assert done.returncode == 1
    assert f"sudo apt install python3.{sys.version_info.minor}-venv" in done.stderr
