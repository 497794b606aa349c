"""Which of two twins of one size was saved from the other."""

import functools

import cv2
import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.compare.lineage import quantisation, residual
from dupfinder.kinds.pictures.compare.lineage.descent import Derivation, Descent
from dupfinder.kinds.pictures.compare.lineage.quantisation import Spread
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, greater
from dupfinder.kinds.pictures.decode.picture_file import SIDEWAYS, PictureFile
from dupfinder.kinds.pictures.rasters import Plane, Raster

_CAMERA_FORMATS = ("HEIC", "AVIF", "JPEG XL")  # beside JPEG
ROUNDED_APART = 2  # levels by which two programs' conversions of one picture differ
FAR_SMALLER = 1.5  # times; a decoded JPEG that is saved without loss is larger than the JPEG
PLAINLY_APART = 96  # levels; even a dithered palette stays nearer


def stated_steps(picture: PictureFile) -> Plane:
    """Return the 64 steps to which a JPEG's brightness was last rounded; 0 for another format."""
    return np.array(picture.jpeg.tables[0] if picture.jpeg else [0] * 64, np.float32)


def descent_by_encoding(pair: AlignedPair) -> Descent:
    base, other = _Suspect(pair, Role.BASE), _Suspect(pair, Role.OTHER)
    if _have_same_pixels(pair):
        return Descent(Derivation.SAME_PIXELS, _first_of_equals(base.picture, other.picture))
    if base.picture.mode == other.picture.mode == "CMYK":  # their steps are in inks, not in grey
        return Descent(Derivation.UNKNOWN)
    exact = [suspect for suspect in (base, other) if suspect.is_exact_saving()]
    for suspect, partner in ((base, other), (other, base)):
        if suspect.spread is Spread.ON_THE_STEPS and partner.spread is not Spread.ON_THE_STEPS:
            if exact == [suspect]:  # each seems to be made from the other
                return Descent(Derivation.UNKNOWN, suspect.role)
            if partner in exact or partner.could_be_a_saving():
                return partner.as_copy()
            return Descent(Derivation.EDITED, suspect.role)
    copies = exact or [suspect for suspect in (base, other) if suspect.is_coarser_saving()]
    if len(copies) == 1:
        return copies[0].as_copy()
    if _are_saved_alike(pair) and not (base.rounds_from_partner or other.rounds_from_partner):
        return Descent(Derivation.OTHER_SOURCE)
    if not any(each.picture.lossy or each.picture.format == "PDF" for each in (base, other)):
        return _descent_without_loss(pair)
    # One that has been through an earlier saving of its own is the later generation.
    return Descent(Derivation.UNKNOWN, greater(other.was_saved_before, base.was_saved_before))


