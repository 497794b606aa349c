"""Pictures as the pipeline sees them: fingerprint some, compare two."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dupfinder.errors import Unreadable
from dupfinder.matching import Comparison, Declined, Fingerprint, Recipe, Source, Subject
from dupfinder.model import Traits
from dupfinder.pictures import frame
from dupfinder.pictures.decode import open_picture
from dupfinder.pictures.portrait import Study, study
from dupfinder.pictures.sequences import compare_sequences, compare_stills
from dupfinder.pictures.side import Renderings, Side
from dupfinder.sketch import Banding, scheme_named

# A crop shares only a few tiles with its original: a Jaccard of 0.01 is common, where strangers
# have almost none. So every slot is a band of its own, and there are as many as elements.
SLOTS = 512


class PictureMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding(SLOTS, 1)
        self._renderings = Renderings()

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        studied = [_studied(source) for source in sources]
        sets = [found[1].elements for found in studied if not isinstance(found, Unreadable)]
        offsets = np.cumsum([0, *map(len, sets)])
        signatures = self.scheme.sign_many(np.concatenate([np.zeros(0, np.uint64), *sets]), offsets)
        hints = iter(self.scheme.band_keys(signatures, self.banding))
        return [
            found if isinstance(found, Unreadable) else _fingerprint(*found, next(hints))
            for found in studied
        ]

    def features(self, source: Source) -> NDArray[np.uint64]:
        return study(open_picture(source.data)).elements

    def compare(self, first: Subject, second: Subject) -> Comparison | None:
        sides = Side(first, self._renderings), Side(second, self._renderings)
        opening = compare_stills(*sides)
        if opening is None or max(first.traits.pages, second.traits.pages) <= 1:
            return opening
        return compare_sequences(*sides, opening)


def _studied(source: Source) -> tuple[Traits, Study] | Unreadable:
    try:
        picture = open_picture(source.data)
        return picture.traits(), study(picture)
    except Unreadable as error:
        return error


def _fingerprint(traits: Traits, found: Study, hints: NDArray[np.uint64]) -> Fingerprint:
    waves = found.portrait.waves
    profile = frame.profile_of(found.square, waves)
    payload = found.portrait.to_bytes()
    return Fingerprint(traits, frame.keys_of(waves), hints[hints != 0], payload, profile)
