"""What EXIF says of how a photo was taken."""

import contextlib
from datetime import datetime, timedelta
from typing import NamedTuple

from PIL import ExifTags, Image

_Tag = ExifTags.Base
_CAMERA_TAGS = (_Tag.Make, _Tag.Model)
_EXPOSURE_TAGS = (_Tag.ExposureTime, _Tag.FNumber, _Tag.ISOSpeedRatings, _Tag.ExposureBiasValue)
_SAVING_TIME = timedelta(seconds=60)  # a camera has written its file by then


class Shot(NamedTuple):
    """One press of the shutter. A field is empty where the file does not say."""

    taken: datetime | None = None  # to the second
    fraction: float | None = None  # of that second
    exposure: tuple[float | None, ...] = ()  # time, aperture, sensitivity and bias
    maker_note: bytes = b""
    saved_later: bool = False  # the file was written some time after the shot, as an export is


def exif_of(image: Image.Image) -> Image.Exif:
    """Return the EXIF; empty where it is damaged, which is no reason to refuse the picture."""
    if image.format != "TIFF" and "exif" not in image.info:
        return Image.Exif()  # asking a PNG would decode all of it
    try:
        exif = image.getexif()
        for tag in (_Tag.Orientation, _Tag.DateTime, *_CAMERA_TAGS):
            exif.get(tag)
        exif.get_ifd(ExifTags.IFD.Exif)
    except (MemoryError, ImportError):
        raise
    except Exception:
        return Image.Exif()
    return exif


def has_camera_data(exif: Image.Exif) -> bool:
    if not len(exif):
        return False
    taken = exif.get_ifd(ExifTags.IFD.Exif).get(_Tag.DateTimeOriginal)
    return bool(taken) or any(map(exif.get, _CAMERA_TAGS))


def shot_of(exif: Image.Exif) -> Shot:
    details = exif.get_ifd(ExifTags.IFD.Exif)
    taken, saved = _date(details.get(_Tag.DateTimeOriginal)), _date(exif.get(_Tag.DateTime))
    digits = str(details.get(_Tag.SubsecTimeOriginal) or "").strip("\0 ")
    note = details.get(_Tag.MakerNote)
    return Shot(
        taken,
        float(f"0.{digits}") if digits.isascii() and digits.isdigit() else None,
        tuple(_number(details.get(tag)) for tag in _EXPOSURE_TAGS),
        note if isinstance(note, bytes) else b"",
        bool(taken and saved and saved - taken > _SAVING_TIME),
    )


def _date(value: object) -> datetime | None:
    with contextlib.suppress(ValueError):
        return datetime.strptime(str(value).strip("\0 "), "%Y:%m:%d %H:%M:%S")
    return None


def _number(value: object) -> float | None:
    with contextlib.suppress(ValueError):
        return None if (text := str(value)) == "nan" else float(text)
    return None
