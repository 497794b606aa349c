"""Star clustering of the match graph: each centre gathers what was verified against it.

A is never put with C because both are like B. A centre looks only at the neighbours of what it
has gathered, so the work grows with the matches and not with the pairs.
"""

from collections.abc import Callable, Generator, Iterable, Iterator, Set
from typing import Any

from dupfinder.kinds.protocol import Better, Comparison
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.verify.matches import MatchGraph

Cluster = list[Content]  # contents that move together; the first, its head, speaks for them
Star = list[Cluster]  # the centre, and then what it gathered
Accepts = Callable[[Comparison], bool]
Rank = Callable[[Content, int], Any]  # of a head and how many beat it; the lowest is a centre first
_Gathering = Generator[list[ContentPair], None, list[Star]]  # yields the pairs it needs verified

# Gathering compares new pairs, which can show that another file is the better centre.
ATTEMPTS = 3


def gather(
    clusters: list[Cluster],
    graph: MatchGraph,
    accepts: Accepts,
    rank: Rank,
    fixed: Set[Content] = frozenset(),
) -> list[Star]:
    """Join the clusters into stars. Those whose heads are `fixed` are never gathered.

    All connected components advance together, so that the pool gets whole rounds of pairs.
    """
    clustering = _Clustering(clusters, graph, accepts, rank, fixed)
    stars: list[Star] = []
    running = []
    for component in clustering.components():
        if len(component) == 1:
            stars.append(component)
        else:
            running.append(clustering.choose_centres(component))
    while running:
        wanted, waiting = [], []
        for gathering in running:
            try:
                wanted += next(gathering)
                waiting.append(gathering)
            except StopIteration as end:
                stars += end.value
        graph.add(wanted)
        running = waiting
    return stars


class _Clustering:
    def __init__(
        self,
        clusters: list[Cluster],
        graph: MatchGraph,
        accepts: Accepts,
        rank: Rank,
        fixed: Set[Content],
    ) -> None:
        self._clusters, self._graph, self._accepts = clusters, graph, accepts
        self._rank, self._fixed = rank, fixed
        self._cluster_of = {content: cluster for cluster in clusters for content in cluster}

    def components(self) -> Iterator[list[Cluster]]:
        seen: set[Content] = set()
        for start in self._clusters:
            if start[0] not in seen:
                seen.add(start[0])
                component = [start]
                for cluster in component:
                    for other in self._neighbours(cluster):
                        if other[0] not in seen:
                            seen.add(other[0])
                            component.append(other)
                yield component

    def choose_centres(self, component: list[Cluster]) -> _Gathering:
        def best_first(cluster: Cluster) -> tuple[bool, Any]:
            return cluster[0] not in self._fixed, self._rank(cluster[0], self._beaten_by(cluster))

        stars: list[Star] = []
        for _ in range(ATTEMPTS):
            order = sorted(component, key=best_first)
            place = {cluster[0]: n for n, cluster in enumerate(order)}
            if stars and all(min(star, key=lambda c: place[c[0]]) is star[0] for star in stars):
                break
            stars = yield from self._gather_in_order(order)
        return stars

    def _gather_in_order(self, order: list[Cluster]) -> _Gathering:
        free, stars = {cluster[0] for cluster in order}, []
        for centre in order:
            if (head := centre[0]) not in free:
                continue
            free.remove(head)
            star, newest, tried = [centre], [centre], set[Content]()
            constraints = self._graph.decisions.constraints_on(digests_of(centre))
            while newest:
                near = {c[0]: c for member in newest for c in self._neighbours(member)}
                rivals = [
                    cluster
                    for other, cluster in near.items()
                    if other in free and other not in tried and other not in self._fixed
                ]
                tried.update(near)
                known = self._graph.matches_of(head)
                if unknown := [(head, rival[0]) for rival in rivals if rival[0] not in known]:
                    yield unknown
                newest = []
                for rival in rivals:
                    found = self._graph.matches_of(head).get(rival[0])
                    if found and self._accepts(found) and constraints.admit(digests_of(rival)):
                        free.remove(rival[0])
                        newest.append(rival)
                star += newest
            stars.append(star)
        return stars

    def _neighbours(self, cluster: Cluster) -> list[Cluster]:
        matches = (each for content in cluster for each in self._graph.matches_of(content).items())
        return [self._cluster_of[other] for other, found in matches if self._accepts(found)]

    def _beaten_by(self, cluster: Cluster) -> int:
        """Return how many other clusters a comparison found more complete or better."""
        matches = self._graph.matches_of(cluster[0]).items()
        better = (
            o for o, found in matches if found.better == Better.SECOND and self._accepts(found)
        )
        return len({self._cluster_of[other][0] for other in better} - {cluster[0]})


def digests_of(contents: Iterable[Content]) -> list[str]:
    return [content.digest for content in contents]
