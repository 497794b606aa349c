"""Comparing two still pictures: the relation, the note, and the better keeper."""

from dupfinder.kinds.pictures.align.alignment import align
from dupfinder.kinds.pictures.compare.crops_and_borders import Framing, framing_of
from dupfinder.kinds.pictures.compare.inspection import VisibleChanges, inspect
from dupfinder.kinds.pictures.compare.notes import edit_notes, size_notes
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, as_better, greater, opposite
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.compare.twins import judge_twins
from dupfinder.kinds.pictures.wording import PictureDifference
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import Relation

# Copies agree in over 0.8 of their area and unrelated photos in under 0.6. Stretched, 0.75
# becomes the default threshold of 60%, which documents share.
NOTHING_ALIKE = 0.375
WORTH_INSPECTING = 0.62
# Thumbnail pixels. With less texture in common, two pictures are either the same or unrelated.
ENOUGH_EVIDENCE = 500
AMPLE_EVIDENCE = 2000  # a sixth of a thumbnail
MOST_SIMILAR = 0.99  # for two pictures that are seen to differ


def compare_stills(first: Still, second: Still) -> Comparison | None:
    """Align two pictures and judge them; None where they have next to nothing in common."""
    alignment = align(first.descriptor, second.descriptor)
    if alignment is None or not (similarity := similarity_of(alignment.share)):
        return None
    is_plain = alignment.evidence < ENOUGH_EVIDENCE
    if alignment.share < WORTH_INSPECTING:
        verdict = Verdict(Relation.SIMILAR, similarity, (PictureDifference.MUCH_DIFFERS,))
        return None if is_plain else Comparison(verdict, verdict)
    pair = AlignedPair(first, second, alignment)
    changes = inspect(pair)
    # Any horizon can be laid on any other. With so little to go by, the rest must agree too.
    is_sparse = not alignment.whole_frame and alignment.evidence < AMPLE_EVIDENCE
    if is_sparse and changes.other_content and (changes.other_colours or changes.grey):
        return None
    found = _judge(pair, changes)
    if is_plain and found.first.relation is not Relation.SAME_CONTENT:
        return None
    return found if alignment.first_is_base else found.swapped()


def similarity_of(share: float) -> float:
    """Return the similarity that is reported for this share of agreeing area."""
    return round(max(0.0, (share - NOTHING_ALIKE) / (1 - NOTHING_ALIKE)), 4)


def _judge(pair: AlignedPair, changes: VisibleChanges) -> Comparison:
    """Return the verdicts on the base and on the other."""
    similarity = min(similarity_of(pair.alignment.share), MOST_SIMILAR)
    if changes.other_text:
        verdict = Verdict(Relation.LOOK_ALIKE, similarity, (PictureDifference.OTHER_TEXT,))
        return Comparison(verdict, verdict)
    framing = framing_of(pair)
    notes = {role: edit_notes(pair, framing, changes, role) for role in Role}
    if pair.alignment.whole_frame and changes.nothing and not any(notes.values()):
        return judge_twins(pair, framing)
    if framing.fills and framing.within:
        for role in Role:
            if framing.quarter_turned:
                notes[role].append(PictureDifference.TURNED)
            notes[role] += size_notes(pair, role)
    is_part = framing.within and not framing.fills and changes.nothing
    base, other = (tuple(notes[role]) or (PictureDifference.SHIFTED,) for role in Role)
    return Comparison(
        Verdict(Relation.CONTAINED if is_part else Relation.SIMILAR, similarity, base),
        Verdict(Relation.SIMILAR, similarity, other),
        as_better(_better_version(pair, framing, changes)),
    )


def _better_version(pair: AlignedPair, framing: Framing, changes: VisibleChanges) -> Role | None:
    """Return the one that is nearer to the original, by the first sign that tells."""
    base, other = pair.base, pair.other
    whole = None
    if framing.within and not framing.fills:
        whole = Role.BASE if framing.surround else Role.OTHER
    return (
        greater(not base.cut_off, not other.cut_off)
        or greater(base.traits.master, other.traits.master)
        or whole
        or opposite(changes.overlaid or changes.grey or changes.softer)
        or (pair.larger if framing.fills else None)
    )
