"""The sheets of an XLSX, a row at a time, with the texts and formats that their cells refer to."""

import functools
import io
from typing import NamedTuple

import xxhash
from lxml import etree

from dupfinder.kinds.documents.formats.package import Element, ZipPackage, name_of, outline
from dupfinder.kinds.documents.formats.parts.ooxml_elements import OoxmlAccountant
from dupfinder.kinds.documents.formats.sheets import value_item
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger

_STYLES, _STRINGS = "xl/styles.xml", "xl/sharedStrings.xml"
_INDICES = frozenset({"numFmtId", "fontId", "fillId", "borderId", "xfId"})
_PLAIN_INK: tuple[object, ...] = (
    {},
    {"theme": "1"},
    {"rgb": "FF000000"},
    {"rgb": "00000000"},
    {"indexed": "8"},
    {"auto": "1"},
)


class CellFormat(NamedTuple):
    digest: bytes
    marks: tuple[tuple[Extra, object], ...]  # what a reader sees of it: colours, a line through it


class WorkbookTables:
    """The shared strings and the cell formats, by the indices under which cells name them."""

    def __init__(self, package: ZipPackage) -> None:
        self._package = package

    @functools.cached_property
    def strings(self) -> list[object]:
        return [*map(_string_of, self._package.xml(_STRINGS))] if _STRINGS in self._package else []

    @functools.cached_property
    def formats(self) -> dict[str, CellFormat]:
        if _STYLES not in self._package:
            return {}
        root = self._package.xml(_STYLES)
        tables = {name: root.findall(f"{{*}}{name}s/*") for name in ("font", "fill", "border")}
        codes = {
            code.get("numFmtId"): code.get("formatCode") for code in root.iterfind("{*}numFmts/*")
        }
        formats = {}
        for index, entry in enumerate(root.iterfind("{*}cellXfs/*")):
            used = {
                name: table[int(entry.get(f"{name}Id", "0"))]
                for name, table in tables.items()
                if table
            }
            number = entry.get("numFmtId")
            whole = [
                codes.get(number, number),
                outline(entry, _INDICES),
                *map(outline, used.values()),
            ]
            formats[str(index)] = CellFormat(
                xxhash.xxh3_128_digest(ascii(whole).encode()), _marks(used)
            )
        return formats


def _string_of(item: Element) -> object:
    is_plain = len(item) == 1 and name_of(item[0]) == "t" and not len(item[0]) and not item.attrib
    return item[0].text if is_plain else (outline(item), [*item.itertext()])


def _marks(used: dict[str, Element]) -> tuple[tuple[Extra, object], ...]:
    marks: list[tuple[Extra, object]] = []
    for part in (node for element in used.values() for node in element.iter()):
        name, parent = name_of(part), part.getparent()
        if name == "strike" and part.get("val") not in ("0", "false"):
            marks.append((Extra.STRUCK, name))
        elif parent is not None and (
            (name == "fgColor" and parent.get("patternType", "none") != "none")
            or (
                name == "color"
                and name_of(parent) == "font"
                and dict(part.items()) not in _PLAIN_INK
            )
        ):
            marks.append((Extra.HIGHLIGHTS, (name, sorted(part.attrib.items()))))
    return tuple(marks)


class SheetAccountant(OoxmlAccountant):
    def __init__(
        self, ledger: PartLedger, package: ZipPackage, member: str, tables: WorkbookTables
    ) -> None:
        super().__init__(ledger, package, member)
        self._tables = tables

    def add_sheet(self) -> None:
        data = io.BytesIO(self._package.read(self._member))
        rows = etree.iterparse(data, tag="{*}row", resolve_entities=False, remove_comments=True)
        for count, (_, row) in enumerate(rows):
            if name_of(row.getparent()) == "sheetData":
                self._add_row(row, (self._member, row.get("r") or count))
                row.clear()
        for cells in rows.root.iterfind("{*}sheetData"):
            etree.strip_elements(cells, "{*}row")
        self.add_root(rows.root, InnerPart.UNKNOWN)

    def value_of(self, element: Element, key: str, value: str) -> object:
        if key in ("s", "style") and value in self._tables.formats:
            return self._tables.formats[value].digest
        return super().value_of(element, key, value)

    def _add_row(self, row: Element, place: object) -> None:
        contents: list[object] = []
        formats: list[object] = []
        for cell in row:
            attributes = dict(cell.items())
            address, type_ = attributes.pop("r", len(contents)), attributes.pop("t", "n")
            if format := self._tables.formats.get(str(attributes.pop("s", "0"))):
                formats.append((address, format.digest))
                for kind, mark in format.marks:
                    self._ledger.add(kind, mark, (place, address))
            if len(cell) or attributes:
                values = [self._content_of(part, str(type_)) for part in cell]
                contents.append((address, values, sorted(attributes.items())))
        if contents:
            self._ledger.add(InnerPart.CELLS, contents, place)
        settings = [item for item in self.own_content(row) if item[0] != "r"]
        if formats or settings:
            self._ledger.add(InnerPart.FORMATTING, (formats, settings), place)

    def _content_of(self, part: Element, type_: str) -> object:
        name = name_of(part)
        if name == "is":
            return _string_of(part)
        if name != "v" or not part.text or part.attrib or len(part):
            return self.canonical(part)
        if type_ == "s":
            return self._tables.strings[int(part.text)]
        return (type_, value_item(float(part.text)) if type_ == "n" else part.text)
