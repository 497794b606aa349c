"""Videos as the pipeline sees them: fingerprint some, compare two."""

import contextlib
import math
from collections.abc import Generator, Sequence
from typing import TypeVar

import numpy as np
from cachetools import LRUCache
from numpy.typing import NDArray

from dupfinder.files.source import Source
from dupfinder.kinds.protocol import (
    Comparison,
    Declined,
    Fingerprint,
    FullComparison,
    Recipe,
    Subject,
)
from dupfinder.kinds.videos import limits
from dupfinder.kinds.videos.compare.examination import examine
from dupfinder.kinds.videos.compare.timeline import timeline_of
from dupfinder.kinds.videos.compare.verdict import judge
from dupfinder.kinds.videos.decode.opening import open_video
from dupfinder.kinds.videos.decode.video_file import NoPicture, reading_errors
from dupfinder.kinds.videos.footage import Footage
from dupfinder.kinds.videos.parts.containers import check_complete
from dupfinder.kinds.videos.samples import VideoFeatures, VideoSamples, extract_video_features
from dupfinder.model import Traits
from dupfinder.model.errors import Unreadable
from dupfinder.sketch import Banding, scheme_named

Result = TypeVar("Result")

# An excerpt shares one or two samples with an hour's 180, so every slot is a band of its own.
SLOTS = 4096
KEPT_BYTES = 64 << 20  # of small frames, from one comparison for the next


class VideoMatcher:
    def __init__(self, recipe: Recipe) -> None:
        self.scheme = scheme_named(recipe.scheme, SLOTS)
        self.banding = Banding(SLOTS, 1)
        self._kept: LRUCache[str, Footage] = LRUCache(KEPT_BYTES, Footage.memory)

    def fingerprint(self, sources: Sequence[Source]) -> list[Fingerprint | Declined | Unreadable]:
        return [self._fingerprint(source) for source in sources]

    def features(self, source: Source) -> NDArray[np.uint64]:
        return _features_of(source).elements

    def compare(self, first: Subject, second: Subject, least: float = 0) -> Comparison | None:
        return finish(self._compare(first, second, limits.EVERY_FRAME_WORK)).comparison

    def compare_in_full(
        self, first: Subject, second: Subject
    ) -> Generator[float, None, FullComparison]:
        return self._compare(first, second, math.inf)

    def forget(self) -> None:
        self._kept.clear()

    def _fingerprint(self, source: Source) -> Fingerprint | Declined | Unreadable:
        try:
            samples, elements, keys, profile = _features_of(source)
        except NoPicture:
            return Declined()
        except Unreadable as error:
            return error
        signature = self.scheme.sign_many(elements, np.array([0, len(elements)]))
        (hints,) = self.scheme.band_keys(signature, self.banding)
        facts = samples.facts
        traits = Traits(
            facts.format, width=facts.width, height=facts.height, seconds=round(facts.seconds, 3)
        )
        return Fingerprint(traits, keys, hints[hints != 0], samples.to_bytes(), profile)

    def _compare(
        self, first: Subject, second: Subject, budget: float
    ) -> Generator[float, None, FullComparison]:
        sides = [self._footage(first), self._footage(second)]
        swapped = sides[0].facts.seconds > sides[1].facts.seconds
        with reading_errors(), contextlib.ExitStack() as stack:
            for subject, side in zip((first, second), sides, strict=True):
                stack.enter_context(side.reading(stack.enter_context(subject.source.open())))
            pair = yield from examine(sides[swapped], sides[not swapped], budget)
            found = judge(pair) if pair else None
        for subject, side in zip((first, second), sides, strict=True):
            if side.memory() <= KEPT_BYTES:
                self._kept[subject.source.digest] = side
        found = found.swapped() if found and swapped else found
        return FullComparison(found, timeline_of(pair, swapped))

    def _footage(self, subject: Subject) -> Footage:
        if kept := self._kept.pop(subject.source.digest, None):
            return kept
        if subject.payload:
            return Footage(VideoSamples.from_bytes(subject.payload), subject.source.digest)
        return Footage(_features_of(subject.source).samples, subject.source.digest)


def finish(steps: Generator[float, None, Result]) -> Result:
    """Take all the steps of a comparison, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result


def _features_of(source: Source) -> VideoFeatures:
    with source.open() as file:
        with reading_errors():
            check_complete(file)
        with open_video(file) as video:
            return extract_video_features(video)
