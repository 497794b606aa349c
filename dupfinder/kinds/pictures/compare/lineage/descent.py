"""What is known of how two twins are related."""

from enum import Enum, auto
from typing import NamedTuple

from dupfinder.kinds.pictures.compare.role import Role


class Derivation(Enum):
    """What was done to the original to get the other."""

    SAME_PIXELS = auto()
    COMPRESSED = auto()
    SAVED_AGAIN = auto()  # as finely, or more so
    REDUCED = auto()
    ENLARGED = auto()
    # No rule marks either file after one of these.
    PERHAPS_ENLARGED = auto()
    EDITED = auto()  # slightly, all over
    UNKNOWN = auto()
    # And these are not twins after all.
    RETOUCHED = auto()  # in one place
    OTHER_SOURCE = auto()  # they were saved alike from pixels that were not the same


class Descent(NamedTuple):
    how: Derivation
    original: Role | None = None  # with `UNKNOWN`, only the likelier keeper
