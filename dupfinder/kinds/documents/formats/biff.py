"""The records of an XLS workbook that hold more than the text of its cells. See [MS-XLS]."""

import struct
from collections.abc import Iterator

from dupfinder.kinds.documents.document import digest_item, locked
from dupfinder.kinds.documents.formats.sheets import value_item
from dupfinder.kinds.documents.wording import Extra

_PASSWORD, _FORMULA, _NUMBER, _PACKED, _PACKED_ROW, _CONTINUE = 0x2F, 0x06, 0x203, 0x27E, 0xBD, 0x3C
_OPAQUE = {
    0x0221: Extra.FORMULAS,  # over a range
    0x04BC: Extra.FORMULAS,  # shared by several cells
    0x0018: Extra.FORMULAS,  # a defined name
    0x01B6: Extra.COMMENTS,  # its text follows in further records
    0x005D: Extra.DRAWINGS,  # any object on a sheet
    0x1051: Extra.DRAWINGS,  # the cells that a chart shows
    0x01B8: Extra.LINKS,
}
_DRAWINGS = (0x00EB, 0x00EC)  # written even where no sheet has an object
_OBJECT = 0x005D
_NO_NUMBER = b"\xff\xff"  # ends the result of a formula that gives text


def extras(workbook: bytes) -> list[tuple[Extra, str]]:
    found: list[tuple[Extra, str]] = []
    drawings: list[bytes] = []
    has_objects = False
    for kind, body in _records(workbook):
        if kind == _PASSWORD:
            raise locked()
        has_objects |= kind == _OBJECT
        if kind in _DRAWINGS:
            drawings.append(body)
        elif kind in _OPAQUE:
            found.append((_OPAQUE[kind], digest_item(body)))
        elif kind == _FORMULA:
            found.append((Extra.FORMULAS, digest_item(body[:4] + body[20:])))
        found += ((Extra.PRECISION, value_item(value)) for value in _numbers(kind, body))
    if has_objects:
        found.append((Extra.DRAWINGS, digest_item(b"".join(drawings))))
    return found


def _records(workbook: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record's type and body. One that continues another has the other's type."""
    offset = last = 0
    while offset + 4 <= len(workbook):
        kind, size = struct.unpack_from("<HH", workbook, offset)
        last = last if kind == _CONTINUE else kind
        yield last, workbook[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _numbers(kind: int, body: bytes) -> Iterator[float]:
    if kind == _NUMBER or (kind == _FORMULA and body[12:14] != _NO_NUMBER):
        yield struct.unpack_from("<d", body, 6)[0]
    elif kind in (_PACKED, _PACKED_ROW):
        for offset in range(6, len(body) - 3, 6):
            yield _unpacked(struct.unpack_from("<i", body, offset)[0])


def _unpacked(number: int) -> float:
    """The low bits say whether the rest is an integer, and whether it is in hundredths."""
    value: float = number >> 2
    if not number & 2:
        (value,) = struct.unpack("<d", struct.pack("<4xi", number & ~3))
    return value / 100 if number & 1 else value
