"""A PDF's properties, which it may store twice: in its Info dictionary and as XMP."""

import re
from collections.abc import Iterator

from lxml import etree

# The saving program, the times of saving, and the identifiers that each save makes anew.
_HARMLESS = frozenset(
    {"producer", "creator", "creatortool", "creationdate", "createdate", "moddate", "modifydate"}
    | {"metadatadate", "trapped", "documentid", "instanceid", "format", "pdfversion", "about"}
    | {"xmptk", "ptex.fullbanner"}
)
_PLACEHOLDERS = frozenset({"", "untitled", "anonymous", "unspecified", "unknown", "none"})
_DUBLIN_CORE = "{http://purl.org/dc/elements/1.1/}"
_AS_IN_INFO = {"creator": "author", "description": "subject", "subject": "keywords"}
_PADDING = b"\0 \r\n\t"


def info_property(key: str, value: str) -> tuple[str, str] | None:
    """Return an Info entry as a name and a value, or None if it is harmless."""
    name, value = key.removeprefix("/").lower(), value.strip()
    is_blank = value.strip("()").lower() in _PLACEHOLDERS
    return None if name in _HARMLESS or is_blank else (name, value)


def xmp_properties(packet: bytes) -> Iterator[tuple[str, str]]:
    """Yield the properties that are not harmless, under the names that Info has for them."""
    try:
        root = etree.fromstring(packet.strip(_PADDING), etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        yield "xmp", packet.hex()
        return
    for description in root.iterfind(".//{*}RDF/*") if len(root) and not _is_rdf(root) else root:
        pairs = [(str(key), str(value)) for key, value in description.attrib.items()]
        pairs += [(node.tag, _value_of(node)) for node in description.iterchildren("*")]
        for tag, value in pairs:
            name = re.sub("{.*}", "", tag)
            if tag.startswith(_DUBLIN_CORE):
                name = _AS_IN_INFO.get(name, name)
            if found := info_property(name, value):
                yield found


def _is_rdf(element: etree._Element) -> bool:
    return element.tag.endswith("}RDF")


def _value_of(element: etree._Element) -> str:
    values = []
    for node in element.iter("*"):
        values += [str(v) for k, v in node.attrib.items() if not str(k).endswith(("}lang", "Type"))]
        values.append((node.text or "").strip())
    return ", ".join(filter(None, values))
