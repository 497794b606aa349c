"""What an edit is, and what a scan should make of each grade of edit."""

import random
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple


class Grade(Enum):
    RESAVE = "re-saves"  # should be found, recognised as a twin, and cleared
    EVERYDAY = "everyday edits"  # should be found, and is no twin
    HARD = "hard edits"  # the same, near the limit of what can be found
    NEAR_MISS = "near-misses"  # differs in one small thing, and is no twin
    ADDED_DETAIL = "added detail"  # may be a twin, but only seems better than its original
    DECOY = "decoys"  # shares too little to belong in its original's group

    @property
    def should_be_found(self) -> bool:
        # A near-miss of a receipt is a look-alike, which a scan rightly leaves out.
        return self not in (Grade.NEAR_MISS, Grade.DECOY)

    @property
    def may_be_twin(self) -> bool:
        return self in (Grade.RESAVE, Grade.ADDED_DETAIL)


class Encoded(NamedTuple):
    suffix: str
    data: bytes


class Edit(NamedTuple):
    name: str
    grade: Grade
    # Makes the copy of a photo or text, or returns None where the edit does not suit it.
    make: Callable[[Any, random.Random], Encoded | None]
    interchangeable: bool = False  # the copy is as good as the original, so either may be marked
    is_part: bool = False  # the copy leaves out some of the original
