"""Which of two pictures that differ is the better keeper: the one nearer to the original."""

from dupfinder.kinds.pictures.compare.crops_and_borders import Framing
from dupfinder.kinds.pictures.compare.inspection import VisibleChanges
from dupfinder.kinds.pictures.compare.lineage.resizing import has_detail_beyond
from dupfinder.kinds.pictures.compare.pair import AlignedPair
from dupfinder.kinds.pictures.compare.role import Role, greater, opposite
from dupfinder.kinds.pictures.compare.still import Still

# Times the pixels along a side of the same thing. Beyond the first, one is a thumbnail of the
# other. Beyond the second it is, unless the larger is only an enlargement.
THUMBNAIL_ZOOM, FINER_ZOOM = 2.5, 1.3


def finer_of(pair: AlignedPair) -> Role | None:
    """Return the one that shows what they share in far more detail, and has more pixels too."""
    finer, zoom = greater(pair.zoom, 1, by=FINER_ZOOM), max(pair.zoom, 1 / pair.zoom)
    if finer is None or finer is not pair.larger:
        return None
    still, _ = pair.seen_from(finer)
    return finer if zoom > THUMBNAIL_ZOOM or has_detail_beyond(still, zoom) else None


def better_version(
    pair: AlignedPair, framing: Framing, changes: VisibleChanges, finer: Role | None
) -> Role | None:
    """Return the better keeper by the first sign that tells."""
    base, other = pair.base, pair.other
    whole = None
    if framing.within and not framing.fills:
        whole = Role.BASE if framing.surround else Role.OTHER
    return (
        greater(not base.cut_off, not other.cut_off)
        or greater(base.traits.master, other.traits.master)
        or opposite(changes.grey)
        or finer
        or from_the_camera(pair)
        or whole
        or opposite(changes.overlaid or changes.softer)
        or (pair.larger if framing.fills else None)
    )


def from_the_camera(pair: AlignedPair) -> Role | None:
    """Return the file as the camera wrote it, where the other is a later export."""

    def standing(still: Still) -> int:
        if not still.traits.camera_data:
            return 0
        shot = still.picture.shot()
        return 0 if shot.saved_later else 1 + bool(shot.maker_note)

    ours, theirs = standing(pair.base), standing(pair.other)
    found = greater(ours, theirs)
    # A crop or a smaller copy may have kept the camera data that the full picture lost.
    is_lesser = found is opposite(pair.larger) and max(ours, theirs) < 2
    return None if is_lesser else found
