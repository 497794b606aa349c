"""Aligning two pictures, and measuring on their thumbnails how much of them agrees."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from dupfinder.kinds.pictures import fitting, frame, geometry
from dupfinder.kinds.pictures.geometry import Matrix, Overlay
from dupfinder.kinds.pictures.planes import Mask, Pixels, Plane, averaged, blurred, resized, size_of
from dupfinder.kinds.pictures.portrait import Portrait

WINDOW = 9  # pixels a side over which the correlation is taken
RIM = 2  # thumbnail pixels that resampling mixes with what lies beyond the picture
CORRELATED = 0.8
TEXTURED = 1.2  # grey levels of local variation
# Two flat areas are weak evidence, but enough that a word on a clear sky does not part them.
FLAT_WEIGHT = 0.15
SHADED = 8  # grey levels by which the flat areas of a picture vary
SHARED_SHADING = 0.3  # of that; a change of tone or contrast leaves more in common
OTHER_GROUND = 0.25  # of the textured area; a print in uneven light loses so much, and still passes
LIKELY_POSE = 0.6  # correlation of the whole frames at which laying one on the other is tried
SURE_POSE = 0.99  # and at which that is tried first
PLAINLY_LESS = 0.9  # of the other picture's area
# The whole frame is exact where it is right, so a fitted map has to beat it by this much.
FRAME_BONUS = 0.015
WORTH_BENDING, GOOD_ENOUGH = 0.3, 0.93
SHIFTED = 0.15  # thumbnail pixels
BETTER_FIT = 0.7  # of the misfit, at the most, is left once a real shift is undone
ENOUGH_TEXTURE = 40  # tiles; in a plainer picture, a measured shift is noise
FULL_OVERLAP = 0.7  # of the picture that shows less; a smaller overlap lowers the share
SMALLEST_PART = 0.04  # of the picture that shows more
FEWEST_PIXELS = 24 * 24


class Alignment(NamedTuple):
    """The base is the picture that shows less of the scene, such as the crop."""

    first_is_base: bool
    overlay: Overlay
    share: float  # of the textured area that they have in common, the part that agrees
    evidence: int = 0  # the textured pixels that agree
    whole_frame: bool = False
    trimmed: bool = False  # whether borders and bars had to be left out

    @property
    def second_to_first(self) -> Matrix:
        matrix = self.overlay.matrix
        return geometry.inverse(matrix) if self.first_is_base else matrix


def align(first: Portrait, second: Portrait) -> Alignment | None:
    """The best way to lay one on the other; None where there is none worth a look."""
    likeness = frame.likeness_by_pose(first.waves, second.waves)
    ways = [_whole_frames(first, second, likeness), _fitted(first, second)]
    ways = ways if likeness.max() > SURE_POSE else ways[::-1]
    found = [*ways[0]]
    # A map that fits well but covers nearly all may be the whole frame, measured less exactly.
    if not any(a.share >= 1 - FRAME_BONUS and (a.whole_frame or _is_part(a)) for a in found):
        found += ways[1]
    best = max(found, key=_merit, default=None)
    if best and WORTH_BENDING < best.share < GOOD_ENOUGH:
        fitted = max(found, key=lambda alignment: (not alignment.whole_frame, alignment.share))
        best = max([best, *_improved(first, second, fitted)], key=_merit)
    return _checked_for_shift(first, second, best) if best and best.whole_frame else best


def agreement(base: Plane, laid: Plane, inside: Mask) -> tuple[float, int]:
    """The share of the textured area in which two aligned pictures correlate, and its pixels."""
    # Without the slow changes, or any two skies would correlate by growing darker upwards.
    a, b = (blurred(plane, 0.8) - averaged(plane, WINDOW) for plane in (base, laid))
    var_a, var_b, covariance = (averaged(p, WINDOW)[inside] for p in (a * a, b * b, a * b))
    textured = np.maximum(var_a, var_b) > TEXTURED**2
    agrees = int(
        (textured & (covariance > CORRELATED * np.sqrt(np.abs(var_a * var_b) + 0.02))).sum()
    )
    count = int(np.count_nonzero(textured))
    flat = min(FLAT_WEIGHT * (len(textured) - count), agrees + 1)
    if flat > count / 10 > 0 and _are_other_grounds(
        base[inside][~textured], laid[inside][~textured]
    ):
        return agrees / (count + min(flat, OTHER_GROUND * count)), agrees
    return (agrees + flat) / max(count + flat, 1e-9), agrees


def _are_other_grounds(ours: Plane, theirs: Plane) -> bool:
    """The moon is alike in every photo of it. The shading of the sky tells two apart."""
    ours, theirs = ours - ours.mean(), theirs - theirs.mean()
    shading = max(float(ours @ ours), float(theirs @ theirs))
    return shading > SHADED**2 * len(ours) and float(ours @ theirs) < SHARED_SHADING * shading


def photo_area(pixels: Pixels) -> tuple[slice, slice]:
    """The rows and columns that are left without borders, caption bars and an app's chrome."""
    rows = _longest_busy_run(pixels)
    return rows, _longest_busy_run(pixels[rows].T)


def _longest_busy_run(pixels: Pixels) -> slice:
    off_level = np.abs(pixels - np.median(pixels, axis=1, keepdims=True)) > 3
    busy = np.r_[False, off_level.mean(axis=1) > 0.45, False]
    starts, ends = np.flatnonzero(busy[1:] != busy[:-1]).reshape(-1, 2).T
    if not len(starts) or (ends - starts).max() < len(pixels) / 4:
        return slice(0, len(pixels))
    longest = (ends - starts).argmax()
    return slice(int(starts[longest]), int(ends[longest]))


