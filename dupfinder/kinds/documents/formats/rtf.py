"""Reading RTF. It is parsed here because the libraries drop footnotes, comments and pictures."""

import codecs
import re
from dataclasses import dataclass, replace

from dupfinder.kinds.documents.document import Document, damaged
from dupfinder.kinds.documents.formats.builder import LOWERED, RAISED, DocumentBuilder
from dupfinder.kinds.documents.formats.fields import note_field
from dupfinder.kinds.documents.wording import DocumentDamage, Extra

RTF_TOKEN = re.compile(
    rb"\\([a-zA-Z]+)(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.DOTALL
)
CHARACTERS = {
    **dict.fromkeys(("par", "line", "sect", "page", "column", "\n", "\r", "nestrow"), "\n"),
    **dict.fromkeys(("~", "emspace", "enspace", "qmspace"), " "),
    **dict.fromkeys(("tab", "nestcell"), "\t"),
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "_": "-",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
}
_ASIDES = {
    **{part + page: Extra.MARGINS for part in ("header", "footer") for page in ("", "l", "r", "f")},
    "annotation": Extra.COMMENTS,
    "objdata": Extra.ATTACHMENTS,
    "pict": Extra.PICTURES,
    "sv": Extra.DRAWINGS,
}
_COLLECTED = frozenset({*_ASIDES, "footnote", "fldinst"})
_WRAPPERS = frozenset({"shppict", "shpinst", "formfield", "ud", "moMath", "do", "dptxbxtext"})
_UNSEEN = frozenset(
    {"fonttbl", "colortbl", "stylesheet", "info", "listtext", "pntext", "nonshppict", "shprslt"}
    | {"sn", "nonesttables", "listtable", "listoverridetable", "revtbl"}
)
_CHARSETS = {
    77: "mac_roman",
    128: "cp932",
    129: "cp949",
    130: "johab",
    134: "gbk",
    136: "cp950",
    161: "cp1253",
    162: "cp1254",
    163: "cp1258",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    222: "cp874",
    238: "cp1250",
    254: "cp437",
    255: "cp850",
}
_DEFAULT_PAGES = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
_SHIFTS = {"super": RAISED, "sub": LOWERED, "nosupersub": None}
_MARKED = {"deleted": Extra.CHANGES, "v": Extra.HIDDEN, "strike": Extra.STRUCK}


@dataclass(slots=True)
class _RtfGroup:
    """What a pair of braces sets, and its closing brace takes back."""

    collects: str = ""  # the destination that this group opened
    destination: str = ""
    unseen: bool = False
    optional: bool = False  # it began with \*, so an unknown word hides it
    font: int = 0
    fallback: int = 1  # characters that follow each \u for older readers
    shift: dict[int, int] | None = None
    marked: Extra | None = None


def read(data: bytes) -> Document:
    return _RtfReader().read(data)


