"""The files of a group around a keeper that the user chose."""

import threading
from dataclasses import replace

from dupfinder.kinds.protocol import Verdict
from dupfinder.model import TWINS, File, Group, Relation
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.scanning.group.clusters import Cluster
from dupfinder.scanning.group.rows import lay_out
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.singles import contents_of, entries_for
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify.verifier import Verifier
from dupfinder.wording.differences import Difference
from dupfinder.wording.failures import Failure
from dupfinder.wording.keeping import Reason

UNLIKE = Verdict(Relation.SIMILAR, 0.0, (Difference.UNLIKE_KEEPER,))


def with_keeper(
    group: Group, path: str, options: Options, cancel: threading.Event | None = None
) -> Group:
    """Compare the group again around this file. None leaves it, however unlike that it is.

    Raises `DupfinderError` if a file has changed since the scan, or `Cancelled`.
    """
    rows = sorted(group.rows, key=lambda row: row.path != path)
    if rows[0].path != path:
        raise DupfinderError(Failure.NOT_IN_GROUP.of(path=path))
    with Session(replace(options, only=None), None, cancel) as session:
        contents = contents_of(session, entries_for([row.path for row in rows]))
        files: dict[Content, list[File]] = {}
        for row, content in zip(rows, contents, strict=True):
            if content.digest != row.file.digest:
                raise DupfinderError(Failure.CHANGED_SINCE_SCAN.of(path=row.path))
            files.setdefault(content, []).append(row.file)
        by_path = {row.path: content for row, content in zip(rows, contents, strict=True)}
        heads = {
            by_path[row.path]: by_path[row.compared_to]
            for row in rows
            if row.relation is Relation.SAME_CONTENT and row.compared_to in by_path
        }
        keeper, *others = files
        verifier = Verifier(session)
        verifier.verify([*((keeper, other) for other in others), *heads.items()])

    def judge(content: Content, other: Content) -> Verdict:
        found = verifier.between(content, other)
        return found.first if found else UNLIKE

    twins: dict[Content, Cluster] = {keeper: [keeper]}
    for content in others:
        choices = (keeper, heads.get(content, keeper))
        head = next(
            (h for h in choices if h in twins and judge(content, h).relation in TWINS), content
        )
        twins.setdefault(head, []).append(content)
    return replace(lay_out([*twins.values()], files.__getitem__, judge), reason=Reason.BY_HAND)
