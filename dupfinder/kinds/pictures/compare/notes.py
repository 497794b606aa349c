"""Choosing the terms of a note from what was found."""

from dupfinder.kinds.pictures.compare.crops_and_borders import Framing, Surround
from dupfinder.kinds.pictures.compare.inspection import VisibleChanges
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role
from dupfinder.kinds.pictures.wording import PictureDifference as Note
from dupfinder.wording.terms import Message

_SURROUNDS = {
    Surround.BORDER: Note.FRAMED,
    Surround.CAPTION: Note.CAPTIONED,
    Surround.SCREEN: Note.IN_SCREENSHOT,
    Surround.TABLE: Note.PHOTOGRAPHED,
    Surround.BLANK_CORNERS: Note.TILTED,
}


def edit_notes(
    pair: AlignedPair, framing: Framing, changes: VisibleChanges, role: Role
) -> list[Message]:
    """Return what sets the picture with this role apart, other than its size and its way up."""
    still, partner = pair.seen_from(role)
    if still.cut_off != partner.cut_off and not (changes.nothing and pair.alignment.whole_frame):
        return [Note.CUT_OFF if still.cut_off else Note.COMPLETE]
    notes = _framing_notes(framing, role)
    if framing.mirrored:
        notes.append(Note.MIRRORED)
    if framing.squashed and not framing.surround:
        notes.append(Note.SQUASHED if still.area < partner.area else Note.STRETCHED)
    if framing.surround is not Surround.TABLE:  # a photo of a print always differs in tone
        notes += _content_notes(changes, role)
    return notes


def size_notes(pair: AlignedPair, role: Role, enlarged: bool = False) -> list[Message]:
    """Return the sizes of both, if they differ."""
    if pair.larger is None:
        return []
    (width, height), (other_width, other_height) = (still.size for still in pair.seen_from(role))
    note = Note.SMALLER if pair.larger is not role else Note.ENLARGED if enlarged else Note.LARGER
    return [note.of(width=width, height=height, other_width=other_width, other_height=other_height)]


def _framing_notes(framing: Framing, role: Role) -> list[Message]:
    if framing.surround:
        return [_SURROUNDS[framing.surround] if role is Role.OTHER else Note.NOTHING_AROUND]
    if framing.within and framing.fills:
        return [Note.TILTED] if framing.tilted else []
    if not framing.within:
        extent = Note.FRAMED_DIFFERENTLY
    else:
        extent = Note.CROPPED if role is Role.BASE else Note.SHOWS_MORE
    if framing.tilted and extent is Note.CROPPED:
        return [extent, Note.STRAIGHTENED]
    return [extent, Note.TURNED] if framing.quarter_turned or framing.tilted else [extent]


def _content_notes(changes: VisibleChanges, role: Role) -> list[Message]:
    opposites = (
        (changes.overlaid, Note.WITH_ADDITION, Note.WITHOUT_ADDITION),
        (changes.grey, Note.BLACK_AND_WHITE, Note.IN_COLOUR),
        (None if changes.other_colours else changes.lighter, Note.LIGHTER, Note.DARKER),
        (changes.softer, Note.BLURRIER, Note.SHARPER),
        (changes.grainier, Note.GRAINIER, Note.SMOOTHER),
    )
    notes: list[Message] = []
    if changes.other_content and not changes.overlaid:
        notes.append(Note.PART_DIFFERS)
    notes += [own if found is role else partners for found, own, partners in opposites if found]
    if changes.other_colours:
        notes.append(Note.OTHER_COLOURS)
    if changes.other_edges:
        notes.append(Note.OTHER_EDGES)
    return notes
