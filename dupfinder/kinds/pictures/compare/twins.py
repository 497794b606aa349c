"""The verdict on two pictures that look the same: what each has that the other lacks."""

from dupfinder.kinds.pictures.compare import provenance
from dupfinder.kinds.pictures.compare.crops_and_borders import Framing
from dupfinder.kinds.pictures.compare.notes import size_notes
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, as_better, greater
from dupfinder.kinds.pictures.compare.still import Still
from dupfinder.kinds.pictures.wording import PictureDifference, PicturePart, PixelAdvantage
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import Relation
from dupfinder.wording.differences import Advantage, Difference
from dupfinder.wording.terms import Message


def judge_twins(pair: AlignedPair, framing: Framing) -> Comparison:
    """Return the verdicts on the base and on the other."""
    better, lost_detail, sure = provenance.keeper_by_detail(pair)
    is_ranked = lost_detail and better and sure
    verdicts, holds = [], []
    for role in Role:
        still, partner = pair.seen_from(role)
        notes = size_notes(pair, role, enlarged=better is not role)
        if is_ranked and not notes:
            notes.append(
                PictureDifference.LESS_COMPRESSED
                if better is role
                else PictureDifference.MORE_COMPRESSED
            )
        if framing.quarter_turned:
            notes.append(PictureDifference.TURNED)
        if still.traits.format != partner.traits.format:
            notes.append(Difference.SAVED_AS.of(format=still.traits.format))
        advantages = _advantages_of(still, partner)
        holds.append(bool(advantages))
        if not still.traits.master:
            notes += [Difference.HAS.of(advantage=advantage) for advantage in advantages]
        if lost_detail and (better is role or not sure):  # no rule marks either on a guess
            advantages.append(Advantage.MORE_DETAIL if sure else PixelAdvantage.PERHAPS_MORE_DETAIL)
        # Telling an enlargement is a matter of odds, which is not enough to mark it by rule.
        if better is not role and pair.larger is role:
            advantages.append(PixelAdvantage.MORE_PIXELS)
        said = tuple(notes) or (PictureDifference.SAVED_AGAIN,)
        verdicts.append(Verdict(Relation.SAME_CONTENT, 1.0, said, tuple(advantages)))
    # With equal detail, the one that holds more beside its pixels is the original.
    holds_more = None if is_ranked else greater(holds[0], holds[1])
    raw = greater(pair.base.traits.master, pair.other.traits.master)
    return Comparison(verdicts[0], verdicts[1], as_better(raw or holds_more or better))


def _advantages_of(still: Still, partner: Still) -> list[Message]:
    if still.traits.master:
        return [PixelAdvantage.RAW_FILE]
    extras = still.picture.extras() - partner.picture.extras()
    if PicturePart.CAMERA_DATA in extras:
        extras -= {PicturePart.DATE_TAKEN}
    return [part for part in PicturePart if part in extras]
