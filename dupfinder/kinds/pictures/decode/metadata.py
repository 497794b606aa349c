"""What a picture file holds beside its pixels, which a copy that looks the same may lack."""

import re

from PIL import ExifTags, Image

from dupfinder.kinds.pictures.decode.picture_file import has_alpha
from dupfinder.kinds.pictures.wording import PicturePart

_CAMERA_TAGS = (ExifTags.Base.Make, ExifTags.Base.Model)
_CAPTION_TAGS = (ExifTags.Base.XPComment, ExifTags.Base.XPKeywords, ExifTags.Base.XPTitle)
_XMP_CAPTION = re.compile(rb"<dc:(subject|description|title)>|xmp:Rating(=.|>)[1-5]|mwg-rs:Name")
_XMP_MOTION = re.compile(rb"Camera:(MotionPhoto|MicroVideo)(=.|>)1")
_IPTC_CAPTION = re.compile(rb"\x1c\x02[\x19\x78]")  # keywords and caption
_IPTC_BLOCK = 0x0404
_PNG_DEPTH_AT = 24


def exif_of(image: Image.Image) -> Image.Exif:
    """Empty where there is none or it is damaged, which is no reason to refuse the picture."""
    if image.format != "TIFF" and "exif" not in image.info:
        return Image.Exif()  # asking a PNG would decode all of it
    try:
        exif = image.getexif()
        for tag in (ExifTags.Base.Orientation, *_CAMERA_TAGS):
            exif.get(tag)
        exif.get_ifd(ExifTags.IFD.Exif)
    except Exception:
        return Image.Exif()
    return exif


def has_camera_data(exif: Image.Exif) -> bool:
    return bool(len(exif)) and (any(map(exif.get, _CAMERA_TAGS)) or _has_date_taken(exif))


def extras_of(image: Image.Image, exif: Image.Exif, data: bytes) -> frozenset[PicturePart]:
    xmp = image.info.get("xmp") or b""
    xmp = xmp.encode(errors="replace") if isinstance(xmp, str) else bytes(xmp)
    iptc = image.info.get("photoshop", {}).get(_IPTC_BLOCK, b"")
    captioned = _XMP_CAPTION.search(xmp) or _IPTC_CAPTION.search(iptc)
    found = {
        PicturePart.CAMERA_DATA: has_camera_data(exif),
        PicturePart.DATE_TAKEN: _has_date_taken(exif),
        PicturePart.PLACE: _has_place(exif),
        PicturePart.CAPTION: captioned or any(map(exif.get, _CAPTION_TAGS)),
        PicturePart.MOTION_CLIP: _XMP_MOTION.search(xmp)
        or b"MotionPhoto_Data" in data[-(8 << 20) :],
        PicturePart.DEPTH_MAP: image.info.get("depth_images"),
        PicturePart.SECOND_PICTURE: image.format == "MPO",
        PicturePart.DEEP_COLOUR: _is_deep(image, data),
        PicturePart.TRANSPARENCY: has_alpha(image) and _is_see_through(image),
    }
    return frozenset(name for name, present in found.items() if present)


def moment_of(exif: Image.Exif) -> tuple[str, str]:
    taken = exif.get_ifd(ExifTags.IFD.Exif)
    second, fraction = (
        str(taken.get(tag) or "").strip("\0 ")
        for tag in (ExifTags.Base.DateTimeOriginal, ExifTags.Base.SubsecTimeOriginal)
    )
    return second, fraction and fraction.ljust(2, "0")[:2]


def moments_differ(first: tuple[str, str], second: tuple[str, str]) -> bool:
    return any(
        ours and theirs and ours != theirs for ours, theirs in zip(first, second, strict=True)
    )


def _has_date_taken(exif: Image.Exif) -> bool:
    return bool(exif.get_ifd(ExifTags.IFD.Exif).get(ExifTags.Base.DateTimeOriginal))


def _has_place(exif: Image.Exif) -> bool:
    try:
        return ExifTags.GPS.GPSLatitude in exif.get_ifd(ExifTags.IFD.GPSInfo)
    except Exception:
        return False


def _is_deep(image: Image.Image, data: bytes) -> bool:
    if image.format == "PNG":
        return data[_PNG_DEPTH_AT] > 8
    bits = getattr(image, "tag_v2", {}).get(ExifTags.Base.BitsPerSample, (8,))
    return bool(max(*bits, image.info.get("bit_depth", 8)) > 8)


def _is_see_through(image: Image.Image) -> bool:
    return image.convert("RGBA").getchannel("A").getextrema() != (255, 255)
