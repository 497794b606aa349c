"""The text in one part of a DOCX or PPTX. Word and PowerPoint name most elements alike."""

import posixpath
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from dupfinder.kinds.documents.document import Document, digest_item
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED, DocumentBuilder
from dupfinder.kinds.documents.formats.fields import note_field
from dupfinder.kinds.documents.formats.package import (
    Element,
    ZipPackage,
    attribute,
    name_of,
    outline,
    resolve_target,
)
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.protocol import Declined

# Attributes that change from one save to the next.
NAMES = frozenset({"id", "name", "embed", "spid", "gfxdata", "anchorId", "editId", "modelId"})

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# A fallback repeats its sibling for older programs.
_SKIPPED = frozenset({"pPr", "rPr", "Fallback", "sdtPr", "tcPr", "sectPr", "lstStyle"})
_SHAPES = frozenset(
    {"wsp", "sp", "cxnSp", "shape", "line", "rect", "oval", "roundrect", "polyline"}
)
_OFF = ("0", "false", "off", "noStrike")
_WIDEST_SPAN = 100  # columns; Word allows 63, so more is damage

ChunkReader = Callable[[bytes], Document | Declined]


class Relationship(NamedTuple):
    kind: str
    target: str
    external: bool


def relationships(package: ZipPackage, part: str) -> dict[str, Relationship]:
    folder, name = posixpath.split(part)
    index = posixpath.join(folder, "_rels", name + ".rels")
    links = {}
    for entry in package.xml(index) if index in package else ():
        target, external = entry.get("Target", ""), entry.get("TargetMode") == "External"
        links[entry.get("Id", "")] = Relationship(
            entry.get("Type", "").rpartition("/")[2],
            target if external else resolve_target(part, target),
            external,
        )
    return links


def main_part(package: ZipPackage) -> str:
    links = relationships(package, "").values()
    return next((link.target for link in links if link.kind == "officeDocument"), "")


def used_styles(styles: Element, users: Iterable[Element]) -> list[Element]:
    """Return the styles of a DOCX that are defaults or applied, and those they are based on."""
    by_id = {attribute(style, "styleId"): style for style in styles.iterfind("{*}style")}
    wanted = [key for key, style in by_id.items() if attribute(style, "default") in ("1", "true")]
    for root in users:
        wanted += [
            attribute(use, "val") for use in root.iter("{*}pStyle", "{*}rStyle", "{*}tblStyle")
        ]
    used: dict[str, Element] = {}
    while wanted:
        if (key := wanted.pop()) in by_id and key not in used:
            used[key] = by_id[key]
            wanted.append(attribute(by_id[key].find("{*}basedOn"), "val"))
    return [*used.values()]


