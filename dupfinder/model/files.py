"""A file as a scan saw it.

Paths are absolute strings. A name that is not valid text keeps its bytes as surrogate escapes.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from dupfinder.wording.terms import Message


class Kind(StrEnum):
    """The registry of kinds, in the order in which they are asked to recognise a file.

    Each but `OTHER` is served by the package of its plural name in `dupfinder.kinds`.
    """

    PICTURE = "picture"
    VIDEO = "video"
    DOCUMENT = "document"
    OTHER = "other"


class Traits(NamedTuple):
    """What is known of a file's content on its own, for the keep rules and the list."""

    format: str = ""  # told by content: "JPEG", "DOCX", "text"
    words: int = 0
    width: int = 0  # upright, in pixels
    height: int = 0
    pages: int = 0  # pages or frames; 0 where the format has none
    master: bool = False  # an editable document or a camera RAW, as opposed to an export
    camera_data: bool = False
    seconds: float = 0  # how long it plays


@dataclass(frozen=True, slots=True)
class File:
    path: str
    size: int
    mtime_ns: int
    digest: str  # "xxh3:" and the hash of the bytes
    kind: Kind
    traits: Traits = Traits()  # noqa: RUF009 (a named tuple is immutable)
    protected: bool = False
    companions: tuple[str, ...] = ()  # files beside it that belong with it, such as its .xmp
    needed: Message | None = None  # what needs it where it lies; no rule marks it then
