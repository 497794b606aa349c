"""One picture, page or frame of a pair being compared. It is decoded only when that is needed."""

import functools
from collections.abc import Callable, Hashable
from typing import NamedTuple, Self

import numpy as np
from cachetools import LRUCache

from dupfinder.files.digests import digest_of
from dupfinder.kinds.pictures.compare.difference_maps import cells_of
from dupfinder.kinds.pictures.decode import samples
from dupfinder.kinds.pictures.decode.opening import open_picture
from dupfinder.kinds.pictures.decode.picture_file import ArrayPicture, DecodedImage, PictureFile
from dupfinder.kinds.pictures.features.descriptor import (
    Descriptor,
    WorkingCopy,
    extract_all_features,
    extract_features,
    working_size,
)
from dupfinder.kinds.pictures.rasters import Raster, Size, grey, resized
from dupfinder.kinds.protocol import Subject
from dupfinder.model import Traits

CACHE_BYTES = 100 << 20  # two 12-megapixel photos; a keeper is compared many times in a row
KEPT_WHOLE = 16_000_000  # pixels; a format that cannot decode smaller is decoded only once
MAX_REDUCTION = 8  # a JPEG decodes at a half, a quarter or an eighth
_BYTES_A_PIXEL = 4  # in RGB and in grey
_DECODE_SMALLER = ("JPEG", "PDF")


# An icon is compared with a dozen others, and opening it is much of the cost of each comparison.
ICON = 256 * 256  # pixels, and bytes
_open_icon = functools.lru_cache(maxsize=256)(open_picture)
_descriptor_from = functools.lru_cache(maxsize=1024)(Descriptor.from_bytes)


def forget_opened() -> None:
    _open_icon.cache_clear()
    _descriptor_from.cache_clear()


class RenderedStill(NamedTuple):
    grey: Raster
    colours: Raster  # in RGB, at the `cells_of` that size
    rgb: Raster | None  # only at the picture's full size
    alpha: Raster | None  # only where something is see-through
    hidden: str  # the digest of a picture that lies under that, if there is one
    cut_off: bool

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in self if isinstance(each, np.ndarray))


RenderCache = LRUCache[Hashable, RenderedStill]


