"""Accounting for the elements of one XML member, each at its place in the member's text."""

from collections.abc import Iterable, Mapping
from typing import ClassVar

import xxhash

from dupfinder.kinds.documents.formats.package import Element, name_of
from dupfinder.kinds.documents.text.decoding import as_bytes, clean
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

Attributes = list[tuple[str, object]]


class ElementAccountant:
    """Puts every element into the ledger, but for those that a subclass names as known.

    A place is the number of characters before it, white space aside, and the number of blocks
    since the last character. So it does not depend on how a program splits the text into runs.
    """

    TEXTS: ClassVar[frozenset[str]] = frozenset()  # their text is the compared content
    RUNS: ClassVar[frozenset[str]] = frozenset()  # they give properties to a stretch of text
    CONTAINERS: ClassVar[frozenset[str]] = frozenset()  # they mean nothing but for what they hold
    BLOCKS: ClassVar[frozenset[str]] = frozenset()
    HARMLESS: ClassVar[frozenset[str]] = frozenset()
    HARMLESS_ATTRIBUTES: ClassVar[frozenset[str]] = frozenset()
    KINDS: ClassVar[Mapping[str, Term]] = {}  # an element without one has its parent's

    def __init__(self, ledger: PartLedger, member: str) -> None:
        self._ledger, self._member = ledger, member
        self._offset = self._blocks = 0
        self._text = xxhash.xxh3_128()
        self._hold_text: set[Element] = set()
        self._spans: dict[tuple[Term, str], tuple[int, int]] = {}

    def add_root(self, root: Element, kind: Term, *, is_compared: bool = False) -> None:
        """Add a whole member. Unless its text `is_compared` already, that is a part too."""
        for element in root.iter(*(f"{{*}}{name}" for name in self.TEXTS)) if self.TEXTS else ():
            for holder in (element, *element.iterancestors()):
                if holder in self._hold_text:
                    break
                self._hold_text.add(holder)
        if own := self.own_content(root):
            self.add(kind, own)
        self.visit_children(root, kind)
        for (span_kind, value), span in self._spans.items():
            self._ledger.add(span_kind, value, (self._member, span))
        if self._offset and not is_compared:
            self._ledger.add(kind, self._text.digest(), self._member)

    def add(self, kind: Term, value: object) -> None:
        self._ledger.add(kind, value, (self._member, self._offset, self._blocks))

    def is_harmless(self, name: str, element: Element) -> bool:
        return name in self.HARMLESS

    def value_of(self, element: Element, key: str, value: str) -> object:
        """Return what an attribute stands for, where it names something stored elsewhere."""
        return value

    def properties_of(self, run: Element, kind: Term) -> Iterable[tuple[Term, object]]:
        return ()

    def visit(self, element: Element, kind: Term) -> None:
        name = name_of(element)
        if self.is_harmless(name, element):
            return
        kind = self.KINDS.get(name, kind)
        self._blocks += name in self.BLOCKS
        start = self._offset, self._blocks
        if name in self.RUNS:
            self.visit_children(element, kind)
            for property_kind, value in self.properties_of(element, kind):
                self._extend_span(property_kind, ascii(value), start[0])
        elif name in self.CONTAINERS or element in self._hold_text:
            self.visit_children(element, kind)
            own = self.own_content(element)
            if own or name not in self.CONTAINERS:
                self._ledger.add(kind, (name, own), (self._member, start, self._offset))
        else:
            self.add(kind, self.canonical(element))

    def visit_children(self, element: Element, kind: Term) -> None:
        is_text = name_of(element) in self.TEXTS
        if is_text:
            self._pass_text(element.text)
        for child in element:
            self.visit(child, kind)
            if is_text:
                self._pass_text(child.tail)

    def own_content(self, element: Element) -> Attributes:
        """Return an element's attributes, and any text in it that is not compared content."""
        found: Attributes = []
        for key, value in sorted(element.attrib.items()):
            name = str(key).rpartition("}")[2]
            if name not in self.HARMLESS_ATTRIBUTES:
                found.append((name, self.value_of(element, str(key), str(value))))
        found = [(name, value) for name, value in found if value is not None]
        if name_of(element) not in self.TEXTS or element not in self._hold_text:
            texts = [element.text, *(child.tail for child in element)]
            found += [("", text) for text in texts if text and text.strip()]
        return found

    def canonical(self, element: Element) -> object:
        """Return an element with all below it, in a form that a plain save does not change."""
        children = [child for child in element if not self.is_harmless(name_of(child), child)]
        return name_of(element), self.own_content(element), [*map(self.canonical, children)]

    def _pass_text(self, text: str | None) -> None:
        if text and (letters := "".join(clean(text).split())):
            self._text.update(as_bytes(letters))
            self._offset += len(letters)
            self._blocks = 0

    def _extend_span(self, kind: Term, value: str, start: int) -> None:
        """Join neighbouring runs that have the same property into one part."""
        if earlier := self._spans.get((kind, value)):
            if earlier[1] == start:
                start = earlier[0]
            else:
                self._ledger.add(kind, value, (self._member, earlier))
        self._spans[kind, value] = start, self._offset


def names(words: str) -> frozenset[str]:
    return frozenset(words.split())


def kinds(table: Mapping[Term, str]) -> dict[str, Term]:
    """Turn a table of each kind's element names round."""
    return {name: kind for kind, words in table.items() for name in words.split()}
