"""Deciding on all the files of one folder at once."""

import os

from dupfinder.model import Row
from dupfinder.review.change import Change, joined
from dupfinder.review.marks import Marks


def rows_in(marks: Marks, *folders: str) -> list[Row]:
    """Return the grouped files in these folders and below them. An archive is its own file."""
    starts, tops = tuple(os.path.join(folder, "") for folder in folders), set(folders)
    rows = (row for group in marks.groups for row in group.rows)
    return [row for row in rows if row.file.path.startswith(starts) or row.file.path in tops]


def mark_folder(marks: Marks, folder: str) -> Change:
    """Mark each file in the folder whose going loses nothing.

    That is what the rule `same` marks there, and also a keeper whose exact copy stays elsewhere:
    by naming the folder, the user has said which side should go.
    """
    inside = {row.path for row in rows_in(marks, folder)}
    keepers = []
    for group in marks.groups:
        file = group.keeper.file
        if file.path not in inside or file.path in marks.kept:
            continue
        if file.protected or file.companions or file.needed:
            continue
        staying = (r for r in group.rows if r.path not in inside and r.path not in marks.marked)
        if any(row.file.digest == file.digest for row in staying):
            keepers.append(file.path)
    return joined([marks.mark(keepers), marks.mark_by_rule("same", inside)])
