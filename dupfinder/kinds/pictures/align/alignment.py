"""Aligning two pictures: trying whole frames and fitted maps, and keeping the best."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.pictures.align import geometry, tile_matching
from dupfinder.kinds.pictures.align.correlation import (
    WINDOW,
    LocalCorrelation,
    band_pass,
    without_rim,
)
from dupfinder.kinds.pictures.align.geometry import Homography, Overlay
from dupfinder.kinds.pictures.features import frame_hash
from dupfinder.kinds.pictures.features.descriptor import Descriptor
from dupfinder.kinds.pictures.rasters import (
    PixelMask,
    Plane,
    Size,
    resized,
    size_of,
)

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
FULL_OVERLAP = 0.7  # of the picture that shows less; a smaller overlap lowers the share
SMALLEST_PART = 0.04  # of the picture that shows more
MARGIN_PARTS = 60  # a photo's rim is known to one part in so many, and two pixels
FEWEST_PIXELS = 24 * 24  # of overlap; a few correlation windows each way


class PictureAlignment(NamedTuple):
    """How two pictures lie on each other. The base is the one that shows less, such as a crop."""

    first_is_base: bool
    overlay: Overlay
    share: float  # of the textured area that they have in common, the part that agrees
    evidence: int = 0  # the textured pixels that agree
    whole_frame: bool = False
    trimmed: bool = False  # whether borders and bars had to be left out

    @property
    def second_to_first(self) -> Homography:
        matrix = self.overlay.matrix
        return geometry.inverse(matrix) if self.first_is_base else matrix


def align(first: Descriptor, second: Descriptor) -> PictureAlignment | None:
    """Return the best way to lay one on the other; None where there is none worth a look."""
    correlations = frame_hash.correlation_by_pose(first.dct, second.dct)
    ways = [_whole_frames(first, second, correlations), _fitted_maps(first, second)]
    ways = ways if correlations.max() > SURE_POSE else ways[::-1]
    found = [*ways[0]]
    # A map that fits well but covers nearly all may be the whole frame, measured less exactly.
    if not any(a.share >= 1 - FRAME_BONUS and (a.whole_frame or _is_part(a)) for a in found):
        found += ways[1]
    best = max(found, key=_merit, default=None)
    if best and WORTH_BENDING < best.share < GOOD_ENOUGH:
        fitted = max(found, key=lambda alignment: (not alignment.whole_frame, alignment.share))
        best = max([best, *_improve(first, second, fitted)], key=_merit)
    return _check_for_shift(first, second, best) if best and best.whole_frame else best


def photo_mask(base: Descriptor, other: Descriptor, matrix: Homography, size: Size) -> PixelMask:
    """Return the pixels of the base, at this size, that lie in the `photo_box` of both."""
    mask = np.ones(size[::-1], bool)
    for descriptor, into in ((base, np.eye(3)), (other, matrix)):
        left, top, width, height = descriptor.photo_box
        box = np.array([[width, 0, left], [0, height, top], [0, 0, 1]])
        mask &= geometry.covered(geometry.inverse(box) @ into, size, 2 + max(size) // MARGIN_PARTS)
    return mask


def _check_for_shift(
    first: Descriptor, second: Descriptor, found: PictureAlignment
) -> PictureAlignment:
    """Give up the whole-frame alignment if a slight shift fits clearly better.

    A sliver cropped off, or a second scan of a sheet, hardly lowers the share.
    """
    if min(len(first.tiles), len(second.tiles)) < ENOUGH_TEXTURE or found.share < WORTH_BENDING:
        return found
    thumbnails = _ThumbnailPair(first, second, found)
    overlay = geometry.refine_bend(thumbnails.base, thumbnails.other, found.overlay, SHIFT_ROUNDS)
    assert overlay.bend is not None
    if np.median(np.hypot(*(overlay.bend * thumbnails.size).T)) < SHIFTED:
        return found
    if thumbnails.misfit(overlay) > BETTER_FIT * thumbnails.misfit(found.overlay):
        return found
    return found._replace(overlay=overlay, whole_frame=False)


def _merit(alignment: PictureAlignment) -> float:
    return alignment.share + FRAME_BONUS * (
        alignment.whole_frame - TRIMMING_COST * alignment.trimmed
    )


def _is_part(fitted: PictureAlignment) -> bool:
    return geometry.area_of(fitted.overlay.matrix) < PLAINLY_LESS


def _fitted_maps(first: Descriptor, second: Descriptor) -> Iterator[PictureAlignment]:
    for fit in tile_matching.fit_maps(first, second):
        yield _measure(first, second, fit.matrix)


def _whole_frames(
    first: Descriptor, second: Descriptor, correlations: Plane
) -> Iterator[PictureAlignment]:
    """Yield frame laid on frame in each likely pose, the plainest first."""
    poses = np.flatnonzero(
        correlations > max(LIKELY_POSE, correlations.max() - NEARLY_BEST_POSE)
    ).tolist()
    if max(map(frame_hash.variation, (first.dct, second.dct))) < 2 * frame_hash.PLAIN_BELOW:
        poses = [0, *poses]
    for n, pose in enumerate(dict.fromkeys(poses)):
        found = _measure(first, second, geometry.pose_matrix(*frame_hash.POSES[pose]))
        yield found._replace(whole_frame=True, share=found.share - POSE_COST * n)


def _measure(
    first: Descriptor, second: Descriptor, second_to_first: Homography
) -> PictureAlignment:
    first_is_base = geometry.area_of(second_to_first) > 1
    matrix = geometry.inverse(second_to_first) if first_is_base else second_to_first
    alignment = PictureAlignment(first_is_base, Overlay(matrix), 0.0)
    return _ThumbnailPair(first, second, alignment).measure(alignment)


def _improve(
    first: Descriptor, second: Descriptor, found: PictureAlignment
) -> Iterator[PictureAlignment]:
    thumbnails = _ThumbnailPair(first, second, found)
    overlay = geometry.refine_bend(thumbnails.base, thumbnails.other, found.overlay, BENDING_ROUNDS)
    for trimmed in (False, True):
        better = PictureAlignment(found.first_is_base, overlay, 0.0, trimmed=trimmed)
        yield thumbnails.measure(better)


class _ThumbnailPair:
    """Two thumbnails, brought to the coarser one's resolution."""

    def __init__(self, first: Descriptor, second: Descriptor, alignment: PictureAlignment) -> None:
        base, other = (first, second) if alignment.first_is_base else (second, first)
        matrix = alignment.overlay.matrix
        self._whole = base, other
        self._measured: tuple[Overlay, LocalCorrelation] | None = None
        self.size = geometry.size_over(
            geometry.inverse(matrix), size_of(base.thumbnail), size_of(other.thumbnail)
        )
        self.base = resized(base.thumbnail, self.size).astype(np.float32)
        self.other = resized(
            other.thumbnail, geometry.size_over(matrix, size_of(other.thumbnail), self.size)
        )

    def misfit(self, overlay: Overlay) -> float:
        difference = self.base - geometry.warp(self.other, overlay, self.size)
        return float(np.abs(band_pass(difference)).mean())

    def measure(self, alignment: PictureAlignment) -> PictureAlignment:
        matrix = alignment.overlay.matrix
        overlap = geometry.area_within(geometry.inverse(matrix))
        if alignment.trimmed:
            inside = photo_mask(*self._whole, matrix, self.size)
            overlap = min(overlap, 2 * np.count_nonzero(inside) / inside.size)
        else:
            inside = geometry.covered(matrix, self.size, WINDOW // 2)
        if np.count_nonzero(inside) < FEWEST_PIXELS or geometry.area_within(matrix) < SMALLEST_PART:
            return alignment
        if self._measured is None or self._measured[0] is not alignment.overlay:
            laid = geometry.warp(self.other, alignment.overlay, self.size)
            correlation = LocalCorrelation(without_rim(self.base), without_rim(laid))
            self._measured = alignment.overlay, correlation
        share, evidence = self._measured[1].agreement(inside)
        return alignment._replace(share=share * min(1.0, overlap / FULL_OVERLAP), evidence=evidence)
