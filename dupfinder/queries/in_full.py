"""Comparing a pair past the budget of a scan, when someone asks for that."""

import threading
from collections.abc import Callable, Generator
from dataclasses import replace

from dupfinder.kinds import registry
from dupfinder.kinds.protocol import BudgetedMatcher, FullComparison, Recipe, Subject
from dupfinder.model import Kind
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.scanning.read.singles import check_readable, contents_of, entries_for
from dupfinder.scanning.session import Session
from dupfinder.wording.differences import Difference

STEP = 0.005  # of the work, between two reports of progress

# In the worker: the comparison that is under way, from one call to the next.
_running: list[Generator[float, None, FullComparison]] = []


def compare_in_full(
    first_path: str,
    second_path: str,
    options: Options,
    progress: Callable[[float], object] = lambda _: None,
    cancel: threading.Event | None = None,
) -> FullComparison:
    """Compare two files with no budget, and cache the verdict for the next scan.

    Raises `DupfinderError` for a file that cannot be read, or `Cancelled`.
    """
    entries = entries_for([first_path, second_path])
    with Session(replace(options, only=None, workers=1), None, cancel) as session:
        with session.cache.unchanged():
            first, second = contents_of(session, entries)
        for entry in entries:
            check_readable(session, entry.path)
        if first is second or len(kinds := first.shared_matchers(second)) != 1:
            raise DupfinderError(Difference.NOT_COMPARABLE)
        payloads = session.cache.payloads([first.digest, second.digest])
        sides = [
            Subject(each.source, each.traits, payloads.get((each.digest, kinds[0]), b""))
            for each in (first, second)
        ]
        session.pool.call(_begin, kinds[0], session.recipe, *sides)
        done = 0.0
        while isinstance(answer := session.pool.call(_advance, done + STEP), float):
            progress(done := answer)
        found, digests = answer.comparison, (first.digest, second.digest)
        if first.digest > second.digest:
            found, digests = found and found.swapped(), digests[::-1]
        session.cache.put_verdict(digests, kinds, found)
        return answer


def _begin(kind: Kind, recipe: Recipe, first: Subject, second: Subject) -> None:
    matcher = registry.matcher_for(kind, recipe)
    if not isinstance(matcher, BudgetedMatcher):
        raise DupfinderError(Difference.ALREADY_IN_FULL)
    _running[:] = [matcher.compare_in_full(first, second)]


def _advance(until: float) -> float | FullComparison:
    try:
        while (done := next(_running[0])) < until:
            pass
    except StopIteration as end:
        found: FullComparison = end.value
        return found
    return done
