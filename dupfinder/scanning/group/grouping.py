"""From the match graph to groups.

Twins are clustered first, so that a file is never parted from its own copy. Then each keeper
gathers the versions that were verified against it, and last its look-alikes. A leftover, whose
partners have all gone to keepers that it is not like, is shown against its closest partner.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from dupfinder.files.entry import Entry
from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import TWINS, File, Group, Relation
from dupfinder.scanning.group.clusters import Accepts, Cluster, Star, digests_of, gather
from dupfinder.scanning.group.keeper import Among, Candidate, KeepOrder
from dupfinder.scanning.group.rows import Leftover, lay_out
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.verify.matches import MatchGraph
from dupfinder.wording.keeping import Reason


class Grouped(NamedTuple):
    groups: list[tuple[Group, list[Content]]]
    hidden_look_alikes: int  # files that are in no group only because those were not asked for


def form_groups(
    contents: Sequence[Content], graph: MatchGraph, order: KeepOrder, look_alikes: bool
) -> Grouped:
    return _Grouper(graph, order).form(contents, look_alikes)


def equal_files(contents: Sequence[Content], graph: MatchGraph) -> Iterator[list[Entry]]:
    """Yield the files of each content, with those of the contents that are as good as it."""
    seen: set[Content] = set()
    for content in contents:
        if content not in seen:
            seen.add(content)
            equals = [content]
            for each in equals:  # two copies may have been compared only with their original
                matches = graph.matches_of(each).items()
                more = [o for o, found in matches if o not in seen and _is_equal(found)]
                seen.update(more)
                equals += more
            if len(equals) > 1 or len(content.entries) > 1:
                yield [entry for each in equals for entry in each.entries]


def _is_equal(found: Comparison) -> bool:
    return _is_twin(found) and not (found.first.advantages or found.second.advantages)


def _is_twin(found: Comparison) -> bool:
    return found.first.relation in TWINS


def _is_version(found: Comparison) -> bool:
    return found.first.relation is not Relation.LOOK_ALIKE


def _is_look_alike(found: Comparison) -> bool:
    return found.first.relation is Relation.LOOK_ALIKE


class _Grouper:
    def __init__(self, graph: MatchGraph, order: KeepOrder) -> None:
        self._graph, self._order = graph, order
        self._files: dict[Content, list[File]] = {}
        self._leftovers: dict[Content, Leftover] = {}  # by the head of their twins
        self._candidates: dict[tuple[Accepts, Content], Candidate] = {}  # as each round ranked them

    def form(self, contents: Sequence[Content], look_alikes: bool) -> Grouped:
        singles = [[c] for c in contents if self._graph.matches_of(c) or len(c.entries) > 1]
        twins = [[one[0] for one in star] for star in self._gather(singles, _is_twin, Among.TWINS)]
        stars = self._attach_leftovers(self._gather(twins, _is_version), _is_version)
        if look_alikes:
            stars = self._attach_leftovers(self._add_look_alikes(stars), _is_look_alike)
        laid_out = [(self._lay_out(star), _members(star)) for star in stars]
        groups = [(group, members) for group, members in laid_out if len(group) > 1]
        alone = (members[0] for group, members in laid_out if len(group) == 1)
        hidden = sum(any(map(_is_look_alike, self._graph.matches_of(c).values())) for c in alone)
        return Grouped(self._note_other_groups(groups), 0 if look_alikes else hidden)

    def _gather(
        self,
        clusters: list[Cluster],
        accepts: Accepts,
        among: Among = Among.VERSIONS,
        fixed: Set[Content] = frozenset(),
    ) -> list[Star]:
        def rank(head: Content, beaten_by: int) -> object:
            equal = among is Among.TWINS and not self._has_advantage(head)
            file = self._files_of(head)[0]
            candidate = Candidate(file, Among.EQUAL_TWINS if equal else among, beaten_by)
            self._candidates[accepts, head] = candidate
            return self._order.key(candidate)

        return gather(clusters, self._graph, accepts, rank, fixed)

    def _has_advantage(self, content: Content) -> bool:
        matches = self._graph.matches_of(content).values()
        return any(_is_twin(found) and found.first.advantages for found in matches)

    def _lay_out(self, star: Star) -> Group:
        group = lay_out(star, self._files_of, self._judge, self._leftovers)
        return replace(group, reason=self._reason(star)) if len(group) > 1 else group

    def _reason(self, star: Star) -> Reason | None:
        """Return why the keeper won over its nearest rival: a copy, else a twin or a version."""
        head = star[0][0]
        if len(files := self._files_of(head)) > 1:
            return self._order.reason(*(Candidate(file, Among.IDENTICAL) for file in files[:2]))
        versions = [twins[0] for twins in star[1:] if twins[0] not in self._leftovers]
        for accepts, others in ((_is_twin, star[0][1:]), (_is_version, versions)):
            ranked = (self._candidates.get((accepts, other)) for other in others)
            if (ours := self._candidates.get((accepts, head))) and (
                rival := min(filter(None, ranked), key=self._order.key, default=None)
            ):
                return self._order.reason(ours, rival)
        return None

    def _add_look_alikes(self, stars: list[Star]) -> list[Star]:
        """Gather the lone clusters as look-alikes, without breaking up any group."""
        by_head = {star[0][0]: star for star in stars}
        fixed = {star[0][0] for star in stars if len(star) > 1}
        gathered = self._gather([*map(_members, stars)], _is_look_alike, fixed=fixed)
        return [[twins for one in found for twins in by_head[one[0]]] for found in gathered]

    def _attach_leftovers(self, stars: list[Star], accepts: Accepts) -> list[Star]:
        """Move each lone cluster to the star that holds its closest partner.

        A leftover or a lone cluster is a partner only to a file that would be shown nowhere else.
        """
        hosts = [star for star in stars if len(star) > 1]
        alone = [star for star in stars if len(star) == 1]
        self._graph.add(  # a cluster's first content speaks for it, so it needs its own verdict
            (twins[0], other)
            for (twins,) in alone
            for twin in twins[1:]
            for other, found in self._graph.matches_of(twin).items()
            if accepts(found) and other not in twins
        )
        alone = self._attach(alone, hosts, accepts)
        hosts += [star for star in alone if len(star[0]) > 1]
        return hosts + self._attach([star for star in alone if len(star[0]) == 1], hosts, accepts)

    def _attach(self, alone: list[Star], hosts: list[Star], accepts: Accepts) -> list[Star]:
        """Add to the hosts what has a partner in them, and return the rest."""
        star_of = {content: star for star in hosts for content in _members(star)}
        constraints = {
            id(s): self._graph.decisions.constraints_on(digests_of(_members(s))) for s in hosts
        }
        rest = []
        for (twins,) in alone:
            for leftover in self._partners(twins[0], accepts, star_of.__contains__):
                host = star_of[leftover.partner]
                if constraints[id(host)].admit(digests_of(twins)):
                    self._leftovers[twins[0]] = leftover
                    host.append(twins)
                    break
            else:
                rest.append([twins])
        return rest

    def _partners(
        self, content: Content, accepts: Accepts, wanted: Callable[[Content], bool]
    ) -> list[Leftover]:
        """Return the ways to show this content against another, the closest first."""
        ways = [
            Leftover(other, _as_no_twin(found.first))
            for other, found in self._graph.matches_of(content).items()
            if accepts(found) and wanted(other)
        ]
        return sorted(ways, key=lambda way: (-way.verdict.similarity, way.partner.digest))

    def _note_other_groups(
        self, groups: list[tuple[Group, list[Content]]]
    ) -> list[tuple[Group, list[Content]]]:
        """Give each content that matches one in another group its `also_like`."""
        number_of = {c: number for number, (_, members) in enumerate(groups) for c in members}
        noted = []
        for number, (group, members) in enumerate(groups):
            outside = {}
            for content in members:
                others = [
                    (-found.first.similarity, self._files_of(other)[0].path)
                    for other, found in self._graph.matches_of(content).items()
                    if number_of.get(other, number) != number and _is_version(found)
                ]
                if others:
                    outside[self._files_of(content)[0].path] = min(others)[1]
            if outside:
                rows = tuple(replace(row, also_like=outside.get(row.path)) for row in group)
                group = replace(group, rows=rows)
            noted.append((group, members))
        return noted

    def _files_of(self, content: Content) -> list[File]:
        if content not in self._files:
            files = [content.file(entry) for entry in content.entries]
            if len(files) > 1:
                files.sort(key=lambda file: self._order.key(Candidate(file, Among.IDENTICAL)))
            accepted = len(files) <= self._graph.decisions.copies.get(content.digest, 0)
            self._files[content] = files[:1] if accepted else files
        return self._files[content]

    def _judge(self, content: Content, other: Content) -> Verdict:
        return self._graph.matches_of(content)[other].first


def _members(star: Star) -> list[Content]:
    return [content for cluster in star for content in cluster]


def _as_no_twin(verdict: Verdict) -> Verdict:
    """Turn a verdict of twins into `similar`, so that no rule acts on it.

    A twin of a twin may have drifted from the copy that stays.
    """
    if verdict.relation not in TWINS:
        return verdict
    return Verdict(Relation.SIMILAR, verdict.similarity, verdict.differences)
