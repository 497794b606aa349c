"""What the cache stores for every kind. If these change, raise `PIPELINE_VERSION` and pin anew.

Each kind pins its own fingerprints, and `tests/sketch/test_pinned.py` the signatures.
"""

import numpy as np

from dupfinder.files.digests import digest_of, digest_of_file
from dupfinder.kinds.protocol import Fingerprint
from dupfinder.kinds.registry import PIPELINE_VERSION
from dupfinder.model import Traits
from dupfinder.scanning.read.jobs import first_block_of
from dupfinder.store import band_keys

DATA = bytes(range(251)) * 100
PINNED = {2: (2329361611752585617, "00000003040506070000000a0c0d0e0f0000001214151617")}


def test_digests_never_change(tree):
    """Reports, decisions and the journal hold them, so no version excuses a change."""
    assert (
        digest_of(DATA)
        == digest_of_file(tree.write("a", DATA))
        == "xxh3:6bf613e5339fb55d9df67a4632fb6557"
    )


def test_first_blocks_and_packed_keys_change_only_with_the_version(tree):
    hashes = np.frombuffer(DATA[:24], "<u8")
    (packed,) = band_keys.pack([Fingerprint(Traits(), keys=hashes[:1], hints=hashes[1:])])
    assert (first_block_of(tree.write("a", DATA)), packed.hex()) == PINNED[PIPELINE_VERSION]
