"""Laying out a group: the keeper first, and every file after the twin that it is compared to."""

from collections.abc import Callable, Iterator, Sequence

from dupfinder.kinds.protocol import Verdict
from dupfinder.model import File, Group, Relation, Row
from dupfinder.scanning.read.contents import Content

Twins = list[Content]  # the head, then the contents verified as the same as it
Judge = Callable[[Content, Content], Verdict]  # of the first, compared to the second
FilesOf = Callable[[Content], Sequence[File]]  # the best first


def group_of(members: Sequence[Twins], files_of: FilesOf, judge: Judge) -> Group:
    """The first twins hold the keeper. The others follow, the most similar first."""
    keeper = members[0][0]
    keeper_path = files_of(keeper)[0].path
    heads = [
        (row_for(files_of(twins[0])[0], judge(twins[0], keeper), keeper_path), twins)
        for twins in members[1:]
    ]
    heads.sort(key=lambda head: closeness(head[0]))
    heads.insert(0, (Row(files_of(keeper)[0], Relation.KEEPER), members[0]))
    return Group(tuple(row for head in heads for row in _with_twins(*head, files_of, judge)))


def row_for(file: File, verdict: Verdict, compared_to: str) -> Row:
    relation, similarity, differences, advantages = verdict
    return Row(
        file, relation, similarity, compared_to, differences=differences, advantages=advantages
    )


def identical_rows(files: Sequence[File], compared_to: str) -> list[Row]:
    return [Row(file, Relation.IDENTICAL, 1.0, compared_to) for file in files]


def closeness(row: Row) -> tuple[bool, float, str]:
    return row.relation is Relation.LOOK_ALIKE, -(row.similarity or 0), row.path


def _with_twins(head: Row, twins: Twins, files_of: FilesOf, judge: Judge) -> Iterator[Row]:
    for content in twins:
        best, *copies = files_of(content)
        yield head if content is twins[0] else row_for(best, judge(content, twins[0]), head.path)
        yield from identical_rows(copies, best.path)
