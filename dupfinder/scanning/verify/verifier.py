"""Comparing pairs of contents in the pool, each pair once, and remembering the verdicts."""

from collections.abc import Iterable, Iterator, Sequence

from dupfinder.files.source import Source
from dupfinder.kinds.protocol import Comparison, Subject
from dupfinder.model import Kind, Skipped, Stage
from dupfinder.model.errors import DupfinderError
from dupfinder.scanning.read import jobs
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.session import Session

Pair = tuple[Content, Content]
BATCH_PAIRS = 64
BATCH_BYTES = 16 << 20  # of files that may have to be decoded again


class Verifier:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._verdicts: dict[tuple[str, str], Comparison | None] = {}

    def between(self, first: Content, second: Content) -> Comparison | None:
        """The verdict on a pair that `verify` has been given."""
        if first.digest < second.digest:
            return self._verdicts.get((first.digest, second.digest))
        found = self._verdicts.get((second.digest, first.digest))
        return found and found.swapped()

    def verify(self, pairs: Iterable[Pair], stage: Stage = Stage.COMPARING) -> None:
        # A pair is always compared in the order of its digests, so the verdict is always the same.
        ordered = ((a, b) if a.digest < b.digest else (b, a) for a, b in pairs)
        wanted = {key: pair for pair in ordered if (key := _key(pair)) not in self._verdicts}
        self._verdicts |= self._session.cache.verdicts(wanted)
        unknown = {key: pair for key, pair in wanted.items() if key not in self._verdicts}
        session, done = self._session, 0
        session.report(stage, 0, len(unknown))
        batches = self._batches([*unknown.values()])
        for answers in session.pool.each(jobs.compare_pairs, batches, session.recipe):
            for (_, first, second), answer in answers:
                self._take(first, second, answer)
            done += len(answers)
            session.report(stage, done, len(unknown))

    def subject(self, content: Content) -> Subject:
        payload = self._session.cache.payload(content.digest)
        e = content.entries[0]
        return Subject(Source(e.path, content.digest, e.size, e.mtime_ns), content.traits, payload)

    def _take(
        self, first: Subject, second: Subject, answer: Comparison | DupfinderError | None
    ) -> None:
        key = (first.source.digest, second.source.digest)
        if isinstance(answer, DupfinderError):
            self._verdicts[key] = None
            reason = (
                f"it could not be compared with {second.source.path}; of one of the two, {answer}"
            )
            self._session.skipped.append(Skipped(first.source.path, reason))
        else:
            self._verdicts[key] = answer
            self._session.cache.put_verdict(key, answer)

    def _batches(self, pairs: Sequence[Pair]) -> Iterator[list[tuple[Kind, Subject, Subject]]]:
        most = min(BATCH_PAIRS, 1 + len(pairs) // (8 * self._session.pool.workers))
        batch: list[tuple[Kind, Subject, Subject]] = []
        size = 0
        for first, second in pairs:
            assert first.fingerprint
            batch.append((first.fingerprint.matcher, self.subject(first), self.subject(second)))
            size += first.entries[0].size + second.entries[0].size
            if len(batch) == most or size > BATCH_BYTES:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch


def _key(pair: Pair) -> tuple[str, str]:
    return pair[0].digest, pair[1].digest
