"""What each of two twin files holds, beside its pixels, that the other lacks."""

import math

from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.decode.picture_file import PictureFile
from dupfinder.kinds.pictures.decode.sniff import RAW
from dupfinder.kinds.pictures.parts.inventory import inventory_of, parts_lacking
from dupfinder.kinds.pictures.wording import PicturePart, PixelAdvantage
from dupfinder.wording.terms import Message


def uses_of(still: Still, partner: Still) -> list[Message]:
    """Return what this file is good for that its twin is not."""
    ours, theirs = still.traits, partner.traits
    if ours.master:  # what it holds beside its preview cannot be compared
        return [PixelAdvantage.RAW_FILE if ours.format == RAW else PixelAdvantage.EDITABLE]
    if theirs.master:
        return [PixelAdvantage.FINISHED]
    if (ours.format == "PDF") != (theirs.format == "PDF"):
        return [PixelAdvantage.PDF_FORM if ours.format == "PDF" else PixelAdvantage.PICTURE_FORM]
    return []


def container_advantages(pair: AlignedPair) -> dict[Role, list[Message]]:
    """Account for every part of both files. It is done once, for their first pages."""
    base, other = pair.base.picture, pair.other.picture
    if pair.base.page or not (base.data and other.data) or uses_of(pair.base, pair.other):
        return {role: [] for role in Role}
    if base.format == "PDF":
        from dupfinder.kinds.pdf_parts import pdf_advantages  # pypdf, which photos do not need

        return {
            Role.BASE: [*pdf_advantages(base.data, other.data)],
            Role.OTHER: [*pdf_advantages(other.data, base.data)],
        }
    ours, theirs = inventory_of(base), inventory_of(other)
    return {Role.BASE: parts_lacking(ours, theirs), Role.OTHER: parts_lacking(theirs, ours)}


def channel_advantages(pair: AlignedPair, role: Role, is_reduced_copy: bool) -> list[Message]:
    """Return what its samples hold beyond the opaque eight-bit colours that were compared."""
    still, partner = pair.seen_from(role)
    sizes = dict(zip(Role, pair.sizes(math.inf), strict=True))
    found: list[Message] = []
    if still.alpha(sizes[role]) is not None and partner.alpha(sizes[role.opposite]) is None:
        found.append(PicturePart.TRANSPARENCY)
    ours, theirs = still.hidden(sizes[role]), partner.hidden(sizes[role.opposite])
    if ours and ours != theirs and not (theirs and is_reduced_copy):
        found.append(PicturePart.HIDDEN_PICTURE)
    if still.picture.deep and not _is_as_deep(partner.picture, still.picture, is_reduced_copy):
        found.append(PicturePart.DEEP_COLOUR)
    if still.picture.mode == "CMYK" and partner.picture.mode != "CMYK":
        found.append(PicturePart.INKS)
    return found


def _is_as_deep(partner: PictureFile, picture: PictureFile, is_reduced_copy: bool) -> bool:
    if not partner.deep or is_reduced_copy:
        return partner.deep
    digest = picture.deep_digest()
    return digest is not None and digest == partner.deep_digest()
