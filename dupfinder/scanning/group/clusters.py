"""From verified pairs to groups, each built around a keeper and never chained.

Twins are gathered first, so that a file is never parted from its own copy. Then each keeper,
the best first, gathers the twins that were verified against it. A keeper looks only at the
neighbours of what it has gathered, so the work grows with the links and not with the pairs.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Iterable, Sequence

from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import TWINS, File, Group, Relation, Stage
from dupfinder.model.options import Options
from dupfinder.review.decisions import Decisions
from dupfinder.scanning.group.keeper import Among, KeepOrder
from dupfinder.scanning.group.rows import Twins, group_of
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.verify.verifier import Pair, Verifier

Unit = list[Content]  # contents that move together; the first speaks for them
Gathering = Generator[list[Pair], None, list[list[Unit]]]  # yields the pairs it needs verified
Accepts = Callable[[Comparison], bool]

# Gathering compares new pairs, which can show that another file is the better keeper.
ATTEMPTS = 3
MANY = 3


def form_groups(
    contents: Sequence[Content],
    pairs: Sequence[Pair],
    verifier: Verifier,
    options: Options,
    decisions: Decisions,
) -> list[tuple[Group, list[Content]]]:
    """The groups, each with its contents. The pairs have been verified."""
    return _Grouper(pairs, verifier, options, decisions).groups(contents)


def _sharing_surroundings(pairs: Sequence[Pair], verifier: Verifier) -> set[Content]:
    sharing = (
        pair for pair in pairs if (found := verifier.between(*pair)) and found.only_surroundings
    )
    counts = Counter(content for pair in sharing for content in pair)
    return {content for content, count in counts.items() if count >= MANY}


class _Grouper:
    def __init__(
        self, pairs: Sequence[Pair], verifier: Verifier, options: Options, decisions: Decisions
    ) -> None:
        self._verifier, self._options, self._copies = verifier, options, decisions.copies
        self._order = KeepOrder(options.keep)
        self._files: dict[Content, list[File]] = {}
        # Dicts serve as ordered sets, which keeps the result the same from run to run.
        self._links: defaultdict[Content, dict[Content, Comparison]] = defaultdict(dict)
        self._apart: defaultdict[str, set[str]] = defaultdict(set)
        for first, second in decisions.pairs:
            self._apart[first].add(second)
            self._apart[second].add(first)
        self._on_letterhead = _sharing_surroundings(pairs, verifier)
        self._link(pairs)

    def groups(self, contents: Sequence[Content]) -> list[tuple[Group, list[Content]]]:
        units = [[c] for c in contents if c in self._links or len(c.entries) > 1]
        twins = [
            [unit[0] for unit in found] for found in self._gather(units, self._is_twin, Among.TWINS)
        ]
        groups = self._gather(twins, self._is_version, Among.VERSIONS)
        if self._options.look_alikes:
            groups = self._with_look_alikes(groups)
        laid_out = ((group_of(g, self._files_of, self._judge), g) for g in groups)
        return [(group, [c for t in g for c in t]) for group, g in laid_out if len(group) > 1]

    def _with_look_alikes(self, groups: list[list[Twins]]) -> list[list[Twins]]:
        """Look-alikes come last and break up no group: only lone twins can be gathered."""
        by_head = {group[0][0]: group for group in groups}
        units = [[content for twins in group for content in twins] for group in groups]
        fixed = {group[0][0] for group in groups if len(group) > 1}
        gathered = self._gather(units, self._is_look_alike, Among.VERSIONS, fixed)
        return [[twins for unit in found for twins in by_head[unit[0]]] for found in gathered]

    def _is_close(self, found: Comparison) -> bool:
        return found.first.similarity >= self._options.threshold / 100

    def _is_twin(self, found: Comparison) -> bool:
        return found.first.relation in TWINS and self._is_close(found)

    def _is_version(self, found: Comparison) -> bool:
        return found.first.relation is not Relation.LOOK_ALIKE and self._is_close(found)

    def _is_look_alike(self, found: Comparison) -> bool:
        return found.first.relation is Relation.LOOK_ALIKE and self._is_close(found)

    def _link(self, pairs: Iterable[Pair]) -> None:
        for first, second in pairs:
            found = self._verifier.between(first, second)
            if found and found.only_surroundings and self._on_letterhead & {first, second}:
                continue
            if found and self._is_close(found):
                self._links[first][second] = found
                self._links[second][first] = found.swapped()

    def _gather(
        self, units: list[Unit], accepts: Accepts, among: Among, fixed: Iterable[Content] = ()
    ) -> list[list[Unit]]:
        """Gather within every family at once, so that the pool gets whole rounds of pairs."""
        board = _Board(units, self._links, accepts, set(fixed))
        gathered: list[list[Unit]] = []
        running = []
        for family in board.families():
            if len(family) == 1:
                gathered.append(family)
            else:
                running.append(self._settle(family, board, among))
        while running:
            wanted, waiting = [], []
            for gathering in running:
                try:
                    wanted += next(gathering)
                    waiting.append(gathering)
                except StopIteration as end:
                    gathered += end.value
            self._verifier.verify(wanted, Stage.GROUPING)
            self._link(wanted)
            running = waiting
        return gathered

    def _settle(self, family: list[Unit], board: "_Board", among: Among) -> Gathering:
        def ranked() -> list[Unit]:
            keys = {
                u[0]: self._order.key(self._files_of(u[0])[0], among, board.outdone(u))
                for u in family
            }
            return sorted(family, key=lambda unit: (unit[0] not in board.fixed, keys[unit[0]]))

        gathered: list[list[Unit]] = []
        for _ in range(ATTEMPTS):
            order = ranked()
            place = {unit[0]: n for n, unit in enumerate(order)}
            if gathered and all(min(g, key=lambda u: place[u[0]]) is g[0] for g in gathered):
                break
            gathered = yield from self._around_keepers(order, board)
        return gathered

    def _around_keepers(self, order: list[Unit], board: "_Board") -> Gathering:
        free, gathered = {unit[0] for unit in order}, []
        for keeper in order:
            if keeper[0] not in free:
                continue
            free.remove(keeper[0])
            members, newest, tried = [keeper], [keeper], set(board.fixed)
            banned = self._banned_by(keeper)
            while newest:
                near = {u[0]: u for member in newest for u in board.neighbours(member)}
                rivals = [unit for head, unit in near.items() if head in free and head not in tried]
                tried.update(near)
                if unknown := [
                    (keeper[0], u[0]) for u in rivals if u[0] not in self._links[keeper[0]]
                ]:
                    yield unknown
                newest = []
                for unit in rivals:
                    if board.joins(keeper, unit) and banned.isdisjoint(c.digest for c in unit):
                        free.remove(unit[0])
                        banned |= self._banned_by(unit)
                        newest.append(unit)
                members += newest
            gathered.append(members)
        return gathered

    def _banned_by(self, unit: Unit) -> set[str]:
        """What the user has said is no duplicate of these."""
        return {digest for content in unit for digest in self._apart.get(content.digest, ())}

    def _files_of(self, content: Content) -> list[File]:
        if content not in self._files:
            files = [content.file(entry) for entry in content.entries]
            if len(files) > 1:
                files.sort(key=lambda file: self._order.key(file, Among.IDENTICAL))
            accepted = len(files) <= self._copies.get(content.digest, 0)
            self._files[content] = files[:1] if accepted else files
        return self._files[content]

    def _judge(self, content: Content, other: Content) -> Verdict:
        return self._links[content][other].first


class _Board:
    """The units of one round of gathering, and the links of the accepted kind between them."""

    def __init__(
        self,
        units: list[Unit],
        links: defaultdict[Content, dict[Content, Comparison]],
        accepts: Accepts,
        fixed: set[Content],
    ) -> None:
        self.fixed = fixed  # heads of the units that may gather but not be gathered
        self._units, self._links, self._accepts = units, links, accepts
        self._unit_of = {content: unit for unit in units for content in unit}

    def families(self) -> Iterable[list[Unit]]:
        seen: set[Content] = set()
        for start in self._units:
            if start[0] not in seen:
                seen.add(start[0])
                family = [start]
                for unit in family:
                    for other in self.neighbours(unit):
                        if other[0] not in seen:
                            seen.add(other[0])
                            family.append(other)
                yield family

    def neighbours(self, unit: Unit) -> list[Unit]:
        linked = (link for content in unit for link in self._links.get(content, {}).items())
        return [self._unit_of[other] for other, found in linked if self._accepts(found)]

    def joins(self, keeper: Unit, unit: Unit) -> bool:
        found = self._links[keeper[0]].get(unit[0])
        return found is not None and self._accepts(found)

    def outdone(self, unit: Unit) -> int:
        """How many other units a comparison found more complete or better."""
        links = self._links.get(unit[0], {}).items()
        better = (other for other, found in links if found.better < 0 and self._accepts(found))
        return len({self._unit_of[other][0] for other in better} - {unit[0]})
