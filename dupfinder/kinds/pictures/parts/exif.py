"""The parts of an EXIF block, and of a TIFF file, which has the same structure."""

import struct

from PIL.ExifTags import GPS, IFD, TAGS
from PIL.ExifTags import Base as Tag

from dupfinder.kinds.pictures.parts import photoshop
from dupfinder.kinds.pictures.parts.part import (
    CM_AN_INCH,
    FilePart,
    FileParts,
    date_part,
    gaps,
    opaque_part,
    print_size_part,
    profile_part,
    text_of,
    text_part,
    trailer_part,
    unknown,
)
from dupfinder.kinds.pictures.parts.tiff_tags import TagReader, TagValue
from dupfinder.kinds.pictures.parts.xmp import xmp_parts
from dupfinder.kinds.pictures.wording import PicturePart

_PHOTOSHOP_LAYERS, _PADDING, _OFFSET_SCHEMA, _RATING_PERCENT = 37724, 0xEA1C, 0xEA1D, 0x4749
_PIXEL_EXTENTS = (
    (Tag.StripOffsets, Tag.StripByteCounts),
    (Tag.TileOffsets, Tag.TileByteCounts),
    (Tag.JpegIFOffset, Tag.JpegIFByteCount),
)
_HARMLESS = {
    # How the pixels are laid out and encoded
    *(tag for pair in _PIXEL_EXTENTS for tag in pair),
    *(Tag.NewSubfileType, Tag.SubfileType, Tag.ImageWidth, Tag.ImageLength, Tag.BitsPerSample),
    *(Tag.Compression, Tag.PhotometricInterpretation, Tag.Thresholding, Tag.FillOrder),
    *(Tag.Orientation, Tag.SamplesPerPixel, Tag.RowsPerStrip, Tag.PlanarConfiguration),
    *(Tag.MinSampleValue, Tag.MaxSampleValue, Tag.T4Options, Tag.T6Options, Tag.PageNumber),
    *(Tag.Predictor, Tag.ColorMap, Tag.TileWidth, Tag.TileLength, Tag.SampleFormat),
    *(Tag.JPEGTables, Tag.YCbCrCoefficients, Tag.YCbCrSubSampling, Tag.YCbCrPositioning),
    *(Tag.ReferenceBlackWhite, Tag.ComponentsConfiguration, Tag.CompressedBitsPerPixel),
    *(Tag.ExifImageWidth, Tag.ExifImageHeight, Tag.ExifVersion, Tag.FlashPixVersion),
    *(Tag.ResolutionUnit, _PADDING, _OFFSET_SCHEMA),
    # The saving program, and the time of saving
    *(Tag.Software, Tag.ProcessingSoftware, Tag.HostComputer, Tag.SubsecTime, Tag.OffsetTime),
}
_DATES = {
    *(Tag.DateTime, Tag.DateTimeOriginal, Tag.SubsecTimeOriginal, Tag.OffsetTimeOriginal),
    *(Tag.DateTimeDigitized, Tag.SubsecTimeDigitized, Tag.OffsetTimeDigitized),
}
_TEXTS = {
    **dict.fromkeys((Tag.ImageDescription, Tag.DocumentName, Tag.PageName), PicturePart.CAPTION),
    **dict.fromkeys((Tag.Artist, Tag.Copyright), PicturePart.AUTHOR),
}
_WINDOWS_TEXTS = {
    **dict.fromkeys((Tag.XPTitle, Tag.XPComment, Tag.XPSubject), PicturePart.CAPTION),
    Tag.XPKeywords: PicturePart.KEYWORDS,
    Tag.XPAuthor: PicturePart.AUTHOR,
}
_COLOUR_TAGS = (Tag.WhitePoint, Tag.PrimaryChromaticities, Tag.TransferFunction, Tag.Gamma)
_SRGB_VALUES = ((0.3127, 0.329), (0.64, 0.33, 0.3, 0.6, 0.15, 0.06), (2.2,))
_SRGB_TOLERANCE = 0.001
_ADOBE_RGB_SPACE, _ADOBE_RGB_INDEX = (2,), b"R03"
_CENTIMETRES = (3,)
_REDUCED = 1  # the bit of NewSubfileType that marks a thumbnail
_CHARSET_BYTES = 8  # before a user comment
_STALE_BYTES = 512  # a TIFF that was edited in place keeps its old directory, which is shorter


def exif_parts(block: bytes) -> FileParts:
    """Yield the parts of an EXIF block. One that is broken is a single part, of its bytes."""
    block = block.removeprefix(b"Exif\0\0")
    try:
        reader = TagReader(block)
        # The next directory is the thumbnail's.
        return iter([*_directory_parts(reader, reader.directory(reader.first)[0])])
    except (ValueError, IndexError, struct.error):
        return opaque_part(unknown("EXIF"), block)


def tiff_parts(data: bytes) -> FileParts:
    reader = TagReader(data)
    for page, tags in enumerate(reader.chain()):
        for part in _directory_parts(reader, tags):
            yield part._replace(field=(page, part.field)) if page else part
        _note_pixel_extents(reader, tags)
    *inner, rest = gaps(data, reader.extents, 0, len(data))
    yield from trailer_part(rest)
    for gap in inner:
        if len(gap) > _STALE_BYTES:
            yield from opaque_part(PicturePart.OTHER_DATA, gap)


def _note_pixel_extents(reader: TagReader, tags: dict[int, TagValue]) -> None:
    for offsets, counts in _PIXEL_EXTENTS:
        pairs = zip(tags.get(offsets, ()), tags.get(counts, ()), strict=False)
        reader.extents += [(int(at), int(at + count)) for at, count in pairs]


