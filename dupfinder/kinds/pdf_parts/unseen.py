"""What a PDF stores and no page shows: leftovers of editing, and remarks within a page's code."""

import re
from collections.abc import Iterator
from typing import Any

from pypdf import PdfReader
from pypdf.generic import IndirectObject, StreamObject

from dupfinder.kinds.pdf_parts.objects import elements, entries, resolve

_DRAW = re.compile(rb"(/[^\s/\[\]()<>]+)\s*Do(?![A-Za-z])")
_MARKED_CONTENT = re.compile(rb"<<((?:[^<>]|<[^<>]*>)*+)>>\s*(?:BDC|DP)(?![A-Za-z])")
# An index into the tree of tags, a language, and the text itself; the others are listed already.
_HARMLESS_PROPERTY = re.compile(rb"/MCID\s*\d+|/(?:Lang|ActualText)\s*(?:\([^()]*\)|<[^<>]*>)|\s")
_FILE_STRUCTURE = ("/ObjStm", "/XRef", "/Metadata")


class PageCode:
    """Reads the content streams of the pages, and of the forms that they draw."""

    def __init__(self, reader: PdfReader) -> None:
        self.remarks: list[tuple[int, bytes]] = []  # a page's number and, say, a figure's caption
        self._listed: dict[int, IndirectObject] = {}
        self._drawn: set[int] = set()
        for number, page in enumerate(reader.pages):
            self._read(number, elements(page.get("/Contents")), page.get("/Resources"))

    @property
    def undrawn(self) -> list[IndirectObject]:
        """The pictures and forms that a page lists and none draws."""
        return [drawing for number, drawing in self._listed.items() if number not in self._drawn]

    def _read(self, page: int, streams: list[Any], resources: Any) -> None:
        code = b"\n".join(s.get_data() for s in map(resolve, streams) if s is not None)
        for properties in _MARKED_CONTENT.findall(code):
            if remark := _HARMLESS_PROPERTY.sub(b"", properties):
                self.remarks.append((page, remark))
        drawings = entries(entries(resources).get("/XObject"))
        names = {name.decode("latin-1") for name in _DRAW.findall(code)} if drawings else set()
        for name, drawing in drawings.items():
            self._listed[drawing.idnum] = drawing
            if name in names and drawing.idnum not in self._drawn:
                self._drawn.add(drawing.idnum)
                form = entries(drawing)
                if resolve(form.get("/Subtype")) == "/Form":
                    self._read(page, [drawing], form.get("/Resources", resources))


def orphans(reader: PdfReader) -> Iterator[Any]:
    """Yield the streams and annotations that nothing refers to, such as a removed page's."""
    reached = _reached_from(reader.trailer)
    stored = dict.fromkeys(reader.xref_objStm, 0)
    stored |= {number: age for age, table in reader.xref.items() for number in table}
    for number in stored.keys() - reached - {0}:
        found = resolve(IndirectObject(number, stored[number], reader))
        keys = entries(found)
        if isinstance(found, StreamObject):
            is_hint_table = (
                "/S" in keys and "/Subtype" not in keys
            )  # of a file laid out for the web
            if not is_hint_table and resolve(keys.get("/Type")) not in _FILE_STRUCTURE:
                yield found
        elif "/Rect" in keys and ("/Contents" in keys or "/V" in keys):
            yield found


def _reached_from(start: Any) -> set[int]:
    reached, pending = set[int](), [start]
    while pending:
        value = pending.pop()
        if isinstance(value, IndirectObject):
            if value.idnum not in reached:
                reached.add(value.idnum)
                pending.append(value.get_object())
        elif isinstance(value, dict):
            pending += dict.values(value)
        elif isinstance(value, list):
            pending += value
    return reached
