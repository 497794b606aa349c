"""Pictures as the pipeline sees them: fingerprint some, compare two."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dupfinder.files.source import Source
from dupfinder.kinds.pdf_parts.wording import SHOWN_BESIDE_PAGES
from dupfinder.kinds.pictures.align.thumbnail_pair import forget_textures
from dupfinder.kinds.pictures.compare.sequences import compare_sequences
from dupfinder.kinds.pictures.compare.still import Still, forget_opened, new_render_cache
from dupfinder.kinds.pictures.compare.verdict import MOST_SIMILAR, compare_stills
from dupfinder.kinds.pictures.decode.failures import passing_faults
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.kinds.pictures.features.descriptor import (
    WorkingCopy,
    extract_all_features,
    extract_features,
    working_copy_of,
)
from dupfinder.kinds.protocol import Comparison, Declined, Fingerprint, Recipe, Subject, Verdict
from dupfinder.model import Relation, Traits
from dupfinder.model.errors import Unreadable
from dupfinder.sketch import Banding, scheme_named

# A crop shares only a few tiles with its original: a Jaccard of 0.01 is common, where strangers
# have almost none. So every slot is a band of its own, and there are more than elements.
SLOTS = 768


class PictureMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding(SLOTS, 1)
        self._cache = new_render_cache()

    @passing_faults()
    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        answers = _working_copies(sources)
        seen = [answer for answer in answers if not isinstance(answer, Unreadable)]
        fingerprints = iter(self._fingerprints(seen) if seen else ())
        return [
            answer if isinstance(answer, Unreadable) else next(fingerprints) for answer in answers
        ]

    @passing_faults()
    def features(self, source: Source) -> NDArray[np.uint64]:
        return extract_features(open_picture(source.read())).elements

    @passing_faults()
    def compare(self, first: Subject, second: Subject, least: float = 0) -> Comparison | None:
        stills = [Still.of_subject(subject, self._cache) for subject in (first, second)]
        has_pages = max(first.traits.pages, second.traits.pages) > 1
        found = compare_stills(stills[0], stills[1], 0 if has_pages else least)
        if found and has_pages:
            found = compare_sequences(stills[0], stills[1], found)
        return found and _as_a_viewer_shows(found)

    def forget(self) -> None:
        self._cache.clear()
        forget_opened()
        forget_textures()

    def _fingerprints(self, seen: Sequence[tuple[Traits, WorkingCopy]]) -> list[Fingerprint]:
        features = extract_all_features([copy for _, copy in seen])
        sets = [found.elements for found in features]
        signatures = self.scheme.sign_many(np.concatenate(sets), np.cumsum([0, *map(len, sets)]))
        bands = self.scheme.band_keys(signatures, self.banding)
        keys = frame_hash.keys_of(np.array([found.descriptor.dct for found in features]))
        profiles = [frame_hash.profile_of(found.square, found.descriptor.dct) for found in features]
        return [
            Fingerprint(traits, own, hints[hints != 0], found.descriptor.to_bytes(), profile)
            for (traits, _), found, own, hints, profile in zip(
                seen, features, keys, bands, profiles, strict=True
            )
        ]


def _as_a_viewer_shows(found: Comparison) -> Comparison:
    """Make twin scans `similar` if they differ in comments or the like, which a reader sees."""
    verdicts = found.first, found.second
    if SHOWN_BESIDE_PAGES.isdisjoint(each.term for v in verdicts for each in v.advantages):
        return found
    first, second = (Verdict(Relation.SIMILAR, MOST_SIMILAR, v.differences) for v in verdicts)
    return found._replace(first=first, second=second)


def _working_copies(sources: Sequence[Source]) -> list[tuple[Traits, WorkingCopy] | Unreadable]:
    opened = deque(map(_open, sources))
    # An opened picture keeps what it has decoded, so each is let go before the next is decoded.
    return [_reduce(opened.popleft()) for _ in sources]


def _open(source: Source) -> PictureFile | Unreadable:
    try:
        return open_picture(source.read())
    except Unreadable as error:
        return error


def _reduce(picture: PictureFile | Unreadable) -> tuple[Traits, WorkingCopy] | Unreadable:
    if isinstance(picture, Unreadable):
        return picture
    try:
        return picture.traits(), working_copy_of(picture)
    except Unreadable as error:
        return error
