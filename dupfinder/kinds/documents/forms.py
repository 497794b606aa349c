"""Telling one form with other entries, such as the next bill, from a revision of a text."""

from collections.abc import Sequence

from dupfinder.kinds.documents.wording import TextDifference
from dupfinder.model import Traits
from dupfinder.wording.terms import Fact, Message

# Beside its numbers, a bill changes the names of months and a few items. A draft gains sentences.
FEW_WORDS = 12
WORDS_PER_NUMBER = 4
# One number in a text longer than this is a correction; a form has entries all through it.
TEXT_WORDS_PER_NUMBER = 1500
_ONE_SIDED = (TextDifference.ONLY_HERE, TextDifference.ONLY_THERE)


def is_same_form(differences: Sequence[Message], traits: Traits) -> bool:
    """Whether numbers were exchanged for others, and few words with them."""
    numbers = words = 0
    for difference in differences:
        if difference.term is TextDifference.FIGURES_DIFFER:
            numbers = _count(difference)
        elif isinstance(difference, Fact) and difference.term in _ONE_SIDED:
            parts = difference["parts"]
            for part in parts if isinstance(parts, tuple) else ():
                if isinstance(part, Fact) and part.term is TextDifference.WORDS:
                    words = max(words, _count(part))
    is_dense = numbers > 0 and traits.words <= TEXT_WORDS_PER_NUMBER * numbers
    return is_dense and words <= max(FEW_WORDS, WORDS_PER_NUMBER * numbers)


def _count(message: Message) -> int:
    count = message["count"] if isinstance(message, Fact) else 0
    return count if isinstance(count, int) else 0
