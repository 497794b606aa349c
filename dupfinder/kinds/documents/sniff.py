"""Telling a document by its first bytes. It runs on every file, so it imports nothing heavy."""

import os
import re
from enum import Enum

from dupfinder.files.encodings import marked_encoding
from dupfinder.kinds.documents import limits

HEAD_BYTES = 8192


class FormatFamily(Enum):
    TEXT = "text"  # also HTML and mail, which take a closer look to tell apart
    PDF = "PDF"
    RTF = "RTF"
    ZIP = "zip"
    OLE = "OLE"


_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# Text holds tabs, line and page ends, DOS's end mark, and the escapes of ISO-2022 and terminals.
_TEXT_BYTES = b"\t\n\v\f\r\x1a\x1b" + bytes(range(32, 256))
_STRAY_SHARE = 200  # one byte in so many may be another control code; in random data it is 1 in 10
_NOT_TEXT = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f\ue000-\uf8ff\ufffd-\uffff]")
_UNMARKED = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_BLANKS = " \n\r。"
_WIDE_BLANKS = [blank.encode(encoding) for blank in " \n。" for encoding in _UNMARKED[:2]]
_WIDE_PROBE = 512  # bytes; random data has some 30 characters of _NOT_TEXT in as many
_PDF = re.compile(rb"(?:^|[\r\n\0]|\xef\xbb\xbf) *%PDF-\d\.\d\s*[\r\n%]")
_PDF_REACH = 1024  # viewers accept this much before the header
# Writers order a package's parts freely, but the first is always one of these.
_PACKAGE_PART = re.compile(
    rb"\[Content_Types]\.xml|\[trash]/|mimetype|(content|styles|meta|settings)\.xml"
    rb"|(_rels|docProps|docMetadata|customXml|word|xl|ppt|META-INF|OEBPS|OPS|EPUB)/"
    rb"|(Configurations2|Thumbnails|Pictures)/|manifest\.rdf"
)
_ZIP_NAME_AT = 30  # the offset of the first member's name
_TAR_MAGIC = slice(257, 262)
_QUICK_PROBE, _QUICK_STRAYS = 128, 4  # bytes; so many control codes so early rule out text
_PACKAGE_SUFFIXES = (".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".epub")
# Installers and thumbnail caches share the container of the old Office formats.
_OTHER_OLE_SUFFIXES = (".msi", ".msp", ".db")


def size_limit(head: bytes, path: str) -> int | None:
    """Return the size limit for a file with these first bytes, or None if it is no document."""
    family = family_of(head)
    if family is None:
        return limits.DOCUMENT_BYTES if is_named_as_document(path) else None
    if family is FormatFamily.ZIP and not _may_be_package(head, path):
        return None
    if family is FormatFamily.OLE and path.lower().endswith(_OTHER_OLE_SUFFIXES):
        return None
    return limits.TEXT_BYTES if family is FormatFamily.TEXT else limits.DOCUMENT_BYTES


def is_named_as_document(path: str) -> bool:
    """Whether the suffix promises a document, so that other content counts as damage."""
    if not path.lower().endswith((".pdf", *_PACKAGE_SUFFIXES)):
        return False
    # Word's lock files and the Mac's resource forks borrow a document's name.
    return not os.path.basename(path).startswith(("~$", "._"))


def family_of(head: bytes) -> FormatFamily | None:
    if head.startswith(b"PK\x03\x04"):
        return FormatFamily.ZIP
    if head.startswith(_OLE):
        return FormatFamily.OLE
    if head[:16].lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{\\rtf"):
        return FormatFamily.RTF
    if head.startswith(b"%PDF-") or _has_late_pdf_header(head):
        return FormatFamily.PDF
    return FormatFamily.TEXT if _is_narrow_text(head) or wide_encoding(head) else None


def wide_encoding(head: bytes) -> str | None:
    """Return the name of the encoding, if this is text in UTF-16 or UTF-32."""
    probe = head[:_WIDE_PROBE]
    if encoding := marked_encoding(probe):
        return encoding if _reads_as_text(probe, encoding) else None
    if b"\0" not in probe and b"\x02" not in probe:  # every one of _BLANKS has either
        return None
    # Without a mark, the byte order is the one in which spaces and line ends appear.
    if not any(map(probe.__contains__, _WIDE_BLANKS)):
        return None
    return next((encoding for encoding in _UNMARKED if _has_blanks(probe, encoding)), None)


def _has_blanks(probe: bytes, encoding: str) -> bool:
    text = probe.decode(encoding, "replace")
    return any(blank in text for blank in _BLANKS) and _reads_as_text(probe, encoding)


def _reads_as_text(probe: bytes, encoding: str) -> bool:
    text = probe.decode(encoding, "replace")
    # The probe may end inside a character.
    return not _NOT_TEXT.search(text, 0, len(text) - (len(probe) == _WIDE_PROBE))


def _is_narrow_text(head: bytes) -> bool:
    if len(head[:_QUICK_PROBE].translate(None, _TEXT_BYTES)) > _QUICK_STRAYS:
        return False
    stray = head.translate(None, _TEXT_BYTES)
    return not stray or (len(stray) <= round(len(head) / _STRAY_SHARE) and b"\0\0" not in head)


def _has_late_pdf_header(head: bytes) -> bool:
    # One byte is found far more quickly than five.
    if head.find(b"%", 0, _PDF_REACH) < 0 or head.find(b"%PDF-", 0, _PDF_REACH) < 0:
        return False
    # A tar archive may begin with a PDF too.
    return (
        bool(_PDF.search(head, 0, _PDF_REACH)) and b" obj" in head and head[_TAR_MAGIC] != b"ustar"
    )


def _may_be_package(head: bytes, path: str) -> bool:
    if head.startswith(b"META-INF/MANIFEST.MF", _ZIP_NAME_AT):  # a Java archive
        return False
    return bool(_PACKAGE_PART.match(head, _ZIP_NAME_AT)) or path.lower().endswith(_PACKAGE_SUFFIXES)
