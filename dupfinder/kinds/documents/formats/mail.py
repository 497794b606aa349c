"""EML and MHT, which are both MIME messages."""

import email
import email.errors
import email.header
from dataclasses import replace
from email.message import Message

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.formats.html import add_page
from dupfinder.kinds.documents.text.decoding import declared_charset, decode
from dupfinder.kinds.documents.wording import Extra

_SHOWN_HEADERS = ("From", "To", "Cc", "Bcc", "Reply-To", "Date", "Subject")
# What programs add on the way, which is only an advantage. Any other header may have been typed.
_TRANSPORT = (
    *("x-", "content-", "mime-", "received", "return-path", "delivered-", "envelope-", "dkim-"),
    *("arc-", "authentication-", "message-id", "in-reply-to", "references", "thread-", "list-"),
    *("user-agent", "status", "accept-language", "snapshot-"),
)
_SIGNATURES = ("pgp-signature", "pkcs7-signature")
_STYLING = ("text/css", "text/xml", "application/vnd.ms-officetheme", "font/")


def read(data: bytes) -> Document:
    message = email.message_from_bytes(data)
    is_page = message.get_content_type() == "multipart/related" and "To" not in message
    builder = DocumentBuilder()
    others = [name for name in message if name.title() not in _SHOWN_HEADERS]
    for name in [*_SHOWN_HEADERS, *sorted(set(others))]:
        if not name.lower().startswith(_TRANSPORT):
            for value in message.get_all(name, []):
                builder.note(Extra.ENVELOPE, f"{name}: {decode_header(value)}")
    _add_part(builder, message, is_page)
    return replace(builder.document("MHT" if is_page else "EML"), source=data)


def _add_part(builder: DocumentBuilder, part: Message, is_page: bool) -> None:
    kind = part.get_content_type()
    if part.is_multipart() and kind.startswith("multipart/"):
        parts = [child for child in part.get_payload() if isinstance(child, Message)]
        if kind == "multipart/alternative":
            parts = _without_plain_version(builder, parts)
        for child in parts:
            _add_part(builder, child, is_page)
    elif is_body(part):
        _add_body(builder, part)
    elif not (is_page and kind.startswith(_STYLING)):
        builder.note(_kind_of(part), bytes_of_part(part))


def _without_plain_version(builder: DocumentBuilder, parts: list[Message]) -> list[Message]:
    """Drop the plain version where there is one in HTML; it may say only "open in a browser"."""
    rich = [part for part in parts if part.get_content_type() != "text/plain"]
    if not any(_has_words(leaf) for part in rich for leaf in part.walk()):
        return parts
    for part in parts:
        if part not in rich:
            builder.note(
                Extra.ALTERNATIVES, " ".join(text_of_part(part).split()).encode(errors="replace")
            )
    return rich


def _has_words(part: Message) -> bool:
    if part.get_content_type() != "text/html":
        return False
    trial = DocumentBuilder()
    _add_body(trial, part)
    return bool(trial.document("HTML").text.strip())


def is_body(part: Message) -> bool:
    kind = part.get_content_type()
    # A multipart whose boundary is missing is shown as it stands.
    readable = kind in ("text/plain", "text/html") or kind.startswith("multipart/")
    return readable and part.get_content_disposition() != "attachment"


def _add_body(builder: DocumentBuilder, part: Message) -> None:
    if part.get_content_type() == "text/html":
        add_page(builder, text_of_part(part), packed=True)
    else:
        builder.add(text_of_part(part))
    builder.end_line()


def _kind_of(part: Message) -> Extra:
    if part.get_content_type().endswith(_SIGNATURES):
        return Extra.SIGNATURES
    inline = part.get_content_disposition() != "attachment"
    is_picture = inline and part.get_content_maintype() == "image"
    return Extra.PICTURES if is_picture else Extra.ATTACHMENTS


def bytes_of_part(part: Message) -> bytes:
    payload = part.get_payload(decode=True)
    data = payload if isinstance(payload, bytes) else part.as_bytes()
    encoding = str(part.get("Content-Transfer-Encoding", "")).strip().lower()
    if part.get_content_maintype() == "text" and encoding not in ("base64", "binary"):
        return data.replace(b"\r\n", b"\n")  # its line ends are those of the mail's file
    return data


def text_of_part(part: Message) -> str:
    data = bytes_of_part(part)
    return decode(data, part.get_content_charset() or declared_charset(data))[0]


def decode_header(value: str) -> str:
    try:
        words = email.header.decode_header(value)
    except email.errors.HeaderParseError:
        return str(value)
    return "".join(w if isinstance(w, str) else decode(w, charset)[0] for w, charset in words)
