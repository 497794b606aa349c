"""The parts of a HEIC or AVIF file: its items, their properties, and any other box."""

from collections import defaultdict
from collections.abc import Iterator

from dupfinder.kinds.pictures.decode.boxes import NOT_A_BOX, MediaBox, boxes_in
from dupfinder.kinds.pictures.parts.exif import exif_parts
from dupfinder.kinds.pictures.parts.part import (
    FilePart,
    FileParts,
    gaps,
    opaque_part,
    profile_part,
    trailer_part,
    unknown,
)
from dupfinder.kinds.pictures.parts.xmp import xmp_parts
from dupfinder.kinds.pictures.wording import PicturePart
from dupfinder.wording.terms import Message

_STRUCTURE = (b"hdlr", b"dinf", b"pitm", b"iinf", b"iloc", b"iref", b"iprp", b"idat")
# How the pixels are coded and placed.
_CODING = (b"ispe", b"hvcC", b"av1C", b"pixi", b"irot", b"imir", b"clap", b"pasp", b"auxC")
_HDR_PROPERTIES = (b"clli", b"mdcv", b"amve")
_PICTURE_TYPES = (b"hvc1", b"av01", b"grid", b"iden", b"iovl", b"jpeg")
_ALPHA = (b"auxiliary:alpha", b"auxid:1")
_AUXILIARIES = {
    b"depth": PicturePart.DEPTH_MAP,
    b"auxid:2": PicturePart.DEPTH_MAP,
    b"gainmap": PicturePart.HDR,
}
# Code points of ITU-T H.273 that show as sRGB does, or that say nothing.
_SRGB_PRIMARIES, _SRGB_CURVES = (1, 2), (1, 2, 6, 13)
_VERSION_BYTES = 4  # a version and flags, with which most boxes begin
_IN_IDAT = 1  # an item's construction method


def heif_parts(data: bytes) -> FileParts:
    boxes = [*boxes_in(data)]
    (meta,) = (box for box in boxes if box.type == b"meta")
    items = _Items(data, meta)
    yield from items.parts()
    has_tracks = any(box.type == b"moov" for box in boxes)
    for box in boxes:
        if box.type == b"mdat":
            extents = [extent for each in items.extents.values() for extent in each]
            what = PicturePart.MOTION_CLIP if has_tracks else PicturePart.OTHER_DATA
            for gap in gaps(data, extents, box.start, box.end):
                yield from opaque_part(what, gap)
        elif box.type in (b"moov", b"mpvd"):
            yield from opaque_part(PicturePart.MOTION_CLIP, box.body(data))
        elif box.type == NOT_A_BOX:
            yield from trailer_part(box.body(data))
        elif box.type not in (b"ftyp", b"meta"):
            yield from opaque_part(unknown(box.type), box.body(data))


class _Fields:
    """Reads a box's numbers in turn."""

    def __init__(self, data: bytes, box: MediaBox, versioned: bool = True) -> None:
        self._data, self.at, self._end = data, box.start, box.end
        self.version, self.flags = (self.read(1), self.read(3)) if versioned else (0, 0)

    def read(self, size: int) -> int:
        self.at += size
        if self.at > self._end:
            raise ValueError("a box ends early")
        return int.from_bytes(self._data[self.at - size : self.at])

    def read_id(self, wide_from: int = 1) -> int:
        """Read an item's number or a count, which is twice as wide from some version on."""
        return self.read(4 if self.version >= wide_from else 2)


