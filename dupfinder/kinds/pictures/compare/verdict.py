"""Comparing two still pictures: the relation, the note, and the better keeper."""

from dataclasses import replace

import numpy as np

from dupfinder.kinds.pictures.align import geometry
from dupfinder.kinds.pictures.align.alignment import align
from dupfinder.kinds.pictures.align.geometry import Overlay
from dupfinder.kinds.pictures.align.thumbnail_pair import PictureAlignment
from dupfinder.kinds.pictures.compare import full_look
from dupfinder.kinds.pictures.compare.colour_management import have_other_profiles
from dupfinder.kinds.pictures.compare.crops_and_borders import ALL_OF_IT, Framing, framing_of
from dupfinder.kinds.pictures.compare.damage import damaged_one
from dupfinder.kinds.pictures.compare.drawings import are_other_designs
from dupfinder.kinds.pictures.compare.inspection import VisibleChanges, inspect
from dupfinder.kinds.pictures.compare.lineage.descent import Derivation
from dupfinder.kinds.pictures.compare.lineage.origin import descent_of
from dupfinder.kinds.pictures.compare.notes import edit_notes, size_notes
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, as_better, greater, opposite
from dupfinder.kinds.pictures.compare.shots import Interval, interval_between, sharper_of
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.compare.twins import judge_by_parts, judge_twins
from dupfinder.kinds.pictures.compare.versions import better_version, finer_of
from dupfinder.kinds.pictures.parts.coded_pixels import have_same_coded_pixels
from dupfinder.kinds.pictures.wording import PictureDifference as Note
from dupfinder.kinds.pictures.wording import ShotDifference
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.terms import Message

Notes = dict[Role, list[Message]]

# Copies agree in over 0.8 of their area and unrelated photos in under 0.6. Stretched, 0.75
# becomes the default threshold of 60%, which documents share.
NOTHING_ALIKE = 0.375
WORTH_INSPECTING = 0.62
# Thumbnail pixels. With less texture in common, two pictures are either the same or unrelated.
ENOUGH_EVIDENCE = 500
AMPLE_EVIDENCE = 2000  # a sixth of a thumbnail
MOST_SIMILAR = 0.99  # for two pictures that are seen to differ
_UNRELATED = (Derivation.UNKNOWN, Derivation.OTHER_SOURCE)
# What ties two blank pictures together, where their looks cannot.
_SAVINGS = (Derivation.SAME_PIXELS, Derivation.COMPRESSED, Derivation.SAVED_AGAIN)


def compare_stills(first: Still, second: Still, least: float = 0) -> Comparison | None:
    """Align two pictures and judge them; None where they have next to nothing in common."""
    if _are_coded_alike(first, second):
        frame_on_frame = PictureAlignment(True, Overlay(np.eye(3)), 1.0, whole_frame=True)
        return judge_by_parts(AlignedPair(first, second, frame_on_frame))
    alignment = _align(first, second)
    if alignment is None or not (similarity := similarity_of(alignment.share)):
        return None
    is_plain = alignment.evidence < ENOUGH_EVIDENCE
    if alignment.share < WORTH_INSPECTING:
        return None if is_plain else _both(Relation.SIMILAR, similarity, Note.MUCH_DIFFERS)
    if not alignment.whole_frame:  # so they are no twins, whatever a closer look shows
        if is_plain:
            return None
        if min(similarity, MOST_SIMILAR) < least:
            return Comparison.brief(min(similarity, MOST_SIMILAR))
    found = _judge(AlignedPair(first, second, alignment))
    if found is None or (is_plain and found.first.relation is not Relation.SAME_CONTENT):
        return None
    return found if alignment.first_is_base else found.swapped()


def similarity_of(share: float) -> float:
    """Return the similarity that is reported for this share of agreeing area."""
    return round(max(0.0, (share - NOTHING_ALIKE) / (1 - NOTHING_ALIKE)), 4)


def _are_coded_alike(first: Still, second: Still) -> bool:
    """Check for one picture in two wrappings. No file is read unless the thumbnails are equal."""
    is_likely = (
        first.descriptor.compressed == second.descriptor.compressed and first.size == second.size
    )
    return is_likely and have_same_coded_pixels(first.picture, second.picture)


def _align(first: Still, second: Still) -> PictureAlignment | None:
    """Align them, and once more if only the stored descriptors may make them seem shifted.

    A HEIC is described by its embedded thumbnail, which may lie half a pixel off, and any picture
    without its colour profile.
    """
    found = align(first.descriptor, second.descriptor)
    if not found or found.whole_frame or found.share < WORTH_INSPECTING:
        return found
    if geometry.area_within(found.overlay.matrix) < ALL_OF_IT:
        return found
    in_srgb = have_other_profiles(first, second)
    misleading = [
        still
        for still in (first, second)
        if still.traits.format == "HEIC" or (in_srgb and still.picture.profile)
    ]
    if not misleading:
        return found
    for still in misleading:
        still.describe_again(in_srgb)
    return align(first.descriptor, second.descriptor) or found


