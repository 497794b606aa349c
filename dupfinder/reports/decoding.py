"""The text of a report, in whichever encoding a spreadsheet saved it."""

import codecs
import contextlib
from collections.abc import Iterator

from dupfinder.errors import Unreadable

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("cp874", "cp932", "gb18030", "cp949", "cp950", "mac_roman", "cp850", "cp437", "cp852"),
    *("cp866", "koi8_r", "iso8859_2", "iso8859_15", "euc_jp", "latin_1"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def readings(data: bytes) -> Iterator[str]:
    """The one text that the bytes declare or, for a code page, each that they could be."""
    if data.startswith(_WORKBOOKS):
        raise Unreadable("it is a workbook or an archive; save the report as CSV")
    if encoding := _wide_encoding(data):
        try:
            yield data.decode(encoding)
        except UnicodeDecodeError as error:
            raise Unreadable("it is cut short, or is not text") from error
        return
    data = data.removeprefix(codecs.BOM_UTF8)
    yield (text := data.decode(errors="replace"))  # a stray byte costs only its own cell
    for encoding in _CODE_PAGES if text.encode() != data else ():
        with contextlib.suppress(UnicodeDecodeError):
            yield data.decode(encoding)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, the ASCII letters of UTF-16 show as a zero in every other byte.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
