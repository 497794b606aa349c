"""Which shared libraries the app holds on Linux, and which it takes from the system."""

import functools
import os
import re
import subprocess

# Small helpers of Qt that a desktop often lacks. The rest of what Qt needs, from the C++ library
# to fontconfig, must be the system's own, which its graphics drivers and themes were built for.
OFTEN_MISSING = re.compile(r"libxcb-(cursor|icccm|image|keysyms|render-util|util)\.")
ALWAYS_THERE = re.compile(r"lib(z|expat|stdc\+\+|gcc_s|uuid)\.")


@functools.cache
def needed_by(path):
    """The names of the libraries that this file is linked to; none if it is not a program."""
    with open(path, "rb") as file:
        if file.read(4) != b"\x7fELF":
            return []
    headers = subprocess.check_output(["objdump", "-p", path], text=True)
    return re.findall(r"^\s*NEEDED\s+(\S+)", headers, re.MULTILINE)


def is_from_a_wheel(path):
    return bool(re.search("/(site|dist)-packages/", path))


def without_needless_libraries(entries):
    """Filter PyInstaller's entries, each a place in the app, a source and a type."""
    libraries = {os.path.basename(e[0]): e[1] for e in entries if e[2] == "BINARY"}
    pending = [
        source
        for place, source, kind in entries
        if kind == "EXTENSION"
        or (kind == "BINARY" and not re.search(r"^lib|\.libs/|/Qt/lib/", place))
        or place.startswith("libpython")
    ]
    kept = set(pending)
    while pending:
        user = pending.pop()
        for name in needed_by(user):
            source = libraries.get(name)
            if source and source not in kept and _is_ours(name, source, user):
                kept.add(source)
                pending.append(source)
    entries = [e for e in entries if e[2] != "BINARY" or e[1] in kept]
    places = {place for place, _, _ in entries}
    return [e for e in entries if e[2] != "SYMLINK" or _target(e) in places]


def _is_ours(name, source, user):
    if is_from_a_wheel(source) or OFTEN_MISSING.match(name):
        return True
    is_pythons = not is_from_a_wheel(user) and not OFTEN_MISSING.match(os.path.basename(user))
    return is_pythons and not ALWAYS_THERE.match(name)


def _target(link):
    return os.path.normpath(os.path.join(os.path.dirname(link[0]), link[1]))


def debian_package_of(path):
    """The package that installed this file, or None. /lib and /usr/lib are one folder."""
    real = os.path.realpath(path)
    for spelling in (real, real.removeprefix("/usr")):
        try:
            found = subprocess.run(["dpkg-query", "-S", spelling], capture_output=True, text=True)
        except FileNotFoundError:
            return None
        if found.returncode == 0:
            return found.stdout.splitlines()[-1].partition(":")[0]
    return None
