"""Groups that are a series: twelve monthly bills, and not eleven copies of December.

A report gives a series a keeper as it does any group. For a person, none of its files replaces
another, and only true copies within it take up needless space.
"""

import os
import re

from dupfinder.kinds import registry
from dupfinder.model import TWINS, Group, Relation, Row

SERIES_MIN_FILES = 3  # two that differ in a number may as well be a mistake and its correction
SERIES_MIN_SHARE = 0.6  # of its files; a year's bills include the odd one with a notice added
_DRAFT_NAME = re.compile(
    r"(?<![a-z])(draft|final|revised|version|entwurf|fassung|(v|rev)[ ._]?\d)", re.IGNORECASE
)


def is_series(group: Group) -> bool:
    if len(group.rows) < SERIES_MIN_FILES:
        return False
    others = [row for row in group.rows[1:] if row.relation not in TWINS]
    if len(others) + 1 < SERIES_MIN_FILES:
        return False
    return sum(map(_is_instalment, others)) >= SERIES_MIN_SHARE * len(others)


def _is_instalment(row: Row) -> bool:
    spec = registry.SPECS.get(row.file.kind)
    return (
        row.relation is Relation.SIMILAR
        and spec is not None
        and spec.is_same_form(row.differences, row.file.traits)
        and not _DRAFT_NAME.search(os.path.basename(row.path))
    )
