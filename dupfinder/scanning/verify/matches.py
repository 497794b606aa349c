"""Which verified pairs count as matches. `scan`, `find` and `watch` all ask here."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from dupfinder.kinds.protocol import Comparison, Verdict
from dupfinder.model import Relation, Stage
from dupfinder.review.decisions import Decisions
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify.rounds import in_rounds
from dupfinder.scanning.verify.verifier import Verifier
from dupfinder.wording.differences import Difference

# A text that shares nothing but its surroundings with this many others is on a letterhead.
# With fewer, the shared part may as well be the text, and the rest an edit.
LETTERHEAD_MIN_FILES = 3


class MatchGraph:
    """The contents that were verified as alike, each with its comparisons to the others.

    A pair below the threshold is no match, nor is one that the user has said is no duplicate.
    Given `likely_twins`, it leaves out the pairs that `in_rounds` finds needless for grouping.
    """

    def __init__(
        self,
        session: Session,
        decisions: Decisions,
        pairs: Sequence[ContentPair],
        likely_twins: Sequence[ContentPair] = (),
    ) -> None:
        self.decisions = decisions
        self._threshold = session.options.threshold / 100
        self._verifier = Verifier(session, self._threshold)
        # Dicts serve as ordered sets, which keeps the result the same from run to run.
        self._matches: defaultdict[Content, dict[Content, Comparison]] = defaultdict(dict)
        wanted = self._undecided(pairs)
        rounds = in_rounds(wanted, self._undecided(likely_twins), self._match_between)
        needed = self._verifier.verify_rounds(rounds, Stage.COMPARING)
        # The cache may have verdicts on these too, but no result may depend on that.
        self.left_out = [pair for pair in wanted if pair not in needed]
        verified = self._verdicts_on(pair for pair in wanted if pair in needed)
        sharing = Counter(c for pair, found in verified if found.only_surroundings for c in pair)
        self._on_letterhead = {c for c, count in sharing.items() if count >= LETTERHEAD_MIN_FILES}
        self._link(verified)

    def add(self, pairs: Iterable[ContentPair]) -> None:
        """Verify further pairs."""
        wanted = self._undecided(pairs)
        self._verifier.verify(wanted, Stage.GROUPING)
        self._link(self._verdicts_on(wanted))

    def matches_of(self, content: Content) -> Mapping[Content, Comparison]:
        """Return its matches, each with the comparison in which `content` is first."""
        return self._matches.get(content, {})

    def _undecided(self, pairs: Iterable[ContentPair]) -> list[ContentPair]:
        return [(a, b) for a, b in pairs if not self.decisions.are_apart(a.digest, b.digest)]

    def _match_between(self, first: Content, second: Content) -> Comparison | None:
        found = self._verifier.between(first, second)
        return found if found and found.first.similarity >= self._threshold else None

    def _verdicts_on(self, pairs: Iterable[ContentPair]) -> list[tuple[ContentPair, Comparison]]:
        return [(pair, found) for pair in pairs if (found := self._verifier.between(*pair))]

    def _link(self, verified: Iterable[tuple[ContentPair, Comparison]]) -> None:
        for (first, second), found in verified:
            if found.first.similarity < self._threshold:
                continue
            if found.only_surroundings and self._on_letterhead & {first, second}:
                note = (Difference.SAME_LETTERHEAD,)
                verdict = Verdict(Relation.LOOK_ALIKE, found.first.similarity, note)
                found = Comparison(verdict, verdict)
            self._matches[first][second] = found
            self._matches[second][first] = found.swapped()
