"""The kinds of content that are compared. A third kind would be one more row of this table."""

import contextlib
import functools
import os
import sys
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from dupfinder.documents import sniff as document_sniff
from dupfinder.documents import version as document_version
from dupfinder.matching import Matcher, Recipe
from dupfinder.model import Kind
from dupfinder.pictures import sniff as picture_sniff
from dupfinder.pictures import version as picture_version

# Raise it when sniffing, key packing or the sketches change what is stored.
PIPELINE_VERSION = 1


class Reader(NamedTuple):
    size_limit: Callable[[bytes, str], int | None]  # None for a file of another kind
    matcher: str  # "module:class", imported only in a worker that meets such a file
    version: int
    libraries: tuple[str, ...]


READERS = {
    Kind.PICTURE: Reader(
        picture_sniff.size_limit,
        "dupfinder.pictures.matcher:PictureMatcher",
        picture_version.VERSION,
        picture_version.LIBRARIES,
    ),
    Kind.DOCUMENT: Reader(
        document_sniff.size_limit,
        "dupfinder.documents.matcher:DocumentMatcher",
        document_version.VERSION,
        document_version.LIBRARIES,
    ),
}


def sniff(head: bytes, path: str) -> tuple[Kind, int]:
    """A file's kind by its first bytes, and the size up to which its content is read."""
    for kind, reader in READERS.items():
        if (limit := reader.size_limit(head, path)) is not None:
            return kind, limit
    return Kind.OTHER, 0


@functools.cache
def matcher_for(kind: Kind, recipe: Recipe) -> Matcher:
    module, _, name = READERS[kind].matcher.partition(":")
    matcher: Matcher = getattr(import_module(module), name)(recipe)
    return matcher


def readers_version() -> str:
    """All that could change a stored answer, apart from the recipe."""
    libraries = sorted({name for reader in READERS.values() for name in reader.libraries})
    ours = [PIPELINE_VERSION, *(reader.version for reader in READERS.values())]
    return " ".join([*map(str, ours), *map(_installed, libraries)])


@functools.cache
def _installed(library: str) -> str:
    """The name of an install's record holds its version. `metadata` takes 40 ms to say the same."""
    start = library.lower().replace("-", "_") + "-"
    for name in _install_records():
        if name.startswith(start):
            return f"{library}={name[len(start) :]}"
    from importlib import metadata

    try:
        return f"{library}={metadata.version(library)}"
    except metadata.PackageNotFoundError:
        return library


@functools.cache
def _install_records() -> list[str]:
    names = []
    for folder in sys.path:
        with contextlib.suppress(OSError):
            names += sorted(os.listdir(folder))
    return [n.lower().removesuffix(".dist-info") for n in names if n.endswith(".dist-info")]
