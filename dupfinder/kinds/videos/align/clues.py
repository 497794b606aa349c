"""What two videos' stored samples say of how they might line up. Most strangers end here."""

import itertools
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.align import tile_matching
from dupfinder.kinds.pictures.align.alignment import align
from dupfinder.kinds.pictures.rasters import Plane
from dupfinder.kinds.protocol import TimeSpan
from dupfinder.kinds.videos.align.placement import Placement, have_one_shape, usual_placements
from dupfinder.kinds.videos.footage import Footage
from dupfinder.kinds.videos.samples import (
    STRONGEST_TILES,
    VideoSamples,
    features_of,
    working_scaler,
)

NEAR_BITS = 11  # of 64, by which two tiles may differ and still vote for their samples
TILES_COMPARED = 2048  # of a video, unless that leaves fewer than the strongest of each sample
PAIRS_FITTED = 4  # the pairs of samples with the most votes
FEWEST_FITTING = 5  # tiles that agree on one map; strangers seldom have more than four
GLANCE_SIZE = (16, 16)
ALIKE = 0.7  # correlation of two samples from which their placement is tried
RUNNER_UP = 0.08  # of correlation; a symmetric or plain picture fits several placements so nearly
MOST_PLACEMENTS = 3
ONE_LENGTH = 0.15  # seconds
LEAST_REACH = 2.0  # seconds either side of where the tiles point
FRAMES_TILED, FRAMES_ALIGNED = 48, 4  # in the search for the very frame that a sample shows
GOOD_FIT = 0.6  # the share of a frame that agrees; a watermark may cover the rest
LEAST_SHARED = 0.1  # of either frame


class SampleClues:
    """Hints on how two videos line up, from their stored samples. The first is the shorter."""

    def __init__(self, first: Footage, second: Footage) -> None:
        self._first, self._second = first.samples, second.samples
        self._longer = second
        self._votes = _tile_votes(self._first, self._second)

    def placements(self) -> Iterator[Placement]:
        """Yield the placements worth trying, the likeliest and cheapest first."""
        first, second = self._first.facts, self._second.facts
        usual = usual_placements(first.size, second.size)
        thumbnails = [
            np.array([each.thumbnail for each in samples.descriptors])
            for samples in (self._first, self._second)
        ]
        likeness = {each: _likeness(each, *thumbnails) for each in usual}
        least = max(ALIKE, max(likeness.values()) - RUNNER_UP)
        ranked = sorted(usual, key=lambda each: -round(likeness[each], 2))
        chosen = [each for each in ranked if likeness[each] >= least][:MOST_PLACEMENTS]
        yield from chosen
        # Samples of a moving camera, taken at other moments, share tiles but do not correlate.
        fits = [*self._fits()]
        poses = {placement.pose for placement, _, _ in fits}
        if abs(first.seconds - second.seconds) < ONE_LENGTH and have_one_shape(
            first.size, second.size
        ):
            poses.add(Placement().pose)
        more = [each for each in ranked if each.pose in poses and each not in chosen]
        yield from more[:MOST_PLACEMENTS]
        tried = chosen + more[:MOST_PLACEMENTS]
        if fits and not any(fit.is_near(each) for fit, _, _ in fits for each in tried):
            exact = self._fit_to_frames(*fits[0][1:])
            if exact and not any(map(exact.is_near, tried)):
                yield exact

    def where_to_look(self, time: float) -> TimeSpan:
        """Return the part of the second video in which this moment of the first may lie."""
        if self._longer.is_searchable():
            return 0.0, self._second.facts.seconds
        times = np.array(self._first.times)
        nearness = 1 / (1 + np.abs(times - time) * len(times) / self._first.facts.seconds / 2)
        ours, theirs = np.unravel_index((self._votes.T * nearness).T.argmax(), self._votes.shape)
        start, end = self._around(int(theirs))
        return start + time - float(times[ours]), end + time - float(times[ours])

    def _around(self, sample: int) -> TimeSpan:
        times = [0.0, *self._second.times, self._second.facts.seconds]
        before, time, after = times[sample : sample + 3]
        reach = max(time - before, after - time, LEAST_REACH)
        reach = min(reach, self._longer.search_seconds() / 2)
        return time - reach, time + reach

    def _fits(self) -> Iterator[tuple[Placement, int, int]]:
        for place in np.argsort(-self._votes, axis=None, kind="stable")[:PAIRS_FITTED].tolist():
            ours, theirs = divmod(place, self._votes.shape[1])
            pair = self._first.descriptors[ours], self._second.descriptors[theirs]
            for fit in islice(tile_matching.fit_maps(*pair), 1):
                if len(fit.first) >= FEWEST_FITTING:
                    yield Placement.of_map(fit.matrix), ours, theirs

    def _fit_to_frames(self, ours: int, theirs: int) -> Placement | None:
        """Fit a sample to the very frame that it shows, so that no camera move is in the fit."""
        sample, facts = self._first.descriptors[ours], self._second.facts
        start, end = self._around(theirs)
        scaler, step = working_scaler(facts), max(1, int((end - start) * facts.rate / FRAMES_TILED))
        decoded = itertools.islice(self._longer.video.frames(max(start, 0), end), 0, None, step)
        if not (frames := [scaler.grey(frame) for _, frame in decoded]):
            return None
        rivals = [found.descriptor for found in features_of(np.array(frames), facts.size)]
        rivals.sort(key=lambda rival: -int(_near(sample.tiles["hash"], rival.tiles["hash"]).sum()))
        alignments = filter(None, (align(sample, rival) for rival in rivals[:FRAMES_ALIGNED]))
        best = max(alignments, key=lambda alignment: alignment.share, default=None)
        if best is None or best.share < GOOD_FIT:
            return None
        placement = Placement.of_map(best.second_to_first)
        return placement if min(box.area for box in placement.shared) > LEAST_SHARED else None


