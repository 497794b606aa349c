"""From what was found to what is said: the relation, the note, and the better keeper."""

from dupfinder.kinds.pictures import metadata, quality
from dupfinder.kinds.pictures.framing import Framing, framing_of
from dupfinder.kinds.pictures.inspection import Findings, inspect
from dupfinder.kinds.pictures.pair import Pair
from dupfinder.kinds.pictures.side import Side
from dupfinder.kinds.protocol import Comparison, verdict_from_text
from dupfinder.model import Relation

# Copies agree in over 0.8 of their area and unrelated photos in under 0.6. Stretched, 0.75
# becomes the default threshold of 60%, which documents share.
NOTHING_ALIKE = 0.375
WORTH_INSPECTING = 0.62
# Thumbnail pixels. With less texture in common, two pictures are either the same or unrelated.
ENOUGH_EVIDENCE = 500
AMPLE_EVIDENCE = 2000  # a sixth of a thumbnail
MOST_SIMILAR = 0.99  # for two pictures that are seen to differ
LOOK_ALIKE_NOTE = "the same layout with other content"
RAW_ADVANTAGE = "the camera's RAW file"


def similarity_of(share: float) -> float:
    return round(max(0.0, (share - NOTHING_ALIKE) / (1 - NOTHING_ALIKE)), 4)


def judge(pair: Pair) -> Comparison | None:
    """The verdict on two still pictures, in the order in which the pair was made."""
    findings, alignment = inspect(pair), pair.alignment
    # Any horizon can be laid on any other. With so little to go by, the rest must agree too.
    is_sparse = not alignment.whole_frame and alignment.evidence < AMPLE_EVIDENCE
    if is_sparse and findings.other_content and (findings.other_colours or findings.grey):
        return None
    comparison = _of_base_and_other(pair, findings)
    return comparison if alignment.first_is_base else comparison.swapped()


def _of_base_and_other(pair: Pair, findings: Findings) -> Comparison:
    similarity = min(similarity_of(pair.alignment.share), MOST_SIMILAR)
    if findings.other_print:
        verdict = verdict_from_text(Relation.LOOK_ALIKE, similarity, LOOK_ALIKE_NOTE)
        return Comparison(verdict, verdict)
    framing = framing_of(pair)
    notes = [_notes(pair, framing, findings, sign) for sign in (1, -1)]
    if pair.alignment.whole_frame and findings.nothing and not (notes[0] or notes[1]):
        return _twins(pair, framing)
    for side, other, words in (
        (pair.base, pair.other, notes[0]),
        (pair.other, pair.base, notes[1]),
    ):
        if framing.fills and framing.within:
            words += ["turned"] * framing.quarter_turned + _size_note(side, other)
    is_part = framing.within and not framing.fills and findings.nothing
    relations = (Relation.CONTAINED if is_part else Relation.SIMILAR, Relation.SIMILAR)
    first, second = (
        verdict_from_text(relation, similarity, ", ".join(words) or "slightly shifted")
        for relation, words in zip(relations, notes, strict=True)
    )
    return Comparison(first, second, _better_version(pair, framing, findings))


def _notes(pair: Pair, framing: Framing, findings: Findings, sign: int) -> list[str]:
    """What sets the base (sign 1) or the other picture (sign -1) apart from its fellow."""
    side, fellow = (pair.base, pair.other)[::sign]
    if side.cut_off != fellow.cut_off and not (findings.nothing and pair.alignment.whole_frame):
        return [
            "the file is cut off, and part of the picture is missing"
            if side.cut_off
            else "complete"
        ]
    return [
        *_framing_notes(framing, sign),
        *["mirrored"] * framing.mirrored,
        *["squashed" if side.area < fellow.area else "stretched"]
        * (framing.squashed and not framing.surround),
        *_content_notes(findings, sign, reshot=framing.surround.startswith("photographed")),
        *["taken at another moment"] * (pair.alignment.whole_frame and _other_moment(side, fellow)),
    ]


def _framing_notes(framing: Framing, sign: int) -> list[str]:
    if framing.surround:
        return [framing.surround if sign < 0 else "the picture alone, with nothing around it"]
    if framing.within and framing.fills:
        return ["tilted"] * framing.tilted
    turned = ["turned"] * (framing.quarter_turned or framing.tilted)
    if not framing.within:
        return ["framed differently", *turned]
    if sign < 0:
        return ["shows more of the picture", *turned]
    return ["cropped", *(["straightened"] if framing.tilted else turned)]