class _RtfReader:
    def __init__(self) -> None:
        self._out = DocumentBuilder()
        self._groups = [_RtfGroup()]
        self._bytes = bytearray()
        self._code_page, self._fonts = "cp1252", dict[int, str]()
        self._skip = self._default_font = 0
        self._cells: list[str] | None = None

    def read(self, data: bytes) -> Document:
        position = 0
        while token := RTF_TOKEN.search(data, position):
            word, number, code, symbol, brace, text = token.groups()
            position = token.end()
            if symbol and symbol in b"\\{}":
                text = symbol
            if text or code:
                self._take(text or bytes([int(code, 16)]))
                continue
            self._flush()
            if word == b"bin":
                size = max(int(number or 0), 0)
                self._add(data[position : position + size].hex())
                position += size
            elif not brace:
                self._word((word or symbol).decode("latin-1"), int(number) if number else None)
            elif brace == b"{":
                self._groups.append(replace(self._groups[-1], collects="", optional=False))
            elif self._close():
                return self._document()
        raise damaged(DocumentDamage.CUT_SHORT)

    def _document(self) -> Document:
        self._end_row()
        document = self._out.document("RTF")
        # Each half of an emoji is written on its own.
        text = document.text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        return replace(document, text=text)

    def _take(self, text: bytes) -> None:
        self._bytes += text[self._skip :]
        self._skip = max(0, self._skip - len(text))

    def _flush(self) -> None:
        self._skip = 0
        if self._bytes:
            page = self._fonts.get(self._groups[-1].font, self._code_page)
            self._add(self._bytes.decode(page, "surrogateescape"))
            self._bytes.clear()

    def _add(self, text: str) -> None:
        group = self._groups[-1]
        if group.unseen:
            return
        if group.marked:
            self._out.note(group.marked, text)
        if group.marked in (None, Extra.STRUCK):
            self._out.add(text, group.shift)

    def _close(self) -> bool:
        """Leave a group, and say whether it was the outermost."""
        name = self._groups.pop().collects
        text = self._out.end() if name else ""
        if name == "footnote":
            self._out.add_footnote(text)
        elif name == "fldinst":
            note_field(self._out, text)
        elif name in ("pict", "objdata", "sv"):
            self._out.note(_ASIDES[name], _binary(text) or None)
        elif name:
            self._out.note(_ASIDES[name], text)
        return len(self._groups) == 1

    def _word(self, word: str, number: int | None) -> None:
        group = self._groups[-1]
        optional, group.optional = group.optional, word == "*"
        self._out.has_lists |= word in ("listtext", "pntext")
        self._out.has_capitals |= word in ("caps", "scaps")
        self._out.has_title_page |= word == "titlepg"
        self._out.counts_pages |= word == "chpgn"
        if word in _COLLECTED and not group.unseen and not group.collects:
            group.collects = group.destination = word
            group.marked = group.shift = None
            self._out.begin()
        elif word in _UNSEEN or (optional and word not in _WRAPPERS):
            group.unseen = True
        elif word in CHARACTERS:
            self._add(CHARACTERS[word])
        elif word == "u" and number is not None:
            self._add(chr(number % 0x10000))
            self._skip = group.fallback
        elif word in ("ffres", "ffdefres") and not group.unseen:
            self._out.note(Extra.FIELDS, str(number))
        elif word in ("trowd", "intbl", "cell", "row"):
            self._table(word)
        else:
            self._setting(group, word, number)

    def _table(self, word: str) -> None:
        group = self._groups[-1]
        if group.unseen or group.destination:
            self._add({"cell": "\t", "row": "\n"}.get(word, ""))
        elif word == "row":
            self._end_row()
        elif self._cells is None:
            self._cells = []
            self._out.begin()
        elif word == "cell":
            self._cells.append(self._out.end())
            self._out.begin()

    def _end_row(self) -> None:
        if self._cells is not None:
            rest = self._out.end()
            self._out.add_row(self._cells)
            self._out.add(rest)
            self._cells = None

    def _setting(self, group: _RtfGroup, word: str, number: int | None) -> None:
        if word == "f":
            group.font = number or 0
        elif word == "plain":
            group.font, group.shift, group.marked = self._default_font, None, None
        elif word == "uc":
            group.fallback = max(number or 0, 0)
        elif word in _SHIFTS:
            group.shift = _SHIFTS[word]
        elif word in _MARKED and (number != 0 or group.marked is _MARKED[word]):
            group.marked = None if number == 0 else _MARKED[word]
        elif word == "fcharset" and number in _CHARSETS:
            self._fonts[group.font] = _CHARSETS[number]
        elif word == "deff":
            group.font = self._default_font = number or 0
        elif word == "ansicpg" or word in _DEFAULT_PAGES:
            self._code_page = _known(_DEFAULT_PAGES.get(word, f"cp{number}"), self._code_page)


def _known(page: str, otherwise: str) -> str:
    try:
        return codecs.lookup("mac_roman" if page == "cp10000" else page).name
    except LookupError:
        return otherwise


def _binary(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        return text.encode(errors="backslashreplace")
