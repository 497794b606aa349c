"""What the cache knows of a file and of a content."""

from typing import NamedTuple

from dupfinder.model import Kind, Traits


class Reading(NamedTuple):
    """What reading one file showed."""

    block: int  # a hash of its first block
    digest: str  # empty until it has been read to its end
    kind: Kind
    decoded: bool = False  # whether its content has a fingerprint
    problem: str = ""  # why a document or picture has none


class Print(NamedTuple):
    """The fingerprint of one content, without the payload, which stays on disk."""

    matcher: Kind  # a scanned PDF is a document that is matched as a picture
    traits: Traits
    keys: bytes
    profile: bytes = b""
