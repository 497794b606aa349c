import numpy as np

from dupfinder.kinds.protocol import Comparison, Fingerprint, Verdict
from dupfinder.model import Relation, Traits
from dupfinder.sketch import Banding, scheme_named

from . import MAGIC, ToyWords


class ToyMatcher:
    banding = Banding(32, 2)

    def __init__(self, recipe):
        self.scheme = scheme_named(recipe.scheme, 64)

    def features(self, source):
        return np.array(sorted(set(source.read()[len(MAGIC) :])), np.uint64)

    def fingerprint(self, sources):
        signatures = np.stack([self.scheme.sign(self.features(one)).values for one in sources])
        bands = self.scheme.band_keys(signatures, self.banding)
        return [Fingerprint(Traits("toy"), keys, hints=keys[:0]) for keys in bands]

    def compare(self, first, second, least):
        ours, theirs = (set(self.features(side.source)) for side in (first, second))
        return Comparison(_verdict(ours, theirs), _verdict(theirs, ours))

    def forget(self):
        pass


def _verdict(ours, theirs):
    if ours == theirs:
        return Verdict(Relation.SAME_CONTENT, 1.0)
    difference = ToyWords.ONLY_HERE.of(count=len(ours - theirs))
    return Verdict(Relation.SIMILAR, len(ours & theirs) / len(ours | theirs), (difference,))
