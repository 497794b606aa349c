"""Laying out a group: the keeper first, and every file after the one that it is compared to."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from dupfinder.kinds.protocol import Verdict
from dupfinder.model import File, Group, Relation, Row
from dupfinder.scanning.group.clusters import Cluster, Star
from dupfinder.scanning.read.contents import Content

Judge = Callable[[Content, Content], Verdict]  # of the first, compared to the second
FilesOf = Callable[[Content], Sequence[File]]  # the best first


class Leftover(NamedTuple):
    """How a content that is not like the keeper relates to a member of the group."""

    partner: Content
    verdict: Verdict


def lay_out(
    star: Star,
    files_of: FilesOf,
    judge: Judge,
    leftovers: Mapping[Content, Leftover] = MappingProxyType({}),
) -> Group:
    """Return a star's rows: the keeper and its twins, then the others, the closest first."""
    keeper = star[0][0]

    def head_row(head: Content) -> Row:
        other, verdict = leftovers.get(head) or (keeper, judge(head, keeper))
        return row_for(files_of(head)[0], verdict, files_of(other)[0].path)

    # A leftover's partner is earlier in the star, so its own distance is known by then.
    distance: dict[Content, int] = {}
    for twins in star:
        leftover = leftovers.get(twins[0])
        distance |= dict.fromkeys(twins, distance[leftover.partner] + 1 if leftover else 0)
    heads = [(head_row(twins[0]), twins) for twins in star[1:]]
    heads.sort(key=lambda head: (_is_look_alike(head[0]), distance[head[1][0]], closeness(head[0])))
    heads.insert(0, (Row(files_of(keeper)[0], Relation.KEEPER), star[0]))
    return Group(tuple(row for head in heads for row in _with_twins(*head, files_of, judge)))


def row_for(file: File, verdict: Verdict, compared_to: str) -> Row:
    relation, similarity, differences, advantages = verdict
    return Row(
        file, relation, similarity, compared_to, differences=differences, advantages=advantages
    )


def identical_rows(files: Sequence[File], compared_to: str) -> list[Row]:
    return [Row(file, Relation.IDENTICAL, 1.0, compared_to) for file in files]


def closeness(row: Row) -> tuple[bool, float, str]:
    return _is_look_alike(row), -(row.similarity or 0), row.path


def _is_look_alike(row: Row) -> bool:
    return row.relation is Relation.LOOK_ALIKE


def _with_twins(head: Row, twins: Cluster, files_of: FilesOf, judge: Judge) -> Iterator[Row]:
    for content in twins:
        best, *copies = files_of(content)
        yield head if content is twins[0] else row_for(best, judge(content, twins[0]), head.path)
        yield from identical_rows(copies, best.path)