class _Items:
    def __init__(self, data: bytes, meta: MediaBox) -> None:
        self._data = data
        self._children = [*boxes_in(data, meta.start + _VERSION_BYTES, meta.end)]
        self._boxes = {box.type: box for box in self._children}
        self._primary = _Fields(data, self._boxes[b"pitm"]).read_id()
        self.extents = dict(self._read_extents())
        self._references = [*self._read_references()]
        self._properties = self._read_properties()

    def parts(self) -> FileParts:
        for box in self._children:
            if box.type not in _STRUCTURE:
                yield from opaque_part(unknown(box.type), box.body(self._data))
        tiles = {tile for type, _, tile in self._references if type == b"dimg"}
        thumbnails = {item for type, item, _ in self._references if type == b"thmb"}
        shown = {self._primary} | self._tiles_of(self._primary)
        for item, type in self._read_types():
            if item in shown:
                for box in self._properties[item]:
                    yield from _property_parts(box.type, box.body(self._data))
            elif type == b"Exif":
                body = self._body(item)
                yield from exif_parts(body[4 + int.from_bytes(body[:4]) :])
            elif type == b"mime":
                yield from xmp_parts(self._body(item))
            elif item not in tiles | thumbnails and (what := self._name(item, type)):
                whole = b"".join(map(self._body, [item, *sorted(self._tiles_of(item))]))
                yield from opaque_part(what, whole)

    def _name(self, item: int, type: bytes) -> Message | None:
        """Return the words for a further item, or None for the alpha channel, which is compared."""
        purpose = b"".join(b.body(self._data) for b in self._properties[item] if b.type == b"auxC")
        if any(name in purpose for name in _ALPHA):
            return None
        if type not in _PICTURE_TYPES:
            return PicturePart.HDR if type == b"tmap" else unknown(type)
        named = (what for name, what in _AUXILIARIES.items() if name in purpose)
        return next(named, PicturePart.SECOND_PICTURE)

    def _tiles_of(self, item: int) -> set[int]:
        return {to for type, start, to in self._references if (type, start) == (b"dimg", item)}

    def _body(self, item: int) -> bytes:
        return b"".join(self._data[start:end] for start, end in self.extents.get(item, ()))

    def _read_types(self) -> Iterator[tuple[int, bytes]]:
        listing = _Fields(self._data, self._boxes[b"iinf"])
        listing.read_id()  # their count
        for box in boxes_in(self._data, listing.at, self._boxes[b"iinf"].end):
            entry = _Fields(self._data, box)
            item, _protection = entry.read_id(wide_from=3), entry.read(2)
            yield item, entry.read(4).to_bytes(4)

    def _read_extents(self) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        fields = _Fields(self._data, self._boxes[b"iloc"])
        offset_size, length_size = divmod(fields.read(1), 16)
        base_size, index_size = divmod(fields.read(1), 16)
        for _ in range(fields.read_id(wide_from=2)):
            item = fields.read_id(wide_from=2)
            method = fields.read(2) if fields.version else 0
            _file, base = fields.read(2), fields.read(base_size)
            base += self._boxes[b"idat"].start if method == _IN_IDAT else 0
            extents = []
            for _ in range(fields.read(2)):
                fields.read(index_size if fields.version else 0)
                start = base + fields.read(offset_size)
                extents.append((start, start + fields.read(length_size)))
            yield item, extents

    def _read_references(self) -> Iterator[tuple[bytes, int, int]]:
        """Yield each reference's type, and the items from which and to which it goes."""
        if (outer := self._boxes.get(b"iref")) is None:
            return
        size = 4 if _Fields(self._data, outer).version else 2
        for box in boxes_in(self._data, outer.start + _VERSION_BYTES, outer.end):
            fields = _Fields(self._data, box, versioned=False)
            start = fields.read(size)
            yield from ((box.type, start, fields.read(size)) for _ in range(fields.read(2)))

    def _read_properties(self) -> defaultdict[int, list[MediaBox]]:
        outer = self._boxes[b"iprp"]
        container, *associations = boxes_in(self._data, outer.start, outer.end)
        listed = [*boxes_in(self._data, container.start, container.end)]
        found = defaultdict(list)
        for box in associations:
            fields = _Fields(self._data, box)
            size = 2 if fields.flags & 1 else 1
            for _ in range(fields.read(4)):
                item = fields.read_id()
                for _ in range(fields.read(1)):
                    # The top bit says whether it is essential, and 0 is no property.
                    if number := fields.read(size) % (1 << 8 * size - 1):
                        found[item].append(listed[number - 1])
        return found


def _property_parts(type: bytes, body: bytes) -> FileParts:
    if type == b"colr" and body.startswith(b"nclx"):
        primaries, curve = int.from_bytes(body[4:6]), int.from_bytes(body[6:8])
        if primaries not in _SRGB_PRIMARIES or curve not in _SRGB_CURVES:
            yield FilePart(PicturePart.COLOUR_PROFILE, "nclx", (primaries, curve))
    elif type == b"colr":
        yield from profile_part(body[4:])
    elif type not in _CODING:
        yield from opaque_part(PicturePart.HDR if type in _HDR_PROPERTIES else unknown(type), body)
