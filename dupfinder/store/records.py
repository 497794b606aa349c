"""What the cache knows of a file and of a content."""

from typing import NamedTuple

from dupfinder.model import Kind, Traits
from dupfinder.wording.terms import Message


class Reading(NamedTuple):
    """What reading one file showed."""

    block: int  # a hash of its first block
    digest: str  # empty until it has been read to its end
    kind: Kind
    decodable: bool = False  # whether its content has, or is still to get, fingerprints
    problem: Message | None = None  # why a file of a known kind has none


class StoredFingerprint(NamedTuple):
    """One matcher's fingerprint of a content, without the payload, which stays on disk."""

    matcher: Kind  # a scanned PDF is a document that is matched as a picture
    traits: Traits
    keys: bytes
    profile: bytes = b""


Fingerprints = tuple[StoredFingerprint, ...]  # of one content; the first gives its traits


class Known(NamedTuple):
    """A file as it was last seen."""

    stamp: str
    device: str
    reading: Reading | None  # None if another version of its readers made it