def _judge(pair: AlignedPair) -> Comparison | None:
    """Return the verdicts on the base and on the other."""
    changes, alignment = inspect(pair), pair.alignment
    # Any horizon can be laid on any other. With so little to go by, the rest must agree too.
    is_sparse = not alignment.whole_frame and alignment.evidence < AMPLE_EVIDENCE
    if is_sparse and changes.other_content and (changes.other_colours or changes.grey):
        return None
    similarity = min(similarity_of(alignment.share), MOST_SIMILAR)
    if pair.base.cut_off == pair.other.cut_off and (damaged := damaged_one(pair.base, pair.other)):
        notes: Notes = {damaged: [Note.DAMAGED], damaged.opposite: [Note.COMPLETE]}
        return _versions(similarity, notes, damaged.opposite)
    if changes.other_text:
        # Two scans of one sheet differ in their creases and ink as much as two bills in figures.
        note = Note.OTHER_TEXT if alignment.whole_frame else Note.UNMATCHED_TEXT
        return _both(Relation.LOOK_ALIKE, similarity, note)
    framing = framing_of(pair)
    if are_other_designs(pair, framing, changes):
        return _both(Relation.LOOK_ALIKE, similarity, Note.OTHER_DESIGN)
    notes = {role: edit_notes(pair, framing, changes, role) for role in Role}
    if alignment.whole_frame and changes.nothing and not any(notes.values()):
        return _judge_look_of_twins(pair, framing, similarity)
    return _judge_versions(pair, framing, changes, similarity)


def _judge_look_of_twins(
    pair: AlignedPair, framing: Framing, similarity: float
) -> Comparison | None:
    """Judge two pictures in which the close look found no difference."""
    if full_look.transparency_differs(pair):
        return _both(Relation.SIMILAR, similarity, Note.OTHER_TRANSPARENCY)
    descent = descent_of(pair)
    if descent.how is not Derivation.SAME_PIXELS:
        interval = interval_between(pair, seen_to_differ=descent.how is Derivation.OTHER_SOURCE)
        if interval and interval.is_one_visit:
            return _shots(pair, interval, similarity, VisibleChanges())
        if interval and descent.how in _UNRELATED:  # as from a camera that stays in one place
            return _both(Relation.SIMILAR, similarity, ShotDifference.OTHER_TIME)
        if descent.how is Derivation.RETOUCHED or full_look.has_small_edit(pair):
            return _judge_versions(pair, framing, VisibleChanges(other_content=True), similarity)
    is_single = max(pair.base.traits.pages, pair.other.traits.pages) <= 1  # a scan has blank pages
    if descent.how not in _SAVINGS and is_single and full_look.is_blank(pair):
        return None
    if descent.how is Derivation.OTHER_SOURCE:
        notes: Notes = {role: [Note.FAINTLY_DIFFERS] for role in Role}
        if cut_off := greater(pair.base.cut_off, pair.other.cut_off):
            notes = {cut_off: [Note.CUT_OFF], cut_off.opposite: [Note.COMPLETE]}
        return _versions(similarity, notes, better_version(pair, framing, VisibleChanges(), None))
    return judge_twins(pair, descent, framing.quarter_turned)


def _judge_versions(
    pair: AlignedPair, framing: Framing, changes: VisibleChanges, similarity: float
) -> Comparison:
    interval = interval_between(pair, seen_to_differ=True)
    if interval and interval.is_one_visit and pair.base.cut_off == pair.other.cut_off:
        return _shots(pair, interval, similarity, changes)
    is_moved = not pair.alignment.whole_frame and framing.within == framing.fills
    if interval or is_moved:  # what is in only one of two shots may have been in the scene
        changes = replace(changes, overlaid=None)
    finer = finer_of(pair)
    notes = {role: edit_notes(pair, framing, changes, role) for role in Role}
    for role in Role:
        if framing.fills and framing.within and framing.quarter_turned:
            notes[role].append(Note.TURNED)
        if finer or (framing.fills and framing.within):
            notes[role] += size_notes(pair, role)
        if interval:
            notes[role].append(interval.note_for(role))
    found = _versions(similarity, notes, better_version(pair, framing, changes, finer))
    is_crop = framing.within and not framing.fills and changes.nothing
    if is_crop and finer is not Role.BASE and not interval:
        return found._replace(first=found.first._replace(relation=Relation.CONTAINED))
    return found


def _shots(
    pair: AlignedPair, interval: Interval, similarity: float, changes: VisibleChanges
) -> Comparison:
    notes = {role: [interval.note_for(role)] for role in Role}
    if sharper := sharper_of(pair):
        notes[sharper].append(ShotDifference.SHARPER)
        notes[sharper.opposite].append(ShotDifference.LESS_SHARP)
    if changes.lighter:
        notes[changes.lighter].append(Note.LIGHTER)
        notes[changes.lighter.opposite].append(Note.DARKER)
    return _versions(similarity, notes, opposite(changes.grey) or finer_of(pair) or sharper)


def _versions(similarity: float, notes: Notes, better: Role | None) -> Comparison:
    base, other = (
        Verdict(Relation.SIMILAR, similarity, tuple(notes[role]) or (Note.SHIFTED,))
        for role in Role
    )
    return Comparison(base, other, as_better(better))


def _both(relation: Relation, similarity: float, note: Message) -> Comparison:
    verdict = Verdict(relation, similarity, (note,))
    return Comparison(verdict, verdict)