def _near(ours: NDArray[np.uint64], theirs: NDArray[np.uint64]) -> NDArray[np.bool_]:
    return np.asarray(np.bitwise_count(ours[:, None] ^ theirs) <= NEAR_BITS)


def _tile_votes(first: VideoSamples, second: VideoSamples) -> Plane:
    """Return the tiles shared by each two samples. One that many samples have counts for less."""

    def hashes(samples: VideoSamples) -> list[NDArray[np.uint64]]:
        most = max(STRONGEST_TILES, TILES_COMPARED // len(samples.times))
        return [descriptor.tiles["hash"][:most] for descriptor in samples.descriptors]

    theirs = hashes(second)
    owners = np.repeat(np.arange(len(theirs)), [*map(len, theirs)])
    every = np.concatenate(theirs)
    votes = np.zeros((len(first.times), len(theirs)), np.float32)
    for row, ours in zip(votes, hashes(first), strict=True):
        tile, partner = _near(ours, every).nonzero()
        found = np.zeros((len(ours), len(theirs)), np.float32)
        found[tile, owners[partner]] = 1
        row += (found / np.sqrt(np.maximum(found.sum(axis=1, keepdims=True), 1))).sum(axis=0)
    return votes


def _likeness(placement: Placement, *thumbnails: NDArray[np.uint8]) -> float:
    """Return the best correlation of any two samples, in their steps from cell to cell."""
    sides = []
    for side, frames in enumerate(thumbnails):
        view = placement.view(side, frames, GLANCE_SIZE)
        steps = np.hstack([np.diff(view, axis=axis).reshape(len(view), -1) for axis in (1, 2)])
        steps = np.sign(steps) * np.sqrt(np.abs(steps))  # so that lettering does not outweigh all
        sides.append(steps / (np.linalg.norm(steps, axis=1, keepdims=True) + 1e-3))
    return float((sides[0] @ sides[1].T).max())
