"""Comparing what two documents hold beside their text."""

from collections import Counter
from collections.abc import Iterable, Set
from typing import NamedTuple

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.wording import Extra
from dupfinder.wording.terms import Term

# Many formats have no place for these. A file that alone has them is still the same content as
# the other, but holds more. Where both have them, they must agree.
_OPTIONAL = frozenset(
    {
        Extra.LINKS,
        Extra.ENVELOPE,
        Extra.SCRIPTS,
        Extra.SHADING,
        Extra.ALTERNATIVES,
        Extra.LABELS,
        Extra.PRECISION,
    }
)
# An old binary file may have these too, but they are not read from it.
_UNREAD_IN_OLD = frozenset(
    {Extra.DRAWINGS, Extra.FIELDS, Extra.FORMULAS, Extra.CHANGES, Extra.HIDDEN, Extra.NOTES}
)


class ExtraSurplus(NamedTuple):
    """The kinds of which one document has something that the other lacks."""

    essential: tuple[Term, ...] = ()  # a reader would miss them, so the two are not twins
    optional: tuple[Term, ...] = ()  # they are advantages

    def plus(self, essential: Iterable[Term] = (), optional: Iterable[Term] = ()) -> "ExtraSurplus":
        merged = tuple(dict.fromkeys((*self.essential, *essential)))
        rest = dict.fromkeys((*self.optional, *optional))
        return ExtraSurplus(merged, tuple(kind for kind in rest if kind not in merged))

    def without(self, kinds: Set[Term]) -> "ExtraSurplus":
        return ExtraSurplus(*(tuple(kind for kind in one if kind not in kinds) for one in self))

    def demoted(self, kinds: Set[Term]) -> "ExtraSurplus":
        """Return it with these kinds as advantages only."""
        return self.without(kinds).plus(optional=(k for one in self for k in one if k in kinds))


def surplus(document: Document, other: Document) -> ExtraSurplus:
    essential, optional = [], []
    for kind in Extra if document.extras or other.extras else ():
        ours, theirs = document.extras.get(kind, ()), other.extras.get(kind, ())
        if document.is_old_binary and kind in _UNREAD_IN_OLD and theirs and not other.is_pdf:
            essential.append(kind)  # on both sides, so that the note says that they may differ
        if document.is_old_binary and kind is Extra.PICTURES and theirs and not ours:
            essential.append(kind)  # only some types of picture are read
        if kind is Extra.PRECISION and other.is_old_binary:
            continue
        if not ours or ours == theirs or _is_within(ours, theirs):
            continue
        if kind is Extra.RULES and not other.is_pdf:
            continue  # borders and underlines are formatting there; in a PDF they may strike out
        if not theirs and kind in _OPTIONAL:
            optional.append(kind)
        else:
            essential.append(kind)
    return ExtraSurplus(tuple(essential), tuple(optional))


def _is_within(ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
    """Whether theirs has all our items and more. The same items reordered count as a change."""
    return len(ours) < len(theirs) and not Counter(ours) - Counter(theirs)