def _charge_for(still: RenderedStill) -> int:
    """Charge small pictures eightfold: to decode one again costs less than fresh memory does."""
    return max(still.nbytes, min(8 * still.nbytes, CACHE_BYTES // 16))


def new_render_cache() -> RenderCache:
    """Return an empty cache for the pixels decoded last, by content, page and size."""
    return LRUCache(CACHE_BYTES, _charge_for)


class Still:
    """Make one with `of_subject` for a file, or with `of_pixels` for an array."""

    def __init__(
        self,
        opener: Callable[[], PictureFile],
        traits: Traits,
        cache: RenderCache,
        digest: str = "",
        page: int = 0,
    ) -> None:
        self.traits, self.page = traits, page
        self.cut_off = False  # known once it has been rendered
        self._opener, self._cache, self._digest = opener, cache, digest
        self.in_srgb = False  # whether its colour profile is applied
        self._least = (1, 1)
        self._with_profile: dict[int, DecodedImage] = {}  # kept, as it may be wanted both ways
        self._last: dict[Hashable, RenderedStill] = {}  # the cache may have no room for it

    @classmethod
    def of_subject(cls, subject: Subject, cache: RenderCache) -> Self:
        source, traits = subject.source, subject.traits
        is_icon = max(source.size, traits.width * traits.height) <= ICON and traits.pages <= 1
        opener = _open_icon if is_icon else open_picture
        still = cls(lambda: opener(source.read()), traits, cache, source.digest)
        if subject.payload:
            still.descriptor = _descriptor_from(subject.payload)
        return still

    @classmethod
    def of_pixels(cls, pixels: Raster) -> Self:
        picture = ArrayPicture(pixels)
        return cls(lambda: picture, picture.traits(), new_render_cache())

    @functools.cached_property
    def picture(self) -> PictureFile:
        return self._opener()

    @functools.cached_property
    def descriptor(self) -> Descriptor:
        return extract_features(self.picture, self.page).descriptor

    @property
    def size(self) -> Size:
        return self.descriptor.size

    @property
    def area(self) -> int:
        return self.size[0] * self.size[1]

    def is_surely_source_of(self, smaller: "Still") -> bool:
        """Check whether it cannot be an enlargement of this twin, whatever its pixels show."""
        return self.traits.master or self.traits.camera_data > smaller.traits.camera_data

    def at_page(self, page: int) -> "Still":
        return Still(lambda: self.picture, self.traits, self._cache, self._digest, page)

    def prepare(self, size: Size) -> None:
        """Decode for this size, and make the smaller sizes from that."""
        self._least = size

    def pixels(self, size: Size) -> Raster:
        """Return it in grey. The pixels never depend on what was compared before."""
        return resized(self._rendered(size).grey, size)

    def colours(self, size: Size) -> Raster:
        """Return it in RGB, at the `cells_of` this size."""
        return resized(self._rendered(size).colours, cells_of(size))

    def pixels_of_at_least(self, size: Size) -> Raster:
        """Return it in grey as it was decoded, without resampling."""
        return self._rendered(size).grey

    def alpha(self, size: Size) -> Raster | None:
        """Return its alpha channel at this size, or None if nothing is see-through."""
        alpha = self._rendered(size).alpha
        return None if alpha is None else resized(alpha, size)

    def hidden(self, size: Size) -> str:
        """Return the digest of what its see-through parts hide, or "" if that is no picture."""
        return self._rendered(size).hidden

    def rgb(self) -> Raster:
        """Return it in RGB at its full size."""
        rgb = self._rendered(self.size).rgb
        assert rgb is not None
        return rgb

    def describe_again(self, in_srgb: bool) -> None:
        """Replace the stored descriptor with one of the picture's own pixels."""
        before, self.in_srgb = self.in_srgb, in_srgb and bool(self.picture.profile)
        copy = WorkingCopy(self.size, self.pixels(working_size(self.size)))
        self.in_srgb = before
        self.descriptor = extract_all_features([copy])[0].descriptor

    def _rendered(self, size: Size) -> RenderedStill:
        step = self._reduction_for(size)
        key = (self._digest, self.page, step, self.in_srgb)
        found = self._last.get(key) or self._cache.get(key)
        if found is None:
            self._make_room(_BYTES_A_PIXEL * self.area // step**2)
            found = self._render(step)
            if found.nbytes <= self._cache.maxsize:
                self._cache[key] = found
        self._last = {key: found}
        self.cut_off = found.cut_off
        return found

    def _make_room(self, needed: int) -> None:
        """Drop from the cache now what it would drop afterwards, so that its memory is reused."""
        while self._cache and self._cache.currsize + needed > self._cache.maxsize >= needed:
            self._cache.popitem()

    def _reduction_for(self, size: Size) -> int:
        """Return the largest power of two by which it can be reduced and still have this size."""
        width, height = self.size
        needed = max(size[0], self._least[0]), max(size[1], self._least[1])
        step = 1
        while (
            step < MAX_REDUCTION
            and (self.traits.format in _DECODE_SMALLER or self.area > step**2 * KEPT_WHOLE)
            and width >= 2 * step * needed[0]
            and height >= 2 * step * needed[1]
        ):
            step *= 2
        return step

    def _render(self, step: int) -> RenderedStill:
        size = self.size[0] // step, self.size[1] // step
        if not self.in_srgb and (rgb := self.picture.decode_to_array(size, True)) is not None:
            whole = rgb if step == 1 else None
            return RenderedStill(grey(rgb), resized(rgb, cells_of(size)), whole, None, "", False)
        decoded = self._with_profile.get(step) or self.picture.decode(self.page, size, True)
        if self.picture.profile:
            self._with_profile = {step: decoded}
        if self.in_srgb:
            decoded = decoded.in_srgb(self.picture.profile)
        image = samples.eight_bit(decoded.image)
        alpha = samples.alpha_of(image)
        hidden = b"" if alpha is None else samples.hidden_colours(image, alpha)
        rgb = decoded._replace(image=image).at(size, True)
        return RenderedStill(
            grey(rgb),
            resized(rgb, cells_of(size)),
            rgb if step == 1 else None,
            None if alpha is None else decoded._replace(image=alpha).at(size, False),
            digest_of(hidden) if hidden else "",
            self.picture.cut_off,
        )
