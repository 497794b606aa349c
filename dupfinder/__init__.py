"""Find near-duplicate documents and photos.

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
    "Group",
    "Kind",
    "Progress",
    "Relation",
    "Row",
    "ScanResult",
    "Skipped",
    "scan",
]

if TYPE_CHECKING:
    from dupfinder.library import scan
    from dupfinder.model import Group, Kind, Progress, Relation, Row, ScanResult, Skipped
    from dupfinder.model.errors import Cancelled, DupfinderError

_HOMES = {"scan": "library", "Cancelled": "model.errors", "DupfinderError": "model.errors"}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `--help` and the worker processes start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'dupfinder' has no attribute {name!r}")
    return getattr(import_module(f"dupfinder.{_HOMES.get(name, 'model')}"), name)
