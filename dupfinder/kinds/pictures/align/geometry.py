"""Maps between two pictures, and laying one over the other.

A map is a 3 x 3 matrix from one picture's unit square to the other's, so it holds at any size.
"""

import functools
from typing import Any, NamedTuple, TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.rasters import (
    PixelMask,
    Plane,
    Raster,
    Size,
    averaged,
    blurred,
    resized,
    size_of,
    square,
)

Homography = NDArray[np.floating[Any]]
Points = NDArray[np.floating[Any]]  # one a row
Sample = TypeVar("Sample", np.uint8, np.float32)

CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float64)
_IDENTITY = np.eye(3)
# A bend is known at this many places each way, and smoothed. That follows a crease or a lens,
# and is far too stiff to turn one figure into another.
BEND_CELLS = 12
_CELL_CENTRES = (np.indices((BEND_CELLS,) * 2)[::-1].reshape(2, -1).T + 0.5) / BEND_CELLS
_BEND_REACH = 1.2  # cells
_SETTLED = 0.3  # pixels; after a smaller step, the next would change nothing
_BEND_STIFFNESS = 0.02  # of the mean gradient; keeps a cell without texture from drifting
_LONGEST_STEP = 2  # pixels a round; the linear estimate holds no further
# For bending, detail is what lies between this sigma and this window, in pixels. Contrast under
# the floor, in squared grey levels, is noise and is not amplified.
_DETAIL_SIGMA, _DETAIL_WINDOW, _CONTRAST_FLOOR = 1.2, 15, 9


class Overlay(NamedTuple):
    """Where each point of a base picture lies in the picture that is laid over it."""

    matrix: Homography
    bend: Plane | None = None  # small shifts, in units of the base, that come before the matrix

    def straightened(self) -> Homography:
        """Return the one matrix that comes nearest to the matrix and the bend together."""
        if self.bend is None:
            return self.matrix
        bent = transform(self.matrix, _CELL_CENTRES + self.bend.reshape(-1, 2))
        found, _ = cv2.findHomography(_CELL_CENTRES, bent)
        return self.matrix if found is None else np.asarray(found)


def transform(matrix: Homography, points: Points) -> Points:
    return np.asarray(cv2.perspectiveTransform(points[None], matrix)[0])


def inverse(matrix: Homography) -> Homography:
    """Invert a map. OpenCV is several times as quick as numpy on so few numbers."""
    return np.asarray(cv2.invert(matrix)[1])


def area_within(matrix: Homography) -> float:
    """Return the share of the other picture that this one covers."""
    # Not cv2.intersectConvexConvex, which goes wrong where two edges nearly coincide.
    outline = transform(matrix, CORNERS).tolist()
    sides = [*zip(*outline, strict=True)]
    for axis, rim, inwards in ((0, 0, 1), (0, 1, -1), (1, 0, 1), (1, 1, -1)):
        if (max(sides[axis]) <= 1) if rim else (min(sides[axis]) >= 0):
            continue
        clipped = []
        for start, end in zip(outline, outline[1:] + outline[:1], strict=True):
            before, after = (start[axis] - rim) * inwards, (end[axis] - rim) * inwards
            if before >= 0:
                clipped.append(start)
            if before * after < 0:
                part, (x, y) = before / (before - after), start
                clipped.append((x + part * (end[0] - x), y + part * (end[1] - y)))
        outline = clipped
    return float(cv2.contourArea(np.array(outline, np.float32))) if outline else 0.0


def area_of(matrix: Homography) -> float:
    """Return this picture's area, in units of the other's."""
    return float(cv2.contourArea(transform(matrix, CORNERS).astype(np.float32)))


def pose_matrix(swap: bool, mirror_x: bool, mirror_y: bool) -> Homography:
    turn = np.eye(3)[[1, 0, 2] if swap else [0, 1, 2]]
    flips = [[1 - 2 * mirror_x, 0, mirror_x], [0, 1 - 2 * mirror_y, mirror_y], [0, 0, 1]]
    return np.array(flips, np.float64) @ turn


def stretches(matrix: Homography, size: Size) -> tuple[float, float]:
    """Return how many pixels of a picture of `size` lie along the base's width and height."""
    a, b, c, d = (complex(x * size[0], y * size[1]) for x, y in transform(matrix, CORNERS).tolist())
    return abs(b - a + c - d) / 2, abs(d - a + c - b) / 2


def size_over(matrix: Homography, size: Size, base: Size) -> Size:
    """Return the size, at most its own, at which a picture's pixels are as large as the base's."""
    across, down = stretches(inverse(matrix), base)
    return max(1, min(size[0], round(across))), max(1, min(size[1], round(down)))


def warp(pixels: NDArray[np.generic], overlay: Overlay, base: Size) -> Plane:
    """Return the picture as it appears in the base's frame."""
    matrix = _from_unit(size_of(pixels)) @ overlay.matrix @ inverse(_from_unit(base))
    flags, rim = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, cv2.BORDER_REPLICATE
    floats = pixels.astype(np.float32, copy=False)
    if matrix[2, 0] or matrix[2, 1]:
        laid = cv2.warpPerspective(floats, matrix, base, flags=flags, borderMode=rim)
    elif size_of(pixels) == base and cv2.norm(matrix, _IDENTITY, cv2.NORM_INF) < 1e-8:
        laid = floats
    else:
        laid = cv2.warpAffine(floats, matrix[:2] / matrix[2, 2], base, flags=flags, borderMode=rim)
    return _bent(np.asarray(laid), overlay.bend)


