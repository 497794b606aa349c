"""Gathering the licence texts of all that the app holds. The build fails if one has none."""

import platform
import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import contents
import elf
from packaging.utils import canonicalize_name

_TEXT = re.compile(r"(^|/)(licen[cs]e|copying|notice|patents)(?!.*\.pyc?$)", re.IGNORECASE)
_SHARED_TEXTS = {"pyside6-essentials": "LGPL-3.txt", "shiboken6": "LGPL-3.txt"}  # theirs have none
_OWN = Path(__file__).with_name("licences")


def gather(entries, folder):
    """Fill the folder for these entries of PyInstaller's, and return entries for its files."""
    folder = Path(folder)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(_OWN, folder)
    sources = {source for _, source, kind in entries if kind != "SYMLINK"}
    parts = {
        "dupfinder": [contents.ROOT / "LICENSE"],
        f"Python {platform.python_version()}": _of_python(),
        **{f"{name} {it.version}": _of_library(name, it) for name, it in _libraries(sources)},
        **dict(_of_system_libraries(entries)),
    }
    for name, texts in parts.items():
        if not texts:
            sys.exit(f"The licence of {name} was not found, so it cannot go into the app.")
        (folder / name).mkdir()
        for text in texts:
            _copy(text, folder / name)
    with open(folder / "README.txt", "a", encoding="utf-8") as readme:
        readme.writelines(f"\n  {name}" for name in parts)
        readme.write("\n")
    files = (file for file in folder.rglob("*") if file.is_file())
    return [(str("licences" / file.relative_to(folder)), str(file), "DATA") for file in files]


def _libraries(sources):
    """Those that dupfinder needs, PyInstaller for its starter, and any whose files came along."""
    found = contents.libraries() | {"pyinstaller": metadata.distribution("pyinstaller")}
    for library in metadata.distributions():
        if any(str(file.locate()) in sources for file in library.files or ()):
            found.setdefault(canonicalize_name(library.name), library)
    return found.items()


def _of_library(name, library):
    texts = [Path(file.locate()) for file in library.files if _TEXT.search(file.as_posix())]
    return texts or [_OWN / text for text in _SHARED_TEXTS.get(name, "").split()]


def _of_python():
    places = (
        Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)
    )
    return [place for place in places if place.is_file()][:1]


def _of_system_libraries(entries):
    """Linux only: elsewhere Python's own text covers the libraries that come with it."""
    for place, source, kind in entries if sys.platform == "linux" else ():
        if kind == "BINARY" and not (elf.is_from_a_wheel(source) or place.startswith("libpython")):
            package = elf.debian_package_of(source)
            texts = [Path("/usr/share/doc", package or place, "copyright")]
            yield package or place, [text for text in texts if text.is_file()]


def _copy(text, folder):
    """Under its own name, or with as much of its path as tells it from the others."""
    for depth in range(1, len(text.parts)):
        if not (target := folder / "-".join(text.parts[-depth:])).exists():
            shutil.copyfile(text, target)
            return
