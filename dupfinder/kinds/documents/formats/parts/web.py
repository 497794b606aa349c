"""The tags of a web page, and the parts of the two containers that hold pages: mail and EPUB."""

import email
import re
from collections.abc import Mapping
from email.message import Message
from email.utils import collapse_rfc2231_value

from dupfinder.kinds.documents.formats import mail
from dupfinder.kinds.documents.formats.epub import chapter_markup
from dupfinder.kinds.documents.formats.html import parse_events
from dupfinder.kinds.documents.formats.package import Element, ZipPackage
from dupfinder.kinds.documents.formats.parts.elements import ElementAccountant, kinds, names
from dupfinder.kinds.documents.text.decoding import clean
from dupfinder.kinds.documents.wording import Extra, InnerPart
from dupfinder.kinds.ledger import PartLedger
from dupfinder.wording.terms import Term

_BARE_TAGS = names("html head body p br div span tbody")  # without attributes they only hold text
_HARMLESS_ATTRIBUTES = names("xmlns xml:lang lang charset")
_CODE_TAGS = names("script style template")  # their "lang" is a programming language
_HARMLESS_META = names("content-type generator")
_TAG_KINDS = kinds(
    {
        InnerPart.EMPHASIS: "b i u em strong",
        InnerPart.STYLE_SHEETS: "style link",
        InnerPart.CONTROLS: "form input select option button textarea",
        InnerPart.PROPERTIES: "meta",
        Extra.SCRIPTS: "script template",
        Extra.LABELS: "title",
        Extra.HIGHLIGHTS: "mark",
        Extra.LINKS: "a",
        Extra.PICTURES: "img",
    }
)
_HIDING = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_NOT_BODY_TEXT = names("style script template title textarea xml")

# How a message is encoded, and a mail program's own note of its size and whether it was read.
_HARMLESS_HEADER = re.compile(
    r"mime-version|content-(transfer-encoding|length)|lines|status|x-(mozilla-status2?|uidl?)"
)
_HARMLESS_PARAMETERS = names("boundary charset")
_SHOWN_HEADERS = names("from to cc bcc reply-to date subject")
_BOOK_KINDS: tuple[tuple[tuple[str, ...], Term], ...] = (
    ((".css",), InnerPart.STYLE_SHEETS),
    ((".otf", ".ttf", ".woff", ".woff2"), InnerPart.FONTS),
    ((".jpg", ".jpeg", ".png", ".gif", ".svg", ".webp"), Extra.PICTURES),
    ((".ncx", "bookmarks.txt"), InnerPart.BOOKMARKS),
)


def add_page(ledger: PartLedger, markup: str, member: object = "") -> None:
    parse_events(markup, _TagAccountant(ledger, member))


class _TagAccountant:
    """An lxml parser target, which adds each tag with the stretch of text that it encloses."""

    def __init__(self, ledger: PartLedger, member: object) -> None:
        self._ledger, self._member = ledger, member
        self._offset = self._count = 0
        self._open: list[tuple[str, dict[str, str], tuple[int, int]]] = []
        self._aside: list[list[str]] = []

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        harmless = () if tag in _CODE_TAGS else _HARMLESS_ATTRIBUTES
        kept = {key: value for key, value in attributes.items() if key not in harmless}
        if (
            tag == "meta"
            and (kept.get("http-equiv") or kept.get("name", "")).lower() in _HARMLESS_META
        ):
            kept = {}
        self._count += _is_part(tag, kept)
        self._open.append((tag, kept, (self._offset, self._count)))
        if tag in _NOT_BODY_TEXT:
            self._aside.append([])

    def end(self, _: str) -> None:
        tag, attributes, start = self._open.pop()
        text = clean("".join(self._aside.pop())).strip() if tag in _NOT_BODY_TEXT else ""
        if _is_part(tag, attributes) and (text or attributes or tag not in _NOT_BODY_TEXT):
            value, place = (
                (tag, sorted(attributes.items()), text),
                (self._member, start, self._offset),
            )
            kind = _TAG_KINDS.get(tag, InnerPart.MARKUP)
            self._ledger.add(kind, value, place)
            is_hidden = "hidden" in attributes or _HIDING.search(attributes.get("style", ""))
            if is_hidden and self._offset > start[0]:
                self._ledger.add(Extra.HIDDEN, "", (self._member, start[0], self._offset))
            if tag == "ol":
                marks = [attributes.get(key) for key in ("start", "type", "reversed")]
                self._ledger.add(Extra.LIST_MARKS, marks, (self._member, start[0]))

    def data(self, text: str) -> None:
        if self._aside:
            self._aside[-1].append(text)
        elif letters := "".join(clean(text).split()):
            self._offset, self._count = self._offset + len(letters), 0

    def comment(self, text: str) -> None:
        self._ledger.add(InnerPart.MARKUP, clean(text), (self._member, self._offset))

    def pi(self, target: str, text: str) -> None:
        self.comment(f"{target} {text}")

    def close(self) -> None:
        while self._open:
            self.end("")


