"""Noting which files of the groups are needed where they lie, so that no rule marks them."""

import contextlib
import os
from collections.abc import Iterator
from dataclasses import replace

from dupfinder.files import names, references
from dupfinder.files.walk import Listing
from dupfinder.files.wholes import Wholes
from dupfinder.model import TWINS, File, Group, Relation, Row
from dupfinder.scanning.group.keeper import KeepOrder
from dupfinder.wording.keeping import Need
from dupfinder.wording.problems import LeftOut
from dupfinder.wording.terms import Message


def referrers_of(listing: Listing) -> Iterator[str]:
    """Yield the pages and notes in the scanned folders, and in the folder above each."""
    passed_over = (LeftOut.EXCLUDED, LeftOut.TOO_SMALL, LeftOut.SECOND_NAME)
    paths = [entry.path for entry in listing.entries]
    paths += (item.path for item in listing.skipped if item.cause in passed_over)
    for above in sorted(set(map(os.path.dirname, listing.scope.roots))):
        with contextlib.suppress(OSError):
            paths += (os.path.join(above, name) for name in sorted(os.listdir(above)))
    return filter(references.can_refer, paths)


def with_needs(group: Group, wholes: Wholes, order: KeepOrder) -> Group:
    files = {row.path: row.file for row in group}

    def noted(row: Row) -> Row:
        whole = wholes.of_file(row.path)
        need = whole.need if whole else None
        if not need and row.relation in TWINS and row.compared_to:
            need = _need_beside(row, files[row.compared_to], order)
        return replace(row, file=replace(row.file, needed=need)) if need else row

    return replace(group, rows=tuple(map(noted, group.rows)))


def _need_beside(row: Row, twin: File, order: KeepOrder) -> Message | None:
    """Return what the row's name or folder would lose, although its twin stays."""
    (folder, name), (other_folder, other_name) = map(os.path.split, (row.path, twin.path))
    ours, theirs = order.folders.standing(folder), order.folders.standing(other_folder)
    need: Message | None = None
    if order.folders.is_album_around(folder, other_folder) or (
        theirs.is_passage and not (ours.is_passage or ours.not_at_home)
    ):
        need = Need.ALBUM.of(name=os.path.basename(folder))
    elif (
        row.relation is Relation.IDENTICAL
        and name != other_name
        and names.is_from_a_device(other_name)
        and names.is_typed(name)
    ):
        need = Need.TYPED_NAME
    return need if need and not order.is_asked_for(twin, row.file) else None
