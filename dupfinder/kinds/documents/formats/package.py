"""A zipped document, and the XML in it. No entity is expanded and nothing is fetched."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from urllib.parse import unquote

from lxml import etree

from dupfinder.kinds.documents import limits
from dupfinder.kinds.documents.document import damaged, locked
from dupfinder.kinds.documents.wording import DocumentDamage, DocumentProblem
from dupfinder.model.errors import Unreadable

Element = etree._Element

_ENCRYPTED = 1  # a zip entry's flag
_END_OF_ZIP, _END_RECORD_BYTES = b"PK\x05\x06", 22
_XML_REMARK = re.compile(rb"<(?:!--.*?(?:-->|\Z)|\?(?!xml\s).*?(?:\?>|\Z))", re.DOTALL)
_XML_NO_MEMORY = 2  # libxml2 reports a failed allocation as a syntax error with this code


class ZipPackage:
    def __init__(self, data: bytes) -> None:
        self.data = data
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except zipfile.BadZipFile as error:
            raise damaged(DocumentDamage.BROKEN_ZIP) from error
        self._entries = {e.filename: e for e in self._zip.infolist() if not e.is_dir()}
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._entries))

    def read(self, name: str) -> bytes:
        if name not in self._entries:
            raise damaged(DocumentDamage.MISSING_PART.of(name=name))
        entry = self._entries[name]
        if entry.flag_bits & _ENCRYPTED:
            raise locked()
        self._unpacked += entry.file_size
        _check_size(self._unpacked)
        return self._zip.read(entry)

    def stray_bytes(self) -> list[bytes]:
        """Return what `xml` and `read` pass over: comments, a tail, and shadowed members."""
        entries = self._zip.infolist()
        end = self.data.rfind(_END_OF_ZIP) + _END_RECORD_BYTES
        strays = [self.data[end:].strip(b"\0 \r\n"), *(entry.comment for entry in entries)]
        if sum(not entry.is_dir() for entry in entries) > len(self._entries):
            strays.append(self.data)
        self.check_total_size()
        for name, entry in self._entries.items():
            if name.endswith((".xml", ".rels", ".opf")):
                strays += _XML_REMARK.findall(self._zip.read(entry))
        return [*filter(None, strays)]

    def check_total_size(self) -> None:
        """Refuse a package that unpacks too far, before another library unpacks it."""
        _check_size(sum(entry.file_size for entry in self._entries.values()))

    def xml(self, name: str) -> Element:
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            return etree.fromstring(self.read(name), parser)
        except etree.XMLSyntaxError as error:
            if getattr(error, "code", None) == _XML_NO_MEMORY:
                raise MemoryError from error
            raise


def name_of(element: Element) -> str:
    """Return the tag without its namespace, which differs between editions of one format."""
    tag = element.tag
    return tag.rpartition("}")[2] if isinstance(tag, str) else ""


def attribute(element: Element | None, name: str) -> str:
    """Return the value of the attribute with this name, in whatever namespace."""
    for key, value in element.attrib.items() if element is not None else ():
        if str(key).rpartition("}")[2] == name:
            return str(value)
    return ""


def outline(element: Element, without: frozenset[str] = frozenset()) -> bytes:
    """Serialise an element for comparison, leaving out the attributes named in `without`."""
    nodes = [
        (
            name_of(node),
            sorted(
                (name, value)
                for key, value in node.attrib.items()
                if (name := str(key).rpartition("}")[2]) not in without
            ),
            (node.text or "").strip(),
        )
        for node in element.iter()
    ]
    return repr(nodes).encode()


def resolve_target(part: str, target: str) -> str:
    """Return the name of the part that another refers to."""
    path = posixpath.join(posixpath.dirname(part), unquote(target.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")


def _check_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise Unreadable(DocumentProblem.UNPACKS_TOO_FAR.of(limit=limits.UNPACKED_BYTES))
