"""HTML: the text that a browser would show. Nothing that a page refers to is fetched."""

import base64
import binascii
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lxml import etree

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED, DocumentBuilder
from dupfinder.kinds.documents.text.decoding import as_bytes
from dupfinder.kinds.documents.wording import Extra

_BLOCK_NAMES = (
    "address article aside blockquote body br caption center dd details dialog div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre "
    "section summary table ul"
)
_BLOCKS = frozenset(_BLOCK_NAMES.split())
_ASIDES = {
    "title": Extra.LABELS,
    "script": Extra.SCRIPTS,
    "template": Extra.SCRIPTS,
    "textarea": Extra.FIELDS,
}
_STRUCK = frozenset({"s", "strike", "del"})
_UNSEEN = frozenset({"style", "xml"})
_EMBEDDED = frozenset({"audio", "embed", "iframe", "frame", "object", "source", "video"})
_SHAPES = frozenset({"circle", "ellipse", "line", "path", "polygon", "polyline", "rect"})
_SHIFTS = {"sup": RAISED, "sub": LOWERED}
_STRUCTURAL = frozenset({*_BLOCKS, *_ASIDES, *_STRUCK, *_UNSEEN, *_SHIFTS, "tr", "td", "th"})
_WITH_SOURCE = frozenset({*_EMBEDDED, *_SHAPES, "a", "img", "script", "input", "option"})
_BLANKS = re.compile(r"[ \t\r]+")
_DECLARATION = re.compile(r"^\ufeff?\s*<\?xml[^>]*>")
_ESCAPE = re.compile("[\0\ud800-\udfff]")
_WIDEST_SPAN = 100  # columns; pages give a huge span to mean the whole row


def read(markup: str) -> Document:
    builder = DocumentBuilder()
    add_page(builder, markup)
    return replace(builder.document("HTML"), source=as_bytes(markup))


def add_page(builder: DocumentBuilder, markup: str, *, packed: bool = False) -> None:
    """Add a page's text. A `packed` page has its pictures in the same file, for the caller."""
    builder.has_capitals |= "uppercase" in markup
    parse_events(markup, _HtmlReader(builder, packed))


def parse_events(markup: str, target: Any) -> None:
    """Feed a page to an lxml parser target. A tree would drop what is nested too deeply."""
    if declaration := _DECLARATION.match(markup):
        markup = markup[declaration.end() :]
    markup = _ESCAPE.sub(lambda found: f"\\{ord(found[0]):x}", markup)
    if markup and not markup.isspace():
        parser = etree.HTMLParser(target=target, encoding="utf-8", huge_tree=True)
        etree.fromstring(markup.removeprefix("\ufeff").encode(), parser)


class _HtmlReader:
    """An lxml parser target, which turns the parser's events into text and extras."""

    def __init__(self, builder: DocumentBuilder, packed: bool) -> None:
        self._out, self._packed = builder, packed
        self._rows: list[list[str]] = []
        self._spans: list[int] = []
        self._shift: dict[int, int] | None = None
        self._verbatim = 0
        self._after_space = self._before_aside = True

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in _STRUCTURAL:
            self._open(tag, attributes)
        if attributes:
            if tag in _WITH_SOURCE:
                self._note(tag, attributes)
            for name in attributes:
                if name.startswith("on"):
                    self._out.note(Extra.SCRIPTS, attributes[name])

    def end(self, tag: str) -> None:
        if tag not in _STRUCTURAL:
            return
        if tag == "tr":
            self._out.add_row(self._rows.pop())
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in _ASIDES or tag in _UNSEEN or tag in _STRUCK:
            self._end_aside(tag, self._out.end())
        elif tag in _BLOCKS:
            self._break()
        if tag in _SHIFTS:
            self._shift = None
        self._verbatim -= tag == "pre"

    def data(self, text: str) -> None:
        if not self._verbatim:
            text = text.replace("\n", " ")
            if "  " in text or "\t" in text or "\r" in text:
                text = _BLANKS.sub(" ", text)
            text = text.lstrip(" ") if self._after_space else text
        if text:
            self._after_space = text.endswith(" ")
            self._out.add(text, self._shift)

    def comment(self, text: str) -> None:
        # Word keeps its settings in conditional comments. The others may be a server's code.
        if not text.lstrip().startswith(("[if", "[endif", "saved from", "StartFr", "EndFr")):
            self._out.note(Extra.SCRIPTS, text)

    def pi(self, target: str, text: str) -> None:
        self._out.note(Extra.SCRIPTS, f"{target} {text}")

    def close(self) -> None:
        self._break()

    def _open(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in _BLOCKS:
            self._break()
        if tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            span = attributes.get("colspan", "")
            self._spans.append(min(int(span), _WIDEST_SPAN) if span.isdecimal() else 1)
            self._out.begin()
        elif tag in _ASIDES or tag in _UNSEEN or tag in _STRUCK:
            self._before_aside = self._after_space
            self._out.begin()
        self._shift = _SHIFTS.get(tag, self._shift)
        self._verbatim += tag == "pre"
        self._out.has_lists |= tag == "li"

    def _break(self) -> None:
        self._out.end_line()
        self._after_space = True

    def _end_cell(self) -> None:
        cells = [self._out.end()] + [""] * (self._spans.pop() - 1)
        if self._rows:
            self._rows[-1] += cells
        else:
            self._out.add_row(cells)

    def _end_aside(self, tag: str, text: str) -> None:
        if tag in _STRUCK:
            self._out.add(text)
            self._out.note(Extra.STRUCK, text)
            return
        self._after_space = self._before_aside
        if tag in _ASIDES:
            self._out.note(_ASIDES[tag], text)

    def _note(self, tag: str, attributes: Mapping[str, str]) -> None:
        source = attributes.get("src") or attributes.get("data") or attributes.get("srcset")
        if tag == "a" and "href" in attributes:
            self._note_link(attributes["href"])
        elif tag == "img" and source:
            self._note_picture(source)
        elif tag in _EMBEDDED:
            self._out.note(Extra.ATTACHMENTS, source)
        elif tag in _SHAPES:
            self._out.note(Extra.DRAWINGS, repr(sorted(attributes.items())).encode())
        elif tag == "script":
            self._out.note(Extra.SCRIPTS, source)
        elif tag in ("input", "option"):
            self._out.note(Extra.FIELDS, _entry(tag, attributes))

    def _note_link(self, target: str) -> None:
        if target.startswith("data:"):
            self._out.note(Extra.ATTACHMENTS, target.encode())
        else:
            self._out.note(Extra.LINKS, target)

    def _note_picture(self, source: str) -> None:
        if source.startswith("data:"):
            try:
                self._out.note(
                    Extra.PICTURES, base64.b64decode(source.partition(";base64,")[2]) or source
                )
            except (binascii.Error, ValueError):
                self._out.note(Extra.PICTURES, source.encode())
        elif not self._packed or source.startswith(("http:", "https:")):
            self._out.note(Extra.PICTURES, source)


def _entry(tag: str, attributes: Mapping[str, str]) -> str:
    """Return what was entered in a form's control; empty if nothing was."""
    name, value = attributes.get("name", ""), attributes.get("value", "")
    kind = attributes.get("type", "").lower()
    if tag == "option" or kind in ("checkbox", "radio"):
        chosen = "checked" in attributes or "selected" in attributes
        return f"{name}: {value or 'on'}" if chosen else ""
    return f"{name}: {value}" if value and kind not in ("submit", "button", "reset") else ""
