"""ODT, ODS and ODP."""

import re
from collections.abc import Iterator

from dupfinder.kinds.documents.document import Document, locked
from dupfinder.kinds.documents.formats import sheets
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED, DocumentBuilder, row_of
from dupfinder.kinds.documents.formats.package import (
    Element,
    ZipPackage,
    attribute,
    name_of,
    outline,
)
from dupfinder.kinds.documents.limits import TEXT_BYTES
from dupfinder.kinds.documents.wording import DocumentProblem, Extra
from dupfinder.kinds.protocol import Declined
from dupfinder.model.errors import Unreadable

_MANIFEST = "META-INF/manifest.xml"
_FORMATS = {"text": "ODT", "spreadsheet": "ODS", "presentation": "ODP"}
_ASIDES = {
    "annotation": Extra.COMMENTS,
    "tracked-changes": Extra.CHANGES,
    "notes": Extra.NOTES,
}
_MARGINS = tuple(
    f"{{*}}{part}{page}" for part in ("header", "footer") for page in ("", "-left", "-first")
)
_SKIPPED = frozenset(
    {"note-citation", "creator", "creator-initials", "date-string", "title-template", "desc"}
    | {"sheet-name", "change-info", "index-title-template"}
)
_SHAPES = frozenset(
    {"custom-shape", "line", "rect", "circle", "ellipse", "path", "polygon", "polyline"}
    | {"connector", "regular-polygon", "measure", "caption"}
)
_NAMES = frozenset({"id", "name", "style-name", "text-style-name", "z-index"})
_ENTRIES = ("current-value", "current-state", "current-selected", "value")
_CAPITALS = (("text-transform", "uppercase"), ("font-variant", "small-caps"))
_SPACES = {"tab": "\t", "line-break": "\n"}
_BLANKS = re.compile(r"[ \t\r\n]+")
_REFERENCE = re.compile(r'("[^"]*")|\[([^]]*)]|;')
_WIDEST_ROW = 16_384  # the most columns that a spreadsheet program has


def read(package: ZipPackage) -> Document | Declined:
    if _MANIFEST in package and b"encryption-data" in package.read(_MANIFEST):
        raise locked()
    content = package.xml("content.xml")
    body = content.find("{*}body/*")
    if body is None or name_of(body) not in _FORMATS:
        return Declined()
    styles = [package.xml("styles.xml")] if "styles.xml" in package else []
    reader = _OdfReader(package, [*styles, content], name_of(body))
    reader.children(body)
    for style in styles:
        reader.add_master_pages(style, content)
    for name in package:
        if kind := _kind_of_part(name):
            reader.out.note(kind, package.read(name))
    return reader.out.document(_FORMATS[name_of(body)], len(body.findall("{*}page")))


def _kind_of_part(name: str) -> Extra | None:
    if name.startswith("META-INF/") and "signatures" in name:
        return Extra.SIGNATURES
    if name.startswith(("Basic/", "Scripts/")) and not name.endswith(("-lc.xml", "-lb.xml")):
        return Extra.MACROS
    return Extra.ATTACHMENTS if name.startswith(("Object ", "Media/", "Versions/")) else None


