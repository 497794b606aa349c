"""Digests of PDF objects that do not depend on object numbers, key order or compression."""

from collections.abc import Collection
from typing import Any

import xxhash
from pypdf import PdfReader
from pypdf.generic import (
    BooleanObject,
    IndirectObject,
    NameObject,
    NullObject,
    StreamObject,
    TextStringObject,
)

# They point back up a tree, and would tie each object to all the others.
_BACK_LINKS = frozenset({"/Parent", "/P"})
_ENCODING_KEYS = frozenset({"/Filter", "/DecodeParms", "/Length", "/DL"})
# Any other filter is a picture's codec, and its data is compared as it is stored.
_LOSSLESS = frozenset(
    {"/FlateDecode", "/LZWDecode", "/ASCII85Decode", "/ASCIIHexDecode", "/RunLengthDecode"}
)
_DECIMALS = 3  # writers round numbers differently from about the fifth digit on


def resolve(value: Any) -> Any:
    """Follow a reference. PDF's null, which stands for an absent entry, becomes None."""
    value = value.get_object() if isinstance(value, IndirectObject) else value
    return None if isinstance(value, NullObject) else value


def entries(value: Any) -> dict[str, Any]:
    """Return a dictionary's entries that hold something, unresolved; none for another object."""
    found = resolve(value)
    items = dict.items(found) if isinstance(found, dict) else ()
    return {key: item for key, item in items if not _is_empty(resolve(item))}


def elements(value: Any) -> list[Any]:
    """Return an array's elements, or a single object as a list of one."""
    found = resolve(value)
    if found is None:
        return []
    return list(found) if isinstance(found, list) else [value]


def _is_empty(value: Any) -> bool:
    is_container = isinstance(value, dict | list) and not isinstance(value, StreamObject)
    return value is None or (is_container and not value)


class ObjectHasher:
    """Hashes an object with all that it refers to. A page stands only for its number."""

    def __init__(self, reader: PdfReader) -> None:
        self._known: dict[int, object] = {}
        for number, page in enumerate(reader.pages):
            if page.indirect_reference is not None:
                self._known[page.indirect_reference.idnum] = ("page", number)
        if isinstance(root := reader.trailer.raw_get("/Root"), IndirectObject):
            self._known[root.idnum] = "catalogue"

    def digest(self, value: Any, without: Collection[str] = ()) -> object:
        """`without` names keys to leave out of this dictionary, but not of those within it."""
        if without or not isinstance(value, IndirectObject):
            return self._digest_direct(resolve(value), without)
        if value.idnum not in self._known:
            self._known[value.idnum] = "cycle"
            self._known[value.idnum] = self._digest_direct(resolve(value), ())
        return self._known[value.idnum]

    def _digest_direct(self, value: Any, without: Collection[str]) -> object:
        if isinstance(value, list):
            return _hash([self.digest(element) for element in value])
        if not isinstance(value, dict):
            return _scalar(value)
        skipped, data = {*without, *_BACK_LINKS}, b""
        if isinstance(value, StreamObject):
            if _LOSSLESS.issuperset(map(resolve, elements(value.get("/Filter")))):
                data = value.get_data()
                skipped |= _ENCODING_KEYS
            else:
                data = StreamObject.get_data(value)
        items = entries(value)
        if not isinstance(resolve(items.get("/P")), dict):
            skipped.discard("/P")  # a page label's prefix, or a signature's permissions
        kept = [(str(key), self.digest(items[key])) for key in sorted(items.keys() - skipped)]
        return _hash((kept, xxhash.xxh3_128_intdigest(data)))


def _scalar(value: Any) -> object:
    if isinstance(value, BooleanObject):
        return bool(value.value)
    if isinstance(value, int | float):
        return round(float(value), _DECIMALS) + 0.0  # which also turns -0.0 into 0.0
    if isinstance(value, NameObject | TextStringObject):
        return str(value)
    return None if value is None else bytes(value)


def _hash(value: object) -> int:
    return xxhash.xxh3_128_intdigest(ascii(value).encode())
