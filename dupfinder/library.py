"""The scan, and the questions about folders, as programs call them."""

import os
import threading
from collections.abc import Callable, Iterable
from typing import Any

from dupfinder.model import Progress, ScanResult
from dupfinder.model.folders import FolderResult, MissingResult
from dupfinder.model.options import DEFAULT_KEEP, DEFAULT_THRESHOLD, SCHEMES, Options
from dupfinder.queries.folders import survey
from dupfinder.queries.missing import find_missing
from dupfinder.scanning.pipeline import run_scan

_Path = str | os.PathLike[str]


def scan(
    folders: _Path | Iterable[_Path],
    *,
    threshold: float = DEFAULT_THRESHOLD,
    only: str | None = None,
    protect: _Path | Iterable[_Path] = (),
    exclude: str | Iterable[str] = (),
    across: bool = False,
    look_alikes: bool = False,
    keep: str | Iterable[str] = DEFAULT_KEEP,
    scheme: str = SCHEMES[0],
    workers: int | None = None,
    cache: bool = True,
    exact: bool = False,
    min_size: int = 0,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> ScanResult:
    """Find the near-duplicate files in these folders. No file in them is changed.

    The options are those of `dupfinder scan`; `threshold` is in per cent. `progress` is called
    in the caller's thread. A file that cannot be read is listed in the result's `skipped`.

    Raises `DupfinderError` for a wrong option or a missing folder, and `Cancelled` soon after
    `cancel` is set.
    """
    options = Options(
        threshold=threshold,
        only=only,
        protect=_several(protect),
        exclude=_several(exclude),
        across=across,
        look_alikes=look_alikes,
        keep=_several(keep),
        scheme=scheme,
        workers=workers,
        cache=cache,
        exact=exact,
        min_size=min_size,
    )
    return run_scan(_several(folders), options, progress, cancel)


def folders(
    folders: _Path | Iterable[_Path],
    *,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> FolderResult:
    """Find the folders in these that repeat another. It takes the keywords of `scan`."""
    return survey(_several(folders), _options(options), progress, cancel).result


def missing(
    folder: _Path,
    others: _Path | Iterable[_Path],
    *,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> MissingResult:
    """List the files of `folder` that have no copy at least as good in the `others`.

    Of the keywords of `scan` it heeds `exact`, `threshold`, `scheme`, `workers` and `cache`.
    """
    return find_missing(folder, _several(others), _options(options), progress, cancel)


def _options(given: dict[str, Any]) -> Options:
    lists: dict[str, Any] = {
        name: _several(given[name]) for name in ("protect", "exclude", "keep") if name in given
    }
    return Options(**(given | lists))


def _several(values: _Path | Iterable[_Path]) -> tuple[str, ...]:
    """A lone string is one value, and not a sequence of letters."""
    listed = [values] if isinstance(values, str | os.PathLike) else values
    return tuple(os.fspath(value) for value in listed)
