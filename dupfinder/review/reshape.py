"""What is left of a group when files leave it, without comparing anything again."""

from collections.abc import Container
from dataclasses import replace

from dupfinder.model import Group, Relation, Row
from dupfinder.review.twins import Twins
from dupfinder.wording.differences import Advantage


def without(group: Group, gone: Container[str]) -> list[Group]:
    """Return the groups that are left once these files have gone: none, one or several.

    Files that were alike only through a file that has gone no longer share a group.
    """
    if sum(row.file.path not in gone for row in group.rows) < 2:
        return []
    twins = Twins(group)
    firsts: dict[str, Row] = {}
    for row in group:
        firsts.setdefault(row.file.digest, row)
    families: dict[str, list[Row]] = {}
    for row in group:
        if row.path not in gone:
            families.setdefault(twins.family(row.file.digest), []).append(row)
    relinked = {head: _relinked(rows, firsts, twins) for head, rows in families.items()}
    family_at = {row.path: twins.family(row.file.digest) for row in group}
    # A family stays with the one that it was compared to, and heads a group if that has gone.
    groups: dict[str, list[Row]] = {}
    home: dict[str, list[Row]] = {}
    for head, rows in relinked.items():
        was = firsts[head]
        if (partner := family_at.get(was.compared_to or "")) in home:
            still_there = was.compared_to not in gone
            compared_to = was.compared_to if still_there else relinked[partner][0].path
            home[head] = home[partner]
            home[head] += [replace(was, file=rows[0].file, compared_to=compared_to), *rows[1:]]
        else:
            home[head] = groups[head] = list(rows)
    return [
        Group(tuple(rows), group.reason if rows[0].path == group.keeper.path else None)
        for rows in groups.values()
        if len(rows) > 1
    ]


def _relinked(family: list[Row], firsts: dict[str, Row], twins: Twins) -> list[Row]:
    """Return twins as rows of their own group, each compared to an earlier one."""
    rows = [Row(family[0].file, Relation.KEEPER)]
    holders = {family[0].file.digest: family[0].path}
    for row in family[1:]:
        digest = row.file.digest
        if digest in holders:
            rows.append(Row(row.file, Relation.IDENTICAL, 1.0, holders[digest]))
            continue
        better = next((holders[d] for d in twins.as_good(digest) if d in holders), None)
        was = firsts[digest]
        advantages = () if better else was.advantages or (Advantage.NOT_COMPARED,)
        twin = better or rows[0].path
        rows.append(
            Row(
                row.file,
                Relation.SAME_CONTENT,
                was.similarity,
                twin,
                differences=was.differences,
                advantages=advantages,
            )
        )
        holders[digest] = row.path
    return rows
