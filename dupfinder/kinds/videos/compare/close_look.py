"""A few pairs of frames at the coarser video's full size: lettering, tones, bars and detail."""

import statistics
from collections.abc import Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from dupfinder.kinds.pictures.compare.text_regions import find_text_regions
from dupfinder.kinds.pictures.rasters import Plane, Raster, Size, at_most, blurred, size_of
from dupfinder.kinds.videos.align.placement import WHOLE, FrameBox, Placement
from dupfinder.kinds.videos.decode.scaling import FrameScaler
from dupfinder.kinds.videos.decode.video_file import VideoFile
from dupfinder.kinds.videos.samples import BAR_LEVEL, BAR_SHARE

MOST_AREA = 1280 * 720
CHANGED = 24  # grey levels, in the mean of a few pixels; a changed figure has more, ringing less
SPOT = 5  # pixels a side of that mean
JOINED = 40  # changes within this part of the width are one, as the letters of a word are
RIM = 3  # pixels that scaling mixes with what lies beyond the shared part
MORE_INK = 1.35  # times the other's edges, where something was added and not replaced
LEAST_ADDITION = 0.001  # of the frame
BLURS = (1.5, 3, 5, 8)  # sigmas that are tried, to tell a blurred part from an added one
BROAD = (5.0, 12.0)  # the sigmas between which a blur leaves the shapes as they were
UNEXPLAINED = 0.5  # of the difference, at most, is left by the right one
TEXT_AROUND = 0.5  # of a change's area
OTHER_BRIGHTNESS, OTHER_COLOUR = 4.0, 4.0  # grey levels, over the whole frame
COLOURLESS, COLOURED = 1.0, 2.5  # the mean distance of the colour planes from grey
SHARPEST = 97  # the percentile of busyness from which a pixel lies at a sharp edge
LEAST_EDGE, LEAST_ERROR = 0.1, 0.01  # grey levels added to both sides, so flat frames give 1
STROKES = (0.7, 2.0)  # the sigmas between which lettering and other additions show
_GREY = 128


class FrameLook(NamedTuple):
    """What one pair of frames shows. Pairs of values are of the first and the second."""

    other_text: bool
    added: tuple[bool, bool]
    smoothed: tuple[bool, bool]  # whether a part of it is the other's, blurred
    tones_differ: bool
    colour: tuple[float, float]
    bars: tuple[bool, bool]  # whether all that it shows beyond the shared part is black
    detail: tuple[float, float]  # the energy of the finest detail, at the coarser one's size
    contrast: float  # of the first's sharpest edges, in units of the second's
    error_at_edges: float  # how much more they differ in the busy half than in the calm half


class CloseLook(NamedTuple):
    frames: list[FrameLook]

    @property
    def other_text(self) -> bool:
        return self._mostly([frame.other_text for frame in self.frames])

    @property
    def tones_differ(self) -> bool:
        return self._mostly([frame.tones_differ for frame in self.frames])

    @property
    def shows_change(self) -> bool:
        """Whether something differs all the way through."""
        return self.tones_differ or any(self.has_addition(n) or self.is_blurred(n) for n in (0, 1))

    def has_addition(self, side: int) -> bool:
        return self._mostly([f.added[side] and not f.added[1 - side] for f in self.frames])

    def is_blurred(self, side: int) -> bool:
        return self._mostly([frame.smoothed[side] for frame in self.frames])

    def has_bars(self, side: int) -> bool:
        return all(frame.bars[side] for frame in self.frames)

    def lost_colour(self, side: int) -> bool:
        own, other = (max(frame.colour[n] for frame in self.frames) for n in (side, 1 - side))
        return own < COLOURLESS and other > COLOURED

    def detail(self, side: int) -> float:
        """Return a side's fine detail, in units of the other's."""
        own, other = (sum(frame.detail[n] for frame in self.frames) for n in (side, 1 - side))
        return (own + 1e-3) / (other + 1e-3)

    def contrast(self, side: int) -> float:
        ratio = statistics.median(frame.contrast for frame in self.frames)
        return 1 / ratio if side else ratio

    @property
    def error_at_edges(self) -> float:
        return statistics.median(frame.error_at_edges for frame in self.frames)

    @staticmethod
    def _mostly(flags: list[bool]) -> bool:
        return 2 * sum(flags) >= len(flags)


def look_closely(
    first: VideoFile, second: VideoFile, placement: Placement, times: Sequence[tuple[float, float]]
) -> CloseLook:
    """Compare the frames at each pair of times."""
    sizes = first.facts.size, placement.posed_size(second.facts.size)
    parts = [
        (max(1, round(box.width * width)), max(1, round(box.height * height)))
        for box, (width, height) in zip(placement.shared, sizes, strict=True)
    ]
    size = at_most((min(w for w, _ in parts), min(h for _, h in parts)), MOST_AREA)
    looks = []
    for pair in times:
        (a, bars_a), (b, bars_b) = (
            _shared_part(video, side, placement, pair[side], size)
            for side, video in enumerate((first, second))
        )
        looks.append(_inspect(a, b, (bars_a, bars_b)))
    return CloseLook(looks)


def fine_detail(pixels: Raster) -> float:
    return float(np.mean(_band(pixels, 0, 1.0) ** 2))