class XmlPart:
    """One XML member of the package, which adds its text and extras to `out`."""

    def __init__(
        self,
        package: ZipPackage,
        name: str,
        out: DocumentBuilder,
        seen: set[str],
        read_chunk: ChunkReader,
    ) -> None:
        self.root, self.links, self.out = package.xml(name), relationships(package, name), out
        self._package, self._seen, self._read_chunk = package, seen, read_chunk
        self._instruction: list[str] = []
        seen.add(name)

    def open(self, link: Relationship) -> "XmlPart":
        return XmlPart(self._package, link.target, self.out, self._seen, self._read_chunk)

    def links_of(self, element: Element) -> Iterator[Relationship]:
        for key, value in element.attrib.items():
            if "relationships}" in str(key) and value in self.links:
                yield self.links[str(value)]

    def text_of(self, element: Element) -> str:
        self.out.begin()
        self.add(element)
        return self.out.end()

    def add(self, parent: Element, shift: dict[int, int] | None = None) -> None:
        for element in parent:
            name = name_of(element)
            if name in ("t", "delText"):
                self.out.add(element.text, shift)
            elif name == "r":
                self._add_run(element)
            elif name == "p":
                self.out.end_line()
                self.add(element)
                self.out.add("\n")
            elif name in _CHARACTERS:
                self.out.add(_CHARACTERS[name])
            elif name == "tr":
                self.out.add_row(list(self._cells(element)))
            elif name not in _SKIPPED:
                self._add_other(name, element)

    def _add_run(self, run: Element) -> None:
        style = run.find("{*}rPr")
        if style is None:
            self.add(run)
            return
        settings = {name_of(setting): attribute(setting, "val") for setting in style}
        for link in style.iterfind("{*}hlinkClick"):
            self._note_links(link)
        if settings.get("vanish", "0") not in _OFF:
            self.out.note(Extra.HIDDEN, self.text_of(run))
        elif settings.get("strike", settings.get("dstrike", style.get("strike", "0"))) not in _OFF:
            text = self.text_of(run)
            self.out.add(text)
            self.out.note(Extra.STRUCK, text)
        else:
            self.add(run, _shift(settings.get("vertAlign") or style.get("baseline", "0")))

    def _add_other(self, name: str, element: Element) -> None:
        if name == "path":  # a drawn outline, whose `moveTo` is no tracked change
            return
        if name == "txbxContent":
            self.out.add_text_box(self.text_of(element))
        elif name == "altChunk":
            self._add_chunk(element)
        elif name in ("del", "moveFrom"):
            self.out.note(Extra.CHANGES, self.text_of(element))
        elif name in ("ins", "moveTo"):
            text = self.text_of(element)
            self.out.add(text)
            self.out.note(Extra.CHANGES, f"inserted: {text}")
        elif name == "sym":
            self.out.add(chr(int(attribute(element, "char") or "20", 16)))
        elif name == "instrText":
            self._instruction.append(element.text or "")
        elif name == "fld" and element.get("type") == "slidenum":
            self.out.counts_pages = True
        else:
            self._note(name, element)
            self.add(element)

    def _add_chunk(self, element: Element) -> None:
        for link in self.links_of(element):
            if link.target in self._package:
                chunk = self._read_chunk(self._package.read(link.target))
                if isinstance(chunk, Document):
                    self.out.add_document(chunk)
                    self._seen.add(link.target)

    def _note(self, name: str, element: Element) -> None:
        if name in ("fldChar", "fldSimple"):
            note_field(self.out, "".join(self._instruction) + attribute(element, "instr"))
            self._instruction.clear()
        elif name in ("checkBox", "ddList"):
            self.out.note(Extra.FIELDS, outline(element))
        elif name == "oMath":  # its text alone does not tell a fraction from a power
            self.out.note(Extra.FORMULAS, outline(element))
        elif name in _SHAPES and _is_drawn(element):
            self.out.note(Extra.DRAWINGS, outline(_first(element, "{*}spPr"), NAMES))
        elif name == "srcRect" and element.attrib:  # a crop
            self.out.note(Extra.PICTURES, digest_item(outline(element)))
        self._note_links(element)

    def _note_links(self, element: Element) -> None:
        for link in self.links_of(element):
            if link.external:
                self.out.note(Extra.PICTURES if link.kind == "image" else Extra.LINKS, link.target)
            elif link.kind == "image" and link.target in self._package:
                self._seen.add(link.target)
                self.out.note(Extra.PICTURES, self._package.read(link.target))

    def _cells(self, row: Element) -> Iterator[str]:
        yield from [""] * _count(row.find("{*}trPr/{*}gridBefore"))
        for cell in row:
            if name_of(cell) in ("tc", "sdt", "customXml"):
                yield self.text_of(cell)
                yield from [""] * (_count(cell.find("{*}tcPr/{*}gridSpan")) - 1)


def _count(element: Element | None) -> int:
    return min(int(attribute(element, "val") or 0), _WIDEST_SPAN)


def _first(element: Element, path: str) -> Element:
    found = element.find(path)
    return element if found is None else found


def _shift(position: str) -> dict[int, int] | None:
    if position in ("baseline", "0"):
        return None
    return LOWERED if position.startswith(("sub", "-")) else RAISED


def _is_drawn(shape: Element) -> bool:
    """Whether a shape is more than a frame for text or for a picture."""
    if shape.find("*/*/{*}ph") is not None or shape.find("{*}imagedata") is not None:
        return False
    return not any(node.get("txBox") for node in shape.iter("{*}cNvSpPr"))
