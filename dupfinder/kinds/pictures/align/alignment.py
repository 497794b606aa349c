"""Aligning two pictures: trying whole frames and fitted maps, and keeping the best."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.pictures.align import geometry, tile_matching
from dupfinder.kinds.pictures.align.thumbnail_pair import PictureAlignment, ThumbnailPair
from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.kinds.pictures.features.descriptor import Descriptor
from dupfinder.kinds.pictures.rasters import Plane, median

LIKELY_POSE = 0.6  # correlation of the whole frames at which laying one on the other is tried
SURE_POSE = 0.99  # and at which that is tried first
PLAINLY_LESS = 0.9  # of the other picture's area
# The whole frame is exact where it is right, so a fitted map has to beat it by this much.
FRAME_BONUS = 0.015
TRIMMING_COST = 4  # times that; leaving parts out makes any map look better
NEARLY_BEST_POSE = 0.05  # of correlation; a symmetric picture has several poses so near
POSE_COST = 0.002  # of the share for each later pose, so that the plainest wins a tie
WORTH_BENDING, GOOD_ENOUGH = 0.3, 0.93  # shares between which a bend may still help
SHIFT_ROUNDS, BENDING_ROUNDS = 2, 3
SHIFTED = 0.15  # thumbnail pixels
BETTER_FIT = 0.7  # of the misfit, at the most, is left once a real shift is undone
ENOUGH_TEXTURE = 40  # tiles; in a plainer picture, a measured shift is noise

_POSE_MATRICES = [geometry.pose_matrix(*pose) for pose in frame_hash.POSES]


class _Trial(NamedTuple):
    found: PictureAlignment
    thumbnails: ThumbnailPair


def align(first: Descriptor, second: Descriptor) -> PictureAlignment | None:
    """Return the best way to lay one on the other; None where there is none worth a look."""
    correlations = frame_hash.correlation_by_pose(first.dct, second.dct)
    ways = [_whole_frames(first, second, correlations), _fitted_maps(first, second)]
    ways = ways if correlations.max() > SURE_POSE else ways[::-1]
    trials = [*ways[0]]
    if not any(_is_final(trial.found) for trial in trials):
        trials += ways[1]
    if not trials:
        return None
    best = max(trials, key=_merit)
    if WORTH_BENDING < best.found.share < GOOD_ENOUGH:
        fitted = max(trials, key=lambda trial: (not trial.found.whole_frame, trial.found.share))
        best = max([best, *_bent(fitted.thumbnails)], key=_merit)
    has_texture = min(len(first.tiles), len(second.tiles)) >= ENOUGH_TEXTURE
    return _check_for_shift(*best) if best.found.whole_frame and has_texture else best.found


def _is_final(found: PictureAlignment) -> bool:
    """A map that fits well but covers nearly all may be the whole frame, measured less exactly."""
    if found.share < 1 - FRAME_BONUS:
        return False
    return found.whole_frame or geometry.area_of(found.overlay.matrix) < PLAINLY_LESS


def _check_for_shift(found: PictureAlignment, thumbnails: ThumbnailPair) -> PictureAlignment:
    """Give up the whole-frame alignment if a slight shift fits clearly better.

    A sliver cropped off, or a second scan of a sheet, hardly lowers the share.
    """
    if found.share < WORTH_BENDING:
        return found
    overlay = thumbnails.bent(SHIFT_ROUNDS)
    assert overlay.bend is not None
    if median(np.hypot(*(overlay.bend * thumbnails.size).T)) < SHIFTED:
        return found
    if thumbnails.misfit(overlay) > BETTER_FIT * thumbnails.misfit(found.overlay):
        return found
    return found._replace(overlay=overlay, whole_frame=False)


def _merit(trial: _Trial) -> float:
    found = trial.found
    return found.share + FRAME_BONUS * (found.whole_frame - TRIMMING_COST * found.trimmed)


def _fitted_maps(first: Descriptor, second: Descriptor) -> Iterator[_Trial]:
    for fit in tile_matching.fit_maps(first, second):
        thumbnails = ThumbnailPair(first, second, fit.matrix)
        yield _Trial(thumbnails.measure(), thumbnails)


def _whole_frames(first: Descriptor, second: Descriptor, correlations: Plane) -> Iterator[_Trial]:
    """Yield frame laid on frame in each likely pose, the plainest first."""
    by_pose = correlations.tolist()
    least = max(LIKELY_POSE, max(by_pose) - NEARLY_BEST_POSE)
    poses = [pose for pose, correlation in enumerate(by_pose) if correlation > least]
    if all(frame_hash.variation(each.dct) < 2 * frame_hash.PLAIN_BELOW for each in (first, second)):
        poses = [0, *poses]
    for n, pose in enumerate(dict.fromkeys(poses)):
        thumbnails = ThumbnailPair(first, second, _POSE_MATRICES[pose], whole_frame=True)
        found = thumbnails.measure()
        yield _Trial(found._replace(share=found.share - POSE_COST * n), thumbnails)
        if found.share >= 1 - POSE_COST:
            return  # no later pose can win


def _bent(thumbnails: ThumbnailPair) -> Iterator[_Trial]:
    overlay = thumbnails.bent(BENDING_ROUNDS)
    yield (whole := _Trial(thumbnails.measure(overlay), thumbnails))
    if whole.found.share < 1 - TRIMMING_COST * FRAME_BONUS:
        yield _Trial(thumbnails.measure(overlay, trimmed=True), thumbnails)
