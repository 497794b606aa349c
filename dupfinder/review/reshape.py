"""What is left of a group when files leave it, without comparing anything again."""

from collections.abc import Container
from dataclasses import replace

from dupfinder.model import Group, Relation, Row
from dupfinder.review.twins import Twins

NOT_COMPARED = "possibly the better quality"


def without(group: Group, gone: Container[str]) -> list[Group]:
    """No group, one, or several: files that were alike only through the keeper part company."""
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
    if (keepers := relinked.get(group.keeper.file.digest)) is None:
        return [Group(tuple(rows)) for rows in relinked.values() if len(rows) > 1]
    rows = list(keepers)
    for head, (first, *rest) in relinked.items():
        if head != group.keeper.file.digest:
            rows += [replace(firsts[head], file=first.file, compared_to=rows[0].path), *rest]
    return [Group(tuple(rows))]


def _relinked(family: list[Row], firsts: dict[str, Row], twins: Twins) -> list[Row]:
    """Twins as a group of their own, each tied to an earlier one."""
    rows = [Row(family[0].file, Relation.KEEPER)]
    holders = {family[0].file.digest: family[0].path}
    for row in family[1:]:
        digest = row.file.digest
        if digest in holders:
            rows.append(Row(row.file, Relation.IDENTICAL, 1.0, holders[digest]))
            continue
        better = next((holders[d] for d in twins.as_good(digest) if d in holders), None)
        was = firsts[digest]
        advantage = "" if better else was.advantage or NOT_COMPARED
        twin = better or rows[0].path
        rows.append(Row(row.file, Relation.SAME_CONTENT, was.similarity, twin, was.note, advantage))
        holders[digest] = row.path
    return rows
