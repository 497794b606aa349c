"""Putting a document together while a reader walks through it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from dupfinder.kinds.documents.document import (
    Document,
    Typesetting,
    digest_item,
    group_extras,
)
from dupfinder.kinds.documents.wording import Extra

RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
LOWERED = str.maketrans("0123456789+-−", "₀₁₂₃₄₅₆₇₈₉₊₋₋")
# "3", "- 3 -", "Page 3 of 5", and a spreadsheet's "&[Page]".
PAGE_NUMBER = re.compile(
    r"\W*+(?:page|p|seite|pagina|página|стр)?\W*+(?:(\d{1,4})|page])?"
    r"(?:\s*+(?:/|of|von|de|sur|di|из)\W*+(?:\d{1,4}|pages]))?\W*+",
    re.IGNORECASE,
)


class DocumentBuilder:
    def __init__(self) -> None:
        self.counts_pages = False  # a field gives page numbers, so a lone number may be one
        self.has_lists = self.has_capitals = self.has_title_page = False
        self._parts: list[list[str]] = [[]]
        self._boxes: list[str] = []
        self.pictures: list[bytes] = []
        self._footnotes: list[str] = []
        self._found: list[tuple[Extra, str]] = []

    def add(self, text: str | None, shift: dict[int, int] | None = None) -> None:
        """Add running text. `shift` is RAISED or LOWERED, which keeps 10² apart from 102."""
        parts = self._parts[-1]
        if text:
            follows_figure = shift and parts and parts[-1][-1].isdigit()
            parts.append(text.translate(shift) if shift and follows_figure else text)

    def end_line(self) -> None:
        parts = self._parts[-1]
        if parts and not parts[-1].endswith("\n"):
            parts.append("\n")

    def add_row(self, cells: Sequence[str]) -> None:
        self.end_line()
        if len(cells) == 1 or any("\t" in cell for cell in cells):
            # A table that only lays out the page, or holds other tables.
            for column, cell in enumerate(cells):
                self.add("\t" * column + cell.strip(" \n") + "\n")
        else:
            self.add(row_of(cells) + "\n")

    def add_footnote(self, text: str) -> None:
        """Footnotes follow the body, wherever a format stores them."""
        self._footnotes.append(text.strip())

    def add_text_box(self, text: str) -> None:
        self.end_line()
        self.add(text)
        self._boxes.append(text)

    def add_document(self, inner: Document) -> None:
        """Add a whole document that is embedded in this one's body."""
        self.end_line()
        self.add(inner.text + "\n")
        self.has_lists |= inner.typesetting.lists
        self._found += [(kind, item) for kind, items in inner.extras.items() for item in items]
        self.pictures += inner.pictures

    def note(self, kind: Extra, item: str | bytes | None) -> None:
        """Record an extra. Bytes are recorded by their digest."""
        if isinstance(item, bytes):
            if kind is Extra.PICTURES:
                self.pictures.append(item)
            item = digest_item(item)
        if item and not (kind is Extra.LINKS and item.startswith("#")):
            self._found.append((kind, item))

    def begin(self) -> None:
        """Collect text apart from the body, until `end`."""
        self._parts.append([])

    def end(self) -> str:
        return "".join(self._parts.pop())

    @contextmanager
    def aside(self, kind: Extra) -> Iterator[None]:
        self.begin()
        yield
        self.note(kind, self.end())

    def document(self, format: str, pages: int = 0) -> Document:
        body = "".join(part for parts in self._parts for part in parts)
        text = "\n".join([body, *filter(None, self._footnotes)])
        # Formats repeat their headers and footers for each section, in an order of their own.
        margins = {" ".join(item.split()) for kind, item in self._found if kind is Extra.MARGINS}
        found = [entry for entry in self._found if entry[0] is not Extra.MARGINS]
        found += [(Extra.MARGINS, m) for m in sorted(margins) if not self._is_page_number(m)]
        footnotes = [*filter(None, self._footnotes)]
        typesetting = Typesetting(
            self.has_lists,
            self.has_capitals,
            self.counts_pages,
            self.has_title_page,
            len(footnotes),
            (*self._boxes, *footnotes),
        )
        return Document(format, text, group_extras(found), pages, typesetting, (*self.pictures,))

    def _is_page_number(self, margin: str) -> bool:
        found = PAGE_NUMBER.fullmatch(margin)
        return bool(found) and (self.counts_pages or not re.search(r"\d", margin))


def row_of(cells: Iterable[str]) -> str:
    """Join a table's row into one line."""
    return "\t".join(" ".join(cell.split()) for cell in cells)