def _checked_for_shift(first: Portrait, second: Portrait, found: Alignment) -> Alignment:
    """A sliver cropped off, or a second scan of a sheet, hardly lowers the share."""
    if min(len(first.tiles), len(second.tiles)) < ENOUGH_TEXTURE or found.share < WORTH_BENDING:
        return found
    thumbnails = _Thumbnails(first, second, found)
    overlay = geometry.bent(thumbnails.base, thumbnails.other, found.overlay, 2)
    assert overlay.bend is not None
    if np.median(np.hypot(*(overlay.bend * thumbnails.size).T)) < SHIFTED:
        return found
    if thumbnails.misfit(overlay) > BETTER_FIT * thumbnails.misfit(found.overlay):
        return found
    return found._replace(overlay=overlay, whole_frame=False)


def _merit(alignment: Alignment) -> float:
    return alignment.share + FRAME_BONUS * (alignment.whole_frame - 4 * alignment.trimmed)


def _without_rim(plane: Plane) -> Plane:
    """What lies beyond the rim bleeds into it, and in a dark picture would be all its texture."""
    if min(plane.shape) <= 4 * RIM:
        return plane
    inner = plane[RIM:-RIM, RIM:-RIM]
    return np.asarray(cv2.copyMakeBorder(inner, RIM, RIM, RIM, RIM, cv2.BORDER_REPLICATE))


def _is_part(fitted: Alignment) -> bool:
    return geometry.area_of(fitted.overlay.matrix) < PLAINLY_LESS


def _fitted(first: Portrait, second: Portrait) -> Iterator[Alignment]:
    for fit in fitting.fits_between(first, second):
        yield _measured(first, second, fit.matrix)


def _whole_frames(first: Portrait, second: Portrait, likeness: Plane) -> Iterator[Alignment]:
    """A symmetric picture fits in several poses, of which the plainest comes first."""
    poses = np.flatnonzero(likeness > max(LIKELY_POSE, likeness.max() - 0.05)).tolist()
    if max(map(frame.variation, (first.waves, second.waves))) < 2 * frame.PLAIN_BELOW:
        poses = [0, *poses]
    for n, pose in enumerate(dict.fromkeys(poses)):
        found = _measured(first, second, geometry.pose_matrix(*frame.POSES[pose]))
        yield found._replace(whole_frame=True, share=found.share - 0.002 * n)


def _measured(first: Portrait, second: Portrait, second_to_first: Matrix) -> Alignment:
    first_is_base = geometry.area_of(second_to_first) > 1
    matrix = geometry.inverse(second_to_first) if first_is_base else second_to_first
    alignment = Alignment(first_is_base, Overlay(matrix), 0.0)
    return _Thumbnails(first, second, alignment).measured(alignment)


def _improved(first: Portrait, second: Portrait, found: Alignment) -> Iterator[Alignment]:
    thumbnails = _Thumbnails(first, second, found)
    overlay = geometry.bent(thumbnails.base, thumbnails.other, found.overlay, 3)
    for trimmed in (False, True):
        better = Alignment(found.first_is_base, overlay, 0.0, trimmed=trimmed)
        yield thumbnails.measured(better)


def photo_mask(base: Pixels, other: Pixels, matrix: Matrix, size: tuple[int, int]) -> Mask:
    """The pixels of the base, at this size, that lie in the `photo_area` of both pictures."""
    mask = np.ones(size[::-1], bool)
    for pixels, into in ((base, np.eye(3)), (other, matrix)):
        (rows, columns), (width, height) = photo_area(pixels), size_of(pixels)
        box = np.diag(
            [(columns.stop - columns.start) / width, (rows.stop - rows.start) / height, 1]
        )
        box[:2, 2] = columns.start / width, rows.start / height
        mask &= geometry.covered(geometry.inverse(box) @ into, size, 2 + max(size) // 60)
    return mask


class _Thumbnails:
    """Two thumbnails, brought to the coarser one's grain."""

    def __init__(self, first: Portrait, second: Portrait, alignment: Alignment) -> None:
        base, other = (first, second) if alignment.first_is_base else (second, first)
        matrix = alignment.overlay.matrix
        self._whole = base.thumbnail, other.thumbnail
        self.size = geometry.size_over(
            geometry.inverse(matrix), size_of(base.thumbnail), size_of(other.thumbnail)
        )
        self.base = resized(base.thumbnail, self.size).astype(np.float32)
        self.other = resized(
            other.thumbnail, geometry.size_over(matrix, size_of(other.thumbnail), self.size)
        )

    def misfit(self, overlay: Overlay) -> float:
        difference = self.base - geometry.laid_over(self.other, overlay, self.size)
        return float(np.abs(blurred(difference, 0.8) - averaged(difference, WINDOW)).mean())

    def measured(self, alignment: Alignment) -> Alignment:
        matrix = alignment.overlay.matrix
        inside = geometry.covered(matrix, self.size, WINDOW // 2)
        overlap = geometry.area_within(geometry.inverse(matrix))
        if alignment.trimmed:
            inside = photo_mask(*self._whole, matrix, self.size)
            overlap = min(overlap, 2 * float(inside.mean()))
        if inside.sum() < FEWEST_PIXELS or geometry.area_within(matrix) < SMALLEST_PART:
            return alignment
        laid = geometry.laid_over(self.other, alignment.overlay, self.size)
        share, evidence = agreement(_without_rim(self.base), _without_rim(laid), inside)
        return alignment._replace(share=share * min(1.0, overlap / FULL_OVERLAP), evidence=evidence)
