"""Rules on the shape of the source. The layers are checked by import-linter, in pyproject.toml."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import dupfinder
from dupfinder.kinds.registry import SPECS

PACKAGE = Path(dupfinder.__file__).parent
SOURCES = {
    path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")
}


def types_defined(source):
    """Classes and aliases. A type variable is no type, and stays in its module."""
    for node in ast.parse(source).body:
        match node:
            case ast.Assign(value=ast.Call(func=ast.Name(id="TypeVar" | "ParamSpec"))):
                pass
            case (
                ast.ClassDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
            ) if re.match("_?[A-Z].*[a-z]", name):
                yield name.lstrip("_")


def test_no_type_name_is_defined_twice():
    places = defaultdict(list)
    for path, source in SOURCES.items():
        for name in types_defined(source):
            places[name].append(path)
    assert {"Group", "Identity"} <= places.keys()
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def test_nothing_outside_the_kinds_asks_which_kind_a_file_has():
    members, words = "|".join(kind.name for kind in SPECS), "|".join(SPECS)
    naming = re.compile(
        rf"Kind\.({members})\b|kinds(\.| import .*\b)({words})s\b|(kind|only) [!=]= .({words})"
    )
    asking = {path for path, source in SOURCES.items() if naming.search(source)}
    assert "kinds/documents/matcher.py" in asking  # it refers a scan to the pictures
    assert {path for path in asking if not path.startswith("kinds/")} == set()
