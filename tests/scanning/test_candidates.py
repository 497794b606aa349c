import numpy as np

from dupfinder.kinds.protocol import Fingerprint
from dupfinder.model import Traits
from dupfinder.scanning.index import candidates, crowds
from dupfinder.sketch.hashing import mix
from dupfinder.store import band_keys as keys


def packed(strong=(), hints=()):
    strong, hints = (mix(np.array(values, np.uint64)) for values in (strong, hints))
    return keys.pack([Fingerprint(Traits(), strong, hints)])[0]


def proposed(files):
    return candidates.propose(files, lambda: None)


def test_one_key_proposes_a_pair():
    assert proposed([packed([1, 2]), packed([3]), packed([2, 4]), packed()]).pairs == [(0, 2)]


def test_in_a_large_collection_it_takes_two_hints():
    files = [packed(hints=[1, 2, 3]), packed(hints=[1, 2]), packed(hints=[3])]
    assert proposed(files).pairs == [(0, 1), (0, 2)]
    strangers = [packed([10 + n]) for n in range(candidates.SMALL_COLLECTION)]
    assert proposed(files + strangers).pairs == [(0, 1)]


def test_a_crowded_bucket_costs_pairs_by_the_file_and_hides_no_twin():
    files = [packed([1, 2, 3]) for _ in range(2000)]
    files[700] = files[1500] = packed([1, 2, 3, 9])
    found = proposed(files)
    assert (700, 1500) in found.pairs
    assert len(found.pairs) <= len(files)
    assert len(found.crowded) == len(files)


def test_tallying_in_parts_changes_nothing(monkeypatch):
    rng = np.random.default_rng(1)
    files = [packed(rng.integers(1, 900, 3), rng.integers(1, 900, 20)) for _ in range(300)]
    at_once = proposed(files)
    monkeypatch.setattr(candidates, "_ENTRIES_AT_ONCE", 100)
    monkeypatch.setattr(candidates, "_PAIRS_AT_ONCE", 1000)
    assert at_once.pairs and proposed(files) == at_once


def test_in_a_large_crowd_each_copy_finds_its_original():
    rng = np.random.default_rng(1)
    originals = rng.normal(0, 50, 256) + rng.normal(0, 4, (2000, 256))
    copies = originals[:100] + rng.normal(0, 0.3, (100, 256))
    profiles = dict(enumerate(row.astype("<f2").tobytes() for row in (*originals, *copies)))
    pairs = crowds.nearest_pairs(profiles)
    assert {(n, 2000 + n) for n in range(100)} <= pairs
    assert len(pairs) < 4 * len(profiles)
