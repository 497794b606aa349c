"""How two files relate, and what MinHash and LSH made of them."""

import threading
from dataclasses import replace
from typing import Any

from dupfinder.files.source import Source
from dupfinder.files.walk import identity_of
from dupfinder.kinds import registry as kinds
from dupfinder.kinds.protocol import Recipe, Verdict, verdict_from_text
from dupfinder.model import Explanation, Kind, Relation
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.singles import contents_of, entries_for, problem_with
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify.verifier import Verifier


def explain(
    first_path: str, second_path: str, options: Options, cancel: threading.Event | None = None
) -> Explanation:
    """Raises `DupfinderError` for a file that cannot be read, or `Cancelled`."""
    entries = entries_for([first_path, second_path])
    if identity_of(entries[0]) == identity_of(entries[1]):
        raise DupfinderError(f"{first_path} and {second_path} are one file, not two copies")
    with Session(replace(options, only=None), None, cancel) as session:
        with session.cache.unchanged():
            first, second = contents_of(session, entries)
        verdict = _verdict(session, first, second)
        close = verdict.similarity >= options.threshold / 100
        found = Explanation(
            first.file(entries[0]),
            second.file(entries[1]),
            verdict.relation if close else None,
            verdict.note,
            verdict.similarity,
        )
        if (matcher := first.shared_matcher(second)) is None:
            return found
        paths = [entry.path for entry in entries]
        return replace(found, **session.pool.call(sketch_facts, matcher, session.recipe, paths))


def sketch_facts(kind: Kind, recipe: Recipe, paths: list[str]) -> dict[str, Any]:
    """The fields of an `Explanation` that speak of the two feature sets. Runs in a worker."""
    import numpy as np

    matcher = kinds.matcher_for(kind, recipe)
    sets = [np.unique(matcher.features(Source.of_file(path))) for path in paths]
    shared = len(np.intersect1d(sets[0], sets[1], assume_unique=True))
    first, second = map(matcher.scheme.sign, sets)
    # With one row a band, a key is its element wherever it stands, so count slot by slot.
    by_slot = matcher.banding.rows == 1
    bands = first.agreement(second) if by_slot else first.band_agreement(second, matcher.banding)
    return {
        "jaccard": shared / max(1, len(sets[0]) + len(sets[1]) - shared),
        "estimate": first.jaccard(second),
        "standard_error": first.standard_error(second),
        "slots": tuple(first.agreement(second).tolist()),
        "bands": matcher.banding.bands,
        "rows": matcher.banding.rows,
        "bands_agreeing": int(bands.sum()),
    }


def _verdict(session: Session, first: Content, second: Content) -> Verdict:
    if first is second:
        return verdict_from_text(Relation.IDENTICAL, 1.0, "the same bytes")
    for content in (first, second):
        if problem := problem_with(session, content.entries[0].path):
            raise DupfinderError(f"{content.entries[0].path}: {problem}")
    if first.shared_matcher(second) is None:
        return verdict_from_text(
            Relation.SIMILAR, 0.0, "other bytes, and no content that can be compared"
        )
    verifier = Verifier(session)
    verifier.verify([(first, second)])
    if session.skipped:
        raise DupfinderError(f"{session.skipped[0].path}: {session.skipped[0].reason}")
    found = verifier.between(first, second)
    return (
        found.second
        if found
        else verdict_from_text(Relation.SIMILAR, 0.0, "next to nothing in common")
    )