def _directory_parts(reader: TagReader, main: dict[int, TagValue]) -> FileParts:
    def nested(pointer: TagValue | None) -> dict[int, TagValue]:
        return reader.directory(int(pointer[0]))[0] if pointer and pointer[0] else {}

    tags = dict(main)
    details = nested(tags.pop(IFD.Exif, None))
    yield from _place_parts(nested(tags.pop(IFD.GPSInfo, None)))
    compatibility = nested(details.pop(IFD.Interop, None) or tags.pop(IFD.Interop, None))
    if _trimmed(compatibility.get(Tag.InteropIndex, b"")) == _ADOBE_RGB_INDEX:
        yield FilePart(PicturePart.COLOUR_PROFILE, Tag.ColorSpace, _ADOBE_RGB_SPACE)
    for at in tags.pop(Tag.SubIFDs, ()):
        # The pixels of any but a thumbnail stay unaccounted for, and so count as other data.
        if int((inner := nested((at,))).get(Tag.NewSubfileType, (0,))[0]) & _REDUCED:
            _note_pixel_extents(reader, inner)
    # It is the time of saving, except from an old camera or a scanner that gives no other.
    if Tag.DateTimeOriginal in details or Tag.Make not in tags:
        tags.pop(Tag.DateTime, None)
    scale = CM_AN_INCH if tags.get(Tag.ResolutionUnit) == _CENTIMETRES else 1
    for axis in (Tag.XResolution, Tag.YResolution):
        for dots in tags.pop(axis, ()):
            yield from print_size_part(dots * scale)
    for tag, value in (*tags.items(), *details.items()):
        if tag in _HARMLESS:
            continue
        if isinstance(value, bytes):
            yield from _text_tag_parts(tag, value, reader.order, tag in details)
        else:
            yield from _number_tag_parts(tag, value, tag in details)


def _text_tag_parts(tag: int, value: bytes, order: str, is_detail: bool) -> FileParts:
    if tag in _TEXTS:
        yield from text_part(_TEXTS[Tag(tag)], text_of(value))
    elif tag in _WINDOWS_TEXTS:
        text = value.decode("utf-16-le", "backslashreplace")
        for each in text.split(";") if tag == Tag.XPKeywords else [text]:
            yield from text_part(_WINDOWS_TEXTS[Tag(tag)], each)
    elif tag == Tag.UserComment:
        yield from text_part(PicturePart.CAPTION, _user_comment(value, order))
    elif tag in _DATES:
        yield from date_part(tag, text_of(value))
    elif tag == Tag.XMLPacket:
        yield from xmp_parts(value)
    elif tag == Tag.InterColorProfile:
        yield from profile_part(value)
    elif tag == Tag.ImageResources:
        yield from photoshop.resource_parts(value)
    elif tag == Tag.IPTCNAA:
        yield from photoshop.iptc_parts(value)
    elif tag == _PHOTOSHOP_LAYERS:
        yield from opaque_part(PicturePart.LAYERS, value)
    elif trimmed := _trimmed(value):
        # One program writes as a byte what another writes as a number.
        yield _other_tag(tag, tuple(trimmed) if len(trimmed) == 1 else trimmed, is_detail)


def _number_tag_parts(tag: int, value: tuple[float, ...], is_detail: bool) -> FileParts:
    if tag == Tag.ColorSpace:
        if value == _ADOBE_RGB_SPACE:
            yield FilePart(PicturePart.COLOUR_PROFILE, tag, value)
    elif tag in _COLOUR_TAGS:
        if not any(_are_near(value, usual) for usual in _SRGB_VALUES):
            yield FilePart(PicturePart.COLOUR_PROFILE, tag, value)
    elif tag == Tag.ExtraSamples:
        if len(value) > 1 or not all(value):  # one sample that is called alpha is compared
            yield FilePart(PicturePart.CHANNELS, tag, object())
    elif tag in (Tag.Rating, _RATING_PERCENT):
        if any(value):
            yield FilePart(PicturePart.RATING, tag, value)
    elif value:
        yield _other_tag(tag, value, is_detail)


def _other_tag(tag: int, value: TagValue, is_detail: bool) -> FilePart:
    is_of_camera = is_detail or tag in (Tag.Make, Tag.Model, Tag.PrintImageMatching)
    what = PicturePart.CAMERA_DATA if is_of_camera else unknown(TAGS.get(tag, f"TIFF {tag}"))
    return FilePart(what, tag, value)


def _place_parts(tags: dict[int, TagValue]) -> FileParts:
    """Yield the GPS tags. A phone that shares a photo may leave them in it, set to zero."""
    has_place = any(any(tags.get(tag, ())) for tag in (GPS.GPSLatitude, GPS.GPSLongitude))
    what = PicturePart.PLACE if has_place else PicturePart.CAMERA_DATA
    for tag, stored in tags.items():
        value = _trimmed(stored)
        is_letter = isinstance(value, bytes) and len(value) == 1  # N, E and other units
        if tag != GPS.GPSVersionID and any(value) and (has_place or not is_letter):
            yield FilePart(what, ("GPS", tag), value)


def _user_comment(value: bytes, order: str) -> str:
    charset, text = value[:_CHARSET_BYTES], value[_CHARSET_BYTES:]
    if charset.startswith(b"UNICODE"):
        return text.decode("utf-16-le" if order == "<" else "utf-16-be", "backslashreplace")
    return text_of(text if charset.rstrip(b"\0 ") in (b"", b"ASCII", b"JIS") else value)


def _trimmed(value: TagValue) -> TagValue:
    return value.rstrip(b"\0 ") if isinstance(value, bytes) else value


def _are_near(first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    pairs = zip(first, second, strict=False)
    return len(first) == len(second) and all(abs(a - b) < _SRGB_TOLERANCE for a, b in pairs)
