"""Pictures as the pipeline sees them: fingerprint some, compare two."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dupfinder.files.source import Source
from dupfinder.kinds.pictures import frame
from dupfinder.kinds.pictures.decode import open_picture
from dupfinder.kinds.pictures.picture import Picture
from dupfinder.kinds.pictures.portrait import Glance, glance_at, study, study_all
from dupfinder.kinds.pictures.sequences import compare_sequences, compare_stills
from dupfinder.kinds.pictures.side import Renderings, Side
from dupfinder.kinds.protocol import Comparison, Declined, Fingerprint, Recipe, Subject
from dupfinder.model import Traits
from dupfinder.model.errors import Unreadable
from dupfinder.sketch import Banding, scheme_named

# A crop shares only a few tiles with its original: a Jaccard of 0.01 is common, where strangers
# have almost none. So every slot is a band of its own, and there are more than elements.
SLOTS = 768


class PictureMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding(SLOTS, 1)
        self._renderings = Renderings()

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        answers = _glances(sources)
        seen = [answer for answer in answers if not isinstance(answer, Unreadable)]
        prints = iter(self._fingerprints(seen) if seen else ())
        return [answer if isinstance(answer, Unreadable) else next(prints) for answer in answers]

    def features(self, source: Source) -> NDArray[np.uint64]:
        return study(open_picture(source.read())).elements

    def compare(self, first: Subject, second: Subject) -> Comparison | None:
        sides = Side(first, self._renderings), Side(second, self._renderings)
        opening = compare_stills(*sides)
        if opening is None or max(first.traits.pages, second.traits.pages) <= 1:
            return opening
        return compare_sequences(*sides, opening)

    def _fingerprints(self, seen: Sequence[tuple[Traits, Glance]]) -> list[Fingerprint]:
        studies = study_all([glance for _, glance in seen])
        sets = [found.elements for found in studies]
        signatures = self.scheme.sign_many(np.concatenate(sets), np.cumsum([0, *map(len, sets)]))
        bands = self.scheme.band_keys(signatures, self.banding)
        keys = frame.keys_of(np.array([found.portrait.waves for found in studies]))
        profiles = [frame.profile_of(found.square, found.portrait.waves) for found in studies]
        return [
            Fingerprint(traits, own, hints[hints != 0], found.portrait.to_bytes(), profile)
            for (traits, _), found, own, hints, profile in zip(
                seen, studies, keys, bands, profiles, strict=True
            )
        ]


def _glances(sources: Sequence[Source]) -> list[tuple[Traits, Glance] | Unreadable]:
    opened = deque(map(_opened, sources))
    # An opened picture keeps what it has decoded, so each is let go before the next is decoded.
    return [_glanced(opened.popleft()) for _ in sources]


def _opened(source: Source) -> Picture | Unreadable:
    try:
        return open_picture(source.read())
    except Unreadable as error:
        return error


def _glanced(picture: Picture | Unreadable) -> tuple[Traits, Glance] | Unreadable:
    if isinstance(picture, Unreadable):
        return picture
    try:
        return picture.traits(), glance_at(picture)
    except Unreadable as error:
        return error
