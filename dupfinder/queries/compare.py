"""How two files relate, and what MinHash and LSH made of them."""

import threading
from dataclasses import replace
from typing import Any

from dupfinder.files.source import Source
from dupfinder.files.views import is_one_file
from dupfinder.kinds import registry
from dupfinder.kinds.protocol import Recipe, Verdict
from dupfinder.model import Explanation, Kind, Relation
from dupfinder.model.errors import DupfinderError
from dupfinder.model.options import Options
from dupfinder.scanning.read.contents import Content
from dupfinder.scanning.read.singles import check_readable, contents_of, entries_for
from dupfinder.scanning.session import Session
from dupfinder.scanning.verify.verifier import Verifier
from dupfinder.wording.differences import Difference
from dupfinder.wording.failures import Failure


def explain(
    first_path: str, second_path: str, options: Options, cancel: threading.Event | None = None
) -> Explanation:
    """Compare two files. Raises `DupfinderError` for an unreadable one, or `Cancelled`."""
    entries = entries_for([first_path, second_path])
    if is_one_file(*entries):
        raise DupfinderError(Failure.ONE_FILE.of(first=first_path, second=second_path))
    with Session(replace(options, only=None), None, cancel) as session:
        with session.cache.unchanged():
            first, second = contents_of(session, entries)
        files = first.file(entries[0]), second.file(entries[1])
        if (verdict := _verdict(session, first, second)) is None:
            return Explanation(*files, None, (Difference.NOT_COMPARABLE,), None)
        relation = verdict.relation if verdict.similarity >= options.threshold / 100 else None
        found = Explanation(*files, relation, verdict.differences, verdict.similarity)
        if not (matchers := first.shared_matchers(second)):
            return found
        sources = [first.source, second.source]
        facts = session.pool.call(sketch_facts, matchers[0], session.recipe, sources)
        return replace(found, signed_as=matchers[0], **facts)


def sketch_facts(kind: Kind, recipe: Recipe, sources: list[Source]) -> dict[str, Any]:
    """Return the fields of an `Explanation` about the feature sets. Runs in a worker."""
    import numpy as np

    matcher = registry.matcher_for(kind, recipe)
    sets = [np.unique(matcher.features(source)) for source in sources]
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


def _verdict(session: Session, first: Content, second: Content) -> Verdict | None:
    """Return the verdict on the second, or None if nothing but their bytes can be compared."""
    if first is second:
        return Verdict(Relation.IDENTICAL, 1.0, (Difference.SAME_BYTES,))
    verifier = Verifier(session)
    verifier.verify([(first, second)])
    for content in (first, second):
        check_readable(session, content.entries[0].path)
    if not (first.fingerprints and second.fingerprints):
        return None
    found = verifier.between(first, second)
    return (
        found.second if found else Verdict(Relation.SIMILAR, 0.0, (Difference.NOTHING_IN_COMMON,))
    )
