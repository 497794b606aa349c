"""Files that are text: prose, Markdown, code and CSV, and the way in to HTML and mail."""

import csv
import io
import re
from dataclasses import replace
from itertools import islice

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats import structured
from dupfinder.kinds.documents.formats.builder import row_of
from dupfinder.kinds.documents.sniff import wide_encoding
from dupfinder.kinds.documents.text.decoding import as_bytes, declared_charset, decode
from dupfinder.kinds.documents.wording import InnerPart

_PROBE = 8192  # characters that are looked at to tell the format
_TAG_REACH = 16  # bytes; a page's first tag comes after at most a byte-order mark and blanks
_TAIL = 100  # characters; enough to get past the blank lines at a file's end
_PROLOGUE = r"\ufeff?\s*(?:(?:<\?xml[^>]*>|<!--.*?-->)\s*)*+"
_PAGE = re.compile(_PROLOGUE + r"<(?:!doctype\s+html|html|head|body|meta|title)[\s>]", re.I | re.S)
_FRAGMENT = re.compile(
    _PROLOGUE + r"<(?:p|div|h[1-6]|table|ul|ol|article|section)[\s>]", re.I | re.S
)
_HEADERS = re.compile(rb"(?:[A-Za-z][\w-]*:.*\n(?:[ \t].*\n)*+){2,}+")
# A memo may begin with "From:" and "To:" too, but has no header that a program wrote.
_MAIL_HEADER = re.compile(
    rb"^(?:mime-version:|message-id:|received: from|from:.*\S@\w)", re.I | re.M
)
_MAILBOX_ENTRY = re.compile(rb"^From .*\n[A-Za-z][\w-]*:", re.M)
_DELIMITERS = "\t;,|"
_FIRST_ROWS = 30  # enough to get past a title, and to see whether the rows are regular
_REGULAR_ROWS = 0.7  # the others may be a title above the table and totals below it


def read(data: bytes) -> Document:
    if _is_mail(message := _as_sent(data)):
        data = message
        document = _read_mail(data)
        is_guessed = not data.isascii() and b"charset" not in data.lower() and decode(data)[1]
        return replace(document, guessed_from=data) if is_guessed else document
    declared = declared_charset(data) if b"<" in data[:_TAG_REACH] else None
    text, guessed = decode(data, declared)
    is_marked = text.startswith("\ufeff") or wide_encoding(data)
    if is_marked and _is_mail(narrow := _as_sent(_unmarked(text))):
        return read(narrow)
    document = _from_text(text)
    return replace(document, guessed_from=data) if guessed else document


def read_again(document: Document, text: str) -> Document:
    """Read a document of a guessed code page from another decoding of its bytes."""
    return _read_mail(as_bytes(text)) if document.format == "EML" else _from_text(text)


def _read_mail(data: bytes) -> Document:
    from dupfinder.kinds.documents.formats import mail

    return mail.read(data)


def _from_text(text: str) -> Document:
    if _PAGE.match(text, 0, _PROBE) or (_FRAGMENT.match(text, 0, _PROBE) and _ends_in_tag(text)):
        from dupfinder.kinds.documents.formats import html

        return html.read(text)
    bare = text.removeprefix("\ufeff")
    return structured.read(bare) or _as_table(bare) or Document("text", text)


def _as_sent(data: bytes) -> bytes:
    """Undo what saving may do to a mail: blank lines before it, and the old Mac's line ends."""
    data = data.lstrip(b"\r\n")
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def _is_mail(data: bytes) -> bool:
    """Whether it is one mail, perhaps under a mailbox's "From " line. Several are read as text."""
    start = 0
    if data.startswith(b"From "):
        start = data.find(b"\n") + 1
        if _MAILBOX_ENTRY.search(data, start):
            return False
    headers = _HEADERS.match(data, start)
    return bool(headers and _MAIL_HEADER.search(headers[0]))


def _unmarked(text: str) -> bytes:
    return as_bytes(text.lstrip("\ufeff"))


def _ends_in_tag(text: str) -> bool:
    """Whether the text ends in a tag. Markdown may begin with one, but seldom ends with one."""
    return text[-_TAIL:].rstrip().endswith(">")


def _as_table(text: str) -> Document | None:
    """Return delimited text with tabs between its unquoted cells, or None if it is no table."""
    head = text[:_PROBE]
    if "\n" not in head and "\r" not in head:
        return None
    if text.startswith("sep=") and text[5:6] in ("\r", "\n"):  # a hint that Excel reads
        text = text[5:].lstrip("\r\n")
    delimiter = next((mark for mark in _DELIMITERS if _is_delimiter(mark, text)), None)
    if delimiter is None:
        return None
    try:
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, strict=True)
        lines, spaced = [], []
        for row in rows:
            lines.append(line := row_of(row) + "\n")
            if line[:-1] != "\t".join(row):
                spaced += [cell for cell in row if cell != " ".join(cell.split())]
    except csv.Error:
        return None
    parts = tuple((InnerPart.CELL_SPACING, cell) for cell in spaced)
    return Document("CSV", "".join(lines), inner_parts=parts)


def _is_delimiter(mark: str, text: str) -> bool:
    head = text[:_PROBE]
    count = head.count(mark)
    if count < 2 or 2 * head.count(mark + " ") > count:  # in prose, a space follows a comma
        return False
    try:
        reader = csv.reader(io.StringIO(head, newline=None), delimiter=mark)
        rows = [row for row in islice(reader, _FIRST_ROWS) if row]
    except csv.Error:
        return False
    if len(text) > _PROBE and len(rows) > 2:
        rows.pop()  # it may be cut off
    return _is_regular(rows) and 2 * sum(map(_is_cut_code, rows)) <= len(rows)


def _is_cut_code(row: list[str]) -> bool:
    """Whether the delimiter lies within brackets, as the commas in a line of code do."""
    return any(
        cell.count(left) != cell.count(right) for cell in row for left, right in ("()", "[]", "{}")
    )


def _is_regular(rows: list[list[str]]) -> bool:
    widths = [len(row) for row in rows if sum(1 for cell in row if cell.strip()) > 1]
    if len(widths) < 2:
        return False
    usual = max(widths, key=widths.count)
    return sum(len(row) == usual for row in rows) >= _REGULAR_ROWS * len(rows) and (
        2 * len(widths) > len(rows)
    )
