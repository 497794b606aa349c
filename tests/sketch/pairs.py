"""Pairs of sets whose similarity is known exactly."""

import numpy as np


def overlapping(union, jaccard, start=0):
    """Two runs of consecutive integers: the input on which a weak hash does worst."""
    shared = round(union * jaccard)
    assert shared / union == jaccard
    own = (union - shared) // 2
    return np.arange(start, start + own + shared), np.arange(start + own, start + union)


def signed_pairs(scheme, union, jaccard, count):
    """The signatures of `count` such pairs, no two of which have an element in common."""
    sides = []
    for side in overlapping(union, jaccard):
        values = (side + union * np.arange(count)[:, None]).ravel()
        rows = scheme.sign_many(values, np.arange(count + 1) * len(side))
        sides.append([scheme.signature(row) for row in rows])
    return list(zip(*sides, strict=True))
