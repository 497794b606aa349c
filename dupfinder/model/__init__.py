"""The frozen data that passes between the engine, the command line and the window."""

from dupfinder.model.files import File, Kind, Traits
from dupfinder.model.groups import TWINS, Group, Relation, Row
from dupfinder.model.results import Explanation, Progress, ScanResult, Skipped, Stage

__all__ = [
    "TWINS",
    "Explanation",
    "File",
    "Group",
    "Kind",
    "Progress",
    "Relation",
    "Row",
    "ScanResult",
    "Skipped",
    "Stage",
    "Traits",
]