class _Suspect:
    """One twin as a possible copy of its partner. Both lie as this one's file stores its pixels."""

    def __init__(self, pair: AlignedPair, role: Role) -> None:
        self.role, (self._still, self._partner) = role, pair.seen_from(role)
        self.picture = self._still.picture
        self._pose = pair.matrix if role is Role.BASE else geometry.inverse(pair.matrix)

    @functools.cached_property
    def _grey(self) -> tuple[Raster, Raster]:
        """The partner's pixels, and this one's."""
        return self._stored(*(still.pixels(still.size) for still in (self._partner, self._still)))

    @functools.cached_property
    def _region(self) -> residual.Region:
        return residual.busiest_region(self._grey[1])

    @functools.cached_property
    def _samples(self) -> tuple[Raster, Raster]:
        return self._grey[0][self._region], self._grey[1][self._region]

    @functools.cached_property
    def _dct(self) -> tuple[Plane, Plane]:
        return quantisation.block_dct(self._grey[0]), quantisation.block_dct(self._grey[1])

    @functools.cached_property
    def _earlier_steps(self) -> Plane | None:
        return quantisation.earlier_steps(self._dct[1], stated_steps(self.picture))

    @functools.cached_property
    def _steps(self) -> Plane:
        return stated_steps(self.picture) if self._earlier_steps is None else self._earlier_steps

    @property
    def was_saved_before(self) -> bool:
        """Whether its pixels show a coarser saving, to which the partner's pixels round."""
        steps = self._earlier_steps
        return steps is not None and quantisation.rounds_to(*self._dct, steps)

    @functools.cached_property
    def _partners_steps(self) -> Plane:
        theirs = stated_steps(self._partner.picture)
        swaps = (
            abs(self._pose[0, 1]) > 1 / 2,
            self.picture.turn in SIDEWAYS,
            self._partner.picture.turn in SIDEWAYS,
        )
        return theirs.reshape(8, 8).T.ravel() if sum(swaps) % 2 else theirs

    @functools.cached_property
    def spread(self) -> Spread:
        """How the partner lies among the coarsest steps to which this one was ever rounded."""
        theirs = self._partners_steps
        # Steps that both have hidden in them are those of a common source, and tell nothing.
        shared = quantisation.earlier_steps(self._dct[0], theirs)
        if self._earlier_steps is not None and shared is not None:
            theirs = np.maximum(theirs, shared)
        return quantisation.spread_of(self._dct[0], theirs, self._dct[1], self._steps)

    @functools.cached_property
    def rounds_from_partner(self) -> bool:
        return quantisation.rounds_to(*self._dct, stated_steps(self.picture))

    def is_exact_saving(self) -> bool:
        if self.picture.jpeg is None or self._still.in_srgb:
            return False
        theirs, ours = self._stored(self._partner.rgb(), self._still.rgb())
        return residual.saves_as(theirs[self._region], ours[self._region], self.picture)

    def could_be_a_saving(self) -> bool:
        """Check that it differs from the partner by no more than its own compression."""
        if self.picture.jpeg:
            return self.rounds_from_partner
        if not self.picture.lossy:
            return bool(np.abs(self._dct[0] - self._dct[1]).std() < quantisation.NOISE / 2)
        return (
            not residual.is_filtered_from(self._samples[1], self._samples[0])
            or residual.lost_detail(*self._samples) > residual.LOST_DETAIL
        )

    def is_coarser_saving(self) -> bool:
        """Check that it is clearly coarser, and differs only by its own compression."""
        if self.spread is Spread.ANYWHERE:
            fits = quantisation.rounds_to(*self._dct, self._steps)
            if self._earlier_steps is None and quantisation.errs_beyond(*self._dct, self._steps):
                return False
        elif self.picture.jpeg:
            theirs, ours = self._dct
            steps = stated_steps(self.picture)
            # Rounding twice to near steps acts like a filter itself, but not on the edges.
            keeps_edges = quantisation.gain_at_edges(theirs, ours) < residual.SHARPENED
            fills = quantisation.fills_the_gaps(theirs, self._partners_steps, ours, steps)
            return keeps_edges and fills
        else:
            fits = self._is_other_codecs_copy()
        return fits and not residual.is_filtered_from(*self._samples)

    def as_copy(self) -> Descent:
        original = self.role.opposite
        if self.picture.jpeg and self._earlier_steps is None and self._is_retouched():
            return Descent(Derivation.RETOUCHED)
        partner = self._partner.picture
        is_finer = partner.jpeg and self._steps.sum() <= stated_steps(partner).sum()
        is_coarser = self._earlier_steps is not None or (
            self.picture.lossy and not (self.picture.jpeg and is_finer)
        )
        return Descent(Derivation.COMPRESSED if is_coarser else Derivation.SAVED_AGAIN, original)

    def _is_other_codecs_copy(self) -> bool:
        """Judge a codec that leaves no steps by the look of its error."""
        picture, partner = self.picture, self._partner.picture
        if not picture.lossy or len(picture.data) >= len(partner.data):
            return False
        if picture.format in _CAMERA_FORMATS and self._still.traits.camera_data:
            return False  # it may be the camera's own file, and the partner an edit of it
        if not partner.lossy:
            return residual.follows_detail(*self._samples)
        steps = self._partners_steps
        if (earlier := quantisation.earlier_steps(self._dct[0], steps)) is not None:
            steps = np.maximum(steps, earlier)
        return residual.is_codecs_error(self._samples, self._dct, steps)

    def _is_retouched(self) -> bool:
        """Look for a block that its rounding does not explain, and that no clipping excuses."""
        if self._partner.in_srgb or self._still.in_srgb or self.picture.mode == "CMYK":
            return False
        blocks = quantisation.blocks_beyond(*self._grey, self._steps)
        if not len(blocks):
            return False
        rgb = self.picture.as_stored(self._still.rgb())
        pieces = (rgb[8 * row : 8 * row + 8, 8 * column : 8 * column + 8] for row, column in blocks)
        return any(piece.min() > 0 and piece.max() < 255 for piece in pieces)

    def _stored(self, partners: Raster, own: Raster) -> tuple[Raster, Raster]:
        laid = geometry.posed(partners, self._pose, self._still.size)
        return self.picture.as_stored(laid), self.picture.as_stored(own)


def _have_same_pixels(pair: AlignedPair) -> bool:
    base, other = pair.base, pair.other
    for ours, theirs in (
        (base.pixels(base.size), other.pixels(other.size)),
        (base.rgb(), other.rgb()),
    ):
        if not np.array_equal(ours, geometry.posed(theirs, pair.matrix, base.size)):
            return False  # nearly always told in grey, at a third of the cost
    alpha, others_alpha = base.alpha(base.size), other.alpha(other.size)
    if alpha is None or others_alpha is None:
        return True  # the one that is see-through has that as its advantage
    return np.array_equal(alpha, geometry.posed(others_alpha, pair.matrix, base.size))


def _descent_without_loss(pair: AlignedPair) -> Descent:
    """Judge two lossless files whose pixels differ. Only rounding or a palette excuses that."""
    base, other = pair.base, pair.other
    apart = cv2.absdiff(base.rgb(), geometry.posed(other.rgb(), pair.matrix, base.size)).max()
    if apart > PLAINLY_APART:
        return Descent(Derivation.RETOUCHED)
    fuller = greater(base.picture.mode != "P", other.picture.mode != "P")
    is_converted = fuller or base.in_srgb or other.in_srgb or apart <= ROUNDED_APART
    return Descent(Derivation.UNKNOWN, fuller) if is_converted else Descent(Derivation.OTHER_SOURCE)


def _first_of_equals(base: PictureFile, other: PictureFile) -> Role | None:
    """Return the file whose decoding gave the other its pixels, or else the smaller format."""
    if base.format == other.format and base.lossy == other.lossy:
        return None
    # A code whose squares lie on a JPEG's blocks loses nothing in it, and is far smaller without.
    return (
        greater(len(other.data), len(base.data), by=FAR_SMALLER)
        or greater(base.lossy, other.lossy)
        or greater(len(other.data), len(base.data))
    )


def _are_saved_alike(pair: AlignedPair) -> bool:
    base, other = pair.base.picture, pair.other.picture
    is_upright = bool(np.allclose(pair.matrix, np.eye(3))) and base.turn == other.turn
    is_alike = (base.jpeg, base.mode, base.profile) == (other.jpeg, other.mode, other.profile)
    return is_upright and is_alike and base.jpeg is not None
