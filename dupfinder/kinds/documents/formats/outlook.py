"""Outlook's MSG. Each text property is a stream that is named after its number; see [MS-OXMSG]."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from struct import iter_unpack

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.formats.html import add_page
from dupfinder.kinds.documents.text.decoding import declared_charset, decode
from dupfinder.kinds.documents.wording import Extra

PROPERTIES_STREAM = "__properties_version1.0"

_PREFIX = "__substg1.0_"
_UTF_16, _NARROW, _BINARY = "001f", "001e", "0102"
_HEADERS = {"From": "0c1a", "To": "0e04", "Cc": "0e03", "Bcc": "0e02", "Subject": "0037"}
_PLAIN_BODY, _HTML_BODY, _ATTACHED_DATA = "1000", "1013", "3701"
_SENT_TIME = 0x0039_0040
_TABLE_START, _TABLE_ENTRY = 32, "<I4xQ"  # a property's number and type, its flags, its value
_TIME_ZERO, _TICKS_A_SECOND = datetime(1601, 1, 1, tzinfo=UTC), 10_000_000


def read(streams: Mapping[str, bytes]) -> Document:
    """Read a message from its streams, whose paths are in lower case."""
    out = DocumentBuilder()
    for name, number in _HEADERS.items():
        if value := _text(streams, number):
            out.note(Extra.ENVELOPE, f"{name}: {value}")
    for tag, ticks in iter_unpack(_TABLE_ENTRY, streams[PROPERTIES_STREAM][_TABLE_START:]):
        if tag == _SENT_TIME:
            sent = _TIME_ZERO + timedelta(seconds=ticks // _TICKS_A_SECOND)
            out.note(Extra.ENVELOPE, f"Date: {format_datetime(sent)}")
    if markup := _text(streams, _HTML_BODY):
        add_page(out, markup, packed=True)
    else:
        out.add(_text(streams, _PLAIN_BODY))
    for name in sorted(streams):
        if _PREFIX + _ATTACHED_DATA in name:
            out.note(Extra.ATTACHMENTS, streams[name])
    return out.document("MSG")


def _text(streams: Mapping[str, bytes], number: str) -> str:
    name = _PREFIX + number
    if name + _UTF_16 in streams:
        return streams[name + _UTF_16].decode("utf-16-le", "replace").rstrip("\0")
    data = (streams.get(name + _NARROW) or streams.get(name + _BINARY, b"")).rstrip(b"\0")
    return decode(data, declared_charset(data))[0]
