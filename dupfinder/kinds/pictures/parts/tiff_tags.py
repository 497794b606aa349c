"""Reading the tag directories of a TIFF file or an EXIF block.

Pillow's reader passes over what it cannot read, and does not tell which bytes it has used.
"""

import struct
from collections.abc import Iterator

TagValue = bytes | tuple[float, ...]

_BYTE_TYPES = (1, 2, 6, 7)
_RATIONAL_TYPES = (5, 10)
_NUMBER_CODES = {
    3: "H",
    4: "I",
    5: "2I",
    8: "h",
    9: "i",
    10: "2i",
    11: "f",
    12: "d",
    13: "I",
    16: "Q",
    17: "q",
    18: "Q",  # only in BigTIFF
}
_BIG_TIFF = 43
_SIGNIFICANT_DIGITS = 9  # programs write one number as different fractions


class TagReader:
    """Raises ValueError or struct.error where the structure is broken."""

    def __init__(self, data: bytes) -> None:
        if data[:2] not in (b"II", b"MM"):
            raise ValueError("not a TIFF header")
        self._data, self._seen = data, set[int]()
        self.order = "<" if data[:2] == b"II" else ">"
        is_big = self._unpack("H", 2)[0] == _BIG_TIFF
        self._offset, self._count = ("Q", "Q") if is_big else ("I", "H")
        self._width = struct.calcsize(self.order + self._offset)
        self.first: int = self._unpack(self._offset, self._width)[0]
        self.extents = [(0, 2 * self._width)]  # of all that has been read

    def chain(self) -> Iterator[dict[int, TagValue]]:
        """Yield the main directories: a TIFF's pages, or a picture and its thumbnail."""
        at = self.first
        while at:
            tags, at = self.directory(at)
            yield tags

    def directory(self, at: int) -> tuple[dict[int, TagValue], int]:
        """Return the tags of the directory at this offset, and the offset of the next."""
        if at in self._seen:
            raise ValueError("the directories form a loop")
        self._seen.add(at)
        (count,) = self._unpack(self._count, at)
        start, size = at + struct.calcsize(self.order + self._count), 4 + 2 * self._width
        end = start + count * size
        tags = dict(self._entry(place) for place in range(start, end, size))
        self.extents.append((at, end + self._width))
        is_last = end + self._width > len(self._data)
        return tags, 0 if is_last else self._unpack(self._offset, end)[0]

    def _entry(self, at: int) -> tuple[int, TagValue]:
        tag, type, count = self._unpack(f"HH{self._offset}", at)
        code = "B" if type in _BYTE_TYPES else _NUMBER_CODES.get(type)
        if code is None:
            raise ValueError("a tag is of no known type")
        size, at = count * struct.calcsize(self.order + code), at + 4 + self._width
        if size > self._width:
            (at,) = self._unpack(self._offset, at)
        if at + size > len(self._data):
            raise ValueError("a value lies beyond the end")
        self.extents.append((at, at + size))
        stored = self._data[at : at + size]
        if type in _BYTE_TYPES:
            return tag, stored
        numbers = struct.iter_unpack(self.order + code, stored)
        if type in _RATIONAL_TYPES:
            ratios = (top / bottom if bottom else 0 for top, bottom in numbers)
            return tag, tuple(float(f"{ratio:.{_SIGNIFICANT_DIGITS}g}") for ratio in ratios)
        return tag, tuple(number for (number,) in numbers)

    def _unpack(self, code: str, at: int) -> tuple[int, ...]:
        return struct.unpack_from(self.order + code, self._data, at)
