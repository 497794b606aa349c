"""Maps between two pictures, and laying one over the other.

A map is a 3 x 3 matrix from one picture's unit square to the other's, so it holds at any size.
"""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.pictures.picture import Plane, Size, averaged, blurred, size_of

Matrix = NDArray[np.float64]
Mask = NDArray[np.bool_]

CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float64)
# A bend is known at this many places each way, and smoothed. That follows a crease or a lens,
# and is far too stiff to turn one figure into another.
BEND_CELLS = 12
_BEND_STIFFNESS = 0.02


class Overlay(NamedTuple):
    """Where each point of a base picture lies in the picture that is laid over it."""

    matrix: Matrix
    bend: Plane | None = None  # small shifts, in units of the base, that come before the matrix


def carried(matrix: Matrix, points: NDArray[np.float64]) -> NDArray[np.float64]:
    mapped = points @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(mapped[:, :2] / mapped[:, 2:])


def area_within(matrix: Matrix) -> float:
    """The share of the other picture that this one covers."""
    outline = carried(matrix, CORNERS).astype(np.float32)
    return float(cv2.intersectConvexConvex(outline, CORNERS.astype(np.float32))[0])


def area_of(matrix: Matrix) -> float:
    """This picture's area, in units of the other's."""
    return float(cv2.contourArea(carried(matrix, CORNERS).astype(np.float32)))


def pose_matrix(swap: bool, mirror_x: bool, mirror_y: bool) -> Matrix:
    turn = np.eye(3)[[1, 0, 2] if swap else [0, 1, 2]]
    flips = [[1 - 2 * mirror_x, 0, mirror_x], [0, 1 - 2 * mirror_y, mirror_y], [0, 0, 1]]
    return np.array(flips, np.float64) @ turn


def stretches(matrix: Matrix, size: Size) -> tuple[float, float]:
    """How many pixels of a picture of `size` lie along the base's width, and along its height."""
    a, b, c, d = carried(matrix, CORNERS) * size
    return float(np.hypot(*(b - a + c - d)) / 2), float(np.hypot(*(d - a + c - b)) / 2)


def size_over(matrix: Matrix, size: Size, base: Size) -> Size:
    """The size at which a picture's pixels are as large as those of the base, and no smaller."""
    across, down = stretches(np.linalg.inv(matrix), base)
    return max(1, min(size[0], round(across))), max(1, min(size[1], round(down)))


def laid_over(pixels: NDArray[np.generic], overlay: Overlay, base: Size) -> Plane:
    """The picture as it appears in the base's frame."""
    matrix = _from_unit(size_of(pixels)) @ overlay.matrix @ np.linalg.inv(_from_unit(base))
    flags, rim = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, cv2.BORDER_REPLICATE
    floats = pixels.astype(np.float32, copy=False)
    laid = cv2.warpPerspective(floats, matrix, base, flags=flags, borderMode=rim)
    if overlay.bend is not None:
        places = cv2.resize(overlay.bend * np.array(base, np.float32), base)
        places[..., 0] += np.arange(base[0], dtype=np.float32)
        places[..., 1] += np.arange(base[1], dtype=np.float32)[:, None]
        laid = cv2.remap(laid, places, None, cv2.INTER_LINEAR, borderMode=rim)  # type: ignore[call-overload]
    return np.asarray(laid)


def covered(matrix: Matrix, base: Size, margin: int = 0) -> Mask:
    """The pixels of the base that the other picture covers, less a margin along all rims."""
    mask = np.zeros(base[::-1], np.uint8)
    outline = carried(_from_unit(base) @ np.linalg.inv(matrix), CORNERS)
    cv2.fillConvexPoly(mask, np.round(outline.clip(-1e6, 1e6)).astype(np.int32), (1,))
    if margin and min(base) > 4 * margin:
        square = np.ones((2 * margin + 1,) * 2, np.uint8)
        mask = np.asarray(cv2.erode(mask, square, borderValue=(0,)))
    return mask.astype(bool)


def bent(
    base: NDArray[np.generic], pixels: NDArray[np.generic], overlay: Overlay, rounds: int
) -> Overlay:
    """The overlay, bent until the picture sits on the base (Lucas and Kanade's method)."""
    size, cells = size_of(base), (BEND_CELLS, BEND_CELLS)
    inside, target = covered(overlay.matrix, size, 2), _evened(base.astype(np.float32))
    along = [
        cv2.Sobel(target, cv2.CV_32F, *axis, scale=1 / 8) * inside for axis in ((1, 0), (0, 1))
    ]

    def pooled(plane: NDArray[np.generic]) -> Plane:
        return blurred(np.asarray(cv2.resize(plane, cells, interpolation=cv2.INTER_AREA)), 1.2)

    xx, xy, yy = pooled(along[0] ** 2), pooled(along[0] * along[1]), pooled(along[1] ** 2)
    stiffness = _BEND_STIFFNESS * float((xx + yy).mean()) + 1e-9
    xx, yy = xx + stiffness, yy + stiffness
    for _ in range(rounds):
        error = target - _evened(laid_over(pixels, overlay, size))
        ex, ey = pooled(along[0] * error), pooled(along[1] * error)
        step = np.dstack([yy * ex - xy * ey, xx * ey - xy * ex]) / (xx * yy - xy * xy)[..., None]
        step = (step.clip(-2, 2) / size).astype(np.float32)
        overlay = Overlay(overlay.matrix, step if overlay.bend is None else overlay.bend + step)
    return overlay


def _evened(plane: Plane) -> Plane:
    """With brightness and contrast taken out, so that only position is left to differ."""
    detail = blurred(plane, 1.2) - averaged(plane, 15)
    return np.asarray(detail / np.sqrt(averaged(detail * detail, 15) + 9), np.float32)


def _from_unit(size: Size) -> Matrix:
    """From the unit square to pixels, whose centres are whole numbers."""
    return np.array([[size[0], 0, -0.5], [0, size[1], -0.5], [0, 0, 1]], np.float64)