def _bent(laid: Plane, bend: Plane | None) -> Plane:
    if bend is None:
        return laid
    size = size_of(laid)
    shifts = cv2.resize(bend * np.array(size, np.float32), size)
    flags = cv2.INTER_LINEAR | cv2.WARP_RELATIVE_MAP
    return np.asarray(cv2.remap(laid, shifts, None, flags, borderMode=cv2.BORDER_REPLICATE))


def in_pose(pixels: NDArray[Sample], pose: Homography) -> NDArray[Sample]:
    """Do as `warp` for a `pose_matrix`, without resampling."""
    (across, swaps, _), (_, down, _), _ = pose.tolist()
    if abs(swaps) > 0.5:
        return in_pose(np.asarray(cv2.transpose(pixels)), pose[[1, 0, 2]])
    if across > 0 and down > 0:
        return pixels
    return np.asarray(cv2.flip(pixels, 1 if down > 0 else 0 if across > 0 else -1))


def posed(pixels: Raster, pose: Homography, base: Size) -> Raster:
    """Do as `warp` for a `pose_matrix`, in a quarter of the memory, which a full photo needs."""
    return resized(in_pose(pixels, pose), base)


def within_margin(size: Size, margin: int) -> PixelMask:
    """Return the pixels that lie inside a margin, as `covered` does for a whole frame."""
    margin = margin if min(size) > 4 * margin else 0
    mask = np.zeros(size[::-1], bool)
    mask[margin : size[1] - margin, margin : size[0] - margin] = True
    return mask


def covered(matrix: Homography, base: Size, margin: int = 0) -> PixelMask:
    """Return the pixels of the base that the other picture covers, less a margin at all rims."""
    mask = np.zeros(base[::-1], np.uint8)
    outline = transform(_from_unit(base) @ inverse(matrix), CORNERS)
    cv2.fillConvexPoly(mask, np.round(outline.clip(-1e6, 1e6)).astype(np.int32), (1,))
    if margin and min(base) > 4 * margin:
        mask = np.asarray(cv2.erode(mask, square(2 * margin + 1), borderValue=(0,)))
    return mask.view(bool)


def refine_bend(
    base: NDArray[np.generic], pixels: NDArray[np.generic], overlay: Overlay, rounds: int
) -> Overlay:
    """Bend the overlay until the picture sits on the base (Lucas-Kanade optical flow)."""
    size = size_of(base)
    across, down = map(_pooling, size)
    inside, target = covered(overlay.matrix, size, 2), _normalise(base.astype(np.float32))
    slopes = np.empty((2, *target.shape), np.float32)
    for slope, axis in zip(slopes, ((1, 0), (0, 1)), strict=True):
        cv2.Sobel(target, cv2.CV_32F, *axis, slope, scale=1 / 8)
    slopes *= inside.astype(np.float32)

    def pooled(planes: Plane) -> Plane:
        return np.asarray(down @ planes @ across.T, np.float32)

    squares, mixed = pooled(slopes * slopes), pooled(slopes[0] * slopes[1])
    squares += _BEND_STIFFNESS * float(squares.sum()) / mixed.size + 1e-9
    determinant = squares[0] * squares[1] - mixed * mixed
    laid, bend = warp(pixels, Overlay(overlay.matrix), size), overlay.bend
    for _ in range(rounds):
        errors = pooled(slopes * (target - _normalise(_bent(laid, bend))))
        step = (squares[::-1] * errors - mixed * errors[::-1]) / determinant
        step = np.minimum(np.maximum(step, -_LONGEST_STEP), _LONGEST_STEP).transpose(1, 2, 0)
        shift = np.divide(step, size, dtype=np.float32, order="C")
        bend = shift if bend is None else bend + shift
        if np.abs(step).max() < _SETTLED:
            break
    return Overlay(overlay.matrix, bend)


@functools.lru_cache(maxsize=64)
def _pooling(length: int) -> Plane:
    """Return the weights with which each cell of a bend draws on a row or column of pixels."""
    apart = (np.arange(length) + 0.5) / length * BEND_CELLS - np.arange(0.5, BEND_CELLS)[:, None]
    weights = np.exp(-((apart / _BEND_REACH) ** 2) / 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def _normalise(plane: Plane) -> Plane:
    """Take out local brightness and contrast, so that only position is left to differ."""
    detail = blurred(plane, _DETAIL_SIGMA) - averaged(plane, _DETAIL_WINDOW)
    return np.asarray(
        detail / cv2.sqrt(averaged(detail * detail, _DETAIL_WINDOW) + _CONTRAST_FLOOR), np.float32
    )


def _from_unit(size: Size) -> Homography:
    """Return the map from the unit square to pixels, whose centres are whole numbers."""
    return np.array([[size[0], 0, -0.5], [0, size[1], -0.5], [0, 0, 1]], np.float64)
