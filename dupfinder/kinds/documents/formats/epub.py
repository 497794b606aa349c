"""EPUB: its chapters in reading order."""

import re

from dupfinder.kinds.documents.document import Document
from dupfinder.kinds.documents.formats.builder import DocumentBuilder
from dupfinder.kinds.documents.formats.html import add_page
from dupfinder.kinds.documents.formats.package import ZipPackage, resolve_target
from dupfinder.kinds.documents.text.decoding import declared_charset, decode
from dupfinder.kinds.documents.wording import DocumentProblem, Extra
from dupfinder.model.errors import Unreadable

_ENCRYPTION = "META-INF/encryption.xml"
# XHTML may close these in one tag, which an HTML parser would take for an opening.
_SELF_CLOSED = re.compile(r"<(title|script|style|textarea|iframe)(\s[^<>]*)?/>")
_MEDIA = {"image": Extra.PICTURES, "audio": Extra.ATTACHMENTS, "video": Extra.ATTACHMENTS}


def read(package: ZipPackage) -> Document:
    index = next(package.xml("META-INF/container.xml").iter("{*}rootfile")).get("full-path", "")
    root = package.xml(index)
    items = {item.get("id"): item for item in root.iter("{*}item")}
    parts = {key: resolve_target(index, item.get("href", "")) for key, item in items.items()}
    chapters = [parts[entry.get("idref")] for entry in root.iter("{*}itemref")]
    if _encrypted(package).intersection(chapters):
        raise Unreadable(DocumentProblem.COPY_PROTECTED)
    builder = DocumentBuilder()
    for chapter in chapters:
        add_page(builder, chapter_markup(package.read(chapter)), packed=True)
    for key, item in items.items():
        kind = _MEDIA.get(item.get("media-type", "").partition("/")[0])
        if kind and parts[key] in package:
            builder.note(kind, package.read(parts[key]))
    return builder.document("EPUB")


def chapter_markup(data: bytes) -> str:
    """Decode a chapter's XHTML into a form that an HTML parser reads rightly."""
    return _SELF_CLOSED.sub(r"<\1\2></\1>", decode(data, declared_charset(data))[0])


def _encrypted(package: ZipPackage) -> set[str]:
    """Return the names of the encrypted members. In many books they are only the fonts."""
    if _ENCRYPTION not in package:
        return set()
    references = package.xml(_ENCRYPTION).iter("{*}CipherReference")
    return {resolve_target("", reference.get("URI", "")) for reference in references}
