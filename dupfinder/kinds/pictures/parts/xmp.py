"""The parts of an XMP packet: one for each property, or for each entry of a list."""

import re
from collections.abc import Hashable, Iterator
from typing import Any

from lxml import etree
from PIL.ExifTags import Base as Tag

from dupfinder.kinds.pictures.parts.part import (
    FilePart,
    FileParts,
    date_part,
    opaque_part,
    text_part,
    unknown,
)
from dupfinder.kinds.pictures.wording import PicturePart

_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_SYNTAX = (f"{_RDF}about", f"{_RDF}parseType", "{http://www.w3.org/XML/1998/namespace}lang")
_LISTS = (f"{_RDF}Bag", f"{_RDF}Alt", f"{_RDF}Seq")
# Each pattern is looked for in a property's "{namespace}name".
_HARMLESS = re.compile(
    r"/xap/1\.0/}(CreatorTool|ModifyDate|MetadataDate|Thumbnails)$"
    r"|/xap/1\.0/mm/}(\w*ID|History|DerivedFrom)$"
    r"|/tiff/1\.0/}(Orientation|Image(Width|Length)|[XY]Resolution|ResolutionUnit|Compression"
    r"|BitsPerSample|PhotometricInterpretation|SamplesPerPixel|Software|NativeDigest)$"
    r"|/exif/1\.0/}(Pixel[XY]Dimension|ColorSpace|ExifVersion|FlashpixVersion|NativeDigest)$"
    r"|/photoshop/1\.0/}(ColorMode|ICCProfile|LegacyIPTCDigest)$"
    r"|/dc/elements/1\.1/}format$|/xmp/note/}HasExtendedXMP$|gimp\.org/xmp/}"
)
_TEXTS = {
    r"}(description|title|Headline|UserComment|ImageDescription)$": PicturePart.CAPTION,
    r"}(subject|hierarchicalSubject|TagsList|LastKeyword\w+)$": PicturePart.KEYWORDS,
    r"}(creator|rights|Credit|Artist)$": PicturePart.AUTHOR,
}
_OTHERS = {
    r"}(Rating|Label)$": PicturePart.RATING,
    r"Region|}PersonInImage": PicturePart.PEOPLE,
    r"}(GPS\w+|City|State|Country|Location\w*)$": PicturePart.PLACE,
    r"camera-raw-settings|darktable": PicturePart.EDITS,
    r"/panorama/": PicturePart.PANORAMA,
    r"/depthmap/": PicturePart.DEPTH_MAP,
    r"/exif/|/tiff/|/camera/|/container/|gain-?map": PicturePart.CAMERA_DATA,
}
# The EXIF tags that hold the same: the date, its fraction of a second and its time zone.
_TAKEN = (Tag.DateTimeOriginal, Tag.SubsecTimeOriginal, Tag.OffsetTimeOriginal)
_DIGITISED = (Tag.DateTimeDigitized, Tag.SubsecTimeDigitized, Tag.OffsetTimeDigitized)
_DATES = {"DateCreated": _TAKEN, "DateTimeOriginal": _TAKEN, "CreateDate": _DIGITISED}
_DATE = re.compile(r"([\d-]+(?:T[\d:]+)?)(\.\d+|)(Z|[+-][\d:]+|)")


def xmp_parts(packet: bytes) -> FileParts:
    """Yield the parts of a packet. One that is not well formed is a single part, of its bytes."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, huge_tree=True, remove_pis=True
    )
    try:
        root = etree.fromstring(packet.strip(b"\0 \r\n"), parser)
    except etree.XMLSyntaxError:
        yield from opaque_part(unknown("XMP"), packet)
        return
    for graph in [root] if root.tag == f"{_RDF}RDF" else root:
        if graph.tag != f"{_RDF}RDF":
            yield FilePart(unknown("XMP"), "", _canonical(graph))
            continue
        for description in graph:
            for name, value in _properties(description):
                if value and not _HARMLESS.search(name):
                    yield from _property_parts(name, value)


def _properties(description: Any) -> Iterator[tuple[str, Hashable]]:
    yield from _attributes(description)
    for element in description:
        name = _name_of(element)
        if len(element) == 1 and element[0].tag in _LISTS:
            entries = [_canonical(entry) for entry in element[0]]
            is_ordered = element[0].tag == f"{_RDF}Seq" and len(entries) > 1
            yield from ((name, entry) for entry in ([tuple(entries)] if is_ordered else entries))
        else:
            yield name, _canonical(element)


def _canonical(element: Any) -> Hashable:
    """Return an element's text, or its fields, whether written as attributes or as elements."""
    if len(element) == 1 and element[0].tag == f"{_RDF}Description":
        element = element[0]
    text = (element.text or "").strip()
    children = [(_name_of(child), _canonical(child)) for child in element]
    fields = sorted([*_attributes(element), *children], key=lambda field: field[0])
    return (text, *fields) if fields else text


def _attributes(element: Any) -> Iterator[tuple[str, Hashable]]:
    return ((name, value.strip()) for name, value in element.items() if name not in _SYNTAX)


def _name_of(element: Any) -> str:
    return element.tag if isinstance(element.tag, str) else "XMP"  # a comment has no name


def _property_parts(name: str, value: Hashable) -> FileParts:
    short_name = name.rpartition("}")[2]
    if isinstance(value, str) and short_name in _DATES and (date := _DATE.fullmatch(value)):
        for tag, text in zip(_DATES[short_name], date.groups(), strict=True):
            yield from date_part(tag, text)
    elif what := _first_match(_TEXTS, name):
        yield from (
            text_part(what, value) if isinstance(value, str) else [FilePart(what, name, value)]
        )
    elif (short_name, value) != ("Rating", "0"):
        yield FilePart(_first_match(_OTHERS, name) or unknown(short_name), name, value)


def _first_match(patterns: dict[str, PicturePart], name: str) -> PicturePart | None:
    return next((what for pattern, what in patterns.items() if re.search(pattern, name)), None)
