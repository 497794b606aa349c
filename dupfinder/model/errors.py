"""The failures that reach a person. Each names its cause in plain words."""

import re

from dupfinder.wording.problems import Problem
from dupfinder.wording.system_faults import fault_of
from dupfinder.wording.terms import Fact, Message, Term, foreign

# As the system, its loader, C++, OpenCV, Pillow, libheif, libavif and LibRaw put it.
_OUT_OF_MEMORY = re.compile(
    "cannot allocate memory|failed to map segment|bad.alloc|[iu]nsufficient memory|out of memory"
    "|memory allocation|decoder error -9",
    re.IGNORECASE,
)


class DupfinderError(Exception):
    """Something that was asked for cannot be done. As a string it is in English."""

    def __init__(self, *args: object) -> None:
        given = args[0] if len(args) == 1 else None
        self._typed = given if isinstance(given, Term | Fact) else None
        # Programs read `args[0]` as text.
        super().__init__(*(args if self._typed is None else (str(given),)))

    @property
    def message(self) -> Message:
        return foreign(str(self)) if self._typed is None else self._typed


class Unreadable(DupfinderError):
    """One file's content cannot be compared. The message is the reason, without the path."""


class PassingFault(Unreadable):
    """The file may be fine: this computer lacked the memory, or a library, to read it."""


class Cancelled(Exception):
    """The work was stopped on request."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether too little memory caused this. Libraries in C say so in their own words."""
    if error is None:
        return False
    said = not isinstance(error, DupfinderError) and _OUT_OF_MEMORY.search(str(error))
    return isinstance(error, MemoryError) or bool(said) or is_out_of_memory(error.__cause__)


def reason_of(error: OSError) -> Message:
    """Return the reason for a failure of the system, in lower case and without the path."""
    if len(error.args) == 1 and isinstance(error.args[0], Term | Fact):
        return error.args[0]
    if isinstance(error, FileNotFoundError):
        return Problem.GONE
    text = error.strerror or str(error)
    return fault_of(error) or foreign(text[:1].lower() + text[1:])
