"""What the workers do to verify pairs."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from dupfinder.kinds import registry
from dupfinder.kinds.protocol import Comparison, Matcher, Recipe, Subject
from dupfinder.model import Kind, Relation
from dupfinder.model.errors import DupfinderError
from dupfinder.scanning.workers.worker import as_failure

_LEAST_CLAIM_FIRST = (
    Relation.LOOK_ALIKE,
    Relation.SIMILAR,
    Relation.CONTAINED,
    Relation.SAME_CONTENT,
)
LONG_BATCH = 32  # pairs; after a shorter one of one kind, another kind may well be back at once
_used: dict[Kind, Matcher] = {}  # the matchers that may hold decoded files in this worker


class Question(NamedTuple):
    """A pair, as one matcher knows it."""

    matcher: Kind
    first: Subject
    second: Subject


def compare_pairs(
    pairs: Sequence[Sequence[Question]], recipe: Recipe, least: float
) -> list[Comparison | DupfinderError | None]:
    """Compare each pair by every matcher that both of its files have."""
    if len(pairs) >= LONG_BATCH:
        _keep_only({question.matcher for questions in pairs for question in questions})
    answers: list[Comparison | DupfinderError | None] = []
    for questions in pairs:
        try:
            wanted = least if len(questions) == 1 else 0  # or brevity might decide between them
            found = [
                _matcher(kind, recipe).compare(first, second, wanted)
                for kind, first, second in questions
            ]
            answers.append(_most_cautious([one for one in found if one]))
        except Exception as error:
            answers.append(as_failure(error))
    return answers


def _matcher(kind: Kind, recipe: Recipe) -> Matcher:
    _used[kind] = registry.matcher_for(kind, recipe)
    return _used[kind]


def _keep_only(kinds: Set[Kind]) -> None:
    """Make the other kinds' matchers free their caches, which would otherwise add up."""
    for kind in _used.keys() - kinds:
        _used.pop(kind).forget()


def _most_cautious(found: list[Comparison]) -> Comparison | None:
    """Return the verdict that claims least. Twins keep the advantages that any matcher saw."""
    if len(found) < 2:
        return found[0] if found else None
    chosen = min(found, key=lambda one: sum(_LEAST_CLAIM_FIRST.index(v.relation) for v in one[:2]))
    if chosen.first.relation is not Relation.SAME_CONTENT:
        return chosen
    first = tuple(dict.fromkeys(each for one in found for each in one.first.advantages))
    second = tuple(dict.fromkeys(each for one in found for each in one.second.advantages))
    return chosen._replace(
        first=chosen.first._replace(advantages=first),
        second=chosen.second._replace(advantages=second),
    )
