"""The only place that calls office-oxide, which reads DOC, PPT, XLS and the cells of XLSX."""

import base64
import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from dupfinder.kinds.documents.document import locked
from dupfinder.kinds.documents.formats import sheets
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED, DocumentBuilder
from dupfinder.kinds.documents.formats.dates import date_as_shown
from dupfinder.kinds.documents.wording import Extra

if TYPE_CHECKING:
    import office_oxide

Node = dict[str, Any]
OldFormat = Literal["doc", "ppt", "xls"]

# The library's tree takes about a kilobyte for each cell, so larger sheets are read flat. Their
# names and page headers then count as text.
_LARGEST_TREE = 40_000  # cells
_SHIFTS = {"superscript": RAISED, "subscript": LOWERED}
_LOCAL_DATES = (14, 22)  # built-in formats that follow the system's region; they stay ISO
_INLINE = frozenset({"text", "footnote_ref", "endnote_ref"})


def add_text(out: DocumentBuilder, data: bytes, format: OldFormat) -> int:
    """Add a text or a presentation, and return the number of its sections or slides."""
    sections = _sections(_open(data, format))
    out.has_capitals = out.counts_pages = True  # the library does not say
    for section in sections:
        _add_section(out, section)
    return len(sections)


def add_workbook(out: DocumentBuilder, data: bytes, format: Literal["xls", "xlsx"]) -> None:
    document = _open(data, format)
    text = document.plain_text()
    if text.count("\t") + text.count("\n") > _LARGEST_TREE:
        out.add(text)
        return
    for section in _sections(document):
        name = section.get("title") or ""
        out.note(Extra.LABELS, sheets.chosen_name(name))
        # A cell's comment arrives as an endnote. Those of an XLSX are read from the package.
        elements = section.get("elements") or ()
        for node in elements if format == "xls" else ():
            if node.get("type") == "endnote":
                out.note(Extra.COMMENTS, _text_of(out, node.get("content")))
        section["elements"] = [node for node in elements if node.get("type") != "endnote"]
        _add_section(out, section, name)


def _open(data: bytes, format: OldFormat | Literal["xlsx"]) -> "office_oxide.Document":
    import office_oxide  # only here: some systems have no wheel, and MSG files need none

    try:
        return office_oxide.Document.from_bytes(data, format)
    except office_oxide.OfficeOxideError as error:
        if "password-protected" in str(error):  # it has one type for all its errors
            raise locked() from error
        raise


def _sections(document: "office_oxide.Document") -> list[Node]:
    sections: list[Node] = json.loads(document.to_ir_json())["sections"]
    return sections


def _add_section(out: DocumentBuilder, section: Node, sheet_name: str = "") -> None:
    _add_all(out, section.get("elements"))
    out.add("\n")
    for key, value in section.items():
        if value and key.endswith(("header", "footer")):
            margin = _text_of(out, value)
            out.note(Extra.MARGINS, "" if margin.strip() == sheet_name else margin)


def _text_of(out: DocumentBuilder, value: Any) -> str:
    out.begin()
    _add_all(out, value)
    return out.end()


def _add_all(out: DocumentBuilder, value: Any) -> None:
    if isinstance(value, str):
        out.add(value)
    elif isinstance(value, dict):
        _add(out, value)
    elif isinstance(value, list):
        for item in value:
            _add_all(out, item)


def _add(out: DocumentBuilder, node: Node) -> None:
    kind = node.get("type")
    if kind == "text":
        out.add(node.get("text"), _SHIFTS.get(node.get("vertical_align") or ""))
        out.note(Extra.LINKS, node.get("hyperlink"))
        out.note(Extra.STRUCK, node.get("text") if node.get("strikethrough") else "")
    elif kind == "image":
        out.note(Extra.PICTURES, base64.b64decode(node.get("data") or ""))
    elif kind == "table":
        for row in node.get("rows") or ():
            out.add_row(list(_cells(out, row)))
    elif kind in ("footnote", "endnote"):
        text = _text_of(out, node.get("content"))
        if node.get("marker") == "comment":
            out.note(Extra.COMMENTS, text)
        else:
            out.add_footnote(text)
    elif kind not in _INLINE:
        out.has_lists |= kind == "list"
        for value in node.values():
            if isinstance(value, list | dict):
                _add_all(out, value)
        out.end_line()


def _cells(out: DocumentBuilder, row: Node) -> Iterable[str]:
    for cell in row.get("cells") or ():
        text = _text_of(out, cell.get("content"))
        if cell.get("data_type") == "date" and cell.get("number_format_id") not in _LOCAL_DATES:
            text = date_as_shown(text.strip(), cell.get("number_format") or "")
        yield text
        yield from [""] * ((cell.get("col_span") or 1) - 1)
