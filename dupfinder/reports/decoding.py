"""The text of a report, in whichever encoding a spreadsheet saved it."""

import codecs
import contextlib
from collections.abc import Iterator

from dupfinder.files.encodings import CODE_PAGES, marked_encoding
from dupfinder.model.errors import Unreadable
from dupfinder.wording.failures import BadReport

# A wrong one does no harm here, since the right one is told by the names on the disk.
_RARE_CODE_PAGES = ("cp852", "latin_1")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def readings(data: bytes) -> Iterator[str]:
    """Yield the one text that the bytes declare or, for a code page, each that they could be."""
    if data.startswith(_WORKBOOKS):
        raise Unreadable(BadReport.WORKBOOK)
    if encoding := _wide_encoding(data):
        try:
            yield data.decode(encoding)
        except UnicodeDecodeError as error:
            raise Unreadable(BadReport.NOT_TEXT) from error
        return
    data = data.removeprefix(codecs.BOM_UTF8)
    yield (text := data.decode(errors="replace"))  # a stray byte costs only its own cell
    for encoding in (*CODE_PAGES, *_RARE_CODE_PAGES) if text.encode() != data else ():
        with contextlib.suppress(UnicodeDecodeError):
            yield data.decode(encoding)


def _wide_encoding(data: bytes) -> str | None:
    if encoding := marked_encoding(data):
        return encoding
    # Without a mark, the ASCII letters of UTF-16 show as a zero in every other byte.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