def _is_part(tag: str, attributes: Mapping[str, str]) -> bool:
    return bool(attributes) or (tag not in _BARE_TAGS and tag != "meta")


def add_mail(ledger: PartLedger, data: bytes) -> None:
    for number, part in enumerate(email.message_from_bytes(data).walk()):
        _add_headers(ledger, part, number)
        if part.is_multipart():
            # The preamble is a notice for programs that do not know MIME.
            if part.epilogue and part.epilogue.strip():
                ledger.add(InnerPart.UNKNOWN, part.epilogue.strip())
            if part.preamble and part.preamble.strip() and "MIME" not in part.preamble.upper():
                ledger.add(InnerPart.UNKNOWN, part.preamble.strip())
        elif not mail.is_body(part):
            is_style = part.get_content_type() == "text/css"
            kind = InnerPart.STYLE_SHEETS if is_style else Extra.ATTACHMENTS
            ledger.add(kind, mail.bytes_of_part(part))
        elif part.get_content_type() == "text/html":
            add_page(ledger, mail.text_of_part(part), number)


def _add_headers(ledger: PartLedger, part: Message, number: int) -> None:
    for key, header in part.items():
        name = key.lower()
        if name in ("content-type", "content-disposition"):
            for label, value in part.get_params([], header=name):
                if label.lower() not in _HARMLESS_PARAMETERS and label.lower() != "text/plain":
                    text = mail.decode_header(collapse_rfc2231_value(value))
                    is_name = label.lower() in ("name", "filename")
                    kind = InnerPart.ATTACHMENT_NAMES if is_name else InnerPart.DELIVERY
                    ledger.add(kind, text if is_name else (label.lower(), text), number)
        elif not _HARMLESS_HEADER.fullmatch(name):
            words = mail.decode_header(header).split()
            ledger.add(
                Extra.ENVELOPE if name in _SHOWN_HEADERS else InnerPart.DELIVERY,
                (name, words),
                number,
            )


def add_book(ledger: PartLedger, package: ZipPackage) -> None:
    for stray in package.stray_bytes():
        ledger.add(InnerPart.UNKNOWN, stray)
    for name in package:
        if name in ("mimetype", "META-INF/container.xml"):
            continue
        if name.endswith(".opf"):
            _BookIndexAccountant(ledger, "index").add_root(package.xml(name), InnerPart.PROPERTIES)
        elif name.endswith((".xhtml", ".html", ".htm")):
            markup = chapter_markup(package.read(name))
            add_page(ledger, markup, name)
            # A page outside the reading order is not in the compared text.
            ledger.add(InnerPart.MARKUP, clean(markup).split(), name)
        else:
            kind = next(
                (k for ends, k in _BOOK_KINDS if name.lower().endswith(ends)), InnerPart.UNKNOWN
            )
            ledger.add(kind, package.read(name), name)


class _BookIndexAccountant(ElementAccountant):
    CONTAINERS = names("metadata manifest")

    def is_harmless(self, name: str, element: Element) -> bool:
        label = element.get("property") or element.get("name")
        return name == "meta" and label in ("dcterms:modified", "generator")
