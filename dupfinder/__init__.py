"""Find near-duplicate photos, videos, documents and folders.

>>> import dupfinder
>>> result = dupfinder.scan(["Documents"])
>>> [[row.path for row in group.rows] for group in result.groups]
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Cancelled",
    "DupfinderError",
    "FolderPair",
    "FolderRelation",
    "FolderResult",
    "Group",
    "Kind",
    "MissingFile",
    "MissingResult",
    "MissingStatus",
    "Progress",
    "Relation",
    "Row",
    "ScanResult",
    "Skipped",
    "folders",
    "missing",
    "scan",
]

if TYPE_CHECKING:
    from dupfinder.library import folders, missing, scan
    from dupfinder.model import Group, Kind, Progress, Relation, Row, ScanResult, Skipped
    from dupfinder.model.errors import Cancelled, DupfinderError
    from dupfinder.model.folders import (
        FolderPair,
        FolderRelation,
        FolderResult,
        MissingFile,
        MissingResult,
        MissingStatus,
    )

_HOMES = {
    **dict.fromkeys(("scan", "folders", "missing"), "library"),
    **dict.fromkeys(("Cancelled", "DupfinderError"), "model.errors"),
    **{name: "model.folders" for name in __all__ if name.startswith(("Folder", "Missing"))},
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `--help` and the worker processes start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'dupfinder' has no attribute {name!r}")
    return getattr(import_module(f"dupfinder.{_HOMES.get(name, 'model')}"), name)
