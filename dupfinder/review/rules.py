"""Which files a rule may mark: only those whose going loses nothing."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Set

from dupfinder.model import TWINS, Group, Relation, Row
from dupfinder.review.twins import Twins

RULES: dict[str, Set[Relation]] = {"none": set(), "identical": {Relation.IDENTICAL}, "same": TWINS}

RowOf = Callable[[str], Row | None]


def safe_copies(
    groups: Iterable[Group],
    rule: str,
    marked: Set[str],
    row_of: RowOf,
    may_mark: Callable[[str], bool],
) -> list[str]:
    """Return the paths that the rule adds to those already marked."""
    relations = RULES[rule]
    chosen: list[str] = []
    accompanied: list[Row] = []
    for group in groups:
        spare, untouched = [], True
        for row in group.rows:
            file = row.file
            if file.path in marked:
                untouched = False
            elif (
                row.relation in relations
                and not (row.advantages or file.protected or file.needed)
                and may_mark(file.path)
            ):
                if file.companions:
                    accompanied.append(row)
                else:
                    spare.append(file.path)
        # Each row has an earlier twin that is as good, so only a mark can have spoiled that.
        chosen += spare if untouched or not spare else _covered(group, set(spare), marked, rule)
    return chosen + _whole_sets(accompanied, marked, row_of)


def _covered(group: Group, spare: Set[str], marked: Set[str], rule: str) -> Iterator[str]:
    """Yield the spare files that leave a twin at least as good, the worst first."""
    twins = Twins(group)
    staying = Counter(row.file.digest for row in group.rows if row.path not in marked)
    for file in (row.file for row in reversed(group.rows) if row.path in spare):
        staying[file.digest] -= 1
        enough = twins.as_good(file.digest) if rule == "same" else [file.digest]
        if any(staying[digest] for digest in enough):
            yield file.path
        else:
            staying[file.digest] += 1


def _whole_sets(spare: list[Row], marked: Set[str], row_of: RowOf) -> list[str]:
    """Return the spare files that can go with all their companions.

    Their twins must be companions of each other too, so that a whole set stays.
    """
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
    """Return the row with all its companions, or nothing if one of them is not spare."""
    members = [row]
    for member in members:
        for path in member.file.companions:
            if path not in free:
                return []
            if free[path] not in members:
                members.append(free[path])
    return members
