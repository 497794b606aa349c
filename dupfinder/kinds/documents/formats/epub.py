"""EPUB: its chapters in reading order."""

import re

from dupfinder.kinds.documents.decoding import decode
from dupfinder.kinds.documents.document import Document, Extra
from dupfinder.kinds.documents.formats.builder import Builder
from dupfinder.kinds.documents.formats.html import add_page
from dupfinder.kinds.documents.formats.package import Package, resolved
from dupfinder.kinds.documents.formats.plain import declared_charset
from dupfinder.model.errors import Unreadable

_ENCRYPTION = "META-INF/encryption.xml"
# XHTML may close these in one tag, which an HTML parser would take for an opening.
_SELF_CLOSED = re.compile(r"<(title|script|style|textarea|iframe)(\s[^<>]*)?/>")
_MEDIA = {"image": Extra.PICTURES, "audio": Extra.ATTACHMENTS, "video": Extra.ATTACHMENTS}


def read(package: Package) -> Document:
    index = next(package.xml("META-INF/container.xml").iter("{*}rootfile")).get("full-path", "")
    root = package.xml(index)
    items = {item.get("id"): item for item in root.iter("{*}item")}
    parts = {key: resolved(index, item.get("href", "")) for key, item in items.items()}
    chapters = [parts[entry.get("idref")] for entry in root.iter("{*}itemref")]
    if _encrypted(package).intersection(chapters):
        raise Unreadable("it is copy-protected or password-protected")
    builder = Builder()
    for chapter in chapters:
        data = package.read(chapter)
        markup = decode(data, declared_charset(data))[0]
        add_page(builder, _SELF_CLOSED.sub(r"<\1\2></\1>", markup), packed=True)
    for key, item in items.items():
        kind = _MEDIA.get(item.get("media-type", "").partition("/")[0])
        if kind and parts[key] in package:
            builder.note(kind, package.read(parts[key]))
    return builder.document("EPUB")


def _encrypted(package: Package) -> set[str]:
    """Many books scramble only their fonts."""
    if _ENCRYPTION not in package:
        return set()
    references = package.xml(_ENCRYPTION).iter("{*}CipherReference")
    return {resolved("", reference.get("URI", "")) for reference in references}
