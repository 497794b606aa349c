"""A video's hints are the tiles of the pictures' kind, so a change there reaches this kind too."""

import numpy as np

from dupfinder.files.source import Source
from dupfinder.kinds.protocol import Recipe
from dupfinder.kinds.videos import SPEC
from dupfinder.kinds.videos.matcher import VideoMatcher
from tests.kinds.videos.making import write

PINNED = {1: {1669750, 2080205, 13147966, 11847314, 7418817, 11399502, 1089595, 6549641}}


def test_stored_hints_change_only_with_the_version(tmp_path):
    """The codec is lossless. Processors round differently, which may move a tile or two."""
    noise = np.random.RandomState(1).randint(0, 256, (3, 18, 32, 1), np.uint8)
    frames = noise.repeat(8, axis=1).repeat(8, axis=2).repeat(3, axis=3)
    path = write(tmp_path / "noise.mkv", frames, codec="ffv1")
    (found,) = VideoMatcher(Recipe("one-permutation", 60)).fingerprint([Source.of_file(str(path))])
    assert len(PINNED[SPEC.version] & set((found.hints >> np.uint64(40)).tolist())) >= 6
