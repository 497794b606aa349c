"""Fingerprints are stored, so they depend on nothing but the picture and the version."""

import io

import numpy as np
from PIL import Image

from dupfinder.kinds.pictures import SPEC
from dupfinder.kinds.protocol import Source
from dupfinder.model.errors import Unreadable
from tests.kinds.pictures.making import photo


def source(image):
    data = io.BytesIO()
    image.save(data, "PNG")
    return Source.of_bytes("", data.getvalue())


def plain(found):
    if isinstance(found, Unreadable):
        return str(found)
    return [part.tobytes() if isinstance(part, np.ndarray) else part for part in found]


def test_a_fingerprint_does_not_depend_on_its_batch(matcher):
    sizes = [(640, 480), (300, 500), (900, 60), (16, 16)]
    sources = [source(photo(seed).resize(sizes[seed % 4])) for seed in range(18)]
    sources.insert(0, source(Image.new("L", (200, 100), 90)))  # it has no tiles
    sources.insert(5, Source.of_bytes("", b"\xff\xd8\xff and no more"))
    together = matcher.fingerprint(sources)
    assert [*map(plain, together)] == [plain(*matcher.fingerprint([one])) for one in sources]
    assert [isinstance(found, Unreadable) for found in together].count(True) == 1


def test_stored_hints_change_only_with_the_version(matcher):
    """Processors round differently, which may move a tile or two."""
    noise = np.random.RandomState(1).randint(0, 256, (24, 32), np.uint8)
    (found,) = matcher.fingerprint([source(Image.fromarray(noise).resize((256, 192)))])
    pinned = {2: [42882, 9739817, 4822320, 11317949, 3302341, 16692711, 9901786, 5303859]}
    assert len(set(pinned[SPEC.version]) & set((found.hints >> np.uint64(40)).tolist())) >= 6


def test_stored_keys_and_profiles_change_only_with_the_version(matcher):
    noise = np.random.RandomState(1).randint(0, 256, (24, 32), np.uint8)
    (found,) = matcher.fingerprint([source(Image.fromarray(noise).resize((256, 192)))])
    keys, profile = {2: ({6697784, 12871853, 12120627, 8832240}, [7, 23.4, -5.1, -47.9])}[
        SPEC.version
    ]
    assert keys <= set((found.keys >> np.uint64(40)).tolist())
    assert np.allclose(np.frombuffer(found.profile, "<f2")[:4], profile, atol=1)
