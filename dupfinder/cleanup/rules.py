"""Which files a rule may mark: only those whose going loses nothing."""

from collections.abc import Callable, Iterable, Set

from dupfinder.cleanup.twins import Twins
from dupfinder.model import TWINS, Group, Relation, Row

RULES: dict[str, Set[Relation]] = {"none": set(), "identical": {Relation.IDENTICAL}, "same": TWINS}

RowOf = Callable[[str], Row | None]


def safe_copies(groups: Iterable[Group], rule: str, marked: Set[str], row_of: RowOf) -> list[str]:
    """The paths that the rule adds to those already marked."""
    relations = RULES[rule]
    chosen: list[str] = []
    accompanied: list[Row] = []
    for group in groups:
        spare = [
            row
            for row in group.rows
            if row.relation in relations
            and not (row.advantage or row.file.protected or row.file.path in marked)
        ]
        if spare:
            accompanied += [row for row in spare if row.file.companions]
            chosen += _covered(group, [row for row in spare if not row.file.companions], marked)
    return chosen + _whole_sets(accompanied, marked, row_of)


def _covered(group: Group, spare: list[Row], marked: Set[str]) -> list[str]:
    """Those that leave a twin at least as good. The last go first, so that the best one stays."""
    keeper = group.rows[0].file
    if keeper.path not in marked and all(row.compared_to == keeper.path for row in spare):
        return [row.file.path for row in spare]  # the usual case, and several times as quick
    twins = Twins(group)
    staying = dict.fromkeys((row.file.digest for row in group.rows), 0)
    for row in group.rows:
        staying[row.file.digest] += row.file.path not in marked
    chosen = []
    for row in reversed(spare):
        digest = row.file.digest
        staying[digest] -= 1
        enough = [digest] if row.relation is Relation.IDENTICAL else twins.as_good(digest)
        if any(staying[other] for other in enough):
            chosen.append(row.file.path)
        else:
            staying[digest] += 1
    return chosen


def _whole_sets(spare: list[Row], marked: Set[str], row_of: RowOf) -> list[str]:
    """Companions go all together or not at all, and only where their twins stay together."""
    free = {row.path: row for row in spare}
    chosen: dict[str, None] = {}

    def stays_paired(row: Row) -> bool:
        twin = row_of(row.compared_to or "")
        if twin is None or twin.path in marked or twin.path in chosen:
            return False
        return all(free[other].compared_to in twin.file.companions for other in row.file.companions)

    for row in reversed(spare):
        members = _with_companions(row, free)
        if row.path not in chosen and members and all(map(stays_paired, members)):
            chosen.update(dict.fromkeys(member.path for member in members))
    return list(chosen)


def _with_companions(row: Row, free: dict[str, Row]) -> list[Row]:
    """The row and all that belong with it; nothing if one of them is no spare copy."""
    members = [row]
    for member in members:
        for path in member.file.companions:
            if path not in free:
                return []
            if free[path] not in members:
                members.append(free[path])
    return members