def _content_notes(findings: Findings, sign: int, reshot: bool) -> list[str]:
    if reshot:
        return []  # of course its tones and focus differ
    by_sign = (
        (findings.overlaid, "with a watermark or other addition", "without the other's addition"),
        (findings.grey, "black and white", "in colour"),
        (0 if findings.other_colours else findings.lighter, "lighter", "darker"),
        (findings.softer, "blurrier", "sharper"),
        (findings.grainier, "grainier", "smoother"),
    )
    return [
        *["part of the picture differs"] * (findings.other_content and not findings.overlaid),
        *(has if found == sign else lacks for found, has, lacks in by_sign if found),
        *["other colours"] * findings.other_colours,
    ]


def _other_moment(side: Side, fellow: Side) -> bool:
    """Two frames of a burst from a tripod can look the same, and are still two photos."""
    if not (side.subject.traits.camera_data and fellow.subject.traits.camera_data):
        return False
    return metadata.moments_differ(side.picture.moment(), fellow.picture.moment())


def _size_note(side: Side, fellow: Side, enlarged: bool = False) -> list[str]:
    ours, theirs = ("{} x {}".format(*one.size) for one in (side, fellow))
    if side.area * quality.SAME_SIZE < fellow.area:
        return [f"smaller: {ours} of {theirs}"]
    if side.area > quality.SAME_SIZE * fellow.area:
        return [f"enlarged: {ours} from {theirs}" if enlarged else f"larger: {ours}, not {theirs}"]
    return []


def _twins(pair: Pair, framing: Framing) -> Comparison:
    better, lost_detail, sure = quality.keeper_by_detail(pair)
    verdicts, holds = [], []
    for sign in (1, -1):
        side, fellow = (pair.base, pair.other)[::sign]
        ours, theirs = side.subject.traits, fellow.subject.traits
        words = _size_note(side, fellow, enlarged=better != sign)
        if lost_detail and better and sure and not words:
            words.append("less compressed" if better == sign else "more compressed")
        words += ["turned"] * framing.quarter_turned
        words += [f"saved as {ours.format}"] * (ours.format != theirs.format)
        advantages = advantages_of(side, fellow)
        holds.append(bool(advantages))
        words += [f"has {advantage}" for advantage in advantages if advantage != RAW_ADVANTAGE]
        if lost_detail and (better == sign or not sure):  # no rule marks either on a guess
            advantages.append("more detail" if sure else "perhaps more detail")
        # Telling an enlargement is a matter of odds, which is not enough to mark it by rule.
        advantages += ["more pixels"] * (
            better != sign and side.area > quality.SAME_SIZE * fellow.area
        )
        note = ", ".join(words) or "saved again"
        verdicts.append(verdict_from_text(Relation.SAME_CONTENT, 1.0, note, ", ".join(advantages)))
    # With equal detail, the one that holds more beside its pixels is the original.
    holds_more = 0 if lost_detail and better and sure else holds[0] - holds[1]
    return Comparison(verdicts[0], verdicts[1], _raw_side(pair) or holds_more or better)


def _raw_side(pair: Pair) -> int:
    """A RAW file holds more than any picture made from it, however small its preview is."""
    return int(pair.base.subject.traits.master) - int(pair.other.subject.traits.master)


def advantages_of(side: Side, fellow: Side) -> list[str]:
    """What this file holds beside its pixels that its fellow does not."""
    if side.subject.traits.master:
        return [RAW_ADVANTAGE]
    extras = side.picture.extras() - fellow.picture.extras()
    if metadata.CAMERA_DATA in extras:
        extras -= {metadata.DATE_TAKEN}
    return sorted(extras)


def _better_version(pair: Pair, framing: Framing, findings: Findings) -> int:
    """The one that is nearer to the original."""
    base, other = pair.base, pair.other
    framed = bool(framing.surround)
    whole = 0 if framing.fills or not framing.within else 1 if framed else -1
    larger = int(base.area > quality.SAME_SIZE * other.area) - int(
        other.area > quality.SAME_SIZE * base.area
    )
    signs = (
        int(other.cut_off) - int(base.cut_off),
        _raw_side(pair),
        whole,
        -findings.overlaid,
        -findings.grey,
        -findings.softer,
        larger if framing.fills else 0,
    )
    return next((sign for sign in signs if sign), 0)
