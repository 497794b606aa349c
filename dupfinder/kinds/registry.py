"""Finding the package that serves each `Kind`, and the versions of what it stores."""

import contextlib
import functools
import os
import sys
from importlib import import_module
from typing import cast

from dupfinder.kinds.protocol import (
    ImagePreview,
    KindSpec,
    Matcher,
    Previews,
    Recipe,
    TextPreview,
    TimelinePreview,
)
from dupfinder.model import File, Kind

# Raise it when reading, key packing or the sketches change what is stored for every kind.
PIPELINE_VERSION = 2

SPECS: dict[Kind, KindSpec] = {
    kind: import_module(f"dupfinder.kinds.{kind}s").SPEC for kind in Kind if kind is not Kind.OTHER
}


def sniff(head: bytes, path: str) -> tuple[Kind, int]:
    """Return a file's kind by its first bytes, and the size up to which its content is read."""
    for kind, spec in SPECS.items():
        if (limit := spec.size_limit(head, path)) is not None:
            return kind, limit
    return Kind.OTHER, 0


@functools.cache
def matcher_for(kind: Kind, recipe: Recipe) -> Matcher:
    module, _, name = SPECS[kind].matcher.partition(":")
    matcher: Matcher = getattr(import_module(module), name)(recipe)
    return matcher


def previews_of(file: File) -> Previews:
    return SPECS[file.kind].previews(file.traits) if file.kind in SPECS else Previews()


def image_preview(file: File) -> ImagePreview:
    """Import the module that draws this file. Call it in a worker only."""
    return cast(ImagePreview, import_module(previews_of(file).image))


def text_preview(file: File) -> TextPreview:
    """Import the module that lines up this file's text. Call it in a worker only."""
    return cast(TextPreview, import_module(previews_of(file).text))


def timeline_preview(file: File) -> TimelinePreview:
    """Import the module that shows this file over time. Call it in a worker only."""
    return cast(TimelinePreview, import_module(previews_of(file).timeline))


def latest_is_best(kind: Kind) -> bool:
    return kind in SPECS and SPECS[kind].latest_is_best


def reader_versions() -> dict[Kind, str]:
    """Return, for each kind, all that could change a stored answer apart from the recipe."""
    return {
        kind: " ".join([f"{PIPELINE_VERSION}.{spec.version}", *map(_installed, spec.libraries)])
        for kind, spec in SPECS.items()
    }


@functools.cache
def _installed(library: str) -> str:
    """Return "library=version", from the name of its install record if there is one.

    Asking `importlib.metadata` takes 40 ms.
    """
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
