"""The verdict on two pictures that look the same: which is the copy, and whether it is spare."""

from dupfinder.kinds.pictures.compare.advantages import (
    channel_advantages,
    container_advantages,
    uses_of,
)
from dupfinder.kinds.pictures.compare.lineage.descent import Derivation, Descent
from dupfinder.kinds.pictures.compare.notes import size_notes
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, as_better, greater
from dupfinder.kinds.pictures.compare.versions import from_the_camera
from dupfinder.kinds.pictures.wording import PictureDifference, PixelAdvantage
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.differences import Advantage, Difference
from dupfinder.wording.terms import Message

_ENLARGEMENTS = (Derivation.ENLARGED, Derivation.PERHAPS_ENLARGED)
_UNPROVEN = (Derivation.UNKNOWN, Derivation.PERHAPS_ENLARGED)


def judge_twins(pair: AlignedPair, descent: Descent, turned: bool) -> Comparison:
    """Return the verdicts on the base and on the other.

    A file is left without an advantage, so that a rule may mark it, only if its twin explains its
    pixels and has an equal of every other part.
    """
    held = container_advantages(pair)
    for role in Role:
        is_reduced = descent == Descent(Derivation.REDUCED, role.opposite)
        held[role] += channel_advantages(pair, role, is_reduced)
    return _verdicts(pair, descent, held, turned)


def judge_by_parts(pair: AlignedPair) -> Comparison:
    """Return the verdicts on two files that hold the same coded pixels, without decoding them."""
    return _verdicts(pair, Descent(Derivation.SAME_PIXELS), container_advantages(pair), False)


def _verdicts(
    pair: AlignedPair, descent: Descent, held: dict[Role, list[Message]], turned: bool
) -> Comparison:
    verdicts = []
    for role in Role:
        still, partner = pair.seen_from(role)
        notes = [*_pixel_notes(pair, descent, role)]
        advantages = [*uses_of(still, partner), *held[role], *_pixel_advantages(descent, role)]
        if turned:  # someone turned one of them, and it is not known which way up is wanted
            notes.append(PictureDifference.TURNED)
            advantages.append(PixelAdvantage.WAY_UP)
        if still.traits.format != partner.traits.format:
            notes.append(Difference.SAVED_AS.of(format=still.traits.format))
        notes += [Difference.HAS.of(advantage=advantage) for advantage in held[role]]
        lacking = [what for what in held[role.opposite] if what not in held[role]]
        said = tuple(notes or map(_lacks, lacking)) or (PictureDifference.SAVED_AGAIN,)
        verdicts.append(Verdict(Relation.SAME_CONTENT, 1.0, said, tuple(advantages)))
    return Comparison(verdicts[0], verdicts[1], as_better(_keeper(pair, descent, held)))


def _lacks(advantage: Message) -> Message:
    return PictureDifference.OTHER_HAS.of(advantage=advantage)


def _pixel_notes(pair: AlignedPair, descent: Descent, role: Role) -> list[Message]:
    is_original = descent.original is role
    if descent.how is Derivation.COMPRESSED:
        return [
            PictureDifference.LESS_COMPRESSED if is_original else PictureDifference.MORE_COMPRESSED
        ]
    return size_notes(pair, role, enlarged=descent.how in _ENLARGEMENTS)


def _pixel_advantages(descent: Descent, role: Role) -> list[Message]:
    if descent.how is Derivation.SAME_PIXELS:
        return []
    if descent.how in _UNPROVEN:
        return [PixelAdvantage.PERHAPS_MORE_DETAIL]
    if descent.original is role:
        return [Advantage.MORE_DETAIL]
    return [PixelAdvantage.PERHAPS_AN_EDIT] if descent.how is Derivation.EDITED else []


def _keeper(pair: AlignedPair, descent: Descent, held: dict[Role, list[Message]]) -> Role | None:
    base, other = pair.base, pair.other
    if whole := greater(other.cut_off, base.cut_off):
        return whole
    if master := greater(base.traits.master, other.traits.master):
        return master
    if descent == Descent(Derivation.UNKNOWN):
        return from_the_camera(pair)
    # The same pixels are best kept in the file that holds more, but a conversion is no original.
    if descent.how is Derivation.SAME_PIXELS and base.picture.lossy == other.picture.lossy:
        return greater(bool(held[Role.BASE]), bool(held[Role.OTHER])) or descent.original
    return descent.original
