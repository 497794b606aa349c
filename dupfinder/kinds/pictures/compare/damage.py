"""Telling which of two copies of a JPEG is damaged. Decoders carry on past damage in silence."""

import numpy as np

from dupfinder.kinds.pictures.compare.role import Role, greater
from dupfinder.kinds.pictures.compare.still import Still

SHARED_BYTES = 1024  # of coded pixels; two different pictures have fewer in common by chance
_SCAN, _END = b"\xff\xda", b"\xff\xd9"
_SHARED_END = 64  # bytes; fewer may be alike by chance
_SEAM_ROWS = 48  # pixels; three rows of blocks, in which the damage has begun
SPOILED_SHARE = 0.3  # of the pixels in the rows that differ
WORSE_SEAM = 1.1  # times the other's


def damaged_one(base: Still, other: Still) -> Role | None:
    """Return the one in which part of the other's bytes were overwritten or lost.

    From there on its blocks are displaced or tinted, and no longer join those above them.
    """
    if base.size != other.size or not base.traits.format == other.traits.format == "JPEG":
        return None
    if shorter := _with_bytes_lost(base.picture.data, other.picture.data):
        return shorter
    if not _is_one_stream(base.picture.data, other.picture.data):
        return None
    ours, theirs = (still.picture.as_stored(still.rgb()) for still in (base, other))
    if ours.shape != theirs.shape:
        return None
    shares = (ours != theirs).any(axis=2).mean(axis=1)
    differing = np.flatnonzero(shares)
    # Two bills of one layout start alike and may have one length by chance, but differ in spots.
    if not differing.size or shares[differing].mean() < SPOILED_SHARE:
        return None
    start = max(8, differing[0] // 8 * 8)
    joints = np.arange(start, min(start + _SEAM_ROWS, len(ours)), 8)
    seams = (
        np.abs(each[joints].astype(np.int16) - each[joints - 1]).sum() for each in (ours, theirs)
    )
    return greater(next(seams), next(seams), by=WORSE_SEAM)


def _with_bytes_lost(base: bytes, other: bytes) -> Role | None:
    """Return the one that is the other with a stretch missing from the middle of its last scan."""
    short, long = sorted((base, other), key=len)
    start = short.rfind(_SCAN) + SHARED_BYTES
    if len(short) == len(long) or short[:start] != long[:start]:
        return None
    differing = np.frombuffer(short, np.uint8) != np.frombuffer(long, np.uint8, len(short))
    gap = int(differing.argmax())
    if start <= gap < short.find(_END, start) - _SHARED_END and long.endswith(short[gap:]):
        return greater(len(other), len(base))
    return None


def _is_one_stream(first: bytes, second: bytes) -> bool:
    """Check for the same start, and then the same length or the same end."""
    start = first.rfind(_SCAN) + SHARED_BYTES
    if first[:start] != second[:start]:
        return False
    if len(first) == len(second):
        return True
    # One program that saves a picture and its edit also gives them the same start and end, but
    # a damaged sector changes the length by whole sectors, if at all.
    is_by_sectors = (len(first) - len(second)) % (SHARED_BYTES // 2) == 0
    return is_by_sectors and first[-SHARED_BYTES:] == second[-SHARED_BYTES:]
