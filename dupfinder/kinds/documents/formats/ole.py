"""DOC, XLS and PPT. The library gives their text; what it leaves out is found in the streams."""

import io
import re
import struct
from collections import Counter
from collections.abc import Iterator

import olefile

from dupfinder.kinds.documents.document import Document, locked
from dupfinder.kinds.documents.formats import biff, oxide
from dupfinder.kinds.documents.formats.builder import PAGE_NUMBER, DocumentBuilder
from dupfinder.kinds.documents.formats.fields import note_field
from dupfinder.kinds.documents.wording import Extra
from dupfinder.kinds.protocol import Declined

Streams = dict[str, bytes]

_KNOWN = frozenset(
    {"worddocument", "0table", "1table", "data", "workbook", "book", "powerpoint document"}
    | {"current user", "pictures"}
)
# Offsets and flags of [MS-DOC] and [MS-PPT].
_WORD_97 = 0xC1
_WORD_ENCRYPTED, _WORD_SECOND_TABLE = 0x0100, 0x0200
_PIECES_AT, _DRAWINGS_AT = 0x01A2, 0x022A
_NARROW_PIECE = 0x4000_0000
_PPT_ENCRYPTED = b"\xdf\xc4\xd1\xf3"
_SLIDE, _NOTES_PAGE, _EMBEDDED, _CONTAINER = 1006, 1008, 4113, 0xF
_PPT_RECORDS = {_SLIDE: Extra.SLIDES, _EMBEDDED: Extra.ATTACHMENTS}
_PPT_TEXTS = {4000: "utf-16-le", 4008: "latin-1"}
_INSTRUCTION = re.compile("\x13([^\x13-\x15]*)")
_NOT_SHOWN = re.compile(
    r"\x13\s*(?:NUM)?PAGES?\b[^\x15]*|\x13[^\x13-\x15]*|[\x01-\x06\x08\x14\x15\x1f]"
)
_WORD = re.compile(r"\w+")
_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "0123456789" * 2)


def read(data: bytes) -> Document | Declined:
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        paths = {"/".join(path).lower(): path for path in container.listdir()}
        if "encryptedpackage" in paths:  # DOCX, XLSX or PPTX
            raise locked()
        if not paths.keys() & {"worddocument", "workbook", "book", "powerpoint document"}:
            return Declined()
        streams = {name: container.openstream(path).read() for name, path in paths.items()}
    out = DocumentBuilder()
    for name in sorted(streams):
        if kind := _kind_of_stream(name):
            out.note(kind, streams[name])
    if "worddocument" in streams:
        return _read_text(out, data, streams)
    if "powerpoint document" in streams:
        return _read_slides(out, data, streams)
    out.note_all(biff.extras(streams.get("workbook") or streams["book"]))
    oxide.add_workbook(out, data, "xls")
    return out.document("XLS")


def _kind_of_stream(name: str) -> Extra | None:
    if "signature" in name:
        return Extra.SIGNATURES
    if name in _KNOWN or name[:1] < " " or name.startswith("msodatastore/"):
        return None
    return Extra.MACROS if "vba" in name or name.startswith("macros/") else Extra.ATTACHMENTS


def _read_slides(out: DocumentBuilder, data: bytes, streams: Streams) -> Document:
    if streams.get("current user", b"")[12:16] == _PPT_ENCRYPTED:
        raise locked()
    slides = oxide.add_text(out, data, "ppt")
    for kind, body in _records(streams["powerpoint document"]):
        # Shapes and comments are not taken apart, so two such files agree only if their slides do.
        if kind in _PPT_RECORDS:
            out.note(_PPT_RECORDS[kind], body)
        if kind == _NOTES_PAGE and struct.unpack_from("<i", body, 8)[0] > 0:  # else their master
            out.note(Extra.NOTES, " ".join(text for text in _slide_texts(body) if text != "*"))
    out.note(Extra.SLIDES, streams.get("pictures") or None)
    return out.document("PPT", slides)


def _records(data: bytes, nested: bool = False) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset + 8 <= len(data):
        flags, kind, size = struct.unpack_from("<HHI", data, offset)
        offset += 8
        if not (nested and flags & _CONTAINER == _CONTAINER):
            yield kind, data[offset : offset + size]
            offset += size


def _slide_texts(page: bytes) -> Iterator[str]:
    for kind, body in _records(page, nested=True):
        if kind in _PPT_TEXTS:
            yield body.decode(_PPT_TEXTS[kind], "replace")


def _read_text(out: DocumentBuilder, data: bytes, streams: Streams) -> Document:
    main = streams["worddocument"]
    version, flags = struct.unpack_from("<H6xH", main, 2)
    if flags & _WORD_ENCRYPTED:
        raise locked()
    oxide.add_text(out, data, "doc")
    if version >= _WORD_97:
        table = streams["1table" if flags & _WORD_SECOND_TABLE else "0table"]
        stored = "".join(_pieces(main, _table_part(main, table, _PIECES_AT)))
        _note_left_out(out, stored, streams.get("data", b""))
        if "\x08" in stored:  # the anchor of a drawn shape
            out.note(Extra.DRAWINGS, _table_part(main, table, _DRAWINGS_AT))
    return out.document("DOC")


def _note_left_out(out: DocumentBuilder, stored: str, objects: bytes) -> None:
    """Compare all the stored text with what was read: deleted and hidden words are missing."""
    for instruction in _INSTRUCTION.findall(stored):
        if "HYPERLINK" not in instruction:
            note_field(out, instruction)
    so_far = out.document("DOC")
    if "FORMCHECKBOX" in stored or "FORMDROPDOWN" in stored:
        out.note(Extra.FIELDS, objects)
    elif _INSTRUCTION.sub("", stored).count("\x01") > len(so_far.extras.get(Extra.PICTURES, ())):
        out.note(Extra.PICTURES, objects)
    read = "\n".join([so_far.text, *(item for items in so_far.extras.values() for item in items)])
    lines = _NOT_SHOWN.sub("", stored).translate(_RAISED_DIGITS).split("\r")
    # A header is stored once for each section, and read once.
    worded = (line for line in dict.fromkeys(lines) if not PAGE_NUMBER.fullmatch(line))
    missing = Counter(_WORD.findall("\n".join(worded)))
    missing -= Counter(_WORD.findall(read.translate(_RAISED_DIGITS)))
    out.note(Extra.HIDDEN, " ".join(missing.elements()))


def _table_part(main: bytes, table: bytes, pointer: int) -> bytes:
    start, size = struct.unpack_from("<II", main, pointer)
    return table[start : start + size]


def _pieces(main: bytes, index: bytes) -> Iterator[str]:
    offset = 0
    while index[offset] == 1:  # formatting comes before the pieces
        offset += 3 + struct.unpack_from("<H", index, offset + 1)[0]
    count = (struct.unpack_from("<I", index, offset + 1)[0] - 4) // 12
    edges = struct.unpack_from(f"<{count + 1}I", index, offset + 5)
    for piece in range(count):
        (start,) = struct.unpack_from("<I", index, offset + 11 + 4 * count + 8 * piece)
        length = edges[piece + 1] - edges[piece]
        if start & _NARROW_PIECE:
            start = (start - _NARROW_PIECE) // 2
            yield main[start : start + length].decode("cp1252", "replace")
        else:
            yield main[start : start + 2 * length].decode("utf-16-le", "replace")
