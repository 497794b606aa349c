"""Where one video's frame lies in another's. Videos are turned, cropped and barred, not tilted."""

import functools
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.geometry import Homography
from dupfinder.kinds.pictures.features.frame_hash import POSES
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, size_for_area

Pose = tuple[bool, bool, bool]  # transposed, then mirrored left to right, then upside down
UPRIGHT: Pose = POSES[0]
SAME_SHAPE = 0.025  # of the ratio of the sides; encoders round a side to 2 or 16 pixels
NEARLY = 0.03  # of a side; a map that is fitted to a few tiles is no more exact


class FrameBox(NamedTuple):
    """A rectangle in units of a frame's sides."""

    left: float = 0.0
    top: float = 0.0
    width: float = 1.0
    height: float = 1.0

    def inverse(self) -> "FrameBox":
        """Return the frame in units of this box."""
        left, top, width, height = self
        return FrameBox(-left / width, -top / height, 1 / width, 1 / height)

    def clipped(self) -> "FrameBox":
        left, top = max(self.left, 0.0), max(self.top, 0.0)
        right, bottom = min(self.left + self.width, 1.0), min(self.top + self.height, 1.0)
        return FrameBox(left, top, max(right - left, 0.0), max(bottom - top, 0.0))

    @property
    def area(self) -> float:
        return self.width * self.height


WHOLE = FrameBox()


class Placement(NamedTuple):
    """The second video, once posed, covers this box of the first."""

    pose: Pose = UPRIGHT
    box: FrameBox = WHOLE

    @classmethod
    def of_map(cls, second_to_first: Homography) -> "Placement":
        corners = geometry.transform(second_to_first, geometry.CORNERS)
        across, down = corners[1] - corners[0], corners[3] - corners[0]
        swap = abs(across[1]) + abs(down[0]) > abs(across[0]) + abs(down[1])
        x, y = (down[0], across[1]) if swap else (across[0], down[1])
        ordered = np.sort(corners, axis=0)
        low, high = ordered[:2].mean(axis=0), ordered[2:].mean(axis=0)
        box = FrameBox(*low.tolist(), *(high - low).tolist())
        return cls((bool(swap), bool(x < 0), bool(y < 0)), box)

    @property
    def shared(self) -> tuple[FrameBox, FrameBox]:
        """Return the part that both show, in the first's frame and in the posed second's."""
        return self.box.clipped(), self.box.inverse().clipped()

    @property
    def is_mirrored(self) -> bool:
        return sum(self.pose) % 2 == 1

    def is_near(self, other: "Placement") -> bool:
        apart = np.abs(np.subtract(self.shared, other.shared)).max()
        return self.pose == other.pose and bool(apart < NEARLY)

    def posed(self, frames: Raster) -> Raster:
        """Pose one or many frames of the second video."""
        swap, x, y = self.pose
        frames = frames.swapaxes(-1, -2) if swap else frames
        return frames[..., :: -1 if y else 1, :: -1 if x else 1]

    def posed_size(self, size: Size) -> Size:
        return size[::-1] if self.pose[0] else size

    def view_size(self, first: Size, area: float) -> Size:
        box = self.shared[0]
        shape = max(1, round(box.width * first[0])), max(1, round(box.height * first[1]))
        width, height = size_for_area(shape, area)
        return max(width, 4), max(height, 4)

    def view(self, side: int, frames: Raster, size: Size) -> Plane:
        """Return the shared part of the first (0) or second (1) video's frames at this size."""
        frames = self.posed(frames) if side else frames
        left, top, width, height = self.shared[side]
        down = _weights(frames.shape[-2], top, height, size[1])
        across = _weights(frames.shape[-1], left, width, size[0])
        return np.asarray(down @ frames.astype(np.float32, order="C") @ across.T)


def have_one_shape(first: Size, second: Size) -> bool:
    return abs(first[0] * second[1] / (first[1] * second[0]) - 1) <= SAME_SHAPE


def usual_placements(first: Size, second: Size) -> list[Placement]:
    """Return what editing programs do: frame on frame, or centred at one width or one height."""
    found = []
    for pose in POSES:
        found.append(whole := Placement(pose))
        width, height = whole.posed_size(second)
        if not have_one_shape(first, (width, height)):
            ratio = width * first[1] / (height * first[0])
            found.append(Placement(pose, FrameBox((1 - ratio) / 2, 0, ratio, 1)))
            found.append(Placement(pose, FrameBox(0, (1 - 1 / ratio) / 2, 1, 1 / ratio)))
    return found


@functools.lru_cache(maxsize=256)
def _weights(pixels: int, start: float, length: float, count: int) -> Plane:
    """Return the matrix that resamples a part of a row to `count` values, with a tent filter."""
    step = length * pixels / count
    centres = start * pixels + (np.arange(count) + 0.5) * step
    weights = np.maximum(1 - np.abs(np.arange(pixels) + 0.5 - centres[:, None]) / max(step, 1), 0)
    return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + 1e-9), np.float32)