def _shared_part(
    video: VideoFile, side: int, placement: Placement, time: float, size: Size
) -> tuple[list[Raster], bool]:
    box = placement.shared[side]
    whole = round(size[0] / box.width), round(size[1] / box.height)
    scaler = FrameScaler(video.facts, placement.posed_size(whole) if side else whole, "BICUBIC")
    planes = scaler.planes(video.frame_at(time).frame)
    if side:
        planes = [np.ascontiguousarray(placement.posed(plane)) for plane in planes]
    if box == WHOLE:
        return planes, False
    centre = (
        (box.left + box.width / 2) * whole[0] - 0.5,
        (box.top + box.height / 2) * whole[1] - 0.5,
    )
    cut = [np.asarray(cv2.getRectSubPix(plane, size, centre), np.uint8) for plane in planes]
    return cut, _is_black_around(planes[0], box)


def _is_black_around(pixels: Raster, box: FrameBox) -> bool:
    width, height = size_of(pixels)
    outside = np.ones(pixels.shape, bool)
    rows = slice(round(box.top * height), round((box.top + box.height) * height))
    outside[rows, round(box.left * width) : round((box.left + box.width) * width)] = False
    return bool(outside.any() and (pixels[outside] <= BAR_LEVEL).mean() > (1 + BAR_SHARE) / 2)


def _inspect(a: list[Raster], b: list[Raster], bars: tuple[bool, bool]) -> FrameLook:
    shifts = [float(np.median(np.abs(blurred(x[::4, ::4], 2) - blurred(y[::4, ::4], 2))))
              for x, y in zip(a, b, strict=True)]  # fmt: skip
    colour_a, colour_b = (float(np.abs(np.array(p[1:], np.int16) - _GREY).mean()) for p in (a, b))
    return FrameLook(
        *_examine_changes(a[0], b[0]),
        shifts[0] > OTHER_BRIGHTNESS or max(shifts[1:]) > OTHER_COLOUR,
        (colour_a, colour_b),
        bars,
        *_weigh_detail(a[0], b[0]),
    )


def _weigh_detail(a: Raster, b: Raster) -> tuple[tuple[float, float], float, float]:
    """Return each frame's fine detail, their ratio at edges, and how the error favours busy parts.

    Compression drops faint detail, keeps sharp edges, and errs where the picture is busy.
    """
    fine_a, fine_b = _band(a, 0, 1.0), _band(b, 0, 1.0)
    busy = blurred(np.abs(_band(a, 1.0, 2.0) + _band(b, 1.0, 2.0)), 2.0)
    half, top = np.percentile(busy[::2, ::2], (50, SHARPEST))
    edge_a, edge_b = (
        float(np.sqrt(np.mean(f[busy >= top] ** 2))) + LEAST_EDGE for f in (fine_a, fine_b)
    )
    error = np.abs(fine_a - fine_b)
    at_edges = (error[busy >= half].mean() + LEAST_ERROR) / (
        error[busy <= half].mean() + LEAST_ERROR
    )
    return (fine_detail(a), fine_detail(b)), edge_a / edge_b, float(at_edges)


def _examine_changes(a: Raster, b: Raster) -> tuple[bool, tuple[bool, bool], tuple[bool, bool]]:
    """Return whether text was replaced, which side has an addition, and which a blurred part."""
    # A pixel has changed if nothing like it lies beside it, which allows for a slight misfit.
    apart = np.maximum(_outside_range(a, b), _outside_range(b, a))
    changed = cv2.blur(apart, (SPOT, SPOT)) > CHANGED / 2
    changed[:RIM] = changed[-RIM:] = changed[:, :RIM] = changed[:, -RIM:] = False
    if not changed.any():
        return False, (False, False), (False, False)
    reach = np.ones((SPOT, max(SPOT, a.shape[1] // JOINED) | 1), np.uint8)
    count, labels = cv2.connectedComponents(cv2.dilate(changed.view(np.uint8), reach))

    def totals(values: NDArray[Any] | None) -> Plane:
        weights = None if values is None else values.ravel()
        return np.bincount(labels.ravel(), weights, count)[1:].astype(np.float32)

    area = totals(None)
    ink_a, ink_b = (totals(np.abs(_band(pixels, *STROKES))) for pixels in (a, b))
    more = ink_a > MORE_INK * ink_b, ink_b > MORE_INK * ink_a
    apart_by = totals(cv2.absdiff(a, b))

    def explains(sharp: Raster, soft: Raster) -> NDArray[np.bool_]:
        left = [totals(np.abs(blurred(sharp, sigma) - soft)) for sigma in BLURS]
        # Lettering on a plain ground blurs to that ground too, but leaves broad shapes of its own.
        broad, soft_broad = _band(sharp, *BROAD), _band(soft, *BROAD)
        kept = totals(np.abs(broad - soft_broad)) < UNEXPLAINED * totals(np.abs(broad))
        return np.asarray(kept & (np.min(left, axis=0) < UNEXPLAINED * apart_by))

    evened = explains(a, b), explains(b, a)

    def matters(changes: NDArray[np.bool_]) -> bool:
        return bool(area[changes].sum() > LEAST_ADDITION * a.size)

    added = matters(more[0] & ~evened[0]), matters(more[1] & ~evened[1])
    smoothed = matters(more[1] & evened[1]), matters(more[0] & evened[0])
    replaced = ~more[0] & ~more[1]
    if replaced.any():
        regions = find_text_regions(a), find_text_regions(b)
        replaced &= totals(regions[0].text & regions[1].text) > TEXT_AROUND * area
    return bool(replaced.any()), added, smoothed


def _outside_range(pixels: Raster, other: Raster) -> Raster:
    around = np.ones((3, 3), np.uint8)
    above = cv2.subtract(pixels, cv2.dilate(other, around))
    return np.asarray(cv2.max(above, cv2.subtract(cv2.erode(other, around), pixels)))


def _band(pixels: Raster, finest: float, coarsest: float) -> Plane:
    return (blurred(pixels, finest) if finest else pixels) - blurred(pixels, coarsest)
