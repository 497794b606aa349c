"""Settling at once all the files that two folders share."""

from dupfinder.files.identity import lies_in
from dupfinder.model import Row
from dupfinder.review.change import Change, joined
from dupfinder.review.marks import Marks
from dupfinder.review.twins import Twins
from dupfinder.wording.keeping import Need


def keep_side(marks: Marks, keep: str, give_up: str) -> Change:
    """Mark each file of `give_up` that has a copy as good in `keep`, and keep that copy.

    A file stays unmarked if it is kept, protected or a part of something, or if a companion would
    be left behind. One folder may lie in the other.
    """

    def side_of(row: Row) -> str:
        return max((f for f in (keep, give_up) if lies_in(row.path, f)), key=len, default="")

    going: dict[str, tuple[Row, str]] = {}  # with the copy that stays
    for group in marks.groups:
        staying = {row.file.digest: row.path for row in group.rows[::-1] if side_of(row) == keep}
        if not staying:
            continue
        twins = Twins(group)
        for row in group.rows:
            if side_of(row) == give_up and _may_go(row, marks):
                copies = (staying[d] for d in twins.as_good(row.file.digest) if d in staying)
                if copy := next(copies, None):
                    going[row.path] = row, copy
    while parted := [p for p, (row, _) in going.items() if not _is_whole(row, going, marks)]:
        for path in parted:
            del going[path]
    return joined([marks.keep(copy for _, copy in going.values()), marks.mark(going)])


def _may_go(row: Row, marks: Marks) -> bool:
    file = row.file
    is_part = file.needed is not None and file.needed.term is not Need.ALBUM
    return not (is_part or file.protected or row.path in marks.kept)


def _is_whole(row: Row, going: dict[str, tuple[Row, str]], marks: Marks) -> bool:
    """Whether its companions go too, and their copies lie with its own."""
    copy = marks.row_of(going[row.path][1])
    beside = copy.file.companions if copy else ()
    return all(path in going and going[path][1] in beside for path in row.file.companions)