class _OdfReader:
    def __init__(self, package: ZipPackage, roots: list[Element], body: str) -> None:
        self.out = DocumentBuilder()
        self._package = package
        self._is_sheet, self._is_text = body == "spreadsheet", body == "text"
        self._row = self._size = 0
        self._shift: dict[int, int] | None = None
        self._styles = {
            attribute(style, "name"): style.find("{*}text-properties")
            for root in roots
            for style in root.iterfind("*/{*}style")
        }
        self.out.has_capitals = any(
            attribute(style, key) == value
            for style in self._styles.values()
            for key, value in _CAPITALS
        )

    def add_master_pages(self, styles: Element, content: Element) -> None:
        used = {attribute(page, "master-page-name") for page in content.iter("{*}page")}
        for master in styles.iter("{*}master-page"):
            if self._is_sheet and attribute(master, "name") == "Report":
                continue  # a built-in page style that shows only the file's name and the date
            for margin in master.iterchildren(*_MARGINS):
                if attribute(margin, "display") != "false":
                    with self.out.aside(Extra.MARGINS):
                        self.children(margin)
            for shape in master if attribute(master, "name") in used else ():
                if name_of(shape) == "frame" and not attribute(shape, "class"):
                    with self.out.aside(Extra.MARGINS):
                        self.children(shape)

    def children(self, element: Element, in_text: bool = False) -> None:
        if in_text:
            self._add(element.text)
        for child in element:
            self._element(child, in_text)
            if in_text:
                self._add(child.tail)

    def _add(self, text: str | None) -> None:
        if text:
            self.out.add(_BLANKS.sub(" ", text), self._shift)

    def _text_of(self, element: Element, in_text: bool = False) -> str:
        self.out.begin()
        self.children(element, in_text)
        return self.out.end()

    def _element(self, element: Element, in_text: bool) -> None:
        name = name_of(element)
        if name in ("p", "h"):
            self.out.has_lists |= name == "h"  # headings may be numbered
            self.out.end_line()
            self._styled(element)
            self.out.add("\n")
        elif name == "span":
            self._styled(element)
        elif name == "s":
            self.out.add(" " * min(int(attribute(element, "c") or 1), _WIDEST_ROW))
        elif name in _SPACES:
            self.out.add(_SPACES[name])
        elif name == "table-row":
            self._add_row(element)
        elif name == "note-body":
            self.out.add_footnote(self._text_of(element))
        elif name == "text-box" and self._is_text:
            self.out.add_text_box(self._text_of(element))
        elif name in ("page-number", "page-count"):
            self.out.counts_pages = True
        elif name in _ASIDES:
            self.out.note(_ASIDES[name], self._text_of(element))
        elif name not in _SKIPPED:
            self._note(name, element)
            holds_blocks = name in ("frame", "note") or name in _SHAPES
            self.children(element, in_text and not holds_blocks)

    def _styled(self, element: Element) -> None:
        style = self._styles.get(attribute(element, "style-name"))
        position, outer = attribute(style, "text-position"), self._shift
        if position and not position.startswith("0"):
            self._shift = LOWERED if position.startswith(("sub", "-")) else RAISED
        if attribute(style, "display") == "none":
            self.out.note(Extra.HIDDEN, self._text_of(element, in_text=True))
        elif attribute(style, "text-line-through-style") not in ("", "none"):
            text = self._text_of(element, in_text=True)
            self.out.add(text)
            self.out.note(Extra.STRUCK, text)
        else:
            self.children(element, in_text=True)
        self._shift = outer

    def _note(self, name: str, element: Element) -> None:
        target = attribute(element, "href")
        self.out.has_lists |= name == "list"
        if name == "a":
            self.out.note(Extra.LINKS, target)
        elif name == "image" and not target.startswith("./ObjectReplacements"):
            inside = target in self._package
            self.out.note(Extra.PICTURES, self._package.read(target) if inside else target)
        elif name == "binary-data":
            self.out.note(Extra.PICTURES, outline(element))
        elif name in _SHAPES:
            self.out.note(Extra.DRAWINGS, outline(element, _NAMES))
        elif name == "table" and self._is_sheet:
            self._row = 0
            self.out.add("\n")
            self.out.note(Extra.LABELS, sheets.chosen_name(attribute(element, "name")))
        elif name == "change-start":
            self.out.note(Extra.CHANGES, f"inserted: {element.tail or ''}")
        elif name in ("hidden-text", "hidden-paragraph"):
            self.out.note(Extra.HIDDEN, attribute(element, "string-value"))
        elif name == "param" and attribute(element, "name").startswith(("Checkbox_", "Dropdown_S")):
            self.out.note(Extra.FIELDS, attribute(element, "value"))
        elif ":form:" in str(element.tag):
            for entry in filter(None, (attribute(element, key) for key in _ENTRIES)):
                self.out.note(Extra.FIELDS, f"{attribute(element, 'name')}: {entry}")

    def _add_row(self, row: Element) -> None:
        cells = list(self._cells(row))
        if not self._is_sheet:
            self.out.add_row(cells)
            return
        repeats = int(attribute(row, "number-rows-repeated") or 1)
        self._row += repeats
        if line := row_of(cells).rstrip("\t"):
            self._size += len(line) * repeats
            if self._size > TEXT_BYTES:
                raise Unreadable(DocumentProblem.TOO_MUCH_TEXT)
            self.out.add((line + "\n") * repeats)

    def _cells(self, row: Element) -> Iterator[str]:
        column = 0
        for cell in row.iterchildren("{*}table-cell", "{*}covered_by_runs-table-cell"):
            repeats = min(int(attribute(cell, "number-columns-repeated") or 1), _WIDEST_ROW)
            text, value = self._text_of(cell), attribute(cell, "value")
            if formula := attribute(cell, "formula"):
                item = sheets.formula_item(self._row, column, _as_in_excel(formula))
                self.out.note(Extra.FORMULAS, item)
            if self._is_sheet:
                moment = attribute(cell, "date-value") or attribute(cell, "time-value")
                for _ in range(repeats if value or moment else 0):
                    self.out.note(Extra.PRECISION, _stored(value, moment))
                text = text or value or moment
            if text or not self._is_sheet or cell.getnext() is not None:
                yield from [text] * repeats
            column += repeats


def _stored(value: str, moment: str) -> str:
    return sheets.value_item(float(value)) if value else sheets.moment_item(moment)


def _as_in_excel(formula: str) -> str:
    """Respell a formula as Excel does: `of:=SUM([.A1:.A3];2)` becomes `SUM(A1:A3,2)`."""

    def respelled(found: re.Match[str]) -> str:
        if found[2] is None:
            return found[1] or ","
        return found[2].removeprefix(".").replace(":.", ":").replace(".", "!")

    return _REFERENCE.sub(respelled, formula.partition("=")[2])
