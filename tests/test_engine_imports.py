"""The engine must run where Qt cannot: on a server, and in the worker processes."""

import ast
import subprocess
import sys
from pathlib import Path

import dupfinder

PACKAGE = Path(dupfinder.__file__).parent
ENGINE = [path for path in PACKAGE.rglob("*.py") if path.relative_to(PACKAGE).parts[0] != "gui"]


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""


def loaded_after(code):
    report = "import sys; print(*{name.partition('.')[0] for name in sys.modules})"
    return set(
        subprocess.check_output([sys.executable, "-c", f"{code}\n{report}"], text=True).split()
    )


def test_only_the_trash_adapter_names_qt():
    naming = [path for path in ENGINE if any(n.startswith("PySide6") for n in imported_by(path))]
    assert [path.relative_to(PACKAGE).as_posix() for path in naming] == ["cleanup/trash.py"]


def test_importing_the_whole_engine_loads_no_qt():
    names = [path.relative_to(PACKAGE.parent).with_suffix("").parts for path in ENGINE]
    modules = [".".join(parts).removesuffix(".__init__") for parts in names]
    loaded = loaded_after(f"import {', '.join(modules)}")
    assert "numpy" in loaded
    assert not loaded & {"PySide6", "shiboken6"}


def test_the_sketches_need_only_numpy_and_xxhash():
    modules = {name for path in (PACKAGE / "sketch").glob("*.py") for name in imported_by(path)}
    outside = {
        name.partition(".")[0] for name in modules if not name.startswith("dupfinder.sketch")
    }
    assert outside - sys.stdlib_module_names == {"numpy", "xxhash"}
