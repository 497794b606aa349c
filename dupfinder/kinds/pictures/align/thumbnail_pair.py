"""Two thumbnails under one map, and how much of them agrees."""

import functools
from typing import NamedTuple

import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.correlation import (
    WINDOW,
    LocalCorrelation,
    Texture,
    band_pass,
    without_rim,
)
from dupfinder.kinds.pictures.align.geometry import Homography, Overlay
from dupfinder.kinds.pictures.features.descriptor import Descriptor
from dupfinder.kinds.pictures.rasters import PixelMask, Plane, Raster, Size, resized, size_of

FULL_OVERLAP = 0.7  # of the picture that shows less; a smaller overlap lowers the share
SMALLEST_PART = 0.04  # of the picture that shows more
MARGIN_PARTS = 60  # a photo's rim is known to one part in so many, and two pixels
FEWEST_PIXELS = 24 * 24  # of overlap; a few correlation windows each way
# A picture is tried under several maps, and with several others. A texture takes 150 kB.
_TEXTURES_KEPT = 48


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


class ThumbnailPair:
    """Two thumbnails, brought to the coarser one's resolution.

    `whole_frame` says that the map is a `geometry.pose_matrix`, which spares most of the work.
    """

    def __init__(
        self,
        first: Descriptor,
        second: Descriptor,
        second_to_first: Homography,
        whole_frame: bool = False,
    ) -> None:
        self._whole_frame = whole_frame
        self._first_is_base = not whole_frame and geometry.area_of(second_to_first) > 1
        self._base, self._other = (first, second) if self._first_is_base else (second, first)
        matrix = geometry.inverse(second_to_first) if self._first_is_base else second_to_first
        self.overlay, self._inverse = Overlay(matrix), geometry.inverse(matrix)
        base, other = size_of(self._base.thumbnail), size_of(self._other.thumbnail)
        self.size = geometry.size_over(self._inverse, base, other)
        self._other_size = geometry.size_over(matrix, other, self.size)
        self._measured: tuple[Overlay, LocalCorrelation] | None = None

    def measure(self, overlay: Overlay | None = None, trimmed: bool = False) -> PictureAlignment:
        """Measure the plain map, or one that `bent` gave."""
        is_whole = self._whole_frame and overlay is None
        overlay = overlay or self.overlay
        found = PictureAlignment(self._first_is_base, overlay, 0.0, 0, is_whole, trimmed)
        overlap, part = self._overlaps
        if trimmed:
            inside = photo_mask(self._base, self._other, overlay.matrix, self.size)
            overlap = min(overlap, 2 * np.count_nonzero(inside) / inside.size)
        else:
            inside = self._inside
        if np.count_nonzero(inside) < FEWEST_PIXELS or part < SMALLEST_PART:
            return found
        if self._measured is None or self._measured[0] is not overlay:
            base = _texture_of(self._base, self.size)
            self._measured = overlay, LocalCorrelation(base, self._laid_texture(overlay))
        share, evidence = self._measured[1].agreement(inside)
        return found._replace(share=share * min(1.0, overlap / FULL_OVERLAP), evidence=evidence)

    def bent(self, rounds: int) -> Overlay:
        return geometry.refine_bend(*self._pixels, self.overlay, rounds)

    def misfit(self, overlay: Overlay) -> float:
        base, other = self._pixels
        return float(np.abs(band_pass(base - geometry.warp(other, overlay, self.size))).mean())

    @functools.cached_property
    def _pixels(self) -> tuple[Raster, Plane]:
        other = resized(self._other.thumbnail, self._other_size)
        return resized(self._base.thumbnail, self.size), other.astype(np.float32)

    @functools.cached_property
    def _overlaps(self) -> tuple[float, float]:
        """The share of the base that the other covers, and the other way round."""
        if self._whole_frame:
            return 1.0, 1.0
        return geometry.area_within(self._inverse), geometry.area_within(self.overlay.matrix)

    @functools.cached_property
    def _inside(self) -> PixelMask:
        if self._whole_frame:
            return geometry.within_margin(self.size, WINDOW // 2)
        return geometry.covered(self.overlay.matrix, self.size, WINDOW // 2)

    def _laid_texture(self, overlay: Overlay) -> Texture:
        if self._whole_frame and overlay.bend is None:
            planes = _texture_of(self._other, self._other_size)
            posed = Texture._make(geometry.in_pose(plane, overlay.matrix) for plane in planes)
            if size_of(posed.plane) == self.size:
                return posed
        return Texture.of(without_rim(geometry.warp(self._pixels[1], overlay, self.size)))


def photo_mask(base: Descriptor, other: Descriptor, matrix: Homography, size: Size) -> PixelMask:
    """Return the pixels of the base, at this size, that lie in the `photo_box` of both."""
    mask = np.ones(size[::-1], bool)
    for descriptor, into in ((base, np.eye(3)), (other, matrix)):
        left, top, width, height = descriptor.photo_box
        box = np.array([[width, 0, left], [0, height, top], [0, 0, 1]])
        mask &= geometry.covered(geometry.inverse(box) @ into, size, 2 + max(size) // MARGIN_PARTS)
    return mask


def forget_textures() -> None:
    _texture_of.cache_clear()


@functools.lru_cache(maxsize=_TEXTURES_KEPT)
def _texture_of(descriptor: Descriptor, size: Size) -> Texture:
    return Texture.of(without_rim(resized(descriptor.thumbnail, size).astype(np.float32)))
