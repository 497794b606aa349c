"""Comparing pairs of contents in the pool, each pair once, and remembering the verdicts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from dupfinder.files.source import Source
from dupfinder.kinds.protocol import Comparison, Subject
from dupfinder.model import Stage
from dupfinder.model.errors import DupfinderError
from dupfinder.scanning.effort import Effort, reading_cost
from dupfinder.scanning.read.contents import Content, ContentPair
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify import jobs
from dupfinder.scanning.verify.rounds import Round
from dupfinder.wording.problems import Problem

BATCH_PAIRS = 64  # enough to hide the cost of a call
BATCH_BYTES = 16 << 20  # of files that may have to be decoded again
BATCHES_PER_WORKER = 8  # at the least, so that the workers finish together


class Verifier:
    """Compares pairs of contents, and remembers the verdicts.

    A pair whose similarity is under `least` may get a verdict that says no more than that.
    """

    def __init__(self, session: Session, least: float = 0) -> None:
        self._session, self._least = session, least
        self._verdicts: dict[tuple[str, str], Comparison | None] = {}

    def between(self, first: Content, second: Content) -> Comparison | None:
        """Return the verdict on a pair that `verify` has been given."""
        if first.digest < second.digest:
            return self._verdicts.get((first.digest, second.digest))
        found = self._verdicts.get((second.digest, first.digest))
        return found and found.swapped()

    def verify(self, pairs: Iterable[ContentPair], stage: Stage = Stage.COMPARING) -> None:
        self.verify_rounds([Round([*pairs])], stage)

    def verify_rounds(self, rounds: Iterable[Round], stage: Stage) -> set[ContentPair]:
        """Verify one round after the other, with one report of progress. Return their pairs."""
        verified: set[ContentPair] = set()
        session, done, effort = self._session, 0, Effort(0)
        for number, (now, later) in enumerate(rounds):
            unknown, waiting = self._without_verdict(now), self._without_verdict(later)
            total = done + len(unknown) + len(waiting)
            effort.expect(sum(_cost(a.source, b.source) for a, b in (*unknown, *waiting)))
            session.report(stage, done, total, effort.spend(0) if number else None)
            batches = self._batches(_file_by_file(unknown))
            for answers in session.pool.each(
                jobs.compare_pairs, batches, session.recipe, self._least
            ):
                for questions, answer in answers:
                    self._take(questions, answer)
                done += len(answers)
                cost = sum(_cost(q[0].first.source, q[0].second.source) for q, _ in answers)
                session.report(stage, done, total, effort.spend(cost))
            verified.update(now)
        return verified

    def _without_verdict(self, pairs: Iterable[ContentPair]) -> list[ContentPair]:
        """Take the verdicts that the cache has, and return the pairs that are left."""
        # A pair is always compared in the order of its digests, so the verdict is always the same.
        ordered = ((a, b) if a.digest < b.digest else (b, a) for a, b in pairs)
        new = {(a.digest, b.digest): (a, b) for a, b in ordered}
        matchers = {
            key: shared
            for key, (first, second) in new.items()
            if key not in self._verdicts and (shared := first.shared_matchers(second))
        }
        for key, found in self._session.cache.verdicts(matchers).items():
            if not (found and found.is_brief and found.first.similarity >= self._least):
                self._verdicts[key] = found
        return [new[key] for key in matchers if key not in self._verdicts]

    def _take(
        self, questions: Sequence[jobs.Question], answer: Comparison | DupfinderError | None
    ) -> None:
        first, second = questions[0].first.source, questions[0].second.source
        key = (first.digest, second.digest)
        if isinstance(answer, DupfinderError):
            self._verdicts[key] = None
            cause = Problem.NOT_COMPARED.of(other=second.path, cause=answer.message)
            self._session.skip(first.path, cause)
        else:
            self._verdicts[key] = answer
            self._session.cache.put_verdict(key, [each.matcher for each in questions], answer)

    def _batches(self, pairs: Sequence[ContentPair]) -> Iterator[list[list[jobs.Question]]]:
        most = min(BATCH_PAIRS, 1 + len(pairs) // (BATCHES_PER_WORKER * self._session.pool.workers))
        start = size = 0
        for end, (first, second) in enumerate(pairs, 1):
            size += first.entries[0].size + second.entries[0].size
            if end - start == most or size > BATCH_BYTES or end == len(pairs):
                yield self._questions(pairs[start:end])
                start, size = end, 0

    def _questions(self, pairs: Sequence[ContentPair]) -> list[list[jobs.Question]]:
        contents = {content.digest: content for pair in pairs for content in pair}
        payloads = self._session.cache.payloads(contents)
        subjects = {
            (content, kind): Subject(content.source, traits, payloads.get((digest, kind), b""))
            for digest, content in contents.items()
            for kind, traits, *_ in content.fingerprints
        }
        return [
            [
                jobs.Question(kind, subjects[first, kind], subjects[second, kind])
                for kind in first.shared_matchers(second)
            ]
            for first, second in pairs
        ]


def _file_by_file(pairs: Sequence[ContentPair]) -> list[ContentPair]:
    """Order the pairs so that a worker often still holds what it has decoded for the last ones.

    Each goes with its larger file, and the files follow each other along the pairs, depth first.
    """
    pairs_of: defaultdict[Content, list[ContentPair]] = defaultdict(list)
    for pair in pairs:
        pairs_of[pair[0]].append(pair)
        pairs_of[pair[1]].append(pair)
    ordered, pending = [], [*reversed(pairs_of)]
    while pending:
        content = pending.pop()
        for first, second in pairs_of.pop(content, ()):
            if content is (first if first.entries[0].size >= second.entries[0].size else second):
                ordered.append((first, second))
            pending.append(second if content is first else first)
    return ordered


def _cost(*sources: Source) -> float:
    """Estimate the time to compare a pair, which is mostly that of decoding both again."""
    return sum(reading_cost(source.path, source.size) for source in sources)
