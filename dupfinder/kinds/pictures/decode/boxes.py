"""The boxes of which HEIC, AVIF, JPEG 2000 and JPEG XL files are made."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

NOT_A_BOX = b""
_HEADER = struct.Struct(">I4s")
_TO_THE_END, _LONG_SIZE = 0, 1  # in place of a size


class MediaBox(NamedTuple):
    type: bytes
    start: int  # of its body
    end: int

    def body(self, data: bytes) -> bytes:
        return data[self.start : self.end]


def boxes_in(data: bytes, start: int = 0, end: int | None = None) -> Iterator[MediaBox]:
    """Yield the boxes of a stretch. Whatever is left over comes last, as `NOT_A_BOX`."""
    end = len(data) if end is None else end
    while start + _HEADER.size <= end:
        size, type = _HEADER.unpack_from(data, start)
        body = start + _HEADER.size
        if size == _LONG_SIZE:
            size, body = int.from_bytes(data[body : body + 8]), body + 8
        elif size == _TO_THE_END:
            size = end - start
        if not body <= start + size <= end:
            break
        yield MediaBox(type, body, start + size)
        start += size
    if start < end:
        yield MediaBox(NOT_A_BOX, start, end)
